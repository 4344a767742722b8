#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/output/output_file.h>

#include "binary_file.h"

namespace pentaflow::inline restart
{
  /// Collective. Finds where this rank's sections go, and adds the checksum.
  std::vector<FilePart>
  place_sections(BinaryWriter writer, const Communicator &communicator);
} // namespace pentaflow::inline restart
