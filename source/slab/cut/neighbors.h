#pragma once

#include <pentaflow/mesh/mesh.h>

#include <map>

namespace pentaflow::inline slab
{
  /// The vertices that share an edge with each vertex of a mesh. The lists of
  /// ghosts are incomplete.
  class Neighbors
  {
  public:
    Neighbors() = default;
    explicit Neighbors(const Mesh &mesh);

    std::span<const Index>
    of(const Index vertex) const
    {
      return vertices[vertex];
    }

    /// Those of the mesh's boundary facets that have the @p vertex.
    std::span<const BoundaryFacet>
    facets_at(const Index vertex) const
    {
      const auto found = facets.find(vertex);
      return found == facets.end() ? std::span<const BoundaryFacet>() :
                                     found->second;
    }

  private:
    std::map<Index, std::vector<BoundaryFacet>> facets;

    std::vector<std::vector<Index>> vertices;
  };
} // namespace pentaflow::inline slab
