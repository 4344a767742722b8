#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/cases/case.h>

#include <cmath>
#include <filesystem>

#include "paper.h"

namespace pentaflow::inline cases
{
  namespace
  {
    constexpr double micro = 1e-6;

    constexpr const char *valve_settings = R"(
      subsection Mesh
        set File  = {geometry}
        set Scale = 1e-6
      end
      subsection Time
        set Method = UST
      end
      subsection Initial condition
        set Pressure    = p_in + (p_out - p_in)*x/15e-6
        set Velocity    = 0; 0
        set Temperature = 393.15
      end
      subsection Boundary conditions
        subsection xmin
          set Type        = prescribed
          set Pressure    = p_in
          set Velocity    = free; 0
          set Temperature = 373.15
        end
        subsection xmax
          set Type     = prescribed
          set Pressure = p_out
          set Velocity = free; 0
        end
        subsection ymin
          set Type        = wall
          set Temperature = 393.15
        end
        subsection ymax
          set Type        = wall
          set Temperature = 383.15
        end
        subsection member
          set Type        = wall
          set Velocity    = 0; member_velocity
          set Temperature = 403.15
        end
      end
    )";

    /// The geometry in the source tree or the installation that holds this
    /// program; else empty.
    std::string
    find_geometry()
    {
      std::error_code ignored;
      const auto      prefix =
        std::filesystem::read_symlink("/proc/self/exe", ignored)
          .parent_path()
          .parent_path();
      for (const char *folder : {"meshes", "share/pentaflow/meshes"})
        if (const auto file = prefix / folder / "valve.geo";
            exists(file, ignored))
          return file;
      return "";
    }

    /// It is zero at the four instants where the motion starts or stops.
    double
    member_velocity(const Point &point)
    {
      constexpr double speed = 2.5 / 4, round_off = 1e-6;
      const double     since_middle = point[time_axis] / micro - 6;
      const bool moves = std::abs(std::abs(since_middle) - 3) < 2 - round_off;
      return moves ? std::copysign(speed, since_middle) : 0;
    }

    /// A member shuts a channel and opens it again, within one unstructured
    /// slab.
    class Valve : public Case
    {
    public:
      explicit Valve(const CaseInput &input)
      {
        const auto inlet =
          input.section.declare("Inlet pressure",
                                "1.2e5",
                                Pattern::positive_real,
                                "On the left; the formulas' p_in.");
        const auto outlet =
          input.section.declare("Outlet pressure",
                                "1e5",
                                Pattern::positive_real,
                                "On the right; the formulas' p_out.");
        inlet_pressure  = inlet.real();
        outlet_pressure = outlet.real();
      }

      std::string
      settings() const override
      {
        return paper_scheme +
               fill_in(valve_settings,
                       {{"geometry", quote_if_needed(find_geometry())}});
      }

      void
      define(Symbols &symbols, const Equations & /*equations*/) const override
      {
        symbols.define("p_in", inlet_pressure);
        symbols.define("p_out", outlet_pressure);
        symbols.define("member_velocity", Field(member_velocity));
      }

      Figures
      figures(const FinalState &state) const override
      {
        const auto mach = [](const Point &, const Sample &gas) {
          return gas.mach;
        };
        const auto speed = [](const Point &, const Sample &gas) {
          return std::hypot(gas.velocity[0], gas.velocity[1]);
        };
        return {{"mass flow", state.flow("xmax").mass},
                {"largest Mach number", state.maximum(mach)},
                {"largest speed", state.maximum(speed)}};
      }

    private:
      double inlet_pressure  = 0;
      double outlet_pressure = 0;
    };

    const RegisterCase<Valve> valve_registration("valve", {2, 2, 2});
  } // namespace
} // namespace pentaflow::inline cases
