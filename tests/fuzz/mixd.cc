#include <algorithm>

#include "mesh.h"

/// The four files follow each other, with "@@" between them.
void
pentaflow::read_fuzzed(const std::string &bytes)
{
  if (bytes.empty())
    return;

  std::filesystem::path minf;
  std::size_t           start = 1;
  for (const std::string name : {"minf", "mxyz", "mien", "mrng"})
    {
      const std::size_t end  = std::min(bytes.find("@@", start), bytes.size());
      std::string       part = bytes.substr(start, end - start);
      // Without slashes, minf can name no file outside the private folder.
      if (minf.empty())
        std::replace(part.begin(), part.end(), '/', '_');
      minf  = scratch_file(name, part).replace_filename("minf");
      start = std::min(end + 2, bytes.size());
    }
  const unsigned int dimension = dimension_of(bytes);
  check_mesh(read_mixd(minf, dimension), dimension);
}
