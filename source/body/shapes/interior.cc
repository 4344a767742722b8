#include "interior.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>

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
  } // namespace

  Interior::Interior(const Skin     &skin,
                     const Shells   &parts,
                     const Contacts &contacts)
    : patch_of(parts.patch_of)
    , shells(parts.n_shells)
  {
    triangles.reserve(skin.faces.size());
    for (Index face = 0; face < skin.faces.size(); ++face)
      {
        Corners3 &corners = triangles.emplace_back(skin.corners(face));
        std::ranges::transform(corners, corners.begin(), skewed);
        if (parts.signs[face] < 0)
          std::swap(corners[1], corners[2]);
      }
    tree = tree_of(triangles);

    boost::disjoint_sets_with_storage<> lumps(parts.patches.size());
    for (const auto &[a, b] : parts.joints)
      lumps.union_set(std::size_t{a}, std::size_t{b});
    for (const auto &[a, b] : contacts.patches)
      lumps.union_set(std::size_t{a}, std::size_t{b});

    for (Index p = 0; p < parts.patches.size(); ++p)
      {
        const Shells::Patch &patch = parts.patches[p];
        shells_of_patch.push_back(patch.shells);
        for (const Index shell : patch.shells)
          shells[shell] = {static_cast<Index>(lumps.find_set(std::size_t{p})),
                           patch.rim.empty() && patch.is_oriented ? p :
                                                                    no_index};
      }
    find_cavities(skin, parts, contacts);
  }

  void
  Interior::find_cavities(const Skin     &skin,
                          const Shells   &parts,
                          const Contacts &contacts)
  {
    for (Shell &shell : shells)
      {
        if (shell.patch == no_index)
          continue;
        const Shells::Patch &inner = parts.patches[shell.patch];
        const Vector3d       place = center_of(skin.corners(inner.first_face));

        // The smallest shell that is all around it.
        const Shell *host = nullptr;
        const auto   size = [&](const Shell &other) {
          return std::abs(parts.patches[other.patch].volume);
        };
        for (const Index s : shells_around(place))
          if (const Shell &other = shells[s];
              other.patch != no_index && size(other) > size(shell) &&
              !contacts.patches.contains({{shell.patch, other.patch}}) &&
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
    const Vector3d end(start[0], start[1], std::numeric_limits<double>::max());

    std::vector<Index> found;
    tree.find({start, end}, found);
    std::map<Index, int> windings;
    for (const Index face : found)
      if (const int sign = crossing_above(triangles[face], start))
        for (const Index shell : shells_of_patch[patch_of[face]])
          windings[shell] += sign;

    found.clear();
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
    return std::ranges::count_if(
             depths, [](const auto &lump) { return lump.second > 0; }) %
             2 ==
           1;
  }
} // namespace pentaflow::inline body
