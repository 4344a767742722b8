#include "global_numbers.h"

#include <numeric>

namespace pentaflow::inline linear
{
  std::vector<std::uint64_t>
  global_numbers(const NodeLayout &nodes)
  {
    const Communicator &communicator = nodes.communicator();
    const auto counts = communicator.all_gather(std::vector{nodes.n_owned()});
    double     next =
      std::accumulate(counts.begin(), counts.begin() + communicator.rank(), 0.);

    // They travel as real numbers, which are exact up to 2^53.
    std::vector<double> numbers(nodes.size());
    for (Index node = 0; node < nodes.size(); ++node)
      if (nodes.is_owned(node))
        numbers[node] = next++;
    nodes.update_ghosts(numbers, 1);
    return {numbers.begin(), numbers.end()};
  }
} // namespace pentaflow::inline linear
