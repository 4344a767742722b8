#pragma once

#include <cassert>

namespace pentaflow::inline physics
{
  /**
   * The unknowns at a node, Y = (p, u, T), and their equations: mass, momentum
   * and energy. Equation k belongs to unknown k. A turbulent flow has the
   * variable of its model as one more.
   *
   * Whatever needs their number or their places asks here. Vectors of a whole
   * mesh hold size() values for one node after another.
   */
  class Variables
  {
  public:
    constexpr explicit Variables(const unsigned int space_dimension,
                                 const bool         with_eddy = false)
      : dimension(space_dimension)
      , is_turbulent(with_eddy)
    {
      assert(dimension >= 1 && dimension <= 3);
    }

    static constexpr unsigned int pressure = 0;

    static constexpr unsigned int
    velocity(const unsigned int axis)
    {
      return 1 + axis;
    }

    constexpr unsigned int
    temperature() const
    {
      return velocity(dimension);
    }

    /// Those of the gas itself come first.
    constexpr unsigned int
    n_of_gas() const
    {
      return temperature() + 1;
    }

    /// The turbulence model's variable, if there is one.
    constexpr unsigned int
    eddy() const
    {
      return n_of_gas();
    }

    constexpr unsigned int
    size() const
    {
      return n_of_gas() + (is_turbulent ? 1 : 0);
    }

    static constexpr unsigned int mass = pressure;

    constexpr unsigned int
    energy() const
    {
      return temperature();
    }

    constexpr bool
    is_velocity(const unsigned int k) const
    {
      return k >= velocity(0) && k < velocity(dimension);
    }

    /// Whether a gas needs unknown @p k to be above zero.
    constexpr bool
    is_positive(const unsigned int k) const
    {
      return k == pressure || k == temperature();
    }

    /// The components of the velocity share theirs.
    constexpr const char *
    name(const unsigned int k) const
    {
      assert(k < size());
      if (is_velocity(k))
        return "velocity";
      if (k == eddy())
        return "eddy viscosity";
      return k == pressure ? "pressure" : "temperature";
    }

    /// Of space.
    unsigned int dimension;
    bool         is_turbulent;
  };

  /// Of the gas itself.
  constexpr unsigned int
  n_variables(const unsigned int dimension)
  {
    return Variables(dimension).size();
  }
} // namespace pentaflow::inline physics
