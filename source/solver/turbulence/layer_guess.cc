#include "layer_guess.h"

#include <pentaflow/boundary/inner_layer.h>
#include <pentaflow/physics/spalart_allmaras.h>

#include <map>

#include "solver/assembly/places.h"
#include "solver/assembly/sliding_walls.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// Collective. The box that holds all walls.
    Bounds
    wall_bounds(const SlabEquations &equations)
    {
      const Slab &slab = *equations.slab;
      Bounds      bounds;
      for (const BoundaryNodes::Share &share : equations.boundary.shares)
        if (equations.conditions[share.boundary]->traits().is_wall)
          bounds.add(slab.points[share.point]);
      return over_ranks(bounds, slab.nodes->communicator());
    }

    /// A flat plate's layer by the seventh-root law, where the gas has come as
    /// far as it has along the walls. It has no thickness at their start.
    struct PlateLayer
    {
      PlateLayer(const Gas          &gas,
                 const PaddedVector &Y,
                 const Point        &place,
                 const Bounds       &walls)
        : nu(kinematic_viscosity(
            gas, Y[Variables::pressure], Y[Padded::temperature]))
      {
        double way_by_speed = 0;
        for (unsigned int i = 0; i < 3; ++i)
          {
            const double u = Y[Variables::velocity(i)];
            way_by_speed +=
              u * (place[i] - (u > 0 ? walls.lower[i] : walls.upper[i]));
          }
        const double reynolds = way_by_speed / nu;
        if (reynolds < 1e3)
          return;
        const double decline = std::pow(reynolds, -1.0 / 7);
        thickness            = 0.16 * way_by_speed / speed(Y) * decline;
        friction_velocity    = speed(Y) * std::sqrt(0.0135 * decline);
      }

      double
      in_wall_units(const double distance) const
      {
        return distance * friction_velocity / nu;
      }

      /// Of the stream's, at a @p height in wall units.
      double
      speed_share(const double height) const
      {
        return std::min(
          1.0, inner_speed(height) / inner_speed(in_wall_units(thickness)));
      }

      double
      eddy(const double distance) const
      {
        return distance < thickness ?
                 SpalartAllmaras::kappa * friction_velocity * distance *
                   (1 - distance / thickness) :
                 0;
      }

      double nu;
      double thickness         = 0;
      double friction_velocity = 0;
    };
  } // namespace

  void
  guess_boundary_layers(const SlabEquations    &equations,
                        const std::span<double> Y)
  {
    const Variables variables = equations.problem.variables();
    if (!variables.is_turbulent)
      return;

    const Bounds             walls  = wall_bounds(equations);
    const std::vector<Point> places = node_places(*equations.slab);
    if (walls.is_empty())
      return;

    // Where the gas slides, it has the state of a height above the wall.
    const SlidingWalls                       sliding{equations.problem,
                               *equations.slab,
                               equations.conditions,
                               equations.boundary};
    std::map<Index, Condition::WallExchange> exchanges;
    equations.slab->nodes->communicator().collectively([&] {
      for (const BoundaryNodes::Share &share : equations.boundary.shares)
        if (sliding.slides(share))
          exchanges[share.node] = sliding.exchange(share, Y);
    });

    for (Index node = 0; node < places.size(); ++node)
      {
        const PlateLayer layer(equations.problem.gas,
                               padded(Y, node, variables),
                               places[node],
                               walls);
        const double     d        = equations.distances[node];
        double *const    unknowns = &Y[node * variables.size()];
        double          &eddy     = unknowns[variables.eddy()];
        if (const auto found = exchanges.find(node); found != exchanges.end())
          {
            const Condition::WallExchange &wall = found->second;
            const double height = layer.in_wall_units(d / wall_law_offset(1));
            const double share =
              height > 0 ? layer.speed_share(slip_height(height).value) : 0;
            for (unsigned int i = 0; i < variables.dimension; ++i)
              unknowns[Variables::velocity(i)] = between(
                wall.velocity[i], unknowns[Variables::velocity(i)], share);
            if (double &T = unknowns[variables.temperature()];
                wall.heat.value != 0)
              T = between(wall.temperature, T, share);
            eddy = share * layer.eddy(d);
          }
        else if (d < layer.thickness)
          {
            for (unsigned int i = 0; i < variables.dimension; ++i)
              unknowns[Variables::velocity(i)] *=
                layer.speed_share(layer.in_wall_units(d));
            eddy = std::max(eddy * std::min(1.0, layer.in_wall_units(d) / 10),
                            layer.eddy(d));
          }
      }
    equations.slab->nodes->update_ghosts(Y, variables.size());
  }
} // namespace pentaflow::inline solver
