#include "budget.h"

#include <pentaflow/base/machine.h>
#include <pentaflow/mesh/size_limit.h>

namespace pentaflow::inline adaptation
{
  namespace
  {
    /// For a node of the mesh of space: its rows of the matrix and of its
    /// factors, vectors, and cells.
    double
    bytes_for_node(const Problem &problem, const TimeSettings &time)
    {
      constexpr std::array<double, 4> neighbors = {{0, 3, 7, 15}};
      constexpr double                per_entry = 8 + 4 * 1.5, n_vectors = 40,
                       per_neighbor = 200;

      const bool   is_steady = time.method == TimeSettings::Method::steady;
      const double n         = problem.variables().size();
      const double levels =
        is_steady ? 1 :
                    1 + (time.substeps_follow_size   ? time.maximum_substeps :
                         time.substeps.is_constant() ? time.substeps({}) :
                                                       1);
      return levels *
             (neighbors[problem.dimension] *
                ((is_steady ? 1 : 2) * per_entry * n * n + per_neighbor) +
              n_vectors * sizeof(double) * n);
    }
  } // namespace

  void
  check_budget(const AdaptationSettings &settings,
               const Problem            &problem,
               const TimeSettings       &time,
               const double              given,
               const Communicator       &communicator)
  {
    if (settings.nodes < given)
      settings.budget->refuse(concatenate(
        "The given mesh has ",
        std::llround(given),
        " nodes already. Allow more than that, or start from a coarser mesh."));

    const double bytes =
      communicator.min(memory_at_hand() / share_of_machine(communicator));
    const double room = std::min(bytes / bytes_for_node(problem, time), 1e8);
    if (settings.nodes > room)
      settings.budget->refuse(concatenate(
        "The memory at hand holds about ",
        std::llround(room),
        " nodes of this run. Allow fewer, or run on more machines."));
  }
} // namespace pentaflow::inline adaptation
