#include "settings_queries.h"

#include <pentaflow/base/error.h>

#include <cmath>

namespace pentaflow::inline mesh
{
  unsigned int
  mesh_dimension(const MeshSettings &settings)
  {
    return settings.dimension + (settings.space_time ? 1 : 0);
  }

  bool
  is_box(const MeshSettings &settings)
  {
    return settings.files.empty() && !settings.subdivisions.empty() &&
           !settings.space_time &&
           (!settings.adapted ||
            settings.adapted->kind == AdaptedMesh::Kind::cubes);
  }

  bool
  has_equal_cubes(const MeshSettings &settings)
  {
    return settings.refinements.is_constant() && !settings.adapted;
  }

  WallNames
  names_with_conditions(const MeshSettings &settings)
  {
    WallNames names(settings.parts.kept.begin(), settings.parts.kept.end());
    for (const BoundaryPart &part : settings.parts.all)
      names.insert(part.parents.begin(), part.parents.end());
    for (const auto &[first, second] : settings.periodic_pairs)
      names.insert({first, second});
    return names;
  }

  Point
  scaled(const MeshSettings &settings, Point point)
  {
    if (!settings.scale.empty())
      for (unsigned int axis = 0; axis < mesh_dimension(settings); ++axis)
        point[axis] *= settings.scale[settings.scale.size() == 1 ? 0 : axis];
    return point;
  }

  unsigned int
  refinements_at(const MeshSettings &settings, const Point &point)
  {
    constexpr double most = 24;

    Point argument      = point;
    argument[time_axis] = settings.start_time;
    const double value  = std::round(settings.refinements(argument));
    if (!(value >= 0 && value <= most))
      throw input_error("Mesh/Refinements is ",
                        value,
                        settings.refinements.is_constant() ?
                          "" :
                          " at " + to_string(point, settings.dimension),
                        ". It must be from 0 to ",
                        most,
                        ".");
    return static_cast<unsigned int>(value);
  }

  Point
  point_in_box(const MeshSettings &settings, const Point &fractions)
  {
    Point point = {};
    for (unsigned int axis = 0; axis < mesh_dimension(settings); ++axis)
      point[axis] = std::lerp(settings.lower_corner[axis],
                              settings.upper_corner[axis],
                              fractions[axis]);
    return point;
  }
} // namespace pentaflow::inline mesh
