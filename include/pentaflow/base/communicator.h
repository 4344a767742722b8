#pragma once

#include <mpi.h>

#include <cassert>
#include <cstddef>
#include <cstdint>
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

    /// Of whole numbers: the sum, modulo 2^64; that over the lower ranks; and
    /// the exclusive or.
    std::uint64_t
    total(std::uint64_t value) const;

    std::uint64_t
    total_before(std::uint64_t value) const;

    std::uint64_t
    parity(std::uint64_t value) const;

    /// The text of rank @p sender, on all ranks.
    std::string
    broadcast(std::string text, int sender = 0) const;

    /// Sends outgoing[r] to rank r. Entry r of the result came from rank r.
    /// Ranks that have nothing for each other exchange no message.
    template <typename T>
    std::vector<std::vector<T>>
    exchange(const std::vector<std::vector<T>> &outgoing) const;

    /// The items of all ranks in the order of the ranks, on the root alone.
    template <typename T>
    std::vector<T>
    gather(const std::vector<T> &items) const;

    /// The same on every rank. Its size grows with the ranks, so it is for a
    /// few items each.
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
    using Bytes = std::span<const std::byte>;

    /// Keeps what a sender's room already holds.
    using Allocator = std::function<void *(int sender, std::size_t n_bytes)>;

    void
    exchange_bytes(const std::vector<Bytes> &outgoing,
                   const Allocator          &allocate) const;

    /// Has room made for the items of all ranks, if they go @p to_all or this
    /// is the root.
    void
    gather_bytes(
      Bytes                                             items,
      std::size_t                                       item_size,
      bool                                              to_all,
      const std::function<void *(std::size_t n_items)> &allocate) const;

    template <typename T>
    std::vector<T>
    gather_to(bool all, const std::vector<T> &items) const;

    MPI_Comm comm;
    int      own_rank = 0;
    int      n_ranks  = 1;
  };

  template <typename T>
  std::vector<std::vector<T>>
  Communicator::exchange(const std::vector<std::vector<T>> &outgoing) const
  {
    static_assert(std::is_trivially_copyable_v<T>);
    assert(outgoing.size() == static_cast<std::size_t>(n_ranks));
    std::vector<Bytes> bytes;
    bytes.reserve(outgoing.size());
    for (const auto &items : outgoing)
      bytes.push_back(std::as_bytes(std::span(items)));

    std::vector<std::vector<T>> incoming(n_ranks);
    exchange_bytes(bytes, [&](const int sender, const std::size_t n_bytes) {
      incoming[sender].resize((n_bytes + sizeof(T) - 1) / sizeof(T));
      return incoming[sender].data();
    });
    return incoming;
  }

  template <typename T>
  std::vector<T>
  Communicator::gather_to(const bool all, const std::vector<T> &items) const
  {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> gathered;
    gather_bytes(std::as_bytes(std::span(items)),
                 sizeof(T),
                 all,
                 [&](const std::size_t count) {
                   gathered.resize(count);
                   return gathered.data();
                 });
    return gathered;
  }

  template <typename T>
  std::vector<T>
  Communicator::gather(const std::vector<T> &items) const
  {
    return gather_to(false, items);
  }

  template <typename T>
  std::vector<T>
  Communicator::all_gather(const std::vector<T> &items) const
  {
    return gather_to(true, items);
  }
} // namespace pentaflow::inline base
