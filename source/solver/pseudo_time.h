#pragma once

#include <algorithm>

namespace pentaflow
{
  /// Steers the local CFL number of a continuation in pseudo-time by the size
  /// of its steps.
  class PseudoTime
  {
  public:
    /// If not @p active, it has faded from the start.
    explicit PseudoTime(const bool active)
      : is_active(active)
    {
    }

    /// Zero without pseudo-time.
    double
    inverse_cfl() const
    {
      return is_active ? 1 / number : 0;
    }

    /// After a step whose largest relative change of p or T was @p change.
    void
    advance(const double change)
    {
      const double most = change < 0.05 ? 10 : 3;
      number            = std::clamp(
        number * std::clamp(0.5 / change, 0.3, most), lowest, highest);
    }

    /// After a step that could not be taken. Returns false if there is no
    /// shorter one.
    bool
    retreat()
    {
      number = std::min(number, 1e4) / 10;
      return is_active && number >= lowest;
    }

    /// Whether steps are so long that a small one means a small error.
    bool
    has_faded() const
    {
      return inverse_cfl() <= 1e-5;
    }

    /// Whether steps still lengthen, and so updates may still grow.
    bool
    is_growing() const
    {
      return is_active && number < highest;
    }

  private:
    static constexpr double lowest = 1e-2;

    /// Finite, since inviscid gas at rest leaves the steady Jacobian singular.
    static constexpr double highest = 1e10;

    bool   is_active;
    double number = 3;
  };
} // namespace pentaflow
