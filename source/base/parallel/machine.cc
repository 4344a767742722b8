#include <pentaflow/base/machine.h>

namespace pentaflow::inline base
{
  double
  share_of_machine(const Communicator &communicator)
  {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(
      communicator.handle(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    const double n_ranks = Communicator(machine).size();
    MPI_Comm_free(&machine);
    return n_ranks / communicator.size();
  }
} // namespace pentaflow::inline base
