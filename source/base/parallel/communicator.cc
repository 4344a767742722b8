#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>

namespace pentaflow::inline base
{
  namespace
  {
    void
    reduce(const std::span<double> values, MPI_Op operation, MPI_Comm comm)
    {
      MPI_Allreduce(MPI_IN_PLACE,
                    values.data(),
                    static_cast<int>(values.size()),
                    MPI_DOUBLE,
                    operation,
                    comm);
    }
  } // namespace

  Communicator::Communicator(MPI_Comm communicator)
    : comm(communicator)
  {
    MPI_Comm_rank(comm, &own_rank);
    MPI_Comm_size(comm, &n_ranks);
  }

  void
  Communicator::sum(const std::span<double> values) const
  {
    reduce(values, MPI_SUM, comm);
  }

  void
  Communicator::max(const std::span<double> values) const
  {
    reduce(values, MPI_MAX, comm);
  }

  double
  Communicator::sum(double value) const
  {
    sum(std::span(&value, 1));
    return value;
  }

  double
  Communicator::max(double value) const
  {
    max(std::span(&value, 1));
    return value;
  }

  double
  Communicator::min(const double value) const
  {
    return -max(-value);
  }

  bool
  Communicator::any(const bool value) const
  {
    return max(value ? 1.0 : 0.0) > 0;
  }

  std::uint64_t
  Communicator::total(std::uint64_t value) const
  {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_SUM, comm);
    return value;
  }

  std::uint64_t
  Communicator::total_before(const std::uint64_t value) const
  {
    std::uint64_t before = 0;
    MPI_Exscan(&value, &before, 1, MPI_UINT64_T, MPI_SUM, comm);
    return is_root() ? 0 : before;
  }

  std::uint64_t
  Communicator::parity(std::uint64_t value) const
  {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT64_T, MPI_BXOR, comm);
    return value;
  }

  std::string
  Communicator::broadcast(std::string text, const int sender) const
  {
    assert(sender >= 0 && sender < n_ranks);
    int length = static_cast<int>(text.size());
    MPI_Bcast(&length, 1, MPI_INT, sender, comm);
    text.resize(length);
    MPI_Bcast(text.data(), length, MPI_CHAR, sender, comm);
    return text;
  }

  void
  Communicator::gather_bytes(
    const Bytes                               items,
    const std::size_t                         item_size,
    const bool                                to_all,
    const std::function<void *(std::size_t)> &allocate) const
  {
    const std::uint64_t n_items = total(items.size() / item_size);
    if (n_items > std::numeric_limits<int>::max())
      throw Error(ExitStatus::other,
                  "More than two thousand million items cannot be gathered on "
                  "one rank. Use a smaller mesh.");

    const bool       receives = to_all || is_root();
    const int        count    = static_cast<int>(items.size() / item_size);
    std::vector<int> counts(receives ? n_ranks : 0), starts(counts.size());
    if (to_all)
      MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
    else
      MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, comm);
    std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);

    MPI_Datatype item = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(static_cast<int>(item_size), MPI_BYTE, &item);
    MPI_Type_commit(&item);
    void *const target = allocate(receives ? n_items : 0);
    if (to_all)
      MPI_Allgatherv(items.data(),
                     count,
                     item,
                     target,
                     counts.data(),
                     starts.data(),
                     item,
                     comm);
    else
      MPI_Gatherv(items.data(),
                  count,
                  item,
                  target,
                  counts.data(),
                  starts.data(),
                  item,
                  0,
                  comm);
    MPI_Type_free(&item);
  }

  void
  Communicator::collectively(const std::function<void()> &work) const
  {
    std::optional<Error> failure;
    try
      {
        work();
      }
    catch (const Error &error)
      {
        failure = error;
      }

    const int first = static_cast<int>(min(failure ? own_rank : n_ranks));
    if (first == n_ranks)
      return;
    int status = failure ? static_cast<int>(failure->status) : 0;
    MPI_Bcast(&status, 1, MPI_INT, first, comm);
    throw Error(static_cast<ExitStatus>(status),
                broadcast(failure ? failure->what() : "", first));
  }
} // namespace pentaflow::inline base
