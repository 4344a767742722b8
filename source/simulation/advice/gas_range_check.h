#pragma once

#include <pentaflow/boundary/condition.h>
#include <pentaflow/physics/gas_law.h>
#include <pentaflow/physics/real_counterpart.h>
#include <pentaflow/slab/slice.h>

#include <set>

namespace pentaflow::inline simulation
{
  /// Tells of the states that the gas's law does not describe well, once for
  /// each kind.
  class GasRangeCheck
  {
  public:
    /// The @p medium must last.
    GasRangeCheck(const Gas &medium, Notes listener);

    /// Collective.
    void
    inspect(const Snapshot &state, bool is_steady, const Communicator &comm);

  private:
    const Gas &gas;
    Notes      notes;

    /// Until it has been told of.
    std::optional<RealCounterpart> real;

    /// Those that are still to be told of.
    std::set<Regime> regimes;
  };

  /// Refuses a boundary whose constant pressure and temperature are no gas's.
  void
  refuse_liquid_boundaries(const Gas                            &gas,
                           const std::vector<std::string>       &names,
                           const std::vector<const Condition *> &conditions);
} // namespace pentaflow::inline simulation
