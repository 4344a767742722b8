#include <pentaflow/cases/case.h>

#include <cmath>
#include <numbers>

#include "exact.h"

namespace pentaflow::inline cases
{
  namespace
  {
    constexpr const char *vortex_settings = R"(
      subsection Gas
        set Gas constant  = 1
        set Viscosity law = inviscid
      end
      subsection Initial condition
        set Pressure    = exact_p
        set Velocity    = exact_u_x; exact_u_y
        set Temperature = exact_T
      end
    )";

    /// A vortex that a uniform stream carries, unchanged, through a periodic
    /// square about the origin.
    class IsentropicVortex : public PlainCase
    {
    public:
      explicit IsentropicVortex(const CaseInput &input)
      {
        const auto size = input.section.declare(
          "Period",
          "20",
          Pattern::positive_real,
          "The side of the periodic square. The vortex's radius is 1.5.");
        const auto velocity = input.section.declare(
          "Stream",
          "1, 0.5",
          Pattern::reals,
          "The velocity far from the vortex, where p = T = 1.");
        period = size.real();
        stream = velocity.point(2);
      }

      std::string
      settings() const override
      {
        return vortex_settings;
      }

      void
      define(Symbols &symbols, const Equations &equations) const override
      {
        const std::vector<std::string> names = {
          "exact_p", "exact_u_x", "exact_u_y", "exact_T"};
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
            const auto Y = exact(state.gas(), point);
            return std::pow(gas.density - state.gas().density(Y[0], Y[3]), 2);
          });
        return {{"density error", std::sqrt(error)}};
      }

    private:
      std::array<double, 4>
      exact(const Gas &gas, const Point &point) const
      {
        constexpr double radius = 1.5, strength = 5;
        const double     x =
          std::remainder(point[0] - stream[0] * point[time_axis], period) /
          radius;
        const double y =
          std::remainder(point[1] - stream[1] * point[time_axis], period) /
          radius;
        const double swirl =
          strength / (2 * std::numbers::pi) * std::exp((1 - x * x - y * y) / 2);
        const double T = 1 - swirl * swirl / (2 * gas.cp());
        return {{std::pow(T, gas.cp() / gas.R),
                 stream[0] - swirl * y,
                 stream[1] + swirl * x,
                 T}};
      }

      double period = 0;
      Point  stream = {};
    };

    const RegisterCase<IsentropicVortex>
      isentropic_vortex_registration("isentropic vortex", {2, 2, 2});
  } // namespace
} // namespace pentaflow::inline cases
