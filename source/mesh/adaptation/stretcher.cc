#include <pentaflow/geometry/vectors.h>

#include <algorithm>

#include "stretching.h"

namespace pentaflow::inline mesh
{
  /// Both are mapped.
  struct Stretcher::Given
  {
    Mesh          mesh;
    BoundaryShape shape;
  };

  Stretcher::Stretcher(const MeshSettings &settings,
                       const Communicator &communicator)
    : comm(communicator)
  {
    Mesh whole = load_whole_mesh(settings, comm);
    comm.collectively([&] {
      if (!comm.is_root())
        return;
      BoundaryShape shape(true_hull(settings, whole));
      if (settings.mapping)
        {
          shape = shape.mapped(*settings.mapping);
          for (Point &point : whole.points)
            point = shifted({}, 1, value_at(*settings.mapping, point));
        }
      given =
        std::make_unique<Given>(Given{std::move(whole), std::move(shape)});
    });
  }

  Stretcher::~Stretcher() = default;

  AdaptedMesh
  Stretcher::stretched(const AdaptedMesh *const          present,
                       const Mesh                       &share,
                       const std::span<const MetricWish> wishes,
                       const double                      n_nodes,
                       const double                      smallest_size) const
  {
    struct NumberedWish
    {
      std::uint64_t number;
      MetricWish    wish;
    };

    std::vector<NumberedWish> numbered;
    for (Index v = 0; v < share.points.size(); ++v)
      if (share.owners[v] == comm.rank())
        numbered.push_back({share.numbers[v], wishes[v]});
    numbered = comm.gather(numbered);
    std::ranges::sort(numbered, {}, &NumberedWish::number);

    AdaptedMesh result = {AdaptedMesh::Kind::stretched};
    comm.collectively([&] {
      if (!given)
        return;
      const Mesh &whole = present != nullptr ? present->whole : given->mesh;
      std::vector<MetricWish> in_order;
      for (const std::uint64_t number : whole.numbers)
        in_order.push_back(
          std::ranges::lower_bound(numbered, number, {}, &NumberedWish::number)
            ->wish);
      result.whole =
        mesh::stretched(whole, given->shape, in_order, n_nodes, smallest_size);
    });
    return result;
  }
} // namespace pentaflow::inline mesh
