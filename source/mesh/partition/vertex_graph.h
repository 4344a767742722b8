#pragma once

#include <pentaflow/mesh/mesh.h>

#include "mesh/buckets.h"

namespace pentaflow::inline mesh
{
  /// For each vertex, the others that share a cell with it, in ascending order.
  Buckets
  vertex_graph(std::span<const Index> cell_vertices,
               unsigned int           vertices_per_cell,
               std::size_t            n_vertices);

  /// Where `graph.items` lists @p to as a neighbour of @p from.
  std::size_t
  find_edge(const Buckets &graph, Index from, Index to);

  /// The vertex graph in which periodic partners make one node.
  struct NodeGraph
  {
    explicit NodeGraph(const Mesh &mesh);

    /// Of each vertex. Nodes ascend with their shared numbers.
    std::vector<Index> nodes;

    Buckets neighbors;
  };

  /// The place of each node in the reverse Cuthill-McKee order.
  std::vector<Index>
  reverse_cuthill_mckee(const Buckets &graph);

  /// The rank for each node: METIS balances the @p weights.
  std::vector<int>
  partition_graph(const Buckets                   &graph,
                  const std::vector<unsigned int> &weights,
                  int                              n_ranks);
} // namespace pentaflow::inline mesh
