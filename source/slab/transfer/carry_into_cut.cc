#include <algorithm>

#include "slab/keys.h"
#include "slice_lookup.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// Values at the nodes of a slab, each followed by a weight that is 0 while
    /// they are unknown.
    class Guess
    {
    public:
      Guess(const Slab &next, const unsigned int n_values)
        : slab(next)
        , stride(n_values)
        , entries(std::size_t{slab.nodes->size()} * (stride + 1), 0.)
      {
      }

      void
      set(const Index point, const std::span<const double> values)
      {
        double *const entry = &entries[offset(point)];
        std::ranges::copy(values, entry);
        entry[stride] = 1;
      }

      /// Collective. Layer by layer, gives unknown nodes the mean of the known
      /// ones in their cells. So no value passes through a body.
      void
      spread()
      {
        slab.nodes->update_ghosts(entries, stride + 1);
        std::vector<Index> open_cells;
        for (Index c = 0; c < slab.n_cells(); ++c)
          if (std::ranges::any_of(slab.cell(c),
                                  [this](Index p) { return !is_known(p); }))
            open_cells.push_back(c);

        while (slab.nodes->communicator().any(add_layer(open_cells)))
          slab.nodes->update_ghosts(entries, stride + 1);
      }

      /// Nodes that the bottom does not reach get the @p fallback.
      std::vector<double>
      values(const std::vector<double> &fallback) const
      {
        std::vector<double> result;
        result.reserve(std::size_t{slab.nodes->size()} * stride);
        for (std::size_t i = 0; i < entries.size(); i += stride + 1)
          std::copy_n(entries[i + stride] > 0 ? &entries[i] : fallback.data(),
                      stride,
                      std::back_inserter(result));
        return result;
      }

    private:
      std::size_t
      offset(const Index point) const
      {
        return std::size_t{slab.node_of_point[point]} * (stride + 1);
      }

      bool
      is_known(const Index point) const
      {
        return entries[offset(point) + stride] > 0;
      }

      /// Returns whether any node became known.
      bool
      add_layer(const std::vector<Index> &cells)
      {
        std::vector<double> sums(entries.size(), 0.);
        for (const Index c : cells)
          for (const Index to : slab.cell(c))
            if (!is_known(to) && owns_point(slab, to))
              for (const Index from : slab.cell(c))
                for (unsigned int i = 0; i <= stride; ++i)
                  sums[offset(to) + i] += entries[offset(from) + i];

        bool has_grown = false;
        for (std::size_t first = 0; first < sums.size(); first += stride + 1)
          if (const double weight = sums[first + stride]; weight > 0)
            {
              has_grown = true;
              for (unsigned int i = 0; i <= stride; ++i)
                entries[first + i] = sums[first + i] / weight;
            }
        return has_grown;
      }

      const Slab         &slab;
      const unsigned int  stride;
      std::vector<double> entries;
    };

    /// Collective. The mean over the points of a slice.
    std::vector<double>
    mean_of(const SliceValues &top)
    {
      std::vector<double> sums(top.stride + 1, 0.);
      for (Index p = 0; p < top.slice.points.size(); ++p)
        if (top.slice.point_is_owned[p])
          {
            for (unsigned int i = 0; i < top.stride; ++i)
              sums[i] += top.at(p)[i];
            ++sums.back();
          }
      top.communicator.sum(sums);
      for (unsigned int i = 0; i < top.stride; ++i)
        sums[i] /= sums.back();
      return sums;
    }
  } // namespace

  std::vector<double>
  carry_into_cut(const SliceValues       &top,
                 const Slab              &next,
                 const std::vector<bool> &speaks_for_node)
  {
    std::vector<bool> is_on_bottom(next.points.size(), false);
    for (const Index p : next.bottom)
      is_on_bottom[p] = owns_point(next, p);
    std::vector<NodeKey> keys;
    for (Index p = 0; p < next.points.size(); ++p)
      if (is_on_bottom[p])
        keys.push_back(without_level(next.keys[p]));
    const std::vector<double> fetched = fetch_by_key(top, keys);

    // The points of a vertex are in a row, and its own at the bottom is first.
    // Each point takes the value of the same edge at the bottom, or else that
    // of its vertex, unless a body has passed over the vertex in between.
    Guess guess(next, top.stride);
    auto  first = keys.begin(), last = first;
    for (Index p = 0, reached = 0; p < next.points.size(); ++p)
      {
        const NodeKey key = without_level(next.keys[p]);
        if (first != last && (*first)[0] != key[0])
          first = last;
        for (; last != keys.end() && (*last)[0] == key[0]; ++last)
          reached = 0;

        const auto level = static_cast<Index>(next.keys[p][0] - key[0]);
        if (first == last || level > reached + 1)
          continue;
        reached = level;
        if (!speaks_for_node[p])
          continue;

        const auto        same   = std::find(first, last, key);
        const std::size_t source = (same == last ? first : same) - keys.begin();
        guess.set(p,
                  std::span(fetched).subspan(source * top.stride, top.stride));
      }
    guess.spread();
    return guess.values(mean_of(top));
  }
} // namespace pentaflow::inline slab
