#include <pentaflow/body/surface.h>

#include "fuzz.h"

void
pentaflow::read_fuzzed(const std::string &bytes)
{
  Surface(parse_stl(bytes)).signed_distance({{0.1, 0.2, 0.3, 0}});
}
