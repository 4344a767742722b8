#include "seepage.h"

#include <pentaflow/geometry/simplices.h>

#include <algorithm>

#include "wall_motion.h"

namespace pentaflow::inline solver
{
  void
  Seepage::begin(const Slab &next, const std::span<const double> Y_before)
  {
    slab   = &next;
    before = Y_before;
    parts.reset();
  }

  void
  Seepage::measure(const BoundaryNodes &boundary)
  {
    leaks.clear();
    if (slab->bodies.empty() || slab->cell_type == Slab::Cells::steady ||
        problem.scheme.formulation != Formulation::conservative)
      return;

    std::vector<double> volumes(boundary.shares.size());
    for (std::size_t f = 0; f < slab->lateral_facets.size(); ++f)
      {
        const BoundaryFacet &facet = slab->lateral_facets[f];
        if (!seeps(problem, *slab, facet.boundary))
          continue;

        CellView cell(*slab, facet.cell);
        for (const FacetPoint &at : cell.facet(facet.opposite))
          {
            const double volume =
              at.normal[time_axis] -
              moving_normal(
                problem, *slab, facet.boundary, cell, at)[time_axis];
            for (unsigned int a = 0; a < cell.points.size(); ++a)
              if (const Index s = boundary.share_of(f, a); s != no_index)
                volumes[s] += at.values[a] * volume;
          }
      }

    for (std::size_t s = 0; s < volumes.size(); ++s)
      if (const BoundaryNodes::Share &share = boundary.shares[s];
          volumes[s] != 0 && slab->pocket_of_node[share.node] != no_index &&
          std::abs(volumes[s]) >
            1e-14 * share.area *
              sound_speed(problem.gas,
                          padded(before, share.node, problem.variables())))
        leaks.push_back({share.node, volumes[s]});


    is_active = slab->nodes->communicator().any(!leaks.empty());
    if (is_active && !parts)
      weigh_nodes();
  }

  void
  Seepage::weigh_nodes()
  {
    std::vector<double> &masses = parts.emplace(slab->nodes->size());
    for (Index c = 0; c < slab->n_cells(); ++c)
      {
        const double volume =
          std::abs(
            edge_determinant(slab->dimension, slab->points, slab->cell(c))) *
          coordinate_weight(slab->coordinates,
                            centroid(slab->points, slab->cell(c)));
        for (const Index point : slab->cell(c))
          masses[slab->node_of_point[point]] += volume;
      }

    std::vector<double> totals(slab->pocket_is_open.size());
    for (Index node = 0; node < masses.size(); ++node)
      if (const Index pocket = slab->pocket_of_node[node];
          pocket == no_index || !slab->nodes->is_owned(node))
        masses[node] = 0;
      else
        {
          const PaddedVector Y = padded(before, node, problem.variables());
          totals[pocket] += masses[node] *=
            problem.gas.density(Y[Variables::pressure], Y[Padded::temperature]);
        }
    slab->nodes->communicator().sum(totals);
    for (Index node = 0; node < masses.size(); ++node)
      if (masses[node] > 0)
        masses[node] /= totals[slab->pocket_of_node[node]];
  }

  void
  Seepage::add(const Assembly &assembly)
  {
    if (!is_active)
      return;

    const Variables           variables = problem.variables();
    const std::size_t         n         = variables.size();
    std::vector<PaddedVector> left(slab->pocket_is_open.size());
    for (Leak &leak : leaks)
      {
        const bool                leaves = leak.volume > 0;
        const Condition::GasState s(
          problem.gas,
          Formulation::conservative,
          as_variables(
            padded(leaves ? assembly.Y : before, leak.node, variables)));

        double *const block =
          assembly.jacobian != nullptr && leaves ?
            assembly.jacobian->block(
              assembly.jacobian->sparsity.position(leak.node, leak.node)) :
            nullptr;
        for (unsigned int row = 0; row < variables.n_of_gas(); ++row)
          {
            const unsigned int      r      = padded_index(row, slab->dimension);
            const Condition::Number amount = leak.volume * s.U[r];
            assembly.residual[leak.node * n + row] += amount.value;
            left[slab->pocket_of_node[leak.node]][r] += amount.value;
            for (unsigned int k = 0;
                 block != nullptr && k < variables.n_of_gas();
                 ++k)
              {
                const unsigned int column = padded_index(k, slab->dimension);
                block[k * n + row] += leak.slopes[r][column] =
                  amount.derivatives[column];
              }
          }
      }
    give_back(std::move(left), assembly.residual);
  }

  void
  Seepage::add_change(const std::span<const double> dY,
                      const std::span<double>       residual) const
  {
    if (!is_active)
      return;
    std::vector<PaddedVector> left(slab->pocket_is_open.size());
    for (const Leak &leak : leaks)
      pentaflow::add(
        left[slab->pocket_of_node[leak.node]],
        times(leak.slopes, padded(dY, leak.node, problem.variables())));
    give_back(std::move(left), residual);
  }

  void
  Seepage::give_back(std::vector<PaddedVector> left,
                     const std::span<double>   residual) const
  {
    slab->nodes->communicator().sum(
      {reinterpret_cast<double *>(left.data()), left.size() * Padded::size});
    const Variables variables = problem.variables();
    for (Index node = 0; node < slab->nodes->size(); ++node)
      if (const double part = (*parts)[node]; part > 0)
        for (unsigned int k = 0; k < variables.n_of_gas(); ++k)
          residual[node * variables.size() + k] -=
            part *
            left[slab->pocket_of_node[node]][padded_index(k, slab->dimension)];
  }
} // namespace pentaflow::inline solver
