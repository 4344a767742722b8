#pragma once

namespace pentaflow
{
  /// The total energy's equation in divergence form, or the paper's reduced
  /// one.
  enum class Formulation
  {
    conservative,
    reduced
  };
} // namespace pentaflow
