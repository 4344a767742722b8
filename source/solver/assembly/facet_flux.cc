#include "facet_flux.h"

#include <pentaflow/base/error.h>
#include <pentaflow/physics/padded.h>

namespace pentaflow::inline solver
{
  namespace
  {
    PaddedVector
    interpolate(const CellView               &cell,
                const FacetPoint             &at,
                const std::span<const double> Y,
                const unsigned int            dimension)
    {
      PaddedVector values = {};
      for (std::size_t a = 0; a < cell.points.size(); ++a)
        add(values, at.values[a], padded(Y, cell.nodes[a], dimension));
      return values;
    }

    /// Asks a condition that lets gas pass for its flux.
    struct OpenFacet
    {
      Condition::Site
      site(const Vector<most_vertices> &N, const Point &normal) const
      {
        Condition::Site result{combine(N, cell.vertices), normal};
        result.mean_excess = nodes.mean_excesses[boundary];
        result.exhaust     = nodes.exhausts[boundary];
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          if (nodes.is_on_wall(cell.nodes[a]))
            {
              const PaddedVector values = padded(Y, cell.nodes[a], dimension);
              result.wall_share += N[a];
              add(result.wall_velocity, N[a], velocity_of(values));
            }
        return result;
      }

      /// Between the vertices the pressure is linear, and a hydrostatic one
      /// outside is not. That difference would stir gas at rest.
      Condition::Flux
      flux_from_vertices(const FacetPoint &at) const
      {
        Condition::Flux flux = {};
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          if (at.values[a] > 0)
            {
              Vector<most_vertices> N = {};
              N[a]                    = 1;
              const Condition::GasState state(
                gas,
                Formulation::conservative,
                as_variables(padded(Y, cell.nodes[a], dimension)));
              add(flux,
                  at.values[a],
                  condition.inviscid_flux(state, site(N, at.normal)));
            }
        return flux;
      }

      const Gas              &gas;
      const Condition        &condition;
      unsigned int            boundary;
      const BoundaryNodes    &nodes;
      const CellView         &cell;
      std::span<const double> Y;
      unsigned int            dimension;
    };
  } // namespace

  FacetFlux::FacetFlux(const Problem                &problem,
                       const Slab                   &slab,
                       const Condition              &boundary_condition,
                       const unsigned int            boundary,
                       const BoundaryNodes          &nodes,
                       const CellView               &cell,
                       const FacetPoint             &at,
                       const std::span<const double> Y)
    : condition(boundary_condition)
    , normal(at.normal)
    , viscous(problem.gas.is_viscous() && condition.traits().viscous_flux)
    , values(interpolate(cell, at, Y, slab.dimension))
    , plain(problem.gas, problem.scheme.formulation, values)
  {
    for (std::size_t a = 0; viscous && a < cell.points.size(); ++a)
      {
        PaddedVector difference = padded(Y, cell.nodes[a], slab.dimension);
        add(difference, -1.0, values);
        for (std::size_t i = 0; i < slab.dimension; ++i)
          add(gradient[i], at.gradients[a][i], difference);
      }

    const Point              point  = cell.position(at);
    const Condition::Traits &traits = condition.traits();
    if (!traits.impermeable || !(plain.conservative || traits.from_paper))
      inside.emplace(
        problem.gas, Formulation::conservative, as_variables(values));
    try
      {
        // A facet that lies in a time level has no direction to ask a condition
        // about.
        if (!inside || traits.impermeable)
          inviscid = wall_flux(as_variables(values)[0], normal);
        else if (spatial_norm(normal) == 0)
          inviscid = normal_flux(*inside, normal);
        else
          {
            const OpenFacet facet{
              problem.gas, condition, boundary, nodes, cell, Y, slab.dimension};
            inviscid =
              problem.sources.has_gravity() ?
                facet.flux_from_vertices(at) :
                condition.inviscid_flux(*inside, facet.site(at.values, normal));
          }
        heating = condition.heat_flux(point) * spatial_norm(normal);
        if (!std::isfinite(heating))
          throw input_error("its heat flux is not finite. Mend its formula.");
      }
    catch (const Error &error)
      {
        throw input_error("On the boundary '",
                          slab.boundary_names[boundary],
                          "' at ",
                          to_string(point, slab.dimension),
                          " and time ",
                          point[time_axis],
                          ", ",
                          error.what());
      }
  }

  template <typename Scalar>
  Vector<Padded::size, Scalar>
  FacetFlux::diffusive(const State<3, Scalar>        &state,
                       const Matrix<3, Padded::size> &grad_Y) const
  {
    const auto laws =
      diffusion<3>(state.gas, state.gas.viscosity(state.T), grad_Y);
    Vector<Padded::size, Scalar> flux = {};
    for (std::size_t i = 0; i < 3; ++i)
      add(flux, normal[i], diffusive_flux(state, laws, i));
    return flux;
  }

  Condition::Flux
  FacetFlux::correction(const Condition::GasState &s) const
  {
    Condition::Flux excess = inviscid;
    add(excess, -1.0, normal_flux(s, normal));
    excess[Padded::energy] += s.kinetic * excess[0];
    for (std::size_t i = 0; i < 3; ++i)
      excess[Padded::energy] -= s.u[i] * excess[1 + i];
    return excess;
  }

  Condition::Flux
  FacetFlux::integrand() const
  {
    Condition::Flux flux = inviscid;
    if (!plain.conservative)
      {
        // The reduced form integrates only the pressure by parts, and so lets
        // the solution's own flux pass. Conditions that are not the paper's
        // correct that.
        flux = wall_flux(as_variables(values)[0],
                         {normal[0], normal[1], normal[2], 0});
        if (inside && !condition.traits().from_paper)
          add(flux, correction(*inside));
      }
    if (inside && viscous)
      {
        Condition::GasState s = *inside;
        s.conservative        = plain.conservative;
        add(flux, -1.0, diffusive(s, gradient));
      }
    flux[Padded::energy] -= heating;
    return flux;
  }

  PaddedVector
  FacetFlux::viscous_slope(const Point       &shape_gradient,
                           const unsigned int k) const
  {
    Matrix<3, Padded::size> grad_Y = {};
    for (std::size_t i = 0; i < 3; ++i)
      grad_Y[i][k] = -shape_gradient[i];
    return diffusive(plain, grad_Y);
  }

  Flow
  FacetFlux::flow() const
  {
    const PaddedVector inward =
      viscous ?
        diffusive(State<3, double>(plain.gas, Formulation::reduced, values),
                  gradient) :
        PaddedVector{};
    const double pressure_work =
      plain.p * (condition.traits().impermeable ? -normal[time_axis] :
                                                  dot(plain.u, normal));

    Flow flow;
    flow.mass       = inviscid[0].value;
    flow.conduction = -inward[Padded::energy] - heating;
    flow.heat =
      inviscid[Padded::energy].value - pressure_work + flow.conduction;
    for (std::size_t i = 0; i < 3; ++i)
      {
        flow.viscous_force[i] = -inward[1 + i];
        flow.force[i]         = plain.p * normal[i] + flow.viscous_force[i];
      }
    flow.power = pressure_work + dot(plain.u, flow.viscous_force);
    return flow;
  }
} // namespace pentaflow::inline solver
