#include "hull.h"

#include <pentaflow/base/text.h>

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
    Hull hull = {whole.dimension, whole.points};
    for (const BoundaryFacet &facet : whole.facets)
      hull.add_face(std::span<const Index>(
                      facet_vertices(whole, facet.cell, facet.opposite))
                      .first(whole.dimension),
                    facet.boundary);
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
      hull = hull_of_script(settings.files[0], whole.dimension, times);
    else if (settings.files.empty() && settings.named_grid)
      hull = hull_of_grid(*settings.named_grid,
                          whole.dimension,
                          refinements_at(settings, {}) + times);
    for (Point &point : hull.points)
      point = scaled(settings, point);
    return hull.patches.empty() ? hull_of(whole) : hull;
  }
} // namespace pentaflow::inline mesh
