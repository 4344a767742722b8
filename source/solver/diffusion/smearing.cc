#include "smearing.h"

#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  Smearing::Smearing(const Problem  &problem,
                     const Slab     &on,
                     const Sparsity &sparsity)
    : slab(on)
    , diffusion(problem, sparsity, true)
  {
  }

  void
  Smearing::weigh_edges()
  {
    const Sparsity      &sparsity = diffusion.sparsity;
    std::vector<double> &weights  = diffusion.weights;
    weights.resize(sparsity.columns.size());
    for (Index c = 0; c < slab.n_cells(); ++c)
      {
        const CellView cell(slab, c);
        const double   share = cell.size().volume / cell.points.size();
        for (std::size_t a = 0; a < cell.points.size(); ++a)
          for (std::size_t b = 0; b < cell.points.size(); ++b)
            if (const double length = cell.distance(a, b); length > 0)
              {
                weights[sparsity.position(cell.nodes[a], cell.nodes[b])] -=
                  share / length;
                weights[sparsity.position(cell.nodes[a], cell.nodes[a])] +=
                  share / length;
              }
      }
  }

  void
  Smearing::add(const double speed, const Assembly &assembly)
  {
    if (diffusion.weights.empty())
      weigh_edges();
    diffusion.add(slab, assembly, speed);
  }
} // namespace pentaflow::inline solver
