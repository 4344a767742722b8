#include "mesh.h"

void
pentaflow::read_fuzzed(const std::string &bytes)
{
  if (bytes.empty())
    return;
  const unsigned int dimension = dimension_of(bytes);
  check_mesh(read_mfem(bytes.substr(1), dimension), dimension);
}
