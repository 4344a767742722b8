#pragma once

#include <pentaflow/mesh/mesh_settings.h>

#include "wall_names.h"

namespace pentaflow::inline mesh
{
  /// The number of coordinates of the mesh.
  unsigned int
  mesh_dimension(const MeshSettings &settings);

  /// Whether the mesh is a box in space, made of cubes.
  bool
  is_box(const MeshSettings &settings);

  /// Whether all its cubes have one size.
  bool
  has_equal_cubes(const MeshSettings &settings);

  /// The names that the user gives a condition, whole or in parts.
  WallNames
  names_with_conditions(const MeshSettings &settings);

  Point
  scaled(const MeshSettings &settings, Point point);

  /// How often Mesh/Refinements asks to halve the cell at @p point.
  unsigned int
  refinements_at(const MeshSettings &settings, const Point &point);

  /// The point at the given @p fractions of the box's edges, before scaling.
  Point
  point_in_box(const MeshSettings &settings, const Point &fractions);
} // namespace pentaflow::inline mesh
