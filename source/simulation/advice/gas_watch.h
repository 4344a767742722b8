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
  class GasWatch
  {
  public:
    /// The @p medium must last.
    GasWatch(const Gas &medium, Notes listener);

    /// Collective.
    void
    look_at(const Snapshot &state, bool is_steady, const Communicator &comm);

  private:
    /// A pressure and a temperature, and where the gas has them.
    struct Spot
    {
      double p, T;
      Point  place;
    };

    /// Of all ranks' spots, that with the highest @p score, if it is positive.
    static std::optional<Spot>
    worst(std::span<const Spot>                      spots,
          const std::function<double(const Spot &)> &score,
          const Communicator                        &comm);

    /// By how much the real gas's density and speed of sound differ.
    Vector<2>
    departures(const Spot &spot) const;

    std::string
    comparison(const Spot &spot) const;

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
