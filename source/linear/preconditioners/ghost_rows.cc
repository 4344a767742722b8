#include "ghost_rows.h"

#include <algorithm>
#include <stdexcept>

#include "global_numbers.h"

namespace pentaflow::inline linear
{
  namespace
  {
    using Numbers = std::vector<std::uint64_t>;

    /// For each of @p rows, its length and then its columns' global numbers.
    Numbers
    describe(const Sparsity           &sparsity,
             const std::vector<Index> &rows,
             const Numbers            &numbers)
    {
      Numbers description;
      for (const Index row : rows)
        {
          description.push_back(sparsity.columns_of(row).size());
          for (const Index column : sparsity.columns_of(row))
            description.push_back(numbers[column]);
        }
      return description;
    }

    /// Where this rank keeps the blocks of @p rows that another has described.
    std::vector<std::size_t>
    locate(const Sparsity           &sparsity,
           const std::vector<Index> &rows,
           const Numbers            &numbers,
           const Numbers            &description)
    {
      const auto &[starts, columns] = sparsity;
      std::vector<std::size_t> positions;
      positions.reserve(description.size() - rows.size());
      auto next = description.begin();
      for (const Index row : rows)
        for (std::uint64_t n_left = *next++; n_left > 0; --n_left, ++next)
          {
            std::size_t p = starts[row];
            while (p < starts[row + 1] && numbers[columns[p]] != *next)
              ++p;
            if (p == starts[row + 1])
              throw std::logic_error("An owner lacks a cell at its node.");
            positions.push_back(p);
          }
      return positions;
    }
  } // namespace

  GhostRows::GhostRows(BlockMatrix &block_matrix)
    : matrix(block_matrix)
  {
    const NodeLayout &nodes = *matrix.nodes;
    if (nodes.communicator().size() == 1)
      return;

    const Numbers        numbers = global_numbers(nodes);
    std::vector<Numbers> wanted(nodes.communicator().size());
    for (const auto &link : nodes.links())
      wanted[link.rank] = describe(matrix.sparsity, link.received, numbers);
    const auto requests = nodes.communicator().exchange(wanted);
    for (const auto &link : nodes.links())
      sent_positions.push_back(
        locate(matrix.sparsity, link.sent, numbers, requests[link.rank]));
  }

  void
  GhostRows::update()
  {


    const auto       &links  = matrix.nodes->links();
    const std::size_t area   = matrix.block_size * matrix.block_size;
    const auto       &starts = matrix.sparsity.row_starts;
    std::vector<std::vector<float>> outgoing(links.size()),
      incoming(links.size());
    for (std::size_t l = 0; l < links.size(); ++l)
      {
        std::vector<float> &message = outgoing[l];
        message.reserve(sent_positions[l].size() * area);
        for (const std::size_t p : sent_positions[l])
          message.insert(
            message.end(), matrix.block(p), matrix.block(p) + area);
        std::size_t n_blocks = 0;
        for (const Index row : links[l].received)
          n_blocks += starts[row + 1] - starts[row];
        incoming[l].resize(n_blocks * area);
      }

    matrix.nodes->exchange(outgoing, incoming);

    for (std::size_t l = 0; l < links.size(); ++l)
      {
        const float *next = incoming[l].data();
        for (const Index row : links[l].received)
          {
            const std::size_t length = (starts[row + 1] - starts[row]) * area;
            std::copy_n(next, length, matrix.block(starts[row]));
            next += length;
          }
      }
  }
} // namespace pentaflow::inline linear
