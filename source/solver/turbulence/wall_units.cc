#include "wall_units.h"

#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  std::vector<double>
  wall_units(const SlabEquations          &equations,
             const std::span<const double> Y,
             const std::span<const Flow>   passed,
             const unsigned int            boundary)
  {
    const Slab &slab   = *equations.slab;
    const auto &shares = equations.boundary.shares;

    // For each share its area, and that times the height.
    std::vector<Vector<2>> sums(shares.size());
    for (std::size_t f = 0; f < slab.lateral_facets.size(); ++f)
      if (const BoundaryFacet &facet = slab.lateral_facets[f];
          facet.boundary == boundary)
        {
          CellView cell(slab, facet.cell);
          for (const FacetPoint &at : cell.facet(facet.opposite))
            for (unsigned int a = 0; a < cell.points.size(); ++a)
              if (const Index s = equations.boundary.share_of(f, a);
                  s != no_index)
                add(sums[s],
                    at.values[a] * spatial_norm(at.normal),
                    Vector<2>{1, cell.height(at)});
        }

    std::vector<double> y_plus(slab.nodes->size());
    for (std::size_t s = 0; s < shares.size(); ++s)
      if (const auto &share = shares[s]; sums[s][0] > 0 && share.area > 0)
        {
          const Vector<3> &force  = passed[s].viscous_force;
          const double     length = spatial_norm(share.normal);
          const double     across =
            length > 0 ? dot(force, share.normal) / length : 0;
          const double shear =
            std::sqrt(std::max(dot(force, force) - across * across, 0.0)) /
            share.area;

          const PaddedVector values =
            padded(Y, share.node, equations.problem.variables());
          const GasProperties<double> gas(equations.problem.gas,
                                          values[Variables::pressure],
                                          values[Padded::temperature]);
          y_plus[share.node] = sums[s][1] / sums[s][0] *
                               std::sqrt(shear * gas.rho) / gas.transport().mu;
        }
    slab.nodes->update_ghosts(y_plus, 1);
    distribute(slab, y_plus, 1);
    return y_plus;
  }

  std::string
  advise_wall_law(const SlabEquations          &equations,
                  const std::span<const double> Y,
                  const std::span<const Flow>   passed)
  {
    constexpr double highest = 5;
    const Slab      &slab    = *equations.slab;
    for (unsigned int b = 0; b < equations.conditions.size(); ++b)
      if (const auto &traits = equations.conditions[b]->traits();
          traits.is_wall && !traits.has_wall_law)
        {
          const std::vector<double> y_plus =
            wall_units(equations, Y, passed, b);
          Vector<2> sums = {};
          for (const BoundaryNodes::Share &share : equations.boundary.shares)
            if (share.boundary == b)
              add(sums, share.area, Vector<2>{1, y_plus[share.node]});
          slab.nodes->communicator().sum(sums);
          if (sums[1] > highest * sums[0])
            return concatenate(
              "The cells on '",
              slab.boundary_names[b],
              "' have a mean y+ of ",
              std::lround(sums[1] / sums[0]),
              ", so its friction and heat flux are wrong. Set Wall law = true "
              "there, or thin the cells to y+ = 1.");
        }
    return "";
  }
} // namespace pentaflow::inline solver
