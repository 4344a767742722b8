#include <algorithm>

#include "distribution.h"
#include "mesh/buckets.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    struct Vertex
    {
      Point         point;
      std::uint64_t number;
      std::uint64_t shared_number;
      std::int64_t  owner;
    };

    /// For each rank a small mesh, whose indices are its own.
    struct MeshBuffers
    {
      std::vector<std::vector<Vertex>>        vertices;
      std::vector<std::vector<double>>        values;
      std::vector<std::vector<Index>>         cell_vertices;
      std::vector<std::vector<BoundaryFacet>> facets;
    };

    std::vector<std::vector<Index>>
    cells_by_receiver(const Mesh &piece, const int n_ranks)
    {
      std::vector<std::vector<Index>> cells(n_ranks);
      for (Index c = 0; c < piece.n_cells(); ++c)
        for (const Index v : piece.cell(c))
          if (auto &list = cells[piece.owners[v]];
              list.empty() || list.back() != c)
            list.push_back(c);
      return cells;
    }

    MeshBuffers
    pack(const Mesh &piece, const VertexValues &data, const int n_ranks)
    {
      const Buckets facets_of =
        sort_into_buckets(piece.facets.size(),
                          piece.n_cells(),
                          [&](const Index f) { return piece.facets[f].cell; });
      std::vector<int>   packed_for(piece.points.size(), -1);
      std::vector<Index> places(piece.points.size());

      MeshBuffers buffers;
      int         rank = 0;
      for (const std::vector<Index> &cells : cells_by_receiver(piece, n_ranks))
        {
          auto &vertices      = buffers.vertices.emplace_back();
          auto &values        = buffers.values.emplace_back();
          auto &cell_vertices = buffers.cell_vertices.emplace_back();
          auto &facets        = buffers.facets.emplace_back();

          const auto place_of = [&](const Index v) {
            if (packed_for[v] != rank)
              {
                packed_for[v] = rank;
                places[v]     = static_cast<Index>(vertices.size());
                vertices.push_back({piece.points[v],
                                    piece.numbers[v],
                                    piece.shared_numbers[v],
                                    piece.owners[v]});
                std::copy_n(data.values.data() + std::size_t{v} * data.stride,
                            data.stride,
                            std::back_inserter(values));
              }
            return places[v];
          };
          for (Index i = 0; i < cells.size(); ++i)
            {
              std::ranges::transform(piece.cell(cells[i]),
                                     std::back_inserter(cell_vertices),
                                     place_of);
              for (const Index f : facets_of[cells[i]])
                facets.push_back(
                  {i, piece.facets[f].opposite, piece.facets[f].boundary});
            }
          ++rank;
        }
      return buffers;
    }

    /// Replaces the vertices, cells and facets of @p mesh.
    void
    unpack(const MeshBuffers &buffers, Mesh &mesh, VertexValues &data)
    {
      mesh.numbers.clear();
      for (const auto &vertices : buffers.vertices)
        for (const Vertex &vertex : vertices)
          mesh.numbers.push_back(vertex.number);
      sort_unique(mesh.numbers);

      const std::size_t n_vertices = mesh.numbers.size();
      mesh.points                  = std::vector<Point>(n_vertices);
      mesh.shared_numbers          = std::vector<std::uint64_t>(n_vertices);
      mesh.owners                  = std::vector<int>(n_vertices);
      mesh.cell_vertices           = std::vector<Index>();
      mesh.facets                  = std::vector<BoundaryFacet>();
      data.values = std::vector<double>(n_vertices * data.stride);

      for (std::size_t sender = 0; sender < buffers.vertices.size(); ++sender)
        {
          std::vector<Index> places;
          for (const Vertex &vertex : buffers.vertices[sender])
            {
              const std::size_t v =
                std::ranges::lower_bound(mesh.numbers, vertex.number) -
                mesh.numbers.begin();
              mesh.points[v]         = vertex.point;
              mesh.shared_numbers[v] = vertex.shared_number;
              mesh.owners[v]         = static_cast<int>(vertex.owner);
              std::copy_n(buffers.values[sender].data() +
                            places.size() * data.stride,
                          data.stride,
                          data.values.data() + v * data.stride);
              places.push_back(static_cast<Index>(v));
            }
          for (const BoundaryFacet &facet : buffers.facets[sender])
            mesh.facets.push_back(
              {mesh.n_cells() + facet.cell, facet.opposite, facet.boundary});
          for (const Index v : buffers.cell_vertices[sender])
            mesh.cell_vertices.push_back(places[v]);
        }
    }
  } // namespace

  void
  deliver(Mesh &piece, VertexValues &data, const Communicator &communicator)
  {
    if (communicator.size() == 1)
      return;
    MeshBuffers buffers   = pack(piece, data, communicator.size());
    buffers.vertices      = communicator.exchange(buffers.vertices);
    buffers.values        = communicator.exchange(buffers.values);
    buffers.cell_vertices = communicator.exchange(buffers.cell_vertices);
    buffers.facets        = communicator.exchange(buffers.facets);
    unpack(buffers, piece, data);
  }
} // namespace pentaflow::inline mesh
