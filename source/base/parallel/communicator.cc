#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>

#include <algorithm>
#include <cassert>
#include <cstdint>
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
  Communicator::exchange_bytes(const std::vector<Bytes> &outgoing,
                               const Allocator          &allocate) const
  {
    std::vector<std::uint64_t> sizes_out(n_ranks), sizes_in(n_ranks);
    for (int r = 0; r < n_ranks; ++r)
      sizes_out[r] = outgoing[r].size();
    MPI_Alltoall(sizes_out.data(),
                 1,
                 MPI_UINT64_T,
                 sizes_in.data(),
                 1,
                 MPI_UINT64_T,
                 comm);

    // MPI counts in ints, so long messages go in pieces.
    constexpr std::uint64_t  piece = std::uint64_t{1} << 30U;
    constexpr int            tag   = 1;
    std::vector<MPI_Request> requests;
    for (int r = 0; r < n_ranks; ++r)
      {
        auto *target = static_cast<std::byte *>(allocate(r, sizes_in[r]));
        for (std::uint64_t done = 0; done < sizes_in[r]; done += piece)
          MPI_Irecv(target + done,
                    static_cast<int>(std::min(piece, sizes_in[r] - done)),
                    MPI_BYTE,
                    r,
                    tag,
                    comm,
                    &requests.emplace_back());
        for (std::uint64_t done = 0; done < sizes_out[r]; done += piece)
          MPI_Isend(outgoing[r].data() + done,
                    static_cast<int>(std::min(piece, sizes_out[r] - done)),
                    MPI_BYTE,
                    r,
                    tag,
                    comm,
                    &requests.emplace_back());
      }
    MPI_Waitall(
      static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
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
