#include "identify.h"

#include <pentaflow/geometry/vectors.h>

#include <bit>

namespace pentaflow::inline adaptation
{
  std::pair<double, std::uint64_t>
  identify(const Mesh                       &mesh,
           const std::optional<VectorField> &mapping,
           const Communicator               &comm)
  {
    std::vector<std::uint64_t> words(mesh.points.size(), 1);
    for (Index v = 0; v < words.size(); ++v)
      // In single precision, since another build may round otherwise.
      for (const double coordinate : mapping ?
                                       value_at(*mapping, mesh.points[v]) :
                                       spatial_part(mesh.points[v]))
        words[v] = (words[v] + std::bit_cast<std::uint32_t>(
                                 static_cast<float>(coordinate) + 0.0F)) *
                   0x9e3779b97f4a7c15;

    std::uint64_t count = 0, hash = 0;
    const auto    add_word = [&](const Index v, const std::uint64_t factor) {
      if (mesh.owners[v] == comm.rank())
        hash += factor * (words[v] ^ words[v] >> 29U);
    };
    for (Index v = 0; v < words.size(); ++v)
      {
        count += mesh.owners[v] == comm.rank() ? 1 : 0;
        add_word(v, 1);
      }
    for (const BoundaryFacet &facet : mesh.facets)
      for (const Index v : mesh.cell(facet.cell))
        add_word(v, facet.boundary + 1U);
    return {static_cast<double>(comm.total(count)), comm.total(hash)};
  }
} // namespace pentaflow::inline adaptation
