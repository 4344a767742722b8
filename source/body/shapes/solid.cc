#include "solid.h"

#include <pentaflow/geometry/points.h>

namespace pentaflow::inline body
{
  namespace
  {
    /// The triangle may be degenerate.
    double
    distance_to_triangle(const Vector3d &point, const Corners3 &corners)
    {
      if (const auto normal = normal_of(corners);
          normal && covers(corners, *normal, point))
        return std::abs(normal->dot(point - corners[0]));

      double distance = HUGE_VAL;
      for (unsigned int i = 0; i < 3; ++i)
        {
          const Vector3d edge = corners[(i + 1) % 3] - corners[i];
          const Vector3d way  = point - corners[i];
          const double   fraction =
            edge.isZero(0) ?
                0 :
                std::clamp(edge.dot(way) / edge.squaredNorm(), 0., 1.);
          distance = std::min(distance, (way - fraction * edge).norm());
        }
      return distance;
    }

    double
    squared_area(const Corners3 &corners)
    {
      return area_vector(corners).squaredNorm();
    }

    /// The faces that @p seed reaches without passing one that @p is_done,
    /// which they then are.
    std::vector<Index>
    flood_fill(const Shells      &shells,
               const Index        seed,
               std::vector<bool> &is_done)
    {
      std::vector<Index> region = {seed};
      is_done[seed]             = true;
      for (std::size_t next = 0; next < region.size(); ++next)
        for (const Index other : shells.neighbours[region[next]])
          if (other != no_index && !is_done[other])
            {
              is_done[other] = true;
              region.push_back(other);
            }
      return region;
    }
  } // namespace

  Solid::Solid(const SurfaceMesh   &mesh,
               const Shells        &shells,
               const Intersections &intersections,
               BoxTree              face_tree)
    : interior(mesh, shells, intersections)
    , is_united(intersections.is_complete)
    , cap_areas(mesh.faces.size() - mesh.first_cap)
    , tree(std::move(face_tree))
    , seam(10 * mesh.tolerance)
  {
    // Neighbours have the same sides, so one test serves a whole region. That
    // ends at a degenerate face too, which may hide an intersection.
    std::vector<bool> is_done(mesh.faces.size());
    for (Index face = 0; face < mesh.faces.size(); ++face)
      is_done[face] = face >= mesh.first_cap ||
                      !intersections.cuts[face].empty() ||
                      !shells.patches[shells.patch_of[face]].is_oriented ||
                      !normal_of(mesh.corners(face));

    std::vector<std::optional<Sides>> sides(mesh.faces.size());
    for (Index seed = 0; seed < mesh.faces.size(); ++seed)
      if (!is_done[seed])
        {
          const std::vector<Index> region = flood_fill(shells, seed, is_done);
          const Index sample = std::ranges::max(region, {}, [&](const Index f) {
            return squared_area(mesh.corners(f));
          });
          const Sides found =
            classify(mesh, shells, sample, center_of(mesh.corners(sample)));
          for (const Index face : region)
            sides[face] = shells.signs[face] == shells.signs[sample] ?
                            found :
                            Sides{found.in_front, found.behind};
        }

    boundary.reserve(mesh.faces.size());
    for (Index face = 0; face < mesh.faces.size(); ++face)
      if (const Corners3 corners = mesh.corners(face); sides[face])
        add(mesh, face, corners, *sides[face]);
      else if (normal_of(corners))
        {
          const auto fans =
            split_triangle(corners, intersections.cuts[face], mesh.tolerance);
          std::vector<Sides> found(fans.size());
          for (std::size_t i = 0; i < fans.size(); ++i)
            found[i] =
              classify(mesh,
                       shells,
                       face,
                       center_of(std::ranges::max(fans[i], {}, squared_area)));

          if (!found.empty() &&
              std::ranges::count(found, found[0]) == std::ssize(found))
            add(mesh, face, corners, found[0]);
          else
            for (std::size_t i = 0; i < fans.size(); ++i)
              for (const Corners3 &part : fans[i])
                add(mesh, face, part, found[i]);
        }

    if (boundary.size() != mesh.faces.size() ||
        std::ranges::count(sides, std::optional<Sides>()) > 0)
      tree = tree_of(boundary);
  }

  Solid::Sides
  Solid::classify(const SurfaceMesh &mesh,
                  const Shells      &shells,
                  const Index        face,
                  const Vector3d    &point) const
  {
    const Vector3d normal = area_vector(mesh.corners(face)).normalized();
    const double   depth  = mesh.probe_depth();
    const Sides    sides  = {interior.contains(point - depth * normal),
                             interior.contains(point + depth * normal)};

    const auto rank = [&](const Index f) {
      return std::tuple(f >= mesh.first_cap, shells.patch_of[f], f);
    };
    if (sides.behind != sides.in_front)
      for (const Index other : tree.intersecting(box_around(point, depth)))
        {
          const Corners3 corners = mesh.corners(other);
          if (const auto own = normal_of(corners);
              rank(other) < rank(face) && own &&
              std::abs(own->dot(normal)) > parallel_cosine &&
              std::abs(own->dot(point - corners[0])) < depth &&
              covers(corners, *own, point))
            return {true, true};
        }
    return sides;
  }

  void
  Solid::add(const SurfaceMesh &mesh,
             const Index        face,
             const Corners3    &part,
             const Sides        sides)
  {
    const Vector3d outward = (sides.behind ? 1 : -1) * area_vector(part);
    const double   size    = outward.norm();
    if (sides.behind != sides.in_front)
      {
        boundary.push_back(part);
        area += size;
        opening += outward;
        volume += outward.dot(part[0] - mesh.bounds.center()) / 3;
        if (face >= mesh.first_cap)
          cap_areas[face - mesh.first_cap] += size;
      }
    else if (face < mesh.first_cap)
      (sides.behind ? inner_walls : sheets).add(center_of(part), size);
  }

  double
  Solid::distance(const Vector3d &x, const double reach) const
  {
    const Point     point = to_point(x);
    const Corners3 &first = boundary[tree.nearest(point)];
    const Bounds    box   = box_of(first);
    if (const double gap = box.distance_to(point); gap > reach)
      return gap;

    double     best    = distance_to_triangle(x, first);
    const auto improve = [&](const Index t, const double gap) {
      if (gap < best)
        best = std::min(best, distance_to_triangle(x, boundary[t]));
      return best;
    };

    // A cube around the point is quicker to search, but from afar it would hold
    // much of the surface.
    if (best > 8 * spatial_distance(box.lower, box.upper))
      tree.search_around(point, improve);
    else
      for (const Index t : tree.intersecting(box_around(x, best)))
        improve(t, box_of(boundary[t]).distance_to(point));
    return best;
  }

  double
  Solid::signed_distance(const Point &point, const double reach) const
  {
    const Vector3d x(point.data());
    const double   size = distance(x, reach);

    // A step that is parallel to no face of a designed part leaves a seam.
    const Vector3d askew(0.4472, 0.5477, 0.7071);
    const bool     is_inside =
      interior.contains(x) ||
      (inner_walls.count > 0 &&
       interior.contains(x + std::min(seam, size / 2) * askew));
    return is_inside ? -size : size;
  }
} // namespace pentaflow::inline body
