#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/body/body.h>

#include <optional>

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
    struct Level
    {
      double value;

      /// By how much the value changes across a cell.
      double scale;

      /// How far the point gives way, so that it truly has that value.
      Vector<3> evasion = {};
    };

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

    const Level &
    at(const Index point, const unsigned int body) const
    {
      return levels[position(point, body)];
    }

    bool
    is_gas(Index point) const;

    Crossing
    crossing(Index gas_point, Index solid_point) const;

    /// Where a point stands in the cut slab. It has stepped aside if the wall
    /// of a free body comes too close.
    Point
    place(Index point) const;

    const std::vector<Body> &bodies;
    const StructuredBuilder &background;
    Neighbors                neighbors;

    /// A point of this rank that is in a body, while its periodic partner is
    /// well outside all bodies.
    std::optional<Point> torn_seam;

  private:
    class BodyGauge;

    /// A ball in a body's own coordinates that its surface does not enter. The
    /// radius is negative inside.
    struct Ball
    {
      Point  center = {};
      double radius = 0;
    };

    std::size_t
    position(const Index point, const unsigned int body) const
    {
      return background.uncut().node_of_point[point] * bodies.size() + body;
    }

    void
    evaluate_owned_points();

    /// Relative to the mesh.
    bool
    rests(unsigned int body) const;

    /// For each node, of each body.
    std::vector<Level> levels;

    /// For each surface, from the last search at each vertex.
    std::vector<std::vector<Ball>> balls;

    std::size_t revision = 0;
  };
} // namespace pentaflow::inline slab
