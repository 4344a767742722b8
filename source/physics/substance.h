#pragma once

#include "named_gases.h"

namespace pentaflow::inline physics
{
  /// The usual numbers, unless the gas has a name.
  struct GasDefaults
  {
    std::string R = "287", gamma = "1.4", prandtl = "0.71";
    std::string mu = "21.7e-6", T = "373.15", S = "120";
    std::string covolume = {}, critical_p = {}, critical_T = {}, acentric = {};
  };

  /// Which gas it is, and by which equation. That decides all other defaults.
  struct Substance
  {
    enum Equation
    {
      ideal,
      noble_abel,
      peng_robinson,
      reference
    };

    /// Declares the parameters that say so.
    explicit Substance(const Section &section);

    Equation equation;
    /// Either may be null.
    const NamedGas                 *named = nullptr;
    std::shared_ptr<const GasTable> table;
    GasDefaults                     usual;
  };

  /// Whether the user has set any of these parameters.
  bool
  sets_any(const Section &section, const std::vector<std::string> &names);
} // namespace pentaflow::inline physics
