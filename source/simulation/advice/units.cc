#include <pentaflow/base/error.h>

#include "flow_estimate.h"

namespace pentaflow::inline simulation
{
  void
  note_foreign_units(const FlowEstimate &flow, const Notes &notes)
  {
    if (!flow.has_state())
      return;
    const Range &p = flow.pressures, &T = flow.temperatures;

    // The gas constants of all real gases lie in this range, in SI units.
    const double gas_constant =
      p.least / (flow.gas.density(p.least, T.most) * T.most);
    if (!(gas_constant > 50 && gas_constant < 5000) || T.most < 1)
      return;

    // Supersonic wind tunnels, and high flight, are cold and thin.
    const double mach =
      flow.given_speed / flow.gas.sound_speed(p.most, T.least);
    if (T.least <= 100 && !(mach > 2 && p.least < 2e4))
      notes(concatenate("A temperature of ",
                        T.least,
                        " is given, and temperatures are absolute. If that is "
                        "in degrees Celsius, write ",
                        T.least + 273.15,
                        "."));

    const bool is_rarefied =
      std::ranges::any_of(flow.conditions, [](const Condition *condition) {
        return condition->traits().slides && !condition->traits().has_wall_law;
      });
    if ((p.most < 2000 || (p.least <= 10 && p.most < 5e4)) && mach < 1.2 &&
        !is_rarefied)
      notes(concatenate(
        "A pressure of ",
        p.least,
        " is given, and pressures are absolute, in pascals for this gas. If "
        "that is a gauge pressure, add the ambient one, such as 101325. If it "
        "is in bar, multiply it by 1e5."));
  }
} // namespace pentaflow::inline simulation
