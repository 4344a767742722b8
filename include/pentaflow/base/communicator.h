#pragma once

#include <mpi.h>

#include <cassert>
#include <cstddef>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace pentaflow::inline base
{
  /// The items of all @p lists in a row.
  template <typename T>
  std::vector<T>
  joined(const std::vector<std::vector<T>> &lists)
  {
    std::vector<T> all;
    for (const auto &list : lists)
      all.insert(all.end(), list.begin(), list.end());
    return all;
  }

  /// The collective operations that pentaflow needs, on plain data.
  class Communicator
  {
  public:
    explicit Communicator(MPI_Comm communicator = MPI_COMM_WORLD);

    MPI_Comm
    handle() const
    {
      return comm;
    }

    int
    rank() const
    {
      return own_rank;
    }

    int
    size() const
    {
      return n_ranks;
    }

    bool
    is_root() const
    {
      return own_rank == 0;
    }

    double
    sum(double value) const;
    double
    max(double value) const;
    double
    min(double value) const;
    bool
    any(bool value) const;

    /// Reduce each entry over the ranks, in place.
    void
    sum(std::span<double> values) const;
    void
    max(std::span<double> values) const;

    /// The text of rank @p sender, on all ranks.
    std::string
    broadcast(std::string text, int sender = 0) const;

    /// Sends outgoing[r] to rank r. Entry r of the result came from rank r.
    template <typename T>
    std::vector<std::vector<T>>
    exchange(const std::vector<std::vector<T>> &outgoing) const;

    /// The items of all ranks in the order of the ranks, on the root alone.
    template <typename T>
    std::vector<T>
    gather(const std::vector<T> &items) const;

    /// The same on every rank.
    template <typename T>
    std::vector<T>
    all_gather(const std::vector<T> &items) const;

    /**
     * Runs @p work, which must not communicate. If it throws an Error on some
     * ranks, all ranks throw that of the lowest, so that none is left waiting.
     */
    void
    collectively(const std::function<void()> &work) const;

  private:
    using Bytes     = std::span<const std::byte>;
    using Allocator = std::function<void *(int sender, std::size_t n_bytes)>;

    void
    exchange_bytes(const std::vector<Bytes> &outgoing,
                   const Allocator          &allocate) const;

    template <typename T>
    std::vector<std::vector<T>>
    deliver(const std::vector<Bytes> &outgoing) const;

    template <typename T>
    std::vector<T>
    send_to_first(int n_receivers, const std::vector<T> &items) const;

    MPI_Comm comm;
    int      own_rank = 0;
    int      n_ranks  = 1;
  };

  template <typename T>
  std::vector<std::vector<T>>
  Communicator::deliver(const std::vector<Bytes> &outgoing) const
  {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<std::vector<T>> incoming(n_ranks);
    exchange_bytes(outgoing, [&](const int sender, const std::size_t n_bytes) {
      incoming[sender].resize(n_bytes / sizeof(T));
      return incoming[sender].data();
    });
    return incoming;
  }

  template <typename T>
  std::vector<std::vector<T>>
  Communicator::exchange(const std::vector<std::vector<T>> &outgoing) const
  {
    assert(outgoing.size() == static_cast<std::size_t>(n_ranks));
    std::vector<Bytes> bytes;
    bytes.reserve(outgoing.size());
    for (const auto &items : outgoing)
      bytes.push_back(std::as_bytes(std::span(items)));
    return deliver<T>(bytes);
  }

  template <typename T>
  std::vector<T>
  Communicator::send_to_first(const int             n_receivers,
                              const std::vector<T> &items) const
  {
    std::vector<Bytes> bytes(n_receivers, std::as_bytes(std::span(items)));
    bytes.resize(n_ranks);
    return joined(deliver<T>(bytes));
  }

  template <typename T>
  std::vector<T>
  Communicator::gather(const std::vector<T> &items) const
  {
    return send_to_first(1, items);
  }

  template <typename T>
  std::vector<T>
  Communicator::all_gather(const std::vector<T> &items) const
  {
    return send_to_first(n_ranks, items);
  }
} // namespace pentaflow::inline base
