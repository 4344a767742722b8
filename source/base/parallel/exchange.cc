#include <pentaflow/base/communicator.h>

#include <deal.II/base/mpi.h>

#include <algorithm>

namespace pentaflow::inline base
{
  void
  Communicator::exchange_bytes(const std::vector<Bytes> &outgoing,
                               const Allocator          &allocate) const
  {
    const Bytes own = outgoing[own_rank];
    std::ranges::copy(own,
                      static_cast<std::byte *>(allocate(own_rank, own.size())));
    if (n_ranks == 1)
      return;

    std::vector<unsigned int> receivers;
    for (int r = 0; r < n_ranks; ++r)
      if (r != own_rank && !outgoing[r].empty())
        receivers.push_back(r);
    const auto senders =
      dealii::Utilities::MPI::compute_point_to_point_communication_pattern(
        comm, receivers);

    // MPI counts in ints, so a long message goes in pieces. One that is not
    // full ends it.
    constexpr std::size_t    piece = std::size_t{1} << 30U;
    constexpr int            tag   = 1;
    std::vector<MPI_Request> requests;
    for (const unsigned int r : receivers)
      for (std::size_t done = 0; done <= outgoing[r].size(); done += piece)
        MPI_Isend(outgoing[r].data() + done,
                  static_cast<int>(std::min(piece, outgoing[r].size() - done)),
                  MPI_BYTE,
                  static_cast<int>(r),
                  tag,
                  comm,
                  &requests.emplace_back());

    for (const unsigned int sender : senders)
      {
        const int r = static_cast<int>(sender);
        for (std::size_t done = 0, length = piece; length == piece;
             done += length)
          {
            MPI_Status status;
            int        count = 0;
            MPI_Probe(r, tag, comm, &status);
            MPI_Get_count(&status, MPI_BYTE, &count);
            length = count;
            MPI_Recv(static_cast<std::byte *>(allocate(r, done + length)) +
                       done,
                     count,
                     MPI_BYTE,
                     r,
                     tag,
                     comm,
                     MPI_STATUS_IGNORE);
          }
      }
    MPI_Waitall(
      static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }
} // namespace pentaflow::inline base
