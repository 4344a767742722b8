#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/cases/case.h>

#include <cmath>
#include <numbers>

#include "exact.h"
#include "paper.h"
#include "staggered_triangles.h"

namespace pentaflow::inline cases
{
  namespace
  {
    constexpr double p0 = 1e5, T0 = 273.15, length = 4;

    constexpr const char *pulse_settings = R"(
      subsection Gas
        set Viscosity law = inviscid
      end
      subsection Initial condition
        set Pressure    = p0*(1 + S)^(2*gamma/(gamma - 1))
        set Velocity    = 2/(gamma - 1)*c0*S {no v}
        set Temperature = T0*(1 + S)^2
      end
      subsection Boundary conditions
        subsection xmin
          set Type        = prescribed
          set Pressure    = p0
          set Velocity    = 0 {no v}
          set Temperature = T0
        end
        subsection xmax
          set Type        = prescribed
          set Pressure    = p0
          set Velocity    = 0 {no v}
          set Temperature = T0
        end
      end
    )";

    constexpr const char *strip_sides = R"(
      subsection Boundary conditions
        subsection ymin
          set Type     = prescribed
          set Velocity = free; 0
        end
        subsection ymax
          set Type     = prescribed
          set Velocity = free; 0
        end
      end
    )";

    constexpr const char *box_and_slabs = R"(
      subsection Mesh
        set Lower corner = {lower corner}
        set Upper corner = {upper corner}
        set Subdivisions = {subdivisions}
      end
      subsection Time
        set End time = 1/c0
        set Slabs    = {slabs}
      end
    )";

    /// A simple wave of length 1 that would break after travelling 2.
    class SimpleWave
    {
    public:
      explicit SimpleWave(const Gas &gas)
        : gamma(gas.gamma)
        , c0(gas.sound_speed(p0, T0))
        , steepening((gamma + 1) / (gamma - 1))
      {
      }

      /// The relative excess of the speed of sound at the start.
      double
      initial_excess(const double x) const
      {
        using std::numbers::pi;
        const double alpha = 1 / (4 * pi * steepening);
        return x > 1 && x < 2 ? alpha * (1 - std::cos(2 * pi * x)) : 0;
      }

      double
      pressure(const Point &point) const
      {
        // Follow the characteristic back. This contracts until the wave breaks.
        const double travelled = c0 * point[time_axis];
        double       excess    = 0;
        for (unsigned int i = 0; i < 60; ++i)
          excess =
            initial_excess(point[0] - (1 + steepening * excess) * travelled);
        return p0 * std::pow(1 + excess, 2 * gamma / (gamma - 1));
      }

    private:
      double gamma;
      double c0;
      double steepening;
    };

    /// The wave travels its own length, on a line or on a strip one cell high.
    class PressurePulse : public PlainCase
    {
    public:
      explicit PressurePulse(const CaseInput &input)
        : is_strip(input.dimension == 2)
        , is_unstructured(
            same_name(input.root.subsection("Time").peek("Method"), "UST"))
      {
        const auto cells =
          input.section.declare("Cells per wavelength",
                                "100",
                                Pattern::integer(2, 1'000'000),
                                "The domain is four wavelengths long.");
        const auto cfl = input.section.declare(
          "CFL number",
          "2",
          Pattern::positive_real,
          "c0 dt/dx. It sets the number of slabs, or the height of the "
          "triangles of UST.");
        n_cells = cells.integer();
        n_steps = std::ceil(n_cells / cfl.real() * (1 - 1e-12));
        if (n_steps * (is_unstructured ? n_cells : 1) > 1e7)
          cfl.refuse("It asks for too many time steps. Raise it.");
      }

      std::string
      settings() const override
      {
        return fill_in(concatenate(paper_scheme,
                                   pulse_settings,
                                   is_strip ? strip_sides : "",
                                   is_unstructured ? "" : box_and_slabs),
                       {{"no v", is_strip ? "; 0" : ""},
                        {"lower corner", is_strip ? "0, 0" : "0"},
                        {"upper corner", is_strip ? "4, dx" : "4"},
                        {"subdivisions", is_strip ? "4/dx, 1" : "4/dx"},
                        {"slabs", std::to_string(std::lround(n_steps))}});
      }

      void
      define(Symbols &symbols, const Equations &equations) const override
      {
        const auto excess = [wave =
                               SimpleWave(equations.gas)](const Point &point) {
          return wave.initial_excess(point[0]);
        };
        symbols.define("S", Field(excess, false));
        symbols.define("p0", p0);
        symbols.define("T0", T0);
        symbols.define("c0", equations.gas.sound_speed(p0, T0));
        symbols.define("gamma", equations.gas.gamma);
        symbols.define("dx", 1.0 / n_cells);
      }

      std::function<Mesh()>
      mesh_generator(const Equations &equations) const override
      {
        if (!is_unstructured)
          return {};
        return [this, duration = 1 / equations.gas.sound_speed(p0, T0)] {
          if (is_strip)
            throw input_error("The pressure pulse has a UST mesh of its own in "
                              "one dimension only. Set Dimension = 1, or name "
                              "a Mesh/File.");
          return staggered_triangles(length, 4 * n_cells, duration, n_steps);
        };
      }

      Figures
      figures(const FinalState &state) const override
      {
        const SimpleWave wave(state.gas());
        const double     error =
          state.integrate([&](const Point &point, const Sample &gas) {
            return std::pow(gas.pressure - wave.pressure(point), 2);
          });
        const double signal =
          state.integrate([&](const Point &point, const Sample &) {
            return std::pow(wave.pressure(point) - p0, 2);
          });
        const double undershoot =
          state.maximum([](const Point &, const Sample &gas) {
            return 1 - gas.pressure / p0;
          });
        return {{"error", std::sqrt(error / signal)},
                {"undershoot", 100 * undershoot}};
      }

    private:
      bool         is_strip;
      bool         is_unstructured;
      unsigned int n_cells = 0;
      double       n_steps = 0;
    };

    const RegisterCase<PressurePulse>
      pressure_pulse_registration("pressure pulse", {1, 2, 2});
  } // namespace
} // namespace pentaflow::inline cases
