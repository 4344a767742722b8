#include "distribution.h"

#include <pentaflow/base/node_layout.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <algorithm>
#include <unordered_map>

#include "vertex_graph.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// The rows of @p items that @p rows names, in that order.
    template <typename T>
    std::vector<T>
    select_rows(const std::vector<T>     &items,
                const std::vector<Index> &rows,
                const std::size_t         length = 1)
    {
      std::vector<T> selected(rows.size() * length);
      for (std::size_t i = 0; i < rows.size(); ++i)
        std::copy_n(items.data() + rows[i] * length,
                    length,
                    selected.data() + i * length);
      return selected;
    }

    /// Where each index below @p size stands in @p order, or no_index.
    std::vector<Index>
    places_in(const std::vector<Index> &order, const std::size_t size)
    {
      std::vector<Index> places(size, no_index);
      for (Index i = 0; i < order.size(); ++i)
        places[order[i]] = i;
      return places;
    }

    /// Keeps the given @p cells, in that order, with their facets.
    void
    select_cells(Mesh &mesh, const std::vector<Index> &cells)
    {
      const std::vector<Index> places = places_in(cells, mesh.n_cells());
      mesh.cell_vertices =
        select_rows(mesh.cell_vertices, cells, mesh.dimension + 1);
      for (BoundaryFacet &facet : mesh.facets)
        facet.cell = places[facet.cell];
      std::erase_if(mesh.facets, [](const BoundaryFacet &facet) {
        return facet.cell == no_index;
      });
      std::ranges::sort(mesh.facets, {}, [](const BoundaryFacet &facet) {
        return std::pair(facet.cell, facet.opposite);
      });
    }

    /// Any rank may send a vertex, so all must know its owner's values.
    void
    update_ghosts(const Mesh         &share,
                  VertexValues       &data,
                  const Communicator &communicator)
    {
      std::vector<NodeKey> keys;
      keys.reserve(share.numbers.size());
      for (const std::uint64_t number : share.numbers)
        keys.push_back({{number, 0}});
      NodeLayout(communicator, keys, share.owners)
        .update_ghosts(data.values, data.stride);
    }

    /// Appends each vertex's weight to its values.
    VertexValues
    attach_weights(const std::vector<double>          &values,
                   const unsigned int                  stride,
                   const std::span<const unsigned int> weights)
    {
      VertexValues data = {stride + 1, {}};
      for (std::size_t v = 0; v < weights.size(); ++v)
        {
          std::copy_n(values.data() + v * stride,
                      stride,
                      std::back_inserter(data.values));
          data.values.push_back(weights[v]);
        }
      return data;
    }

    std::vector<unsigned int>
    detach_weights(VertexValues &data)
    {
      std::vector<unsigned int> weights;
      std::vector<double>       values;
      for (std::size_t i = 0; i < data.values.size(); ++i)
        if ((i + 1) % data.stride == 0)
          weights.push_back(static_cast<unsigned int>(data.values[i]));
        else
          values.push_back(data.values[i]);
      data = {data.stride - 1, std::move(values)};
      return weights;
    }
  } // namespace

  void
  partition(Mesh                               &whole,
            const std::span<const unsigned int> weights,
            const int                           n_ranks)
  {
    whole.owners.assign(whole.points.size(), 0);
    if (n_ranks == 1)
      return;

    const NodeGraph           graph(whole);
    std::vector<unsigned int> node_weights(graph.neighbors.size(), 1);
    for (std::size_t v = 0; v < weights.size(); ++v)
      node_weights[graph.nodes[v]] =
        std::max(node_weights[graph.nodes[v]], weights[v]);
    whole.owners = select_rows(
      partition_graph(graph.neighbors, node_weights, n_ranks), graph.nodes);
  }

  void
  claim_vertices(Mesh &piece, const Communicator &communicator)
  {
    const int n_ranks = communicator.size();
    piece.owners.assign(piece.points.size(), 0);
    if (n_ranks == 1)
      return;

    // Each number has an arbiter, who hears the claims in the order of the
    // ranks.
    std::vector<std::vector<std::uint64_t>> claims(n_ranks);
    for (const std::uint64_t number : piece.shared_numbers)
      claims[number % n_ranks].push_back(number);
    claims = communicator.exchange(claims);

    std::unordered_map<std::uint64_t, int> winners;
    std::vector<std::vector<int>>          verdicts(n_ranks);
    for (int rank = 0; rank < n_ranks; ++rank)
      for (const std::uint64_t number : claims[rank])
        verdicts[rank].push_back(
          winners.try_emplace(number, rank).first->second);
    verdicts = communicator.exchange(verdicts);

    std::vector<std::size_t> n_read(n_ranks);
    for (std::size_t v = 0; v < piece.owners.size(); ++v)
      {
        const std::size_t arbiter = piece.shared_numbers[v] % n_ranks;
        piece.owners[v]           = verdicts[arbiter][n_read[arbiter]++];
      }
  }

  Mesh
  piece_of(const Mesh &share, const int rank)
  {
    std::vector<Index> cells;
    for (Index c = 0; c < share.n_cells(); ++c)
      if (share.owners[share.cell(c)[0]] == rank)
        cells.push_back(c);
    Mesh piece = share;
    select_cells(piece, cells);
    return piece;
  }

  void
  reorder(Mesh &mesh, VertexValues &data)
  {
    const std::size_t        n_vertices = mesh.points.size();
    const NodeGraph          graph(mesh);
    const std::vector<Index> node_places =
      reverse_cuthill_mckee(graph.neighbors);
    std::vector<Index> order =
      sort_into_buckets(n_vertices, node_places.size(), [&](const Index v) {
        return node_places[graph.nodes[v]];
      }).items;
    const auto uses = places_in(mesh.cell_vertices, n_vertices);
    std::erase_if(order, [&](const Index v) { return uses[v] == no_index; });

    mesh.points         = select_rows(mesh.points, order);
    mesh.numbers        = select_rows(mesh.numbers, order);
    mesh.shared_numbers = select_rows(mesh.shared_numbers, order);
    mesh.owners         = select_rows(mesh.owners, order);
    data.values         = select_rows(data.values, order, data.stride);
    mesh.cell_vertices =
      select_rows(places_in(order, n_vertices), mesh.cell_vertices);

    const auto first_vertex = [&](const Index c) {
      return std::ranges::min(mesh.cell(c));
    };
    select_cells(
      mesh, sort_into_buckets(mesh.n_cells(), n_vertices, first_vertex).items);
  }

  void
  rebalance(Mesh                               &mesh,
            const std::span<const unsigned int> weights,
            std::vector<double>                &values,
            const Communicator                 &communicator)
  {
    if (communicator.size() == 1)
      return;
    const std::size_t own_stride =
      mesh.points.empty() ? 0 : values.size() / mesh.points.size();
    const auto stride = static_cast<unsigned int>(
      communicator.max(static_cast<double>(own_stride)));
    VertexValues data = attach_weights(values, stride, weights);
    update_ghosts(mesh, data, communicator);

    // METIS needs the whole graph, so everything passes through the root.
    mesh = piece_of(mesh, communicator.rank());
    std::ranges::fill(mesh.owners, 0);
    deliver(mesh, data, communicator);
    partition(mesh, detach_weights(data), communicator.size());
    deliver(mesh, data, communicator);
    reorder(mesh, data);
    values = std::move(data.values);
  }
} // namespace pentaflow::inline mesh
