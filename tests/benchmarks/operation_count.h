#pragma once

namespace pentaflow
{
  /**
   * The useful floating-point operations in the residual and Jacobian of one
   * viscous pentatope, with the default scheme. An operation counts once
   * however often the code repeats it, and not at all if it adds a zero,
   * multiplies by zero or one, or has no bearing on the result.
   */
  double
  useful_operations_per_pentatope();
} // namespace pentaflow
