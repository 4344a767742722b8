#pragma once

#include <pentaflow/base/node_layout.h>
#include <pentaflow/base/small_matrix.h>

namespace pentaflow::inline slab
{
  /// Of a body at a point. It is negative inside.
  struct BodyLevel
  {
    double value;

    /// By how much the value changes across a cell.
    double scale;

    /// How far the point gives way, so that it truly has that value.
    Vector<3> displacement = {};
  };

  /// For each node, the levels of those bodies that are near it or cover it. So
  /// many small bodies take no more memory than one large one.
  class NearLevels
  {
  public:
    struct Entry
    {
      unsigned int body;
      BodyLevel    level;
    };

    NearLevels() = default;

    /// Collective. From the entries that were @p found at the owned @p nodes.
    /// Of several for one node and body, the lowest counts.
    NearLevels(const NodeLayout                    &nodes,
               std::vector<std::pair<Index, Entry>> found);

    /// In the order of the bodies.
    std::span<const Entry>
    of(const Index node) const
    {
      return {entries.data() + starts[node], entries.data() + starts[node + 1]};
    }

    std::span<Entry>
    of(const Index node)
    {
      return {entries.data() + starts[node], entries.data() + starts[node + 1]};
    }

  private:
    void
    fill_ghosts(const NodeLayout &nodes);

    std::vector<std::size_t> starts;
    std::vector<Entry>       entries;
  };
} // namespace pentaflow::inline slab
