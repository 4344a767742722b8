#pragma once

#include <pentaflow/slab/slice.h>

#include <algorithm>
#include <optional>

namespace pentaflow::inline slab
{
  /// Shares keys out among the ranks in their order, and about evenly.
  class KeyRanges
  {
  public:
    /// Collective.
    KeyRanges(const Slice &slice, const Communicator &communicator);

    std::size_t
    rank_of(const NodeKey &key) const;

  private:
    std::uint64_t width = 1;
    std::uint64_t n_ranks;
  };

  /**
   * Collective. Each rank @p holds some keys, which are sorted over all ranks.
   * For each of the @p wanted ones, returns the @p answer that its holder gives
   * for its place there, or nothing if there is no such key.
   */
  template <typename Answer>
  auto
  look_up(const std::vector<NodeKey>    &holds,
          const std::span<const NodeKey> wanted,
          const Answer                  &answer,
          const Communicator            &communicator)
  {
    struct Holder
    {
      NodeKey first;
      int     rank;
    };

    const auto holders = communicator.all_gather(
      holds.empty() ? std::vector<Holder>() :
                      std::vector{Holder{holds.front(), communicator.rank()}});

    std::vector<std::vector<NodeKey>> questions(communicator.size());
    std::vector<int>                  asked;
    for (const NodeKey &key : wanted)
      {
        const auto after =
          std::ranges::upper_bound(holders, key, {}, &Holder::first);
        asked.push_back(after == holders.begin() ? communicator.rank() :
                                                   (after - 1)->rank);
        questions[asked.back()].push_back(key);
      }
    questions = communicator.exchange(questions);

    using Reply = std::optional<decltype(answer(0))>;
    std::vector<std::vector<Reply>> replies(communicator.size());
    for (std::size_t rank = 0; rank < replies.size(); ++rank)
      for (const NodeKey &key : questions[rank])
        {
          const auto found = std::ranges::lower_bound(holds, key);
          replies[rank].push_back(found != holds.end() && *found == key ?
                                    Reply(answer(found - holds.begin())) :
                                    Reply());
        }
    replies = communicator.exchange(replies);

    std::vector<Reply> in_order;
    in_order.reserve(wanted.size());
    std::vector<std::size_t> n_read(replies.size());
    for (const int rank : asked)
      in_order.push_back(replies[rank][n_read[rank]++]);
    return in_order;
  }
} // namespace pentaflow::inline slab
