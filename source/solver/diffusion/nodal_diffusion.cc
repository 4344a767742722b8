#include "nodal_diffusion.h"

#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/state.h>

#include "solver/assembly/storage_block.h"

namespace pentaflow::inline solver
{
  NodalDiffusion::NodalDiffusion(const Problem  &to_solve,
                                 const Slab     &on,
                                 const Assembly &pass,
                                 const bool      with_enthalpy)
    : problem(to_solve)
    , slab(on)
    , assembly(pass)
    , adds_pressure(with_enthalpy)
    , n(n_variables(slab.dimension))
    , place_of_node(slab.nodes->size(), no_index)
  {
  }

  const NodalDiffusion::Diffused &
  NodalDiffusion::at(const Index node)
  {
    if (place_of_node[node] != no_index)
      return known[place_of_node[node]];
    place_of_node[node] = known.size();
    Diffused &diffused  = known.emplace_back();

    const State<3, double> s(problem.gas,
                             problem.scheme.formulation,
                             padded(assembly.Y, node, slab.dimension));
    for (unsigned int row = 0; row < n; ++row)
      diffused.U[row] = s.U[padded_index(row, slab.dimension)];
    if (assembly.jacobian != nullptr)
      diffused.slopes = storage_block(s, slab.dimension);
    if (adds_pressure)
      {
        const unsigned int energy = Variables(slab.dimension).energy();
        diffused.U[energy] += s.p;
        diffused.slopes[Variables::pressure * n + energy] += 1;
      }
    return diffused;
  }

  PaddedVector
  NodalDiffusion::sum(const std::span<const Index> nodes,
                      const Weights               &weights,
                      const std::size_t            a)
  {
    // By differences, so that a uniform state leaves no round-off.
    const PaddedVector own    = at(nodes[a]).U;
    PaddedVector       result = {};
    for (std::size_t b = 0; b < nodes.size(); ++b)
      {
        const PaddedVector &other = at(nodes[b]).U;
        for (std::size_t row = 0; row < result.size(); ++row)
          result[row] += weights[a][b] * (other[row] - own[row]);
      }
    return result;
  }

  void
  NodalDiffusion::add_edge(const Index a, const Index b, const double weight)
  {
    Weights weights;
    weights[0][0] = weights[1][1] = weight;
    weights[0][1] = weights[1][0] = -weight;
    add(std::array{a, b}, weights);
  }

  void
  NodalDiffusion::add(const std::span<const Index> nodes,
                      const Weights               &weights)
  {
    for (std::size_t a = 0; a < nodes.size(); ++a)
      {
        if (!slab.nodes->is_owned(nodes[a]))
          continue;
        const PaddedVector rows = sum(nodes, weights, a);
        for (unsigned int row = 0; row < n; ++row)
          assembly.residual[nodes[a] * n + row] += rows[row];

        BlockMatrix *const jacobian = assembly.jacobian;
        for (std::size_t b = 0; jacobian != nullptr && b < nodes.size(); ++b)
          {
            const double       weight = weights[a][b];
            const PaddedBlock &slopes = at(nodes[b]).slopes;
            double            *block =
              jacobian->block(jacobian->sparsity.position(nodes[a], nodes[b]));
            for (unsigned int entry = 0; entry < n * n; ++entry)
              block[entry] += weight * slopes[entry];
          }
      }
  }
} // namespace pentaflow::inline solver
