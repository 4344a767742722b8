#include <deal.II/lac/sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include "vertex_graph.h"

namespace pentaflow::inline mesh
{
  std::vector<int>
  partition_graph(const Buckets                   &graph,
                  const std::vector<unsigned int> &weights,
                  const int                        n_ranks)
  {
    const Index      n_nodes = graph.size();
    std::vector<int> ranks(n_nodes);

    // METIS complains on the standard output when a part runs empty.
    if (n_nodes < 8U * n_ranks)
      {
        for (Index node = 0; node < n_nodes; ++node)
          ranks[node] =
            static_cast<int>(std::uint64_t{node} * n_ranks / n_nodes);
        return ranks;
      }

    std::vector<unsigned int> row_lengths(n_nodes);
    for (Index node = 0; node < n_nodes; ++node)
      row_lengths[node] = static_cast<unsigned int>(graph[node].size()) + 1;
    dealii::SparsityPattern pattern(n_nodes, n_nodes, row_lengths);
    for (Index node = 0; node < n_nodes; ++node)
      for (const Index neighbor : graph[node])
        pattern.add(node, neighbor);
    pattern.compress();

    std::vector<unsigned int> parts(n_nodes);
    dealii::SparsityTools::partition(pattern, weights, n_ranks, parts);
    std::ranges::copy(parts, ranks.begin());
    return ranks;
  }
} // namespace pentaflow::inline mesh
