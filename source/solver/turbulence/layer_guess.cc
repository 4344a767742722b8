#include "layer_guess.h"

#include <pentaflow/boundary/inner_layer.h>
#include <pentaflow/physics/spalart_allmaras.h>

#include "solver/assembly/places.h"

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

    for (Index node = 0; node < places.size() && !walls.is_empty(); ++node)
      {
        const PaddedVector values = padded(Y, node, variables);
        const double       nu     = kinematic_viscosity(equations.problem.gas,
                                              values[Variables::pressure],
                                              values[Padded::temperature]);
        // The way that the gas has come since it reached the walls.
        double way_by_speed = 0;
        for (unsigned int i = 0; i < variables.dimension; ++i)
          {
            const double u = values[Variables::velocity(i)];
            way_by_speed +=
              u * (places[node][i] - (u > 0 ? walls.lower[i] : walls.upper[i]));
          }
        const double reynolds = way_by_speed / nu;
        if (reynolds < 1e3)
          continue;

        // A flat plate's thickness and friction, by the seventh-root law.
        const double decline   = std::pow(reynolds, -1.0 / 7);
        const double thickness = 0.16 * way_by_speed / speed(values) * decline;
        const double friction  = speed(values) * std::sqrt(0.0135 * decline);
        const double d         = equations.distances[node];
        if (d >= thickness)
          continue;

        // Where the gas slides, it has the speed of a height above the wall.
        const double height = d * friction / nu;
        const double speed_height =
          equations.boundary.has_friction(node) && d > 0 ?
            slip_height(height / wall_law_offset(1)).value :
            height;

        double *const unknowns = &Y[node * variables.size()];
        for (unsigned int i = 0; i < variables.dimension; ++i)
          unknowns[Variables::velocity(i)] *=
            inner_speed(speed_height) / inner_speed(thickness * friction / nu);
        unknowns[variables.eddy()] =
          std::max(unknowns[variables.eddy()] * std::min(1.0, height / 10),
                   SpalartAllmaras::kappa * friction * d * (1 - d / thickness));
      }
  }
} // namespace pentaflow::inline solver
