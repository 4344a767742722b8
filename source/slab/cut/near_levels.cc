#include "near_levels.h"

#include <algorithm>
#include <tuple>

namespace pentaflow::inline slab
{
  NearLevels::NearLevels(const NodeLayout                    &nodes,
                         std::vector<std::pair<Index, Entry>> found)
    : starts(1, 0)
  {
    std::ranges::stable_sort(found, {}, [](const auto &item) {
      const auto &[body, level] = item.second;
      return std::tuple(item.first, body, level.value, level.scale);
    });
    const auto is_repeat = [](const auto &a, const auto &b) {
      return a.first == b.first && a.second.body == b.second.body;
    };
    found.erase(std::unique(found.begin(), found.end(), is_repeat),
                found.end());

    std::vector<double> counts(nodes.size());
    for (const auto &item : found)
      ++counts[item.first];
    nodes.update_ghosts(counts, 1);
    for (const double count : counts)
      starts.push_back(starts.back() + static_cast<std::size_t>(count));

    entries.resize(starts.back());
    for (auto item = found.begin(); item != found.end();)
      for (Entry &entry : of(item->first))
        entry = (item++)->second;
    fill_ghosts(nodes);
  }

  void
  NearLevels::fill_ghosts(const NodeLayout &nodes)
  {
    constexpr std::size_t            size = 6;
    std::vector<std::vector<double>> outgoing, incoming;
    for (const NodeLayout::Link &link : nodes.links())
      {
        std::vector<double> &sent = outgoing.emplace_back();
        for (const Index node : link.sent)
          for (const auto &[body, level] : of(node))
            {
              const auto [x, y, z] = level.displacement;
              sent.insert(sent.end(),
                          {1.0 * body, level.value, level.scale, x, y, z});
            }
        std::size_t count = 0;
        for (const Index node : link.received)
          count += of(node).size();
        incoming.emplace_back(size * count);
      }
    nodes.exchange(outgoing, incoming);

    for (std::size_t l = 0; l < incoming.size(); ++l)
      for (const double *next = incoming[l].data();
           const Index   node : nodes.links()[l].received)
        for (Entry &entry : of(node))
          {
              entry = {static_cast<unsigned int>(next[0]),
                       {next[1], next[2], {next[3], next[4], next[5]}}};
              next += size;
          }
  }
} // namespace pentaflow::inline slab
