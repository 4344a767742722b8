#include "outline.h"

#include <algorithm>

namespace pentaflow::inline body
{
  namespace
  {
    /// What a face has on its two sides.
    enum class Sides : unsigned char
    {
      unknown,
      solid_behind,
      solid_in_front,
      solid,
      gas,

      /// It lies on another face, which stands for both.
      shared
    };

    class Survey
    {
    public:
      Survey(const Skin     &faces,
             const Shells   &parts,
             const Interior &solid,
             const BoxTree  &boxes)
        : skin(faces)
        , shells(parts)
        , interior(solid)
        , tree(boxes)
      {
      }

      Sides
      at(const Index face, const Vector3d &point) const
      {
        const Vector3d normal = area_vector(skin.corners(face)).normalized();
        const Vector3d step   = skin.probe_depth() * normal;
        const bool     behind = interior.contains(point - step);
        if (behind == interior.contains(point + step))
          return behind ? Sides::solid : Sides::gas;
        if (is_covered(face, point, normal))
          return Sides::shared;
        return behind ? Sides::solid_behind : Sides::solid_in_front;
      }

      /// For each face that is not done. Neighbours have the same sides,
      /// so one test serves a whole region.
      std::vector<Sides>
      of_regions(std::vector<bool> is_done) const
      {
        std::vector<Sides> sides(is_done.size(), Sides::unknown);
        std::vector<Index> region;
        for (Index seed = 0; seed < sides.size(); ++seed)
          {
            if (is_done[seed])
              continue;
            is_done[seed] = true;
            region        = {seed};
            for (std::size_t next = 0; next < region.size(); ++next)
              for (const Index other : shells.neighbours[region[next]])
                if (other != no_index && !is_done[other])
                  {
                    is_done[other] = true;
                    region.push_back(other);
                  }

            const Index sample =
              std::ranges::max(region, {}, [&](const Index face) {
                return area_vector(skin.corners(face)).squaredNorm();
              });
            const Sides found = at(sample, center_of(skin.corners(sample)));
            const Sides turned =
              found == Sides::solid_behind   ? Sides::solid_in_front :
              found == Sides::solid_in_front ? Sides::solid_behind :
                                               found;
            for (const Index face : region)
              sides[face] =
                shells.signs[face] == shells.signs[sample] ? found : turned;
          }
        return sides;
      }

    private:
      bool
      is_covered(const Index     face,
                 const Vector3d &point,
                 const Vector3d &normal) const
      {
        const auto rank = [&](const Index f) {
          return std::tuple(f >= skin.first_lid, shells.patch_of[f], f);
        };
        std::vector<Index> near;
        tree.find(widened(Box(point), skin.probe_depth()), near);
        return std::ranges::any_of(near, [&](const Index other) {
          const Corners3 corners = skin.corners(other);
          const auto     own     = normal_of(corners);
          return rank(other) < rank(face) && own &&
                 std::abs(own->dot(normal)) > 0.99 &&
                 std::abs(own->dot(point - corners[0])) < skin.probe_depth() &&
                 covers(corners, *own, point);
        });
      }

      const Skin     &skin;
      const Shells   &shells;
      const Interior &interior;
      const BoxTree  &tree;
    };
  } // namespace

  Outline::Outline(const Skin     &skin,
                   const Shells   &shells,
                   const Contacts &contacts,
                   const Interior &interior,
                   const BoxTree  &tree)
    : lid_areas(skin.faces.size() - skin.first_lid)
  {
    const auto add =
      [&](const Index face, const Corners3 &corners, const Sides sides) {
        const Vector3d vector = area_vector(corners);
        const double   size   = vector.norm();
        const bool     is_lid = face >= skin.first_lid;
        if (sides == Sides::solid_behind || sides == Sides::solid_in_front)
          {
            triangles.push_back(corners);
            area += size;
            const Vector3d outward =
              (sides == Sides::solid_behind ? 1 : -1) * vector;
            opening += outward;
            volume += outward.dot(corners[0] - skin.bounds.center()) / 3;
            if (is_lid)
              lid_areas[face - skin.first_lid] += size;
            return;
          }
        is_whole_skin = false;
        if (!is_lid)
          (sides == Sides::gas ? sheets : buried).add(center_of(corners), size);
      };

    // A face without a plane may hide a contact, so regions end there too.
    std::vector<bool> is_special(skin.faces.size());
    for (Index face = 0; face < skin.faces.size(); ++face)
      {
        const Shells::Patch &patch = shells.patches[shells.patch_of[face]];
        is_special[face]           = face >= skin.first_lid ||
                           contacts.cuts.contains(face) || !patch.is_oriented ||
                           !normal_of(skin.corners(face));
      }

    const Survey             survey(skin, shells, interior, tree);
    const std::vector<Sides> sides = survey.of_regions(is_special);
    triangles.reserve(skin.faces.size());
    for (Index face = 0; face < skin.faces.size(); ++face)
      {
        const Corners3 corners = skin.corners(face);
        if (!is_special[face])
          {
            add(face, corners, sides[face]);
            continue;
          }
        is_whole_skin = false;
        if (!normal_of(corners))
          continue;

        const auto cuts   = contacts.cuts.find(face);
        const auto pieces = pieces_of(
          corners,
          cuts == contacts.cuts.end() ? std::vector<Segment>() : cuts->second,
          skin.tolerance);
        std::vector<Sides> found;
        found.reserve(pieces.size());
        for (const std::vector<Corners3> &fan : pieces)
          found.push_back(survey.at(
            face, center_of(std::ranges::max(fan, {}, [](const Corners3 &part) {
              return area_vector(part).squaredNorm();
            }))));

        if (!found.empty() &&
            std::ranges::count(found, found[0]) == std::ssize(found))
          add(face, corners, found[0]);
        else
          for (std::size_t i = 0; i < pieces.size(); ++i)
            for (const Corners3 &part : pieces[i])
              add(face, part, found[i]);
      }
  }
} // namespace pentaflow::inline body
