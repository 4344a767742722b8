#pragma once

#include <pentaflow/boundary/condition.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/slab.h>

#include <bitset>
#include <vector>

namespace pentaflow::inline solver
{
  /// The nodes that a rank owns on the lateral boundaries, and what is imposed
  /// there.
  class BoundaryNodes
  {
  public:
    /// Of (p, u, v, w, T).
    using Mask = std::bitset<Padded::size>;

    /// One node's part in one boundary.
    struct Share
    {
      Index        node;
      unsigned int boundary;
      Index        point;

      /// The integral of the node's shape function over the boundary, in space
      /// and time. A hanging node has no such function.
      double area = 0;

      /// The same integral of the outward normal.
      Point normal = {};

      /// What the boundary imposes here, even if another wins.
      Mask imposes = {};
      /// Whether it has facets on the axis, and others.
      bool has_axis = false;
      bool has_area = false;
    };

    /// Turns a boundary's mass flow at a time into its mass flux. Over a slab,
    /// the fluxes then sum to the flow's own integral.
    struct MassSpread
    {
      double
      flux(const double flow) const
      {
        return by_area * (flow + stretch * std::abs(flow) + offset);
      }

      double by_area = 0;
      /// What the facets' points miss of the flow, or all of it if they miss a
      /// short pulse. Neither turns the flow round.
      double stretch = 0;
      double offset  = 0;
    };

    /// The pressure and the temperature in a plenum, during a slab.
    struct VesselCourse
    {
      Vector<2>
      at(const double time) const
      {
        const double fraction = (time - start_time) / (end_time - start_time);
        return {between(first[0], last[0], fraction),
                between(first[1], last[1], fraction)};
      }

      double    start_time = 0;
      double    end_time   = 0;
      Vector<2> first      = {};
      Vector<2> last       = {};
    };

    struct Constraint
    {
      Index        node;
      Mask         imposed;
      PaddedVector values;

      /// The node's range among the shares.
      std::size_t first_share;
      std::size_t end_share;
    };

    /// Serves all slabs of the same revision as @p slab.
    BoundaryNodes(const Slab                           &slab,
                  const std::vector<const Condition *> &boundary_conditions);

    /// Collective. Measures the boundaries, and evaluates the conditions.
    void
    begin(const Slab &slab);

    /// The share of a vertex of the cell of a lateral facet: no_index off the
    /// facet, and for a ghost.
    Index
    share_of(const std::size_t facet, const unsigned int vertex) const
    {
      return facet_shares[facet * points_per_cell + vertex];
    }

    /// Calls @p hand_over for each share of a hanging node and each share of
    /// the two nodes on which it hangs, with the weight.
    void
    for_each_hanging(
      const Slab &slab,
      const std::function<void(std::size_t from, std::size_t to, double weight)>
        &hand_over) const;

    /// What is imposed at an owned node, which may be nothing.
    Constraint
    constraint_at(Index node) const;

    /// Whether a wall holds the gas at a node, which may be a ghost.
    bool
    is_on_wall(const Index node) const
    {
      return wall_marks[node] > 0;
    }

    /// By node, then boundary.
    std::vector<Share>      shares;
    std::vector<Constraint> constraints;

    /// Of each boundary: see InflowMeans, measure_exhausts(),
    /// spread_mass_flows() and make_tank().
    std::vector<std::optional<double>>       mean_excesses;
    std::vector<Condition::Exhaust>          exhausts;
    std::vector<MassSpread>                  mass_spreads;
    std::vector<std::optional<VesselCourse>> vessels;

    /// See jet_speed().
    double damping_speed = 0;

  private:
    /// Finds the areas, and returns the wall's velocity at each share.
    std::vector<Point>
    measure(const Slab &slab);

    Constraint
    settle(const Slab               &slab,
           std::size_t               first_share,
           std::size_t               end_share,
           const std::vector<Point> &velocities);

    const std::vector<const Condition *> &conditions;
    unsigned int                          points_per_cell;
    std::vector<Index>                    facet_shares;
    std::vector<double>                   wall_marks;
  };
} // namespace pentaflow::inline solver
