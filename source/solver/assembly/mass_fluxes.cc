#include "mass_fluxes.h"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <bit>

#include "cell_view.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// Integrals over a boundary, in space and time.
    struct Integrals
    {
      /// Over its open part: of 1, of its mass flow, and of that flow's size.
      double open, flow, gross_flow;
      /// Over all: of the first three Legendre polynomials in time.
      double size, trend, bend;
    };

    Integrals
    measure(const Problem       &problem,
            const Slab          &slab,
            const Condition     &condition,
            const unsigned int   boundary,
            const BoundaryNodes &nodes)
    {
      const double duration = slab.end_time - slab.start_time;
      Vector<6>    sums     = {};
      for (const BoundaryFacet &facet : slab.lateral_facets)
        {
          if (facet.boundary != boundary || !slab.cell_is_owned[facet.cell])
            continue;
          CellView cell(slab, facet.cell);
          for (const FacetPoint &at : cell.facet(facet.opposite))
            for (std::size_t a = 0; a < cell.points.size(); ++a)
              {
                // Under gravity, FacetFlux asks at the vertices.
                const double time  = cell.position(at)[time_axis];
                const double asked = problem.sources.has_gravity() ?
                                       cell.vertices[a][time_axis] :
                                       time;
                const double s     = duration > 0 ?
                                       2 * (time - slab.start_time) / duration - 1 :
                                       0;
                const double open  = nodes.is_on_wall(cell.nodes[a]) ? 0 : 1;
                const double flow  = open * condition.mass_flow(asked);
                add(sums,
                    at.values[a] * spatial_norm(at.normal),
                    Vector<6>{
                      open, flow, std::abs(flow), 1, s, 1.5 * s * s - 0.5});
              }
        }
      slab.nodes->communicator().sum(sums);
      return std::bit_cast<Integrals>(sums);
    }

    /// Over the slab's time. The rule follows jumps, and its panels let it see
    /// a pulse of a 500th of the slab.
    double
    mean_flow(const Slab &slab, const Condition &condition)
    {
      constexpr unsigned int n_panels = 64, most_halvings = 15;
      constexpr double       tolerance = 1e-9;
      const auto             flow      = [&](const double fraction) {
        return condition.mass_flow(
          between(slab.start_time, slab.end_time, fraction));
      };
      double mean = 0;
      for (unsigned int k = 0; k < n_panels; ++k)
        mean += boost::math::quadrature::gauss_kronrod<double, 15>::integrate(
          flow,
          1.0 * k / n_panels,
          (k + 1.0) / n_panels,
          most_halvings,
          tolerance);
      return mean;
    }
  } // namespace

  void
  spread_mass_flows(const Problem                        &problem,
                    const Slab                           &slab,
                    const std::vector<const Condition *> &conditions,
                    BoundaryNodes                        &nodes)
  {
    for (unsigned int b = 0; b < conditions.size(); ++b)
      {
        if (!conditions[b]->traits().gives_mass_flow)
          continue;
        const auto refuse = [&](const char *fault) {
          throw input_error("On the boundary '",
                            slab.boundary_names[b],
                            "' at time ",
                            slab.start_time,
                            ", ",
                            fault);
        };

        const auto [open, flow, gross_flow, size, trend, bend] =
          measure(problem, slab, *conditions[b], b, nodes);
        const double duration = slab.end_time - slab.start_time;
        const double wanted   = mean_flow(slab, *conditions[b]);
        if (!std::isfinite(wanted + flow))
          refuse("its mass flow is not finite. Mend its formula.");
        if (open == 0 && wanted != 0)
          refuse("walls or bodies leave no node open for its mass flow. Refine "
                 "the mesh there, or let no gas flow then.");
        if (slab.unstructured && std::hypot(trend, bend) > 1e-3 * size)
          refuse("its area changes within a slab of UST, which the Type mass "
                 "flow does not allow. Choose SST, or the Type reservoir.");

        nodes.mass_spreads[b] = {};
        if (open == 0)
          continue;
        auto &spread   = nodes.mass_spreads[b];
        spread.by_area = (duration > 0 ? duration : 1) / open;
        if (gross_flow > 0)
          spread.stretch = (wanted * open - flow) / gross_flow;
        else
          spread.offset = wanted;
      }
  }
} // namespace pentaflow::inline solver
