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

  template <typename Number>
  void
  NodeLayout::exchange(const std::vector<std::vector<Number>> &outgoing,
                       std::vector<std::vector<Number>>       &incoming) const
  {
    constexpr int tag  = 2;
    MPI_Datatype  type = std::is_same_v<Number, float> ? MPI_FLOAT : MPI_DOUBLE;
    std::vector<MPI_Request> requests(2 * neighbors.size());
    for (std::size_t l = 0; l < neighbors.size(); ++l)
      {
        MPI_Irecv(incoming[l].data(),
                  static_cast<int>(incoming[l].size()),
                  type,
                  neighbors[l].rank,
                  tag,
                  comm.handle(),
                  &requests[2 * l]);
        MPI_Isend(outgoing[l].data(),
                  static_cast<int>(outgoing[l].size()),
                  type,
                  neighbors[l].rank,
                  tag,
                  comm.handle(),
                  &requests[2 * l + 1]);
      }
    MPI_Waitall(
      static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }

  template void
  NodeLayout::exchange(const std::vector<std::vector<float>> &,
                       std::vector<std::vector<float>> &) const;

  void
  NodeLayout::update_ghosts(const std::span<double> values,
                            const unsigned int      stride) const
  {
    assert(values.size() >= std::size_t{size()} * stride);
    const std::size_t                n_links = neighbors.size();
    std::vector<std::vector<double>> incoming(n_links), outgoing(n_links);

    for (std::size_t l = 0; l < n_links; ++l)
      {
        const Link &link = neighbors[l];
        incoming[l].resize(link.received.size() * stride);

        outgoing[l].resize(link.sent.size() * stride);
        for (std::size_t i = 0; i < link.sent.size(); ++i)
          std::copy_n(&values[std::size_t{link.sent[i]} * stride],
                      stride,
                      &outgoing[l][i * stride]);
      }
    exchange(outgoing, incoming);

    for (std::size_t l = 0; l < n_links; ++l)
      for (std::size_t i = 0; i < neighbors[l].received.size(); ++i)
        std::copy_n(&incoming[l][i * stride],
                    stride,
                    &values[std::size_t{neighbors[l].received[i]} * stride]);
  }
} // namespace pentaflow::inline base
