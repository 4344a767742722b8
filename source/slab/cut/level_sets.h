#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/body/body.h>

#include <optional>
#include <unordered_map>

#include "near_levels.h"
#include "neighbors.h"
#include "slab/builders/structured_builder.h"

namespace pentaflow::inline slab
{
  /**
   * The level of each body at the points of an uncut slab: negative inside, and
   * never close to zero. Near a surface it depends on the vertex and the time
   * alone, so the top of a slab is cut like the bottom of the next, whatever
   * their substeps and partitions.
   */
  class LevelSets
  {
  public:
    using Level = BodyLevel;

    /// Where an edge from the gas enters a body.
    struct Crossing
    {
      double       fraction;
      unsigned int body;
    };

    LevelSets(const std::vector<Body> &solids,
              const StructuredBuilder &builder);

    /// Collective. For the slab that the background builder has built last.
    void
    evaluate();

    /// Makes a point of the gas part of the nearest body, on this rank.
    void
    bury(Index point);

    /// The bodies that cover a point, or come within about two cells of its
    /// vertex during the slab.
    std::span<const NearLevels::Entry>
    near(const Index point) const
    {
      return levels.of(uncut.node_of_point[point]);
    }

    /// If the body is not near, its value is huge and has no scale.
    Level
    at(Index point, unsigned int body) const;

    /// Evaluates a body again, however far away, at the bottom of each vertex.
    /// Ghosts get no scale.
    std::vector<Level>
    at_bottom(unsigned int body) const;

    bool
    is_gas(Index point) const;

    Crossing
    crossing(Index gas_point, Index solid_point) const;

    /// Where a point stands in the cut slab. It has stepped aside if the wall
    /// of a free body comes too close.
    Point
    place(Index point) const;

    /// Relative to the mesh.
    bool
    rests(unsigned int body) const;

    const std::vector<Body> &bodies;
    const StructuredBuilder &background;
    const Slab              &uncut   = background.slab;
    const Mesh              &mesh    = background.mesh;
    const Columns           &columns = background.columns;
    Neighbors                neighbors;

    /// A point of this rank that is in a body, while its periodic partner is
    /// well outside all bodies.
    std::optional<Point> torn_seam;

  private:
    class BodySampler;

    /// A ball in a body's own coordinates that its surface does not enter. The
    /// radius is negative inside.
    struct Ball
    {
      Point  center = {};
      double radius = 0;
    };

    /// For the vertices near a surface, from the last search at each.
    using Balls = std::unordered_map<Index, Ball>;

    /// Collective. Gives the resting bodies the levels of SubcellShapes.
    void
    keep_subcell_shapes();

    NearLevels         levels;
    std::vector<Balls> balls;

    std::size_t revision = 0;
  };
} // namespace pentaflow::inline slab
