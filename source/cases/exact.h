#pragma once

#include <pentaflow/cases/case.h>

namespace pentaflow::inline cases
{
  /// A case whose exact solution is that of a perfect gas in the plane.
  class PlainCase : public Case
  {
  public:
    void
    refuse_unfit(const Equations &equations) const override
    {
      if (!equations.gas.is_perfect() || equations.gas.formulas ||
          equations.is_axisymmetric || equations.is_turbulent)
        throw input_error(
          "This Case has an exact solution for a perfect gas, laminar and in "
          "the plane. It takes no Geometry, no Turbulence/Model, and no "
          "equation of state or formula in Gas.");
    }
  };
} // namespace pentaflow::inline cases
