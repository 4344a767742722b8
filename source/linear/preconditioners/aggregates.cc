#include "aggregates.h"

#include <algorithm>
#include <map>

namespace pentaflow::inline linear
{
  namespace
  {
    /// Each owned node whose neighbours are all free takes them. The others
    /// join a neighbour. Ghosts get no group.
    std::vector<Index>
    group_owned_nodes(const NodeLayout &nodes, const Sparsity &sparsity)
    {
      std::vector<Index> groups(nodes.size(), no_index);
      const auto         is_taken = [&](const Index node) {
        return groups[node] != no_index;
      };

      Index n_groups = 0;
      for (Index node = 0; node < nodes.size(); ++node)
        if (nodes.is_owned(node) &&
            std::ranges::none_of(sparsity.columns_of(node), is_taken))
          {
            for (const Index other : sparsity.columns_of(node))
              if (nodes.is_owned(other))
                groups[other] = n_groups;
            ++n_groups;
          }

      std::vector<Index> completed = groups;
      for (Index node = 0; node < nodes.size(); ++node)
        if (nodes.is_owned(node) && !is_taken(node))
          completed[node] =
            groups[*std::ranges::find_if(sparsity.columns_of(node), is_taken)];
      return completed;
    }
  } // namespace

  Aggregates::Aggregates(const NodeLayout &nodes, const Sparsity &sparsity)
  {
    const std::vector<Index> groups = group_owned_nodes(nodes, sparsity);
    std::vector<double>      names;
    for (const Index group : groups)
      names.insert(names.end(), {1. * nodes.communicator().rank(), 1. * group});
    nodes.update_ghosts(names, 2);

    // In the order of their first nodes, which suits the factorisation.
    std::map<NodeKey, Index> numbers;
    std::vector<NodeKey>     keys;
    std::vector<int>         owners;
    for (std::size_t i = 0; i < names.size(); i += 2)
      {
        const NodeKey key          = {{static_cast<std::uint64_t>(names[i]),
                                       static_cast<std::uint64_t>(names[i + 1])}};
        const auto [entry, is_new] = numbers.try_emplace(key, keys.size());
        if (is_new)
          {
            keys.push_back(key);
            owners.push_back(static_cast<int>(key[0]));
          }
        of_node.push_back(entry->second);
      }
    layout = std::make_shared<NodeLayout>(nodes.communicator(), keys, owners);
  }
} // namespace pentaflow::inline linear
