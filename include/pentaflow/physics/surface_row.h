#pragma once

#include <pentaflow/base/point.h>

namespace pentaflow
{
  /// What the gas does to a boundary at one node, per unit area.
  struct SurfaceRow
  {
    Point                 point     = {};
    double                pressure  = 0;
    std::array<double, 3> shear     = {};
    double                heat_flux = 0;
  };
} // namespace pentaflow
