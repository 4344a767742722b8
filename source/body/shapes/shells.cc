#include "shells.h"

#include <pentaflow/base/error.h>

#include <map>

namespace pentaflow::inline body
{
  namespace
  {
    /// The elimination may take quadratic time, so it gives up after this.
    constexpr std::size_t most_work = 200'000'000;

    /// Whether @p face goes from one vertex straight to the other.
    bool
    runs(const Face &face, const Index from, const Index to)
    {
      return face[(std::ranges::find(face, from) - face.begin() + 1) % 3] == to;
    }

    template <typename Item>
    void
    add_modulo_two(std::vector<Item> &sum, const std::vector<Item> &term)
    {
      std::vector<Item> result;
      std::ranges::set_symmetric_difference(
        sum, term, std::back_inserter(result));
      sum = std::move(result);
    }
  } // namespace

  Shells::Shells(const SurfaceMesh &mesh)
    : patch_of(mesh.faces.size(), no_index)
    , signs(mesh.faces.size(), 1)
    , neighbours(mesh.faces.size(), {{no_index, no_index, no_index}})
  {
    const auto borders = find_neighbours(mesh);
    for (Index face = 0; face < mesh.faces.size(); ++face)
      if (patch_of[face] == no_index)
        grow_patch(mesh, face);

    for (std::size_t i = 0; i < borders.size(); ++i)
      {
        const auto [edge, face] = borders[i];
        patches[patch_of[face]].border.push_back(edge);
        if (i > 0 && borders[i - 1].first == edge)
          joints.push_back({{patch_of[borders[i - 1].second], patch_of[face]}});
      }
    for (Patch &patch : patches)
      keep_odd(patch.border);
    find_shells(mesh);
  }

  std::vector<std::pair<Edge, Index>>
  Shells::find_neighbours(const SurfaceMesh &mesh)
  {
    std::vector<std::pair<Edge, Index>> sides, borders;
    sides.reserve(3 * mesh.faces.size());
    for (const Face &face : mesh.faces)
      for (unsigned int i = 0; i < 3; ++i)
        sides.emplace_back(std::minmax(face[i], face[(i + 1) % 3]),
                           sides.size());
    std::ranges::stable_sort(sides, {}, &std::pair<Edge, Index>::first);

    for (std::size_t first = 0, end = 0; first < sides.size(); first = end)
      {
        while (end < sides.size() && sides[end].first == sides[first].first)
          ++end;
        for (std::size_t i = first; i < end; ++i)
          if (const auto [edge, side] = sides[i]; end == first + 2)
            neighbours[side / 3][side % 3] =
              sides[2 * first + 1 - i].second / 3;
          else
            borders.emplace_back(edge, side / 3);
      }
    return borders;
  }

  void
  Shells::grow_patch(const SurfaceMesh &mesh, const Index seed)
  {
    Patch              patch;
    std::vector<Index> members = {seed};
    double             vote    = 0;
    patch.first_face           = seed;
    patch_of[seed]             = patches.size();
    for (std::size_t next = 0; next < members.size(); ++next)
      {
        const Index face = members[next];
        if (face < mesh.first_cap)
          vote += signs[face] * area_vector(mesh.corners(face)).norm();
        for (unsigned int i = 0; i < 3; ++i)
          if (const Index other = neighbours[face][i]; other != no_index)
            {
              const Face &own  = mesh.faces[face];
              const auto  sign = static_cast<signed char>(
                runs(mesh.faces[other], own[(i + 1) % 3], own[i]) ?
                   signs[face] :
                   -signs[face]);
              if (patch_of[other] == no_index)
                {
                  patch_of[other] = patches.size();
                  signs[other]    = sign;
                  members.push_back(other);
                }
              patch.is_oriented &= signs[other] == sign;
            }
      }

    for (const Index face : members)
      {
        const Corners3 corners = mesh.corners(face);
        if (vote < 0)
          signs[face] = static_cast<signed char>(-signs[face]);
        patch.volume +=
          signs[face] *
          area_vector(corners).dot(corners[0] - mesh.bounds.center()) / 3;
        if (signs[face] < 0 && face < mesh.first_cap)
          {
            patch.was_oriented = false;
            flips.add(center_of(corners));
          }
      }
    patches.push_back(patch);
  }

  /// Gaussian elimination on the borders, modulo two. Whatever some shell
  /// encloses, one of a basis encloses.
  void
  Shells::find_shells(const SurfaceMesh &mesh)
  {
    struct Sum
    {
      std::vector<Edge>  border;
      std::vector<Index> patches;
    };

    std::map<Edge, Sum> by_last_edge;
    std::size_t         work = 0;
    for (Index p = 0; p < patches.size(); ++p)
      {
        Sum sum = {patches[p].border, {p}};
        while (!sum.border.empty() && by_last_edge.contains(sum.border.back()))
          {
            const Sum &term = by_last_edge.at(sum.border.back());
            work += sum.border.size() + term.border.size() +
                    sum.patches.size() + term.patches.size();
            if (work > most_work)
              throw input_error(
                "Too many of its triangles share their edges with several "
                "others, as at ",
                to_text(center_of(mesh.corners(patches[p].first_face))),
                ". Unite the parts, and export only their outside.");
            add_modulo_two(sum.border, term.border);
            add_modulo_two(sum.patches, term.patches);
          }
        if (!sum.border.empty())
          {
            by_last_edge.emplace(sum.border.back(), sum);
            continue;
          }
        for (const Index member : sum.patches)
          patches[member].shells.push_back(n_shells);
        ++n_shells;
      }
  }
} // namespace pentaflow::inline body
