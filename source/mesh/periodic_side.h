#pragma once

#include <pentaflow/geometry/bounds.h>
#include <pentaflow/mesh/mesh.h>

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "facets.h"

namespace pentaflow::inline mesh
{
  /// A vertex of a periodic facet. Those of one facet follow each other.
  struct Corner
  {
    Point         position;
    std::uint64_t number;
    std::uint64_t boundary;
  };

  /// One of two periodic partners, whole. Vertices go by their numbers.
  struct PeriodicSide
  {
    PeriodicSide(const Mesh                &mesh,
                 std::uint16_t              boundary,
                 const std::vector<Corner> &corners);

    std::string                       name;
    unsigned int                      dimension;
    std::map<std::uint64_t, Point>    positions;
    std::set<std::set<std::uint64_t>> facets;
    Bounds                            bounds;
  };

  using Partners = std::map<std::uint64_t, std::uint64_t>;

  /// The vertex of @p to that each of @p from meets when translated there.
  /// Refuses a vertex that meets none.
  Partners
  match_vertices(const PeriodicSide &from,
                 const PeriodicSide &to,
                 unsigned int        n_space_axes);

  void
  require_matching_facets(const PeriodicSide &from,
                          const PeriodicSide &to,
                          const Partners     &partners);
} // namespace pentaflow::inline mesh
