#include "seats.h"

#include <pentaflow/geometry/points.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/geometry/vectors.h>

#include <algorithm>
#include <functional>

#include "neighbors.h"
#include "slab/builders/columns.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// A vertex stays this part of an edge off the seat, in the gas.
    constexpr double hover = 1e-3;

    /// A level up to this part of its change along an edge counts as zero.
    constexpr double on_surface = 1e-6;

    /// The least part of its volume that a cell keeps.
    constexpr double least_volume = 0.11;

    struct PlacedBody
    {
      const Body *body;
      Placement   placement;
    };

    /// At the start, and at each of its stops.
    void
    add_seated(const Body              &body,
               const double             time,
               std::vector<PlacedBody> &all)
    {
      Motion     motion = body.motion;
      const auto add_at = [&](const Generalized &place) {
        motion.trajectory = {time, time + 1, place, place};
        all.push_back({&body, motion.at(time)});
      };
      const Freedom freedom = motion.freedom.value_or(Freedom());
      add_at(freedom.start);
      for (unsigned int i = 0; i < n_coordinates; ++i)
        for (const int side : {-1, 1})
          if (freedom.is_free(i) && std::isfinite(freedom.stop(i, side)))
            {
              Generalized place = freedom.start;
              place[i]          = freedom.stop(i, side);
              add_at(place);
            }
    }

    class SeatFitter
    {
    public:
      SeatFitter(const Mesh             &share,
                 std::vector<PlacedBody> at_rest,
                 std::vector<PlacedBody> on_seats,
                 const Communicator     &communicator,
                 std::vector<Point>     &to_move)
        : mesh(share)
        , resting(std::move(at_rest))
        , seated(std::move(on_seats))
        , comm(communicator)
        , places(to_move)
        , neighbors(mesh)
        , nodes(mesh, comm)
        , is_solid(places.size())
        , is_seated(places.size())
        , is_movable(places.size())
      {
        std::vector<double>       marks(nodes.layout->size());
        std::vector<unsigned int> n_partners(marks.size());
        comm.collectively([&] {
          std::vector<double> levels(places.size());
          for (Index v = 0; v < places.size(); ++v)
            levels[v] = level(places[v]);
          // The cut takes a vertex on the surface as solid.
          for (Index v = 0; v < places.size(); ++v)
            for (const Index w : neighbors.of(v))
              if (levels[v] <= on_surface * std::abs(levels[w] - levels[v]))
                marks[nodes.node_of_point[v]] = 1;
        });
        nodes.layout->update_ghosts(marks, 1);
        for (const Index node : nodes.node_of_point)
          ++n_partners[node];
        for (Index v = 0; v < places.size(); ++v)
          {
            const Index node = nodes.node_of_point[v];
            is_solid[v]      = marks[node] > 0;
            is_movable[v]    = nodes.layout->is_owned(node) &&
                            n_partners[node] == 1 &&
                            neighbors.facets_at(v).empty();
          }
      }

      /// Collective. Moves the vertices that are @p solid, or the others.
      void
      move_onto_seats(const bool solid)
      {
        move([&](const Index v) {
          return !is_seated[v] && is_solid[v] == solid ? way_to_seat(v) :
                                                         Vector<3>{};
        });
      }

      /// Collective. An edge that cuts across the rim of a seat would widen the
      /// face on which the pressure acts.
      void
      move_to_rims()
      {
        move([&](const Index v) {
          return is_seated[v] ? way_to_rim(v) : Vector<3>{};
        });
      }

    private:
      void
      move(const std::function<Vector<3>(Index)> &find_way)
      {
        ways.assign(3 * std::size_t{nodes.layout->size()}, 0.0);
        comm.collectively([&] {
          for (Index v = 0; v < places.size(); ++v)
            if (is_movable[v])
              set_way(v, find_way(v));
        });
        do
          nodes.layout->update_ghosts(ways, 3);
        while (comm.any(spare_crushed_cells()));

        places = moved_places();
        for (Index v = 0; v < places.size(); ++v)
          if (way(v) != Vector<3>{})
            {
              is_solid[v]  = false;
              is_seated[v] = true;
            }
      }

      bool
      is_covered(const Point &point) const
      {
        return std::ranges::any_of(seated, [&](const PlacedBody &one) {
          return one.body->covers(one.placement.to_body(point));
        });
      }

      double
      level(const Point &point) const
      {
        double least = HUGE_VAL;
        for (const auto &[body, placement] : resting)
          least = std::min(least, body->level(placement.to_body(point)));
        return least;
      }

      /// The part of the way from a @p solid point to one in the @p gas after
      /// which it has left the resting bodies, and is in any seated one that
      /// covers its end.
      double
      crossing(const Point &solid, const Point &gas) const
      {
        // Along a surface, round-off decides the sign.
        const double least        = on_surface * (level(gas) - level(solid));
        const bool   ends_covered = is_covered(gas);
        double       low = 0, high = 1;
        while (high - low > hover / 10)
          {
            const double middle = (low + high) / 2;
            const Point  point  = between(solid, gas, middle);
            (level(point) > least && (!ends_covered || is_covered(point)) ?
               high :
               low)             = middle;
          }
        return high;
      }

      /// Whether the wall stands if the solid vertex @p v leaves it for @p w.
      bool
      is_backed(const Index v, const Index w) const
      {
        const Vector<3> out = direction_of(from_to(places[v], places[w]));
        return std::ranges::any_of(neighbors.of(v), [&](const Index u) {
          return is_solid[u] &&
                 dot(direction_of(from_to(places[u], places[v])), out) > 0.8;
        });
      }

      /// The shortest, along an edge. It is zero if there is none.
      Vector<3>
      way_to_seat(const Index v) const
      {
        Vector<3>                        best = {};
        std::pair<double, std::uint64_t> rank = {HUGE_VAL, 0};
        for (const Index w : neighbors.of(v))
          if (is_solid[w] != is_solid[v])
            {
              const Point &solid    = places[is_solid[v] ? v : w];
              const Point &gas      = places[is_solid[v] ? w : v];
              const double fraction = crossing(solid, gas) + hover;
              const Point  spot = between(solid, gas, std::min(fraction, 1.0));
              const std::pair own = {spatial_distance(places[v], spot),
                                     mesh.numbers[w]};
              if (own < rank &&
                  (!is_solid[v] || (fraction < 0.49 && is_backed(v, w))) &&
                  is_covered(spot))
                {
                  rank = own;
                  best = from_to(places[v], spot);
                }
            }
        return best;
      }

      /// Whether an edge from a @p point on a seat to @p w leads through a
      /// resting body into the open.
      bool
      cuts_rim(const Point &point, const Index w) const
      {
        return !is_solid[w] && !is_covered(places[w]) &&
               level(between(point, places[w], 0.1)) < 0;
      }

      /// From a @p point along its seat towards a @p goal, as far as the seat
      /// goes.
      Point
      slide(Point point, const Point &goal) const
      {
        constexpr unsigned int most_steps = 1000;
        const double           height     = level(point),
                     step                 = spatial_distance(point, goal) / 200;
        for (unsigned int n = 0; n < most_steps; ++n)
          {
            Point next =
              shifted(point, step, direction_of(from_to(point, goal)));
            const double here  = level(next);
            Vector<3>    slope = {};
            for (unsigned int i = 0; i < mesh.dimension; ++i)
              {
                Point beside = next;
                beside[i] += hover * step;
                slope[i] = (level(beside) - here) / (hover * step);
              }
            next = shifted(next, (height - here) / dot(slope, slope), slope);
            if (!(level(next) > height / 2) || !is_covered(next))
              break;
            point = next;
          }
        return point;
      }

      /// The shortest after which no edge cuts it. It is zero if there is none.
      Vector<3>
      way_to_rim(const Index v) const
      {
        Vector<3>                        best = {};
        std::pair<double, std::uint64_t> rank = {HUGE_VAL, 0};
        for (const Index w : neighbors.of(v))
          if (cuts_rim(places[v], w))
            {
              const Point     spot = slide(places[v], places[w]);
              const std::pair own  = {spatial_distance(places[v], spot),
                                      mesh.numbers[w]};
              if (own < rank &&
                  std::ranges::none_of(neighbors.of(v), [&](const Index u) {
                    return cuts_rim(spot, u);
                  }))
                {
                  rank = own;
                  best = from_to(places[v], spot);
                }
            }
        return best;
      }

      /// Takes back the longest way in each. Returns whether there was any.
      bool
      spare_crushed_cells()
      {
        const std::vector<Point> moved = moved_places();
        std::vector<Index>       culprits;
        for (Index c = 0; c < mesh.n_cells(); ++c)
          if (edge_determinant(mesh.dimension, moved, mesh.cell(c)) /
                edge_determinant(mesh.dimension, places, mesh.cell(c)) <
              least_volume)
            culprits.push_back(
              std::ranges::max(mesh.cell(c), {}, [&](const Index v) {
                return std::pair(length_of(way(v)), mesh.numbers[v]);
              }));
        for (const Index v : culprits)
          set_way(v, {});
        return !culprits.empty();
      }

      std::vector<Point>
      moved_places() const
      {
        std::vector<Point> moved = places;
        for (Index v = 0; v < moved.size(); ++v)
          moved[v] = shifted(moved[v], 1, way(v));
        return moved;
      }

      Vector<3>
      way(const Index v) const
      {
        const auto own = entries_of(ways, nodes.node_of_point[v], 3);
        return {own[0], own[1], own[2]};
      }

      void
      set_way(const Index v, const Vector<3> &value)
      {
        std::ranges::copy(value,
                          &ways[3 * std::size_t{nodes.node_of_point[v]}]);
      }

      const Mesh                   &mesh;
      const std::vector<PlacedBody> resting, seated;
      const Communicator            comm;
      std::vector<Point>           &places;
      const Neighbors               neighbors;
      const ColumnNodes             nodes;

      /// Of each vertex.
      std::vector<bool> is_solid, is_seated, is_movable;

      /// Three for each node.
      std::vector<double> ways;
    };
  } // namespace

  void
  fit_to_seats(const Mesh                 &mesh,
               const std::span<const Body> bodies,
               const double                start_time,
               const Communicator         &communicator,
               std::vector<Point>         &places)
  {
    std::vector<PlacedBody> resting, seated;
    for (const Body &body : bodies)
      if (body.motion.depends_on_time() || body.deforms())
        add_seated(body, start_time, seated);
      else
        resting.push_back({&body, body.motion.at(start_time)});
    if (resting.empty() || seated.empty())
      return;

    SeatFitter fitter(
      mesh, std::move(resting), std::move(seated), communicator, places);
    fitter.move_onto_seats(true);
    fitter.move_onto_seats(false);
    fitter.move_to_rims();
  }
} // namespace pentaflow::inline slab
