#include <pentaflow/base/error.h>

#include <boost/container_hash/hash.hpp>

#include <algorithm>

#include "slice_lookup.h"

namespace pentaflow
{
  namespace
  {
    /// Finds the position of a key in a list.
    class Directory
    {
    public:
      explicit Directory(const std::span<const NodeKey> keys)
      {
        entries.reserve(keys.size());
        for (Index i = 0; i < keys.size(); ++i)
          entries.emplace_back(keys[i], i);
        std::sort(entries.begin(), entries.end());
      }

      /// `no_index` if it is not there.
      Index
      find(const NodeKey &key) const
      {
        const auto entry = std::lower_bound(
          entries.begin(), entries.end(), std::pair(key, Index{0}));
        return entry != entries.end() && entry->first == key ? entry->second :
                                                               no_index;
      }

    private:
      std::vector<std::pair<NodeKey, Index>> entries;
    };

    /// The rank at which a key's owner meets those who ask for it.
    std::size_t
    meeting_place(const NodeKey &key, const Communicator &communicator)
    {
      // The high bits of a product depend on all bits of the key.
      return (boost::hash_value(key) * 0x9e3779b97f4a7c15 >> 32) %
             communicator.size();
    }

    template <typename T>
    std::vector<T>
    joined(const std::vector<std::vector<T>> &lists)
    {
      std::vector<T> all;
      for (const auto &list : lists)
        all.insert(all.end(), list.begin(), list.end());
      return all;
    }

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
            const std::size_t rank = meeting_place(source.slice.keys[p], comm);
            keys[rank].push_back(source.slice.keys[p]);
            std::ranges::copy(source.at(p), std::back_inserter(values[rank]));
          }
      const Directory           directory(joined(comm.exchange(keys)));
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
    const Directory     directory(source.slice.keys);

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
          const std::size_t rank = meeting_place(keys[i], comm);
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
} // namespace pentaflow
