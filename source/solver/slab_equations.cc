#include "slab_equations.h"

#include <pentaflow/physics/heat_row.h>

#include <algorithm>

#include "cell_view.h"
#include "lateral_terms.h"
#include "unknowns.h"

namespace pentaflow
{
  SlabEquations::SlabEquations(const Problem &to_solve, const Slab &first)
    : problem(to_solve)
    , conditions(problem.conditions.match(first.boundary_names))
    , slab(&first)
    , revision(first.revision)
    , boundary(first, conditions)
    , jacobian(first.nodes, make_sparsity(first), first.dimension + 2)
    , residual(std::size_t{first.nodes->size()} * (first.dimension + 2))
    , dimension(first.dimension)
    , n(dimension + 2)
    , interior(InteriorTerms::create(problem, first, jacobian.sparsity))
  {
  }

  void
  SlabEquations::begin(const Slab &next, const std::span<const double> Y_before)
  {
    slab = &next;
    interior->begin(next, Y_before);
    boundary.begin(next);
    age.begin(next);
    cross_sections.clear();
  }

  void
  SlabEquations::impose(const std::span<double> Y) const
  {
    for (const auto &constraint : boundary.constraints)
      for (unsigned int k = 0; k < n; ++k)
        if (constraint.imposed[padded_index(k, dimension)])
          Y[constraint.node * n + k] =
            constraint.values[padded_index(k, dimension)];
    slab->nodes->update_ghosts(Y, n);
  }

  void
  SlabEquations::add_terms(const Assembly &assembly)
  {
    std::ranges::fill(residual, 0.0);

    interior->add(assembly);
    guard.add(problem, *slab, assembly);
    add_lateral_terms(problem, *slab, conditions, assembly);
  }

  void
  SlabEquations::assemble(const std::span<const double> Y,
                          const Request                &request)
  {
    add_terms({Y,
               residual,
               request.with_jacobian ? &jacobian : nullptr,
               request.least_speed,
               request.capturing_relaxation});
    if (request.with_jacobian && request.inverse_cfl > 0)
      add_pseudo_time(Y, request.inverse_cfl);

    for (const auto &constraint : boundary.constraints)
      {
        if (!constraint.imposed[4])
          isolate_heat(constraint.node, Y, request.with_jacobian);
        for (unsigned int k = 0; k < n; ++k)
          if (constraint.imposed[padded_index(k, dimension)])
            drop_row(constraint.node, k, request.with_jacobian);
      }
  }

  void
  SlabEquations::add_pseudo_time(const std::span<const double> Y,
                                 const double                  inverse_cfl)
  {
    if (cross_sections.empty())
      {
        cross_sections.resize(slab->nodes->size());
        for (Index c = 0; c < slab->n_cells(); ++c)
          {
            const CellView           cell(*slab, c);
            const CellGeometry::Size size = cell.size();
            for (std::size_t a = 0; a < cell.points.size(); ++a)
              cross_sections[cell.nodes[a]] +=
                size.volume * size.fineness / cell.points.size();
          }
      }

    for (Index node = 0; node < slab->nodes->size(); ++node)
      if (slab->nodes->is_owned(node))
        {
          const Vector<5>        values = padded(Y, node, dimension);
          const State<3, double> s(
            problem.gas, problem.scheme.formulation, values);
          const double rate =
            inverse_cfl * cross_sections[node] * (speed(values) + s.c);
          double *block =
            jacobian.block(jacobian.sparsity.position(node, node));
          for (unsigned int k = 0; k < n; ++k)
            {
              Vector<5> step                   = {};
              step[padded_index(k, dimension)] = rate;
              const Vector<5> column           = s.change_by_primitives(step).U;
              for (unsigned int row = 0; row < n; ++row)
                block[k * n + row] += column[padded_index(row, dimension)];
            }
        }
  }

  void
  SlabEquations::isolate_heat(const Index                   node,
                              const std::span<const double> Y,
                              const bool                    with_jacobian)
  {
    const auto weights = heat_row(
      State<3, Dual<double, 5>>(problem.gas,
                                problem.scheme.formulation,
                                as_variables(padded(Y, node, dimension))));
    const Dual<double, 5> heat =
      dot(weights, padded(residual, node, dimension));
    residual[node * n + n - 1] = heat.value;
    if (!with_jacobian)
      return;

    const Sparsity &sparsity = jacobian.sparsity;
    for (std::size_t position = sparsity.row_starts[node];
         position < sparsity.row_starts[node + 1];
         ++position)
      for (unsigned int k = 0; k < n; ++k)
        {
          double *column = jacobian.block(position) + k * n;
          for (unsigned int row = 0; row + 1 < n; ++row)
            column[n - 1] += weights[row].value * column[row];
          if (sparsity.columns[position] == node)
            column[n - 1] += heat.derivatives[padded_index(k, dimension)];
        }
  }

  void
  SlabEquations::drop_row(const Index        node,
                          const unsigned int row,
                          const bool         with_jacobian)
  {
    residual[node * n + row] = 0;
    const Sparsity &sparsity = jacobian.sparsity;
    for (std::size_t position = sparsity.row_starts[node];
         with_jacobian && position < sparsity.row_starts[node + 1];
         ++position)
      for (unsigned int k = 0; k < n; ++k)
        jacobian.block(position)[k * n + row] =
          k == row && sparsity.columns[position] == node ? 1 : 0;
  }

  std::vector<Flow>
  SlabEquations::flows(const std::span<const double> Y,
                       const double                  least_speed)
  {
    std::vector<bool> constrained(slab->nodes->size());
    for (const auto &constraint : boundary.constraints)
      constrained[constraint.node] = true;
    add_terms({Y, residual, nullptr, least_speed, 0, &constrained});
    std::vector<Flow> passed;
    slab->nodes->communicator().collectively([&] {
      passed =
        boundary_flows(problem, *slab, conditions, boundary, Y, residual);
    });
    return passed;
  }
} // namespace pentaflow
