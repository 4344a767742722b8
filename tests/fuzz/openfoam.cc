#include "mesh.h"

void
pentaflow::read_fuzzed(const std::string &bytes)
{
  check_folder(
    "OpenFOAM", {"points", "faces", "owner", "neighbour", "boundary"}, bytes);
}
