#include "local_cells.h"

#include <pentaflow/geometry/simplices.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace pentaflow::inline space
{
  namespace
  {
    /// A vertex, and a rank that has a cell at it.
    struct Use
    {
      NodeKey key;
      int     rank;
    };

    /// A cell on its way to a neighbour.
    struct GhostCell
    {
      std::uint64_t          number;
      std::array<NodeKey, 4> keys;
      std::array<Point, 4>   places;
    };

    bool
    is_flat(const Slice                 &slice,
            const std::span<const Index> cell,
            const double                 determinant)
    {
      double largest = 1;
      for (const Index point : cell.subspan(1))
        largest *= spatial_distance(slice.points[point], slice.points[cell[0]]);
      return !(std::abs(determinant) > 1e-14 * largest);
    }

    /// Collective. For each of a rank's @p keys, the other ranks that have it
    /// too.
    std::multimap<Index, int>
    find_sharers(const std::vector<NodeKey> &keys,
                 const KeyDirectory         &directory,
                 const Communicator         &comm)
    {
      std::vector<std::vector<Use>> messages(comm.size());
      for (const NodeKey &key : keys)
        messages[meeting_place(key, comm.size())].push_back({key, comm.rank()});
      std::vector<Use> uses = joined(comm.exchange(messages));
      std::ranges::stable_sort(uses, {}, &Use::key);

      messages.assign(comm.size(), {});
      for (const Use &use : uses)
        for (auto other =
               std::ranges::lower_bound(uses, use.key, {}, &Use::key);
             other != uses.end() && other->key == use.key;
             ++other)
          if (other->rank != use.rank)
            messages[use.rank].push_back(*other);

      std::multimap<Index, int> sharers;
      for (const auto &[key, rank] : joined(comm.exchange(messages)))
        sharers.emplace(directory.find(key), rank);
      return sharers;
    }
  } // namespace

  LocalCells::LocalCells(const Slice &slice, const Communicator &communicator)
  {
    add_own_cells(slice, communicator);
    if (communicator.size() > 1)
      add_ghost_cells(slice, communicator);
  }

  void
  LocalCells::add_own_cells(const Slice        &slice,
                            const Communicator &communicator)
  {
    const unsigned int n = slice.dimension + 1;
    std::vector<Index> vertex_of_point(slice.points.size(), no_index);
    for (Index c = 0; c < slice.cell_is_owned.size(); ++c)
      {
        const auto   cell = entries_of(slice.cell_points, c, n);
        const double determinant =
          edge_determinant(slice.dimension, slice.points, cell);
        if (!slice.cell_is_owned[c] || is_flat(slice, cell, determinant))
          continue;
        for (const Index point : cell)
          {
            if (vertex_of_point[point] == no_index)
              {
                vertex_of_point[point] = vertices.size();
                vertices.push_back(slice.points[point]);
                slice_points.push_back(point);
              }
            cell_vertices.push_back(vertex_of_point[point]);
          }
        if (determinant < 0)
          std::iter_swap(cell_vertices.end() - 1, cell_vertices.end() - 2);
      }

    const std::uint64_t n_own = cell_vertices.size() / n;

    numbers.resize(n_own);
    std::iota(numbers.begin(), numbers.end(), communicator.total_before(n_own));
    owners.assign(n_own, communicator.rank());
  }

  void
  LocalCells::add_ghost_cells(const Slice        &slice,
                              const Communicator &communicator)
  {
    const unsigned int   n = slice.dimension + 1;
    std::vector<NodeKey> keys(slice_points.size());
    std::ranges::transform(slice_points, keys.begin(), [&](const Index point) {
      return slice.keys[point];
    });
    const KeyDirectory directory(keys);
    const auto         sharers = find_sharers(keys, directory, communicator);

    std::vector<std::vector<GhostCell>> outgoing(communicator.size());
    for (Index c = 0; c < numbers.size(); ++c)
      {
        const auto corners = entries_of(cell_vertices, c, n);
        GhostCell  cell    = {numbers[c], {}, {}};
        for (unsigned int a = 0; a < n; ++a)
          {
            cell.keys[a]   = keys[corners[a]];
            cell.places[a] = vertices[corners[a]];
          }
        for (const Index vertex : corners)
          for (auto [sharer, end] = sharers.equal_range(vertex); sharer != end;
               ++sharer)
            if (auto &cells = outgoing[sharer->second];
                cells.empty() || cells.back().number != cell.number)
              cells.push_back(cell);
      }

    std::map<NodeKey, Index> ghost_vertices;
    const auto vertex_at = [&](const NodeKey &key, const Point &place) {
      if (const Index own = directory.find(key); own != no_index)
        return own;
      const auto [entry, is_new] =
        ghost_vertices.try_emplace(key, vertices.size());
      if (is_new)
        vertices.push_back(place);
      return entry->second;
    };
    const auto incoming = communicator.exchange(outgoing);
    for (int rank = 0; rank < communicator.size(); ++rank)
      for (const GhostCell &cell : incoming[rank])
        {
          numbers.push_back(cell.number);
          owners.push_back(rank);
          for (unsigned int a = 0; a < n; ++a)
            cell_vertices.push_back(vertex_at(cell.keys[a], cell.places[a]));
        }
  }
} // namespace pentaflow::inline space
