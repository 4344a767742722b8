// A uniform stream through the unit cube, heated evenly, on pentatopes.
// Exactly, the density is 2, the temperature 1 + t and the pressure twice that.

#include <pentaflow/base/error.h>

#include <cmath>

#include "comparison.h"

namespace
{
  using namespace pentaflow;

  struct HeatedStream : Case
  {
    explicit HeatedStream(const CaseInput & /*input*/)
    {
    }

    std::string
    settings() const override
    {
      const std::string state = R"(
        set Pressure    = 2*(1 + t)
        set Velocity    = 0.3; -0.2; 0.1
        set Temperature = 1 + t
      end
      )";
      std::string       sides;
      for (const char *side : {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"})
        sides +=
          concatenate("subsection ", side, "\nset Type = prescribed", state);
      return R"(
        subsection Gas
          set Gas constant = 1
        end
        subsection Mesh
          set Lower corner = 0, 0, 0
          set Upper corner = 1, 1, 1
          set Subdivisions = 4, 2, 3
        end
        subsection Time
          set Method   = SST
          set End time = 0.5
          set Slabs    = 2
        end
        subsection Source
          set Energy = 5
        end
        subsection Solver
          set Tolerance = 1e-10
        end
        subsection Initial condition)" +
             state + "subsection Boundary conditions\n" + sides + "end\n";
    }

    Figures
    figures(const FinalState &state) const override
    {
      Ratios ratios;
      ratios.print("time", state.time(), 0.5);

      const std::array<Point, 2> points = {
        {{{0.3, 0.9, 0.55}}, {{0.3, 1.1, 0}}}};
      const auto   samples = state.sample(points);
      const Sample inside  = samples[0].value_or(Sample());
      ratios.print("pressure", inside.pressure, 3);
      ratios.print("Mach number", inside.mach, std::sqrt(0.14 / (1.4 * 1.5)));
      ratios.print("outside is empty", samples[1] ? 0 : 1, 1);

      const auto moment = [](const Point &p, const Sample &gas) {
        return gas.density * (std::pow(p[0], 4) + p[0] * p[1] * p[2] * p[2]);
      };
      ratios.print("moment of degree 4",
                   state.integrate(moment),
                   2 * (1.0 / 5 + 1.0 / 12));

      // At both ends, on faces of the mesh, and between them.
      for (const double x : {0.0, 0.25, 0.6, 1.0})
        ratios.print(
          concatenate("mass flow at x = ", x), state.mass_flow(0, x), 0.6);
      const auto half = [](const Point &point) { return point[0] < 0.5; };
      ratios.print(
        "mass flow through half", state.mass_flow(1, 0.3, half), -0.2);
      ratios.print("mass flow out", state.flow("zmax").mass, 0.2);
      ratios.print("nodes of a side",
                   static_cast<double>(state.surface("zmax").size()),
                   15);
      return {};
    }
  };
} // namespace

int
main()
{
  return run_comparison<HeatedStream>(3);
}
