#pragma once

#include <pentaflow/cases/case.h>

#include <array>

namespace pentaflow::inline cases
{
  /**
   * A smooth flow of plane waves, and the sources that make it a solution. They
   * come from differences of the textbook's fluxes, and share no code with the
   * weak form, which they are to test.
   */
  class ManufacturedFlow
  {
  public:
    /// The places in a Vector; a velocity's or momentum's takes three.
    static constexpr unsigned int pressure = 0, velocity = 1, temperature = 4;
    static constexpr unsigned int mass = 0, momentum = 1, energy = 4;
    using Vector = std::array<double, 5>;

    /// An axisymmetric one has y^2/2 in the place of y, and v times y, so that
    /// it is smooth on the axis.
    ManufacturedFlow(unsigned int n_dimensions,
                     bool         is_steady,
                     bool         is_axisymmetric);

    Vector
    values(const Point &point) const;

    /// Of the @p equations.
    Vector
    sources(const Point &point, const Equations &equations) const;

  private:
    struct State;

    State
    state(const Point &point) const;

    /// The flux along an axis of space; along time, the conserved quantities.
    Vector
    flux(const Point     &point,
         unsigned int     axis,
         const Equations &equations) const;

    struct Wave
    {
      double mean;
      double amplitude;
      Point  wave_vector;
      double phase;
    };

    unsigned int        dimension;
    bool                is_round;
    std::array<Wave, 5> waves;
  };
} // namespace pentaflow::inline cases
