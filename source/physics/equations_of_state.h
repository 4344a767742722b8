#pragma once

#include <pentaflow/base/registry.h>
#include <pentaflow/physics/gas.h>

namespace pentaflow::inline physics
{
  /// Reads its own parameters, in the @p section `Gas`, into a @p gas.
  using EquationOfState = void (*)(const Section &section, Gas &gas);

  /// What `Gas/Equation of state` may be.
  Registry<EquationOfState> &
  equations_of_state();

  /// Define one object of this type in the file of each.
  using RegisterEquationOfState = Register<EquationOfState, equations_of_state>;
} // namespace pentaflow::inline physics
