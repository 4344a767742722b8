#pragma once

#include <pentaflow/physics/gas_law.h>

#include <vector>

namespace pentaflow::inline physics
{
  /// The heat capacity cp(T) of a dilute gas, with its integrals. It is linear
  /// between temperatures 1 % apart, and constant beyond its range.
  class HeatCapacity
  {
  public:
    using Function = std::function<double(double T)>;

    /// Of a gas that is calorically perfect.
    explicit HeatCapacity(double cp);

    HeatCapacity(const Function &cp, double from, double to);

    /// Over a range in which @p cp is above the gas constant @p R: that which
    /// holds the temperature @p usual, or else the widest.
    static std::optional<HeatCapacity>
    wherever_valid(const Function &cp, double R, double usual);

    struct Values
    {
      Property cp;
      /// The integrals of cp and of cp/T.
      Property h, entropy;
    };

    Values
    at(const Property &T) const;

    double lowest  = 0;
    double highest = HUGE_VAL;

    /// Whether that range ends where a formula fails, and not just its data.
    bool has_hard_limits = false;

  private:
    /// Holds from its T to the next one's.
    struct Piece
    {
      double T, cp, slope, h, entropy;
    };

    static Values
    within(const Piece &piece, const Property &T);

    std::vector<Piece> pieces;
    double             pieces_per_log = 0;
  };
} // namespace pentaflow::inline physics
