#pragma once

#include <pentaflow/physics/formulation.h>

namespace pentaflow::inline element
{
  /// The paper's direct tau, or its preconditioned form for all Mach numbers.
  enum class Stabilization
  {
    all_speed,
    direct
  };

  /// The choices within the weak form.
  struct Scheme
  {
    Formulation   formulation     = Formulation::conservative;
    Stabilization stabilization   = Stabilization::all_speed;
    bool          shock_capturing = false;
  };
} // namespace pentaflow::inline element
