#include <pentaflow/cases/case.h>

#include <cmath>

#include "exact.h"

namespace pentaflow::inline cases
{
  namespace
  {
    constexpr const char *shock_settings = R"(
      subsection Gas
        set Gas constant        = 1
        set Prandtl number      = 0.75
        set Viscosity law       = constant
        set Reference viscosity = 0.1
      end
      subsection Initial condition
        set Pressure    = exact_p
        set Velocity    = exact_u
        set Temperature = exact_T
      end
    )";

    /**
     * Becker's exact profile of a shock, for constant viscosity and Pr = 3/4.
     * It starts at x = 0 and runs to the left, into gas at rest with p = T = 1.
     */
    class ViscousShock : public PlainCase
    {
    public:
      explicit ViscousShock(const CaseInput &input)
      {
        const auto number = input.section.declare(
          "Mach number", "2", Pattern::real, "Of the shock.");
        mach = number.real();
        if (mach <= 1)
          number.refuse("It must be above 1.");
      }

      std::string
      settings() const override
      {
        return shock_settings;
      }

      void
      define(Symbols &symbols, const Equations &equations) const override
      {
        const std::vector<std::string> names = {
          "exact_p", "exact_u", "exact_T"};
        for (std::size_t k = 0; k < names.size(); ++k)
          symbols.define(
            names[k], Field([this, k, gas = equations.gas](const Point &point) {
              return exact(gas, point)[k];
            }));
      }

      Figures
      figures(const FinalState &state) const override
      {
        const double error =
          state.integrate([&](const Point &point, const Sample &gas) {
            return std::pow(gas.velocity[0] - exact(state.gas(), point)[1], 2);
          });
        return {{"velocity error", std::sqrt(error)}};
      }

    private:
      std::array<double, 3>
      exact(const Gas &gas, const Point &point) const
      {
        // Seen from the shock, the gas slows from v0 to v1 at a constant total
        // enthalpy.
        const double v0 = mach * gas.sound_speed(1.0, 1.0);
        const double v1 =
          v0 * (gas.gamma - 1 + 2 / (mach * mach)) / (gas.gamma + 1);
        const double mass_flux = gas.density(1.0, 1.0) * v0;
        const double thickness = 8 * gas.gamma * gas.reference_viscosity /
                                 (3 * (gas.gamma + 1) * mass_flux);

        // The place at which the speed is v falls as v rises: bisect.
        const double half = (v0 - v1) / 2;
        double       v    = v1 + half;
        for (int halvings = 1; halvings <= 50; ++halvings)
          {
            const double place = thickness *
                                 (v0 * std::log((v0 - v) / half) -
                                  v1 * std::log((v - v1) / half)) /
                                 (v0 - v1);
            v += std::copysign(std::ldexp(half, -halvings),
                               place - point[0] - v0 * point[time_axis]);
          }
        const double T = 1 + (v0 * v0 - v * v) / (2 * gas.cp());
        return {{mass_flux / v * gas.R * T, v - v0, T}};
      }

      double mach = 0;
    };

    const RegisterCase<ViscousShock> viscous_shock_registration("viscous shock",
                                                                {1, 1, 1});
  } // namespace
} // namespace pentaflow::inline cases
