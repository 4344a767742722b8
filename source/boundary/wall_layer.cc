#include "wall_layer.h"

#include <pentaflow/physics/spalart_allmaras.h>

#include <boost/math/quadrature/gauss.hpp>

#include <numbers>

namespace pentaflow::inline boundary
{
  namespace
  {
    using Number = Condition::Number;

    double
    inner_slope(const double y, const double own)
    {
      return 1 / (own + SpalartAllmaras::eddy_viscosity(
                          SpalartAllmaras::kappa * y, 1.0));
    }

    double
    inner_integral(const double y, const double own)
    {
      using Rule                = boost::math::quadrature::gauss<double, 7>;
      constexpr double sublayer = 10, buffer = 50;
      const auto over_logarithm = [own](const double from, const double to) {
        const auto integrand = [own](const double logarithm) {
          const double height = std::exp(logarithm);
          return height * inner_slope(height, own);
        };
        return to > from ?
                 Rule::integrate(integrand, std::log(from), std::log(to)) :
                 0;
      };
      return Rule::integrate(
               [own](const double height) { return inner_slope(height, own); },
               0.0,
               std::min(y, sublayer)) +
             over_logarithm(sublayer, std::min(y, buffer)) +
             over_logarithm(buffer, y);
    }

    /// Solves y U(y) = @p reynolds for the height in wall units.
    Number
    height_in_wall_units(const Number &reynolds)
    {
      // y U(y) is convex, so Newton's method cannot miss.
      double y     = std::max(std::sqrt(reynolds.value), reynolds.value / 25),
             slope = 0;
      for (unsigned int step = 0; step < 30; ++step)
        {
          const double U      = inner_integral(y, 1);
          slope               = U + y * inner_slope(y, 1);
          const double update = (reynolds.value - y * U) / slope;
          y += update;
          if (!(std::abs(update) > 1e-11 * y))
            break;
        }
      return {y, 1 / slope, reynolds};
    }

    /// The gas's velocity, less the wall's.
    struct RarefiedSlip
    {
      RarefiedSlip(const Condition::GasState &gas,
                   const Condition::WallSite &site)
        : along(gas.u)
      {
        add(along, -1.0, site.velocity);
        across = dot(along, site.normal);
        add(along, -across, site.normal);
      }

      Vector<3, Number> along;
      Number            across;
    };
  } // namespace

  Number
  inner_layer(const Number &y, const double own)
  {
    return {inner_integral(y.value, own), inner_slope(y.value, own), y};
  }

  Condition::WallExchange
  turbulent_exchange(const Condition::GasState  &gas,
                     const Condition::WallSite  &site,
                     const std::optional<double> wall_temperature)
  {
    const auto [mu, kappa]   = gas.transport();
    const double       delta = wall_law_offset(site.height);
    const RarefiedSlip slip(gas, site);
    const Number       slip_squared = dot(slip.along, slip.along);

    // The floor keeps the friction velocity smooth at rest. So deep in the
    // viscous layer it has no say in the shear.
    const Number by_speed = delta * gas.rho / mu;
    const Number reynolds = sqrt(by_speed * by_speed * slip_squared + 0.01);
    const Number y        = height_in_wall_units(reynolds);
    const Number friction = mu * (1 / delta) * y * y / reynolds;

    Condition::WallExchange exchange = {.friction_velocity = y / by_speed};
    add(exchange.force, friction, slip.along);
    if (wall_temperature)
      {
        // As in Couette's flow, the wall gets half the layer's friction heat.
        const Number capacity =
          mu * gas.heat_capacity() * (1 / site.turbulent_prandtl_number);
        exchange.heat = capacity * (1 / delta) * y /
                          inner_layer(y, kappa.value / capacity.value) *
                          (gas.T - *wall_temperature) +
                        0.5 * friction * slip_squared;
      }
    return exchange;
  }

  Condition::WallExchange
  rarefied_exchange(const Condition::GasState  &gas,
                    const Condition::WallSite  &site,
                    const std::optional<double> wall_temperature,
                    const double                accommodation)
  {
    const Number       mu = gas.transport().mu;
    const RarefiedSlip slip(gas, site);
    const Number       free_path =
      mu * sqrt(0.5 * std::numbers::pi * gas.by_rho / gas.p);
    const Number by_length = accommodation / (2 - accommodation) / free_path;

    // A penalty stands in for the viscous stress across the wall.
    Condition::WallExchange exchange;
    add(exchange.force, mu * by_length, slip.along);
    add(exchange.force, mu * (10 / site.height) * slip.across, site.normal);
    if (wall_temperature)
      // The factor is k Pr (gamma + 1)/(2 gamma). The slip does work, too.
      exchange.heat = 0.5 * mu * (gas.heat_capacity() + gas.cv()) * by_length *
                        (gas.T - *wall_temperature) +
                      dot(exchange.force, slip.along);
    return exchange;
  }
} // namespace pentaflow::inline boundary
