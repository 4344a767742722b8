#include "global_numbers.h"

namespace pentaflow::inline linear
{
  std::vector<std::uint64_t>
  global_numbers(const NodeLayout &nodes)
  {
    auto next =
      static_cast<double>(nodes.communicator().total_before(nodes.n_owned()));

    // They travel as real numbers, which are exact up to 2^53.
    std::vector<double> numbers(nodes.size());
    for (Index node = 0; node < nodes.size(); ++node)
      if (nodes.is_owned(node))
        numbers[node] = next++;
    nodes.update_ghosts(numbers, 1);
    return {numbers.begin(), numbers.end()};
  }
} // namespace pentaflow::inline linear
