#include <algorithm>
#include <map>

#include "validation.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    FacetVertices
    sorted_triangle(const Index a, const Index b, const Index c)
    {
      FacetVertices vertices = {{a, b, c, no_index}};
      std::ranges::sort(vertices);
      return vertices;
    }
  } // namespace

  void
  mend_crossed_diagonals(std::vector<NamedFace>     &strays,
                         UnnamedFacets              &unnamed,
                         std::vector<BoundaryFacet> &facets)
  {
    // By boundary and edge: a stray that has the edge, and its third corner.
    std::map<std::array<Index, 3>, std::pair<std::size_t, Index>> halves;
    std::vector<bool> mended(strays.size());
    for (std::size_t s = 0; s < strays.size(); ++s)
      for (unsigned int i = 0; i < 3; ++i)
        {
          const FacetVertices &corners = strays[s].vertices;
          const Index          c       = corners[i];
          const auto [a, b] =
            std::minmax(corners[(i + 1) % 3], corners[(i + 2) % 3]);
          const auto [other, d] =
            halves.try_emplace({{strays[s].boundary, a, b}}, s, c)
              .first->second;

          const auto at_a = unnamed.find(sorted_triangle(a, c, d));
          const auto at_b = unnamed.find(sorted_triangle(b, c, d));
          if (at_a == unnamed.end() || at_b == unnamed.end() || at_a == at_b)
            continue;
          for (const auto &entry : {at_a, at_b})
            {
              facets.push_back({entry->second.cell,
                                entry->second.opposite,
                                strays[s].boundary});
              unnamed.erase(entry);
            }
          mended[s] = mended[other] = true;
        }

    std::vector<NamedFace> rest;
    for (std::size_t s = 0; s < strays.size(); ++s)
      if (!mended[s])
        rest.push_back(strays[s]);
    strays = std::move(rest);
  }
} // namespace pentaflow::inline mesh
