#include <pentaflow/base/node_layout.h>

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <utility>

namespace pentaflow::inline base
{
  NodeLayout::NodeLayout(const Communicator            &communicator,
                         const std::span<const NodeKey> keys,
                         const std::span<const int>     owners)
    : comm(communicator)
    , owned(keys.size(), 1)
    , owned_count(static_cast<Index>(keys.size()))
  {
    assert(keys.size() == owners.size());
    if (comm.size() == 1)
      return;

    std::vector<std::vector<NodeKey>> wanted(comm.size());
    std::vector<std::vector<Index>>   ghosts(comm.size());

    for (Index node = 0; node < size(); ++node)
      if (owners[node] != comm.rank())
        {
          owned[node] = 0;
          --owned_count;
          wanted[owners[node]].push_back(keys[node]);
          ghosts[owners[node]].push_back(node);
        }
    const KeyDirectory directory(keys);

    const auto requests = comm.exchange(wanted);
    for (int rank = 0; rank < comm.size(); ++rank)
      {
        Link link{rank, {}, std::move(ghosts[rank])};
        for (const NodeKey &key : requests[rank])
          {
            const Index node = directory.find(key);
            if (node == no_index || !is_owned(node))
              throw std::logic_error("A ghost node is unknown to its owner.");
            link.sent.push_back(node);
          }
        if (!link.sent.empty() || !link.received.empty())
          neighbors.push_back(std::move(link));
      }
  }

  void
  NodeLayout::update_ghosts(const std::span<double> values,
                            const unsigned int      stride) const
  {
    assert(values.size() >= std::size_t{size()} * stride);
    constexpr int                    tag     = 2;
    const std::size_t                n_links = neighbors.size();
    std::vector<std::vector<double>> incoming(n_links), outgoing(n_links);
    std::vector<MPI_Request>         requests(2 * n_links);
    for (std::size_t l = 0; l < n_links; ++l)
      {
        const Link &link = neighbors[l];
        incoming[l].resize(link.received.size() * stride);
        MPI_Irecv(incoming[l].data(),
                  static_cast<int>(incoming[l].size()),
                  MPI_DOUBLE,
                  link.rank,
                  tag,
                  comm.handle(),
                  &requests[2 * l]);
        outgoing[l].resize(link.sent.size() * stride);
        for (std::size_t i = 0; i < link.sent.size(); ++i)
          std::copy_n(&values[std::size_t{link.sent[i]} * stride],
                      stride,
                      &outgoing[l][i * stride]);
        MPI_Isend(outgoing[l].data(),
                  static_cast<int>(outgoing[l].size()),
                  MPI_DOUBLE,
                  link.rank,
                  tag,
                  comm.handle(),
                  &requests[2 * l + 1]);
      }
    MPI_Waitall(
      static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);

    for (std::size_t l = 0; l < n_links; ++l)
      for (std::size_t i = 0; i < neighbors[l].received.size(); ++i)
        std::copy_n(&incoming[l][i * stride],
                    stride,
                    &values[std::size_t{neighbors[l].received[i]} * stride]);
  }
} // namespace pentaflow::inline base
