#include "interior.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace pentaflow::inline body
{
  namespace
  {
    /// Coordinates whose third axis is parallel to no face of a designed part.
    Vector3d
    skewed(const Vector3d &point)
    {
      return {point[0] - 0.0718281828 * point[2],
              point[1] - 0.0414213562 * point[2],
              point[2]};
    }

    /**
     * 1 if the ray from @p point along the third axis passes through the
     * triangle from behind, -1 if from the front, and else 0. The order of an
     * edge's ends changes no bit, so a ray never slips between two triangles
     * and never counts twice.
     */
    int
    crossing_above(const Corners3 &corners, const Vector3d &point)
    {
      bool is_hit = false;
      for (unsigned int i = 0, j = 2; i < 3; j = i++)
        if ((corners[i][1] > point[1]) != (corners[j][1] > point[1]))
          {
            const bool      rises = corners[i][1] < corners[j][1];
            const Vector3d &low   = corners[rises ? i : j],
                           &high  = corners[rises ? j : i];
            is_hit ^= (point[0] - low[0]) * (high[1] - low[1]) <
                      (point[1] - low[1]) * (high[0] - low[0]);
          }
      if (!is_hit)
        return 0;

      const Vector3d normal = area_vector(corners);
      if ((normal.dot(corners[0] - point) > 0) != (normal[2] > 0))
        return 0;
      return normal[2] > 0 ? 1 : -1;
    }
  } // namespace

  Interior::Interior(const SurfaceMesh   &mesh,
                     const Shells        &parts,
                     const Intersections &intersections)
    : patch_of(parts.patch_of)
    , shells(parts.n_shells)
  {
    triangles.reserve(mesh.faces.size());
    for (Index face = 0; face < mesh.faces.size(); ++face)
      {
        Corners3 &corners = triangles.emplace_back(mesh.corners(face));
        std::ranges::transform(corners, corners.begin(), skewed);
        if (parts.signs[face] < 0)
          std::swap(corners[1], corners[2]);
      }
    tree = tree_of(triangles);

    boost::disjoint_sets_with_storage<> lumps(parts.patches.size());
    for (const auto &[a, b] : parts.joints)
      lumps.union_set(std::size_t{a}, std::size_t{b});
    for (const auto &[a, b] : intersections.patches)
      lumps.union_set(std::size_t{a}, std::size_t{b});

    for (Index p = 0; p < parts.patches.size(); ++p)
      {
        const Shells::Patch &patch = parts.patches[p];
        shells_of_patch.push_back(patch.shells);
        for (const Index shell : patch.shells)
          shells[shell] = {
            static_cast<Index>(lumps.find_set(std::size_t{p})),
            patch.border.empty() && patch.is_oriented ? p : no_index};
      }
    find_cavities(mesh, parts, intersections);
  }

  void
  Interior::find_cavities(const SurfaceMesh   &mesh,
                          const Shells        &parts,
                          const Intersections &intersections)
  {
    for (Shell &shell : shells)
      {
        if (shell.patch == no_index)
          continue;
        const Shells::Patch &inner = parts.patches[shell.patch];
        const Vector3d       place = center_of(mesh.corners(inner.first_face));

        // The smallest shell that is all around it.
        const Shell *host = nullptr;
        const auto   size = [&](const Shell &other) {
          return std::abs(parts.patches[other.patch].volume);
        };
        for (const Index s : shells_around(place))
          if (const Shell &other = shells[s];
              other.patch != no_index && size(other) > size(shell) &&
              !intersections.patches.contains({{shell.patch, other.patch}}) &&
              (host == nullptr || size(other) < size(*host)))
            host = &other;
        if (host == nullptr || !inner.was_oriented)
          continue;

        const bool faces_inward =
          inner.volume * parts.patches[host->patch].volume < 0;
        if (host->lump == shell.lump)
          shell.is_cavity = faces_inward && inner.volume < 0;
        else if (!faces_inward)
          doubtful_cavities.add(place, size(shell));
      }
  }

  std::vector<Index>
  Interior::shells_around(const Vector3d &point) const
  {
    const Vector3d start = skewed(point);
    Bounds         ray   = box_around(start);
    ray.upper[2]         = Bounds::far;

    std::map<Index, int> windings;
    for (const Index face : tree.intersecting(ray))
      if (const int sign = crossing_above(triangles[face], start))
        for (const Index shell : shells_of_patch[patch_of[face]])
          windings[shell] += sign;

    std::vector<Index> found;
    for (const auto &[shell, winding] : windings)
      if (shells[shell].patch != no_index ? winding != 0 : winding % 2 != 0)
        found.push_back(shell);
    return found;
  }

  bool
  Interior::contains(const Vector3d &point) const
  {
    std::map<Index, int> depths;
    for (const Index shell : shells_around(point))
      depths[shells[shell].lump] += shells[shell].is_cavity ? -1 : 1;
    bool is_inside = false;
    for (const auto &[lump, depth] : depths)
      is_inside ^= depth > 0;
    return is_inside;
  }
} // namespace pentaflow::inline body
