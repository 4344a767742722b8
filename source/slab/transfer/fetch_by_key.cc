#include <pentaflow/base/error.h>

#include <algorithm>

#include "slice_lookup.h"

namespace pentaflow::inline slab
{
  namespace
  {


    /// Collective. The values of the keys in @p questions, which are sorted by
    /// their meeting places, in the same order.
    std::vector<std::vector<double>>
    rendezvous(const SliceValues                       &source,
               const std::vector<std::vector<NodeKey>> &questions)
    {
      const Communicator               &comm = source.communicator;
      std::vector<std::vector<NodeKey>> keys(comm.size());
      std::vector<std::vector<double>>  values(comm.size());
      for (Index p = 0; p < source.slice.keys.size(); ++p)
        if (source.slice.point_is_owned[p])
          {
            const std::size_t rank =
              meeting_place(source.slice.keys[p], comm.size());
            keys[rank].push_back(source.slice.keys[p]);
            std::ranges::copy(source.at(p), std::back_inserter(values[rank]));
          }
      const KeyDirectory        directory(joined(comm.exchange(keys)));
      const std::vector<double> deposit = joined(comm.exchange(values));

      const auto                       asked = comm.exchange(questions);
      std::vector<std::vector<double>> answers(comm.size());
      comm.collectively([&] {
        for (int rank = 0; rank < comm.size(); ++rank)
          for (const NodeKey &key : asked[rank])
            {
              const std::size_t position = directory.find(key);
              if (position == no_index)
                throw Error(ExitStatus::other,
                            "A slab has a node that the one before it lacks.");
              std::copy_n(&deposit[position * source.stride],
                          source.stride,
                          std::back_inserter(answers[rank]));
            }
      });
      return comm.exchange(answers);
    }
  } // namespace

  std::vector<double>
  fetch_by_key(const SliceValues &source, const std::span<const NodeKey> keys)
  {
    const Communicator &comm   = source.communicator;
    const std::size_t   stride = source.stride;
    const KeyDirectory  directory(source.slice.keys);

    std::vector<double>               values(keys.size() * stride);
    std::vector<std::vector<NodeKey>> questions(comm.size());
    std::vector<std::vector<Index>>   askers(comm.size());
    bool                              is_missing = false;
    for (Index i = 0; i < keys.size(); ++i)
      if (const Index point = directory.find(keys[i]); point != no_index)
        std::ranges::copy(source.at(point), &values[i * stride]);
      else
        {
          is_missing             = true;
          const std::size_t rank = meeting_place(keys[i], comm.size());
          questions[rank].push_back(keys[i]);
          askers[rank].push_back(i);
        }
    if (!comm.any(is_missing))
      return values;

    const auto answers = rendezvous(source, questions);
    for (int rank = 0; rank < comm.size(); ++rank)
      for (std::size_t i = 0; i < askers[rank].size(); ++i)
        std::copy_n(&answers[rank][i * stride],
                    stride,
                    &values[askers[rank][i] * stride]);
    return values;
  }
} // namespace pentaflow::inline slab
