#pragma once

#include <pentaflow/mesh/mesh.h>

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
      return std::span(vertices).subspan(starts[vertex],
                                         starts[vertex + 1] - starts[vertex]);
    }

  private:
    std::vector<std::size_t> starts;
    std::vector<Index>       vertices;
  };
} // namespace pentaflow::inline slab
