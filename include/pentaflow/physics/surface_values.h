#pragma once

#include <pentaflow/base/small_matrix.h>

#include <span>

namespace pentaflow::inline physics
{
  /// What a node of a boundary shows. All members are doubles.
  struct SurfaceValues
  {
    /// For each unit of area, as in a Flow.
    Vector<3> viscous_force = {};
    double    conduction    = 0;

    /// A wall's own, where the gas slides along it; else that of the gas.
    double temperature = 0;

    /// The height of the cells on a wall, in a turbulent flow.
    double y_plus = 0;
  };

  inline constexpr unsigned int surface_values_size =
    sizeof(SurfaceValues) / sizeof(double);

  /// The members of all @p values in a row, to be interpolated.
  inline std::span<double>
  as_doubles(const std::span<SurfaceValues> values)
  {
    return {reinterpret_cast<double *>(values.data()),
            values.size() * surface_values_size};
  }
} // namespace pentaflow::inline physics
