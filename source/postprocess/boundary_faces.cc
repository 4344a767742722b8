#include <pentaflow/postprocess/boundary_faces.h>

#include <algorithm>

namespace pentaflow::inline postprocess
{
  Bounds
  united(const Bounds &own, const Communicator &communicator)
  {
    Bounds all;
    for (const Bounds &part : communicator.all_gather(std::vector{own}))
      if (!part.is_empty())
        {
          all.add(part.lower);
          all.add(part.upper);
        }
    return all;
  }

  std::vector<BoundaryOutline>
  outlines_of(const Slice        &slice,
              const std::size_t   n_boundaries,
              const Communicator &communicator)
  {
    std::vector<BoundaryOutline> outlines(n_boundaries);
    for (unsigned int b = 0; b < n_boundaries; ++b)
      {
        Bounds bounds;
        // The areas as seen along each axis, and the whole.
        Vector<4> areas = {};
        for_each_face(
          slice,
          b,
          [&](const auto face, const double area, const Point &normal) {
            for (const Index point : face)
              bounds.add(slice.points[point]);
            add(areas,
                area,
                Vector<4>{std::abs(normal[0]),
                          std::abs(normal[1]),
                          std::abs(normal[2]),
                          1});
          });
        communicator.sum(areas);
        outlines[b] = {united(bounds, communicator),
                       std::max({areas[0], areas[1], areas[2]}) >
                         (1 - 1e-9) * areas[3]};
      }
    return outlines;
  }
} // namespace pentaflow::inline postprocess
