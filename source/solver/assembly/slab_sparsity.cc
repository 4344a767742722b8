#include <pentaflow/geometry/simplices.h>
#include <pentaflow/solver/interior_terms.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    void
    append_nodes(const Slab                  &slab,
                 const std::span<const Index> points,
                 std::vector<Index>          &nodes)
    {
      for (const Index point : points)
        nodes.push_back(slab.node_of_point[point]);
    }

    /// Repeats each prism that has hanging nodes, with those on which they
    /// hang.
    void
    append_condensed_prisms(const Slab &slab, std::vector<Index> &nodes)
    {
      std::vector<const Slab::Hanging *> hanging(slab.nodes->size());
      for (const Slab::Hanging &node : slab.hanging_nodes)
        hanging[node.place] = &node;

      const unsigned int size = slab.points_per_cell();
      for (Index c = 0; c < slab.n_cells(); ++c)
        if (std::ranges::any_of(slab.cell(c), [&](const Index point) {
              return hanging[slab.node_of_point[point]] != nullptr;
            }))
          for (unsigned int a = 0; a < size; ++a)
            {
              const Index node = slab.node_of_point[slab.cell(c)[a]];
              if (const Slab::Hanging *on = hanging[node])
                nodes.push_back(a < size / 2 ? on->below : on->above);
              else
                nodes.push_back(node);
            }
    }
  } // namespace

  Sparsity
  make_sparsity(const Slab &slab)
  {
    std::vector<Index> rows;
    rows.reserve(slab.cell_points.size());
    append_nodes(slab, slab.cell_points, rows);
    if (slab.inner_tops.empty() && slab.hanging_nodes.empty())
      return {slab.nodes->size(), rows, slab.points_per_cell()};
    append_condensed_prisms(slab, rows);

    // A jump looks back in time only. Twice its corners fill a prism's place.
    std::vector<Index> columns = rows;
    const unsigned int corners = slab.dimension + 1;
    for (std::size_t twice = 0; twice < 2 * slab.inner_tops.size() / corners;
         ++twice)
      {
        append_nodes(
          slab, entries_of(slab.inner_bottoms, twice / 2, corners), rows);
        append_nodes(
          slab, entries_of(slab.inner_tops, twice / 2, corners), columns);
      }
    return {slab.nodes->size(), rows, columns, slab.points_per_cell()};
  }
} // namespace pentaflow::inline solver
