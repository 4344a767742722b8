#include <pentaflow/cases/case.h>
#include <pentaflow/mesh/grid.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace
{
  using namespace pentaflow;

  constexpr double total_pressure = 1e5, total_temperature = 300;

  /// Half the nozzle's height, which narrows smoothly between x = 0.1 and 0.8.
  double
  half_height(const double x)
  {
    const double way = std::clamp((x - 0.1) / 0.7, 0.0, 1.0);
    return 0.15 + 0.05 * std::cos(std::numbers::pi * way);
  }

  std::vector<double>
  unit_axis(const unsigned int n_cells)
  {
    std::vector<double> axis(n_cells + 1);
    for (unsigned int i = 0; i <= n_cells; ++i)
      axis[i] = 1.0 * i / n_cells;
    return axis;
  }

  /// Steady inviscid flow from a reservoir through one half of a plane nozzle.
  class Nozzle : public Case
  {
  public:
    /// Reads the subsection `Nozzle`.
    explicit Nozzle(const CaseInput &input)
    {
      const Parameter ratio =
        input.section.declare("Pressure ratio",
                              "0.9",
                              Pattern::real,
                              "The outlet's pressure over the reservoir's.");
      const Parameter cells = input.section.declare(
        "Cells", "48", Pattern::integer(8, 4000), "Along the nozzle.");

      pressure_ratio = ratio.real();
      if (pressure_ratio < 0.6 || pressure_ratio >= 1)
        ratio.refuse("Subsonic flow needs a ratio from 0.6 to below 1.");
      n_cells = cells.integer();
    }

    /// The parameter file may override any of these.
    std::string
    settings() const override
    {
      return R"(
        subsection Gas
          set Viscosity law = inviscid
        end
        subsection Time
          set Method = steady
        end
        subsection Initial condition
          set Pressure    = p_out
          set Velocity    = 50; 0
          set Temperature = T0
        end
        subsection Boundary conditions
          subsection inlet
            set Type        = reservoir
            set Pressure    = p0
            set Temperature = T0
          end
          subsection outlet
            set Type        = outlet
            set Pressure    = p_out
            set Temperature = T0
          end
          subsection walls
            set Type = slip
          end
        end
      )";
    }

    /// Names for formulas. A Field would give one that varies.
    void
    define(Symbols &symbols, const Equations & /*equations*/) const override
    {
      symbols.define("p0", total_pressure);
      symbols.define("T0", total_temperature);
      symbols.define("p_out", pressure_ratio * total_pressure);
    }

    std::function<Mesh()>
    mesh_generator(const Equations & /*equations*/) const override
    {
      return [this] {
        Mesh mesh = make_grid(
          {unit_axis(n_cells), unit_axis(n_cells / 4)},
          [](const Point &, const unsigned int axis, const bool upper_side) {
            return axis == 1 ? "walls" : upper_side ? "outlet" : "inlet";
          });
        for (Point &point : mesh.points)
          point[1] *= half_height(point[0]);
        return mesh;
      };
    }

    /// Compares the mass flow with that of an isentropic expansion.
    Figures
    figures(const FinalState &state) const override
    {
      const Gas   &gas = state.gas();
      const double temperature =
        total_temperature * std::pow(pressure_ratio, 1 - 1 / gas.gamma);
      const double speed =
        std::sqrt(2 * gas.cp() * (total_temperature - temperature));
      const double ideal =
        half_height(1) * speed *
        gas.density(pressure_ratio * total_pressure, temperature);

      const double mass_flow = state.flow("outlet").mass;
      return {{"mass flow", mass_flow},
              {"discharge coefficient", mass_flow / ideal}};
    }

  private:
    double       pressure_ratio = 0;
    unsigned int n_cells        = 0;
  };

  const RegisterCase<Nozzle> registration("nozzle",
                                          {.lowest = 2, .highest = 2});
} // namespace
