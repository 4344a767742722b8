// Plane Couette flow: the wall at y = 1 moves with speed U = 0.5. Exactly,
// u = U y and T = 1 + Pr u (U - u) / (2 cp).

#include "comparison.h"

namespace
{
  using namespace pentaflow;

  constexpr double speed = 0.5, viscosity = 0.01, prandtl = 0.71, cp = 3.5;

  struct Couette : Case
  {
    explicit Couette(const CaseInput & /*input*/)
    {
    }

    std::string
    settings() const override
    {
      const std::string profile = R"(
        set Velocity    = 0.5*y; 0
        set Temperature = 1 + 0.71*0.25*y*(1 - y)/7
      end
      )";
      const std::string open =
        "set Type = prescribed\nset Pressure = 1" + profile;
      const std::string wall = "set Type = wall" + profile;
      return R"(
        subsection Gas
          set Gas constant        = 1
          set Viscosity law       = constant
          set Reference viscosity = 0.01
        end
        subsection Mesh
          set Lower corner = 0, 0
          set Upper corner = 2, 1
          set Subdivisions = 32, 32
        end
        subsection Time
          set Method = steady
        end
        subsection Initial condition
          set Pressure    = 1
          set Velocity    = 0.25; 0
          set Temperature = 1
        end
        subsection Boundary conditions
          subsection xmin
          )" +
             open + "subsection xmax\n" + open + "subsection ymin\n" + wall +
             "subsection ymax\n" + wall + "end\n";
    }

    Figures
    figures(const FinalState &state) const override
    {
      const double friction = viscosity * speed * speed;
      const double heating  = prandtl * speed * speed / (8 * cp);

      const auto       rows    = state.surface("ymin");
      const SurfaceRow middle  = rows.at(rows.size() / 2);
      const double     hottest = state.maximum(
        [](const Point &, const Sample &gas) { return gas.temperature; });
      const double moment = state.integrate([](const Point &p, const Sample &) {
        return p[0] * p[1] * p[1] * p[1];
      });

      Ratios ratios;
      ratios.print("middle of the wall", middle.point[0], 1);
      ratios.print("shear", middle.shear[0], viscosity * speed, 2);
      ratios.print("heat flux", middle.heat_flux, friction / 2, 2);
      ratios.print("power", state.flow("ymax").power, -2 * friction, 1);
      ratios.print("heating", hottest - 1, heating, 2);
      // The mean density, weighted by the speed, to first order in the heating.
      ratios.print("mass flow",
                   state.mass_flow(0, 0.7),
                   speed / 2 * (1 - 2 * heating / 3),
                   3);
      ratios.print("integral of x y^3", moment, 0.5);
      return {};
    }
  };
} // namespace

int
main()
{
  return run_comparison<Couette>(2);
}
