#include "mesh.h"

void
pentaflow::read_fuzzed(const std::string &bytes)
{
  check_folder("MIXD", {"minf", "mxyz", "mien", "mrng"}, bytes);
}
