#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/key_directory.h>

#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

namespace pentaflow::inline base
{


  /**
   * Which of a rank's nodes it owns, and how the others, its ghosts, get their
   * values. Owned nodes and ghosts may come in any order.
   */
  class NodeLayout
  {
  public:
    /// What is exchanged with one other rank. Its `sent` is that one's
    /// `received`.
    struct Link
    {
      int                rank;
      std::vector<Index> sent;
      std::vector<Index> received;
    };

    /// Collective. The owner of each node must list its key too.
    NodeLayout(const Communicator      &communicator,
               std::span<const NodeKey> keys,
               std::span<const int>     owners);

    const Communicator &
    communicator() const
    {
      return comm;
    }

    Index
    size() const
    {
      return static_cast<Index>(owned.size());
    }

    Index
    n_owned() const
    {
      return owned_count;
    }

    bool
    is_owned(const Index node) const
    {
      assert(node < size());
      return owned[node] != 0;
    }

    const std::vector<Link> &
    links() const
    {
      return neighbors;
    }

    /// Gives the ghosts their owners' values, of which each node has @p stride.
    void
    update_ghosts(std::span<double> values, unsigned int stride) const;

    /// Sends a list along each of the links(), and fills one from each, which
    /// must have its size already.
    template <typename Number>
    void
    exchange(const std::vector<std::vector<Number>> &outgoing,
             std::vector<std::vector<Number>>       &incoming) const;

  private:
    Communicator              comm;
    std::vector<std::uint8_t> owned;
    Index                     owned_count = 0;
    std::vector<Link>         neighbors;
  };
} // namespace pentaflow::inline base
