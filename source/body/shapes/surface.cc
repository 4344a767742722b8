#include <pentaflow/base/error.h>
#include <pentaflow/body/surface.h>

#include <algorithm>
#include <optional>

#include "outline.h"

namespace pentaflow::inline body
{
  namespace
  {
    /// The part of the surface's area that may be guessed, or left out.
    constexpr double most_doubt = 0.01;

    /// The same for one hole.
    constexpr double largest_hole = 0.002;

    /// Flaws of a smaller part of its area are round-off.
    constexpr double least_flaw = 1e-5;

    constexpr const char *remedy = ". Export one watertight solid.";

    /// The openings that have got lids, by area.
    struct Holes
    {
      /// The @p edges are those of add_lids().
      Holes(const Skin              &skin,
            const std::vector<Edge> &edges,
            const Outline           &outline)
      {
        std::map<Edge, double> areas;
        for (std::size_t lid = 0; lid < edges.size(); ++lid)
          areas[edges[lid]] += outline.lid_areas[lid];
        for (const auto &[edge, area] : areas)
          {
            const auto [a, b] = ends_of(edge);
            if (all.count == 0 || area > all.largest)
              largest = concatenate("the edge from ",
                                    to_text(skin.vertices[a]),
                                    " to ",
                                    to_text(skin.vertices[b]));
            all.add(skin.vertices[a], area);
          }
      }

      Flaws       all;
      std::string largest;
    };

    std::string
    counted(const std::size_t count, const char *const noun)
    {
      return concatenate(count, " ", noun, count == 1 ? "" : "s");
    }

    void
    refuse_doubt(const Holes &holes, const Outline &outline)
    {
      const double allowed = most_doubt * outline.area;
      if (holes.all.total > allowed ||
          holes.all.largest > largest_hole * outline.area)
        throw input_error("The surface is open: ",
                          holes.largest,
                          " lies on a hole that leaves the inside in doubt",
                          remedy);
      if (outline.sheets.total > allowed)
        throw input_error("The surface is open, or has no thickness: there is "
                          "no solid on either side of it at ",
                          to_text(outline.sheets.place),
                          remedy);
      if (outline.triangles.empty() || !(outline.volume > 0))
        throw input_error("The surface encloses nothing", remedy);
    }
  } // namespace

  class Surface::Implementation
  {
  public:
    explicit Implementation(const std::span<const Triangle> given)
      : n_given(given.size())
    {
      Skin skin(given);
      if (skin.faces.empty())
        throw input_error("The surface encloses nothing", remedy);
      Shells                  shells(skin);
      const std::vector<Edge> hole_edges = add_lids(skin, shells);
      if (!hole_edges.empty())
        shells = Shells(skin);

      for (Index face = 0; face < skin.faces.size(); ++face)
        triangles.push_back(skin.corners(face));
      tree      = tree_of(triangles);
      triangles = std::vector<Corners3>();

      Outline     outline = find_outline(skin, shells);
      const Holes holes(skin, hole_edges, outline);
      refuse_doubt(holes, outline);

      note_mends(skin, shells, holes, outline);
      if (!is_searched && shells.n_shells > 1)
        notes.emplace_back(
          "It has too many long, thin triangles to be searched for parts that "
          "overlap. "
          "If it has such parts, unite them before you export it.");
      note(interior->doubtful_cavities,
           "One solid lies wholly inside another, and counts as a cavity",
           "If it is none, remove it.");

      bounds    = skin.bounds;
      volume    = outline.volume;
      triangles = std::move(outline.triangles);
      if (!outline.is_whole_skin)
        tree = tree_of(triangles);
    }

    double
    distance(const Vector3d &point, const double reach) const
    {
      const Corners3 &first = triangles[tree.nearest(point, 1)[0]];
      if (const double bound = box_of(first).exteriorDistance(point);
          bound > reach)
        return bound;

      double best = distance_to_triangle(point, first);

      // Returns the distance of the farthest box.
      const auto try_all = [&](const std::vector<Index> &candidates) {
        double farthest = 0;
        for (const Index other : candidates)
          {
            const double bound =
              box_of(triangles[other]).exteriorDistance(point);
            farthest = std::max(farthest, bound);
            if (bound < best)
              best =
                std::min(best, distance_to_triangle(point, triangles[other]));
          }
        return farthest;
      };

      // From afar, a cube around the point would hold much of the surface.
      if (best > 8 * box_of(first).diagonal().norm())
        for (unsigned int count = 128; count < triangles.size() / 16;
             count *= 4)
          if (const double farthest = try_all(tree.nearest(point, count));
              farthest >= best)
            return best;

      std::vector<Index> near;
      tree.find(widened(Box(point), best), near);
      try_all(near);
      return best;
    }

    /// The @p point is at least this @p distance from the outline.
    bool
    contains(const Vector3d &point, const double distance) const
    {
      // It may lie in the hairline between two solids that touch.
      const Vector3d askew(0.4472, 0.5477, 0.7071);
      return interior->contains(point) ||
             (seam > 0 &&
              interior->contains(point + std::min(seam, distance / 2) * askew));
    }

    std::size_t              n_given;
    Box                      bounds;
    double                   volume = 0;
    std::vector<std::string> notes;

  private:
    /// Where two solids are about a tolerance apart, one may find that they
    /// touch and the other not. The outline is then open, and another tolerance
    /// is tried.
    Outline
    find_outline(Skin &skin, const Shells &shells)
    {
      std::optional<Outline> best;
      const double           finest = skin.tolerance;
      for (const double factor : {1, 4, 16})
        {
          skin.tolerance = factor * finest;
          const Contacts contacts(skin, shells, tree);
          Interior       solid(skin, shells, contacts);
          Outline        outline(skin, shells, contacts, solid, tree);
          if (!best || outline.opening.norm() < best->opening.norm() / 2)
            {
              is_searched = contacts.is_complete;
              seam        = outline.buried.count > 0 ? 10 * skin.tolerance : 0;
              interior    = std::move(solid);
              best        = std::move(outline);
            }
          if (!contacts.is_complete ||
              best->opening.norm() <= least_flaw * best->area)
            break;
        }
      return std::move(*best);
    }

    void
    note(const Flaws &flaws, const std::string &what, const std::string &advice)
    {
      if (flaws.count > 0)
        notes.push_back(what + ", as at " + to_text(flaws.place) + ". " +
                        advice);
    }

    void
    note_mends(const Skin    &skin,
               const Shells  &shells,
               const Holes   &holes,
               const Outline &outline)
    {
      const std::string harmless = "That does not change the solid.";
      const std::string check = "If that is not what you meant, mend the file. "
                                "--check prints the volume.";
      note(skin.repeats,
           "It repeats " + counted(skin.repeats.count, "triangle"),
           harmless);
      note(shells.flips,
           "It has " + counted(shells.flips.count, "flipped triangle"),
           harmless);
      if (const Shells::Patch &largest = *std::ranges::max_element(
            shells.patches,
            {},
            [](const Shells::Patch &patch) {
              return patch.rim.empty() ? std::abs(patch.volume) : 0;
            });
          shells.flips.count == 0 && largest.rim.empty() && largest.volume < 0)
        notes.push_back("Its triangles are flipped, and face inward. The body "
                        "is what they enclose.");
      note(skin.gaps,
           concatenate("Gaps of up to ", skin.gaps.largest, " are closed"),
           check);
      note(holes.all,
           concatenate("Lids close ",
                       counted(holes.all.count, "hole"),
                       ", with an area of ",
                       holes.all.total,
                       " in all"),
           check);
      if (outline.buried.total > least_flaw * outline.area)
        note(outline.buried, "Parts that touch or overlap are united", check);
      if (outline.sheets.total > least_flaw * outline.area)
        note(outline.sheets, "Sheets without a thickness are left out", check);
    }

    /// The outline.
    std::vector<Corners3> triangles;
    BoxTree               tree;

    std::optional<Interior> interior;
    double                  seam        = 0;
    bool                    is_searched = true;
  };

  Surface::Surface(const std::span<const Triangle> triangles)
    : implementation(std::make_unique<Implementation>(triangles))
  {
  }

  Surface::~Surface() = default;

  double
  Surface::signed_distance(const Point &point, const double reach) const
  {
    const Vector3d x(point[0], point[1], point[2]);
    const double   distance = implementation->distance(x, reach);
    return implementation->contains(x, distance) ? -distance : distance;
  }

  double
  Surface::distance_to_box(const Point &point) const
  {
    return implementation->bounds.exteriorDistance(
      Vector3d(point[0], point[1], point[2]));
  }

  double
  Surface::volume() const
  {
    return implementation->volume;
  }

  std::string
  Surface::description() const
  {
    return concatenate(counted(implementation->n_given, "triangle"),
                       ", from ",
                       to_text(implementation->bounds.min()),
                       " to ",
                       to_text(implementation->bounds.max()),
                       ", volume ",
                       volume());
  }

  const std::vector<std::string> &
  Surface::notes() const
  {
    return implementation->notes;
  }
} // namespace pentaflow::inline body
