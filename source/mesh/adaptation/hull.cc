#include "hull.h"

#include <pentaflow/base/text.h>

#include <algorithm>
#include <map>
#include <set>

#include "mesh/facets.h"
#include "mesh/settings_queries.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    bool
    is_script(const std::filesystem::path &file)
    {
      const std::string name = lower_case(file.filename());
      return name.ends_with(".geo") || name.ends_with(".geo.gz");
    }
  } // namespace

  void
  Hull::add_face(const std::span<const Index> corners, const int patch)
  {
    face_points.insert(
      face_points.end(), corners.begin(), corners.begin() + dimension);
    patches.push_back(patch);
    if (corners.size() > dimension)
      add_face(std::array{corners[0], corners[2], corners[3]}, patch);
  }

  Hull
  hull_of(const Mesh &whole)
  {
    Hull                    hull = {whole.dimension, whole.points};
    std::map<Point, Index>  first_at;
    std::set<FacetVertices> listed;
    for (const BoundaryFacet &facet : whole.facets)
      {
        FacetVertices all = facet_vertices(whole, facet.cell, facet.opposite);
        const auto    corners = std::span(all).first(whole.dimension);
        for (Index &v : corners)
          v = first_at.try_emplace(whole.points[v], v).first->second;
        FacetVertices sorted = all;
        std::ranges::sort(sorted);
        if (listed.insert(sorted).second)
          hull.add_face(corners, facet.boundary);
      }
    return hull;
  }

  Hull
  true_hull(const MeshSettings &settings, const Mesh &whole)
  {
    // The fit between these faces has an error of the fourth power of their
    // size.
    const unsigned int times = whole.dimension == 2         ? 4 :
                               whole.facets.size() < 10'000 ? 2 :
                                                              1;

    Hull hull;
    if (!settings.files.empty() && is_script(settings.files[0]))
      hull = hull_of_script(settings.files[0],
                            whole.dimension,
                            times,
                            names_with_conditions(settings));
    else if (settings.files.empty() && settings.named_grid)
      hull = hull_of_grid(*settings.named_grid,
                          whole.dimension,
                          refinements_at(settings, {}) + times);
    for (Point &point : hull.points)
      point = scaled(settings, point);
    return hull.patches.empty() ? hull_of(whole) : hull;
  }
} // namespace pentaflow::inline mesh
