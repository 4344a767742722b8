#pragma once

#include <pentaflow/base/field.h>

namespace pentaflow::inline boundary
{
  /// What the user has said of the gas at a boundary, whatever the condition
  /// makes of it.
  struct GivenValues
  {
    std::optional<Field>       pressure    = {};
    std::optional<VectorField> velocity    = {};
    std::optional<Field>       temperature = {};
    /// Into the gas.
    std::optional<Field> heat_flux = {};
  };
} // namespace pentaflow::inline boundary
