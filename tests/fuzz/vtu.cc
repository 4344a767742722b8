#include "mesh.h"

void
pentaflow::read_fuzzed(const std::string &bytes)
{
  check_reader("VTU", bytes);
}
