#include "smearing.h"

#include "nodal_diffusion.h"
#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  Smearing::Smearing(const Problem &to_solve, const Slab &on)
    : problem(to_solve)
    , slab(on)
  {
  }

  void
  Smearing::weigh_edges(const Sparsity &sparsity)
  {
    pattern = &sparsity;
    weights.resize(sparsity.columns.size());
    for (Index c = 0; c < slab.n_cells(); ++c)
      {
        const CellView cell(slab, c);
        const double   share = cell.size().volume / cell.points.size();
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          for (std::size_t b = 0; b < cell.points.size(); ++b)
            if (const double length = cell.distance(a, b); length > 0)
              weights[sparsity.position(cell.nodes[a], cell.nodes[b])] +=
                share / length;
      }
  }

  void
  Smearing::add(const double speed, const Assembly &assembly)
  {
    if (pattern == nullptr)
      weigh_edges(assembly.jacobian->sparsity);
    NodalDiffusion diffusion(problem, slab, assembly, true);
    for (Index node = 0; node < slab.nodes->size(); ++node)
      for (std::size_t position = pattern->row_starts[node];
           position < pattern->row_starts[node + 1];
           ++position)
        if (const Index other = pattern->columns[position]; other > node)
          diffusion.add_edge(node, other, speed * weights[position]);
  }
} // namespace pentaflow::inline solver
