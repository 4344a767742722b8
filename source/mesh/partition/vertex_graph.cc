#include "vertex_graph.h"

#include <algorithm>

namespace pentaflow::inline mesh
{
  namespace
  {
    /// The nodes that @p start reaches, with neighbours of low degree first.
    /// Sets their @p depths, which must be no_index.
    std::vector<Index>
    breadth_first_search(const Buckets      &graph,
                         const Index         start,
                         std::vector<Index> &depths)
    {
      std::vector<Index> visited = {start};
      depths[start]              = 0;
      for (std::size_t next = 0; next < visited.size(); ++next)
        {
          const Index node     = visited[next];
          const auto  n_before = std::ssize(visited);
          for (const Index neighbor : graph[node])
            if (depths[neighbor] == no_index)
              {
                depths[neighbor] = depths[node] + 1;
                visited.push_back(neighbor);
              }
          std::ranges::sort(
            visited.begin() + n_before, visited.end(), {}, [&](const Index n) {
              return std::pair(graph[n].size(), n);
            });
        }
      return visited;
    }

    /// The component of @p seed, from a node that is about as far out as any.
    std::vector<Index>
    search_from_periphery(const Buckets      &graph,
                          const Index         seed,
                          std::vector<Index> &depths)
    {
      std::vector<Index> visited = breadth_first_search(graph, seed, depths);
      for (Index depth = 0; depth < depths[visited.back()];)
        {
          depth = depths[visited.back()];
          const Index start =
            *std::ranges::min_element(visited, {}, [&](const Index node) {
              return std::pair(depth - depths[node], graph[node].size());
            });
          for (const Index node : visited)
            depths[node] = no_index;
          visited = breadth_first_search(graph, start, depths);
        }
      return visited;
    }
  } // namespace

  Buckets
  vertex_graph(const std::span<const Index> cell_vertices,
               const unsigned int           vertices_per_cell,
               const std::size_t            n_vertices)
  {
    const Buckets uses =
      sort_into_buckets(cell_vertices.size(), n_vertices, [&](const Index i) {
        return cell_vertices[i];
      });

    Buckets            graph;
    std::vector<Index> seen_from(n_vertices, no_index);
    for (Index v = 0; v < n_vertices; ++v)
      {
        seen_from[v] = v;
        for (const Index use : uses[v])
          for (const Index w : cell_vertices.subspan(
                 use - use % vertices_per_cell, vertices_per_cell))
            if (seen_from[w] != v)
              {
                seen_from[w] = v;
                graph.items.push_back(w);
              }
        std::ranges::sort(std::span(graph.items).subspan(graph.starts.back()));
        graph.starts.push_back(graph.items.size());
      }
    return graph;
  }

  std::size_t
  find_edge(const Buckets &graph, const Index from, const Index to)
  {
    const auto row = graph[from];
    return graph.starts[from] +
           (std::ranges::lower_bound(row, to) - row.begin());
  }

  NodeGraph::NodeGraph(const Mesh &mesh)
  {
    std::vector<std::uint64_t> distinct = mesh.shared_numbers;
    sort_unique(distinct);
    nodes.reserve(mesh.points.size());
    for (const std::uint64_t number : mesh.shared_numbers)
      nodes.push_back(static_cast<Index>(
        std::ranges::lower_bound(distinct, number) - distinct.begin()));

    std::vector<Index> cell_nodes = mesh.cell_vertices;
    for (Index &v : cell_nodes)
      v = nodes[v];
    neighbors = vertex_graph(cell_nodes, mesh.dimension + 1, distinct.size());
  }

  std::vector<Index>
  reverse_cuthill_mckee(const Buckets &graph)
  {
    std::vector<Index> places(graph.size());
    Index              n_left = graph.size();
    std::vector<Index> depths(graph.size(), no_index);
    for (Index seed = 0; seed < graph.size(); ++seed)
      if (depths[seed] == no_index)
        for (const Index node : search_from_periphery(graph, seed, depths))
          places[node] = --n_left;
    return places;
  }
} // namespace pentaflow::inline mesh
