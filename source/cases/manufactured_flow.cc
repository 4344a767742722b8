#include "manufactured_flow.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace pentaflow::inline cases
{
  struct ManufacturedFlow::State
  {
    Vector               values;
    std::array<Point, 5> gradients;

    double
    divergence() const
    {
      return gradients[velocity][0] + gradients[velocity + 1][1] +
             gradients[velocity + 2][2];
    }

    double
    stress(const unsigned int i, const unsigned int j, const Gas &gas) const
    {
      return gas.viscosity(values[pressure], values[temperature]) *
             (gradients[velocity + i][j] + gradients[velocity + j][i] -
              (i == j ? 2.0 / 3 * divergence() : 0));
    }
  };

  ManufacturedFlow::ManufacturedFlow(const unsigned int n_dimensions,
                                     const bool         is_steady,
                                     const bool         is_axisymmetric)
    : dimension(n_dimensions)
    , is_round(is_axisymmetric)
    , waves{{{1.0, 0.10, {{2.5, 1.5, -1.0, -2.0}}, 0.3},
             {0.5, 0.10, {{2.0, -2.0, 1.5, 1.5}}, 1.1},
             {0.3, 0.10, {{-1.5, 2.5, 1.0, 2.0}}, 0.7},
             {0.2, 0.10, {{1.0, 1.5, 2.5, -1.5}}, 2.0},
             {1.0, 0.10, {{3.0, 1.0, 2.0, 1.0}}, -0.4}}}
  {
    for (unsigned int axis = dimension; axis < 3; ++axis)
      {
        waves[velocity + axis] = {};
        for (Wave &wave : waves)
          wave.wave_vector[axis] = 0;
      }
    if (is_steady)
      for (Wave &wave : waves)
        wave.wave_vector[time_axis] = 0;
  }

  ManufacturedFlow::State
  ManufacturedFlow::state(const Point &point) const
  {
    State result{};
    Point place = point;
    if (is_round)
      place[1] *= point[1] / 2;
    for (unsigned int k = 0; k < waves.size(); ++k)
      {
        const Wave  &wave  = waves[k];
        const double angle = std::inner_product(
          place.begin(), place.end(), wave.wave_vector.begin(), wave.phase);
        const double slope = wave.amplitude * std::cos(angle);
        result.values[k]   = wave.mean + wave.amplitude * std::sin(angle);
        for (unsigned int axis = 0; axis < point.size(); ++axis)
          result.gradients[k][axis] = slope * wave.wave_vector[axis];
      }
    if (!is_round)
      return result;

    for (Point &gradient : result.gradients)
      gradient[1] *= point[1];
    // The third axis runs around the ring, whose strain is v/y.
    double &v = result.values[velocity + 1];
    for (double &slope : result.gradients[velocity + 1])
      slope *= point[1];
    result.gradients[velocity + 1][1] += v;
    result.gradients[velocity + 2][2] = v;
    v *= point[1];
    return result;
  }

  ManufacturedFlow::Vector
  ManufacturedFlow::values(const Point &point) const
  {
    return state(point).values;
  }

  ManufacturedFlow::Vector
  ManufacturedFlow::flux(const Point       &point,
                         const unsigned int axis,
                         const Equations   &equations) const
  {
    const Gas &gas = equations.gas;
    const bool total_energy =
      equations.formulation == Formulation::conservative;
    const State   s   = state(point);
    const double  p   = s.values[pressure];
    const double  T   = s.values[temperature];
    const double *u   = &s.values[velocity];
    const double  rho = gas.density(p, T);

    Vector result = {
      {rho, rho * u[0], rho * u[1], rho * u[2], rho * gas.enthalpy(p, T) - p}};
    if (total_energy)
      result[energy] += rho * (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
    if (axis == time_axis)
      return result;

    for (double &carried : result)
      carried *= u[axis];
    for (unsigned int i = 0; i < dimension; ++i)
      {
        const double force = (i == axis ? p : 0) - s.stress(i, axis, gas);
        result[momentum + i] += force;
        if (total_energy)
          result[energy] += force * u[i];
      }
    result[energy] -= gas.conductivity(p, T) * s.gradients[temperature][axis];
    return result;
  }

  ManufacturedFlow::Vector
  ManufacturedFlow::sources(const Point     &point,
                            const Equations &equations) const
  {
    // Central differences of order 4, which are good to 1e-11 with this step.
    constexpr double                                   step    = 1e-3;
    constexpr std::array<std::pair<double, double>, 4> stencil = {
      {{-2, 1.0 / 12}, {-1, -8.0 / 12}, {1, 8.0 / 12}, {2, -1.0 / 12}}};

    Vector result = {};
    for (unsigned int axis = 0; axis < point.size(); ++axis)
      if (axis < dimension || axis == time_axis)
        for (const auto &[offset, weight] : stencil)
          {
            Point shifted = point;
            shifted[axis] += offset * step;
            const Vector f = flux(shifted, axis, equations);
            for (unsigned int k = 0; k < f.size(); ++k)
              result[k] += weight / step * f[k];
          }

    if (is_round)
      {
        Point off_axis     = point;
        off_axis[1]        = std::max(point[1], 1e-7);
        const State s      = state(off_axis);
        Vector      radial = flux(off_axis, 1, equations);
        radial[momentum + 1] -=
          s.values[pressure] - s.stress(2, 2, equations.gas);
        for (unsigned int k = 0; k < radial.size(); ++k)
          result[k] += radial[k] / off_axis[1];
      }

    if (equations.formulation == Formulation::reduced)
      {
        const State s = state(point);
        result[energy] += s.values[pressure] * s.divergence();
        for (unsigned int i = 0; i < 3; ++i)
          for (unsigned int j = 0; j < 3; ++j)
            result[energy] -=
              s.stress(i, j, equations.gas) * s.gradients[velocity + i][j];
      }
    return result;
  }
} // namespace pentaflow::inline cases
