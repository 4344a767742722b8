#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/cases/case.h>
#include <pentaflow/mesh/grid.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "grading.h"
#include "paper.h"

namespace pentaflow::inline cases
{
  namespace
  {
    constexpr double upstream = 0.2, plate_length = 1.2, height = 0.8;

    /// The free stream, whose speed is 1.
    constexpr double p_inf = 7.937e-2, T_inf = 2.769e-4;

    constexpr const char *plate_settings = R"(
      subsection Gas
        set Reference viscosity    = 0.0906*2.769e-4^1.5/(2.769e-4 + 1.406e-4)
        set Reference temperature  = 2.769e-4
        set Sutherland temperature = 1.406e-4
      end
      subsection Time
        set Method = steady
      end
      subsection Initial condition
        {free stream}
      end
      subsection Boundary conditions
        subsection inflow
          set Type = prescribed
          {free stream}
        end
        subsection top
          set Type = prescribed
          {free stream}
        end
        subsection symmetry
          set Type         = prescribed
          set Velocity     = free; 0
          set Viscous flux = false
        end
        subsection plate
          set Type        = wall
          set Temperature = 7.754e-4
        end
        subsection outflow
          set Type         = prescribed
          set Viscous flux = {viscous outflow}
        end
      end
    )";

    constexpr const char *free_stream = R"(
      set Pressure    = p_inf
      set Velocity    = 1; 0
      set Temperature = T_inf
    )";

    /// The cells along x and y.
    std::array<unsigned int, 2>
    read_size(const Parameter &grid)
    {
      const std::string name = lower_case(grid.text());
      if (name == "coarse")
        return {{140, 80}};
      if (name == "medium")
        return {{280, 160}};
      if (name == "fine")
        return {{560, 320}};

      constexpr int      most = 20'000;
      std::istringstream text(name);
      int                nx = 0, ny = 0;
      char               times = 0;
      if (!(text >> nx >> times >> ny) || !text.eof() || times != 'x' ||
          std::min(nx, ny) < 2 || std::max(nx, ny) > most)
        grid.refuse(concatenate("It must be Coarse, Medium, Fine, or like "
                                "70x40, with 2 to ",
                                most,
                                " cells each way."));
      return {{static_cast<unsigned int>(nx), static_cast<unsigned int>(ny)}};
    }

    std::string
    boundary_name(const Point       &centre,
                  const unsigned int axis,
                  const bool         upper)
    {
      if (axis == 0)
        return upper ? "outflow" : "inflow";
      if (upper)
        return "top";
      return centre[0] < 0 ? "symmetry" : "plate";
    }

    /// Adds Cp, Cf and Ch at tenths of the length, as far as the outflow has
    /// little bearing on them.
    void
    add_wall_coefficients(const FinalState &state, Figures &figures)
    {
      const double dynamic_pressure = state.gas().density(p_inf, T_inf) / 2;
      const auto   rows             = state.surface("plate");
      for (unsigned int tenths = 1; tenths <= 7; ++tenths)
        {
          const double x     = tenths / 10.0;
          const auto   after = std::ranges::find_if(
            rows, [x](const SurfaceRow &row) { return row.point[0] >= x; });
          if (after == rows.begin() || after == rows.end())
            continue;

          const SurfaceRow &a = *std::prev(after), &b = *after;
          const double share = (x - a.point[0]) / (b.point[0] - a.point[0]);
          const auto   add   = [&](const char *name, double at_a, double at_b) {
            figures[concatenate(name, "(", x, ")")] =
              std::lerp(at_a, at_b, share) / dynamic_pressure;
          };
          add("Cp", a.pressure - p_inf, b.pressure - p_inf);
          add("Cf", a.shear[0], b.shear[0]);
          add("Ch", a.heat_flux, b.heat_flux);
        }
    }

    /// Adds what shows a recirculation where the boundary layer leaves.
    void
    add_outflow_figures(const FinalState &state, Figures &figures)
    {
      constexpr double   layer = 0.05;
      std::vector<Point> nodes;
      for (const SurfaceRow &row : state.surface("outflow"))
        if (row.point[1] > 0 && (row.point[1] <= layer || nodes.empty()))
          nodes.push_back(row.point);

      double smallest_u = std::numeric_limits<double>::max(), largest_sine = 0;
      for (const auto &gas : state.sample(nodes))
        if (gas)
          {
            const double u = gas->velocity[0], v = gas->velocity[1];
            smallest_u = std::min(smallest_u, u);
            if (v != 0)
              largest_sine =
                std::max(largest_sine, std::abs(v) / std::hypot(u, v));
          }
      figures["outflow smallest u"]        = smallest_u;
      figures["outflow largest |v|/speed"] = largest_sine;
    }

    /// Carter's plate: Mach 3 and Re 1000, at the stagnation temperature.
    class FlatPlate : public Case
    {
    public:
      explicit FlatPlate(const CaseInput &input)
      {
        const auto grid =
          input.section.declare("Grid",
                                "Coarse",
                                Pattern::text,
                                "The paper's Coarse (140x80), Medium or Fine, "
                                "or any size like 70x40.");
        const auto graded = input.section.declare(
          "Graded",
          "false",
          Pattern::boolean,
          "Smaller cells at the wall and the leading edge.");
        const auto viscous = input.section.declare(
          "Viscous outflow",
          "true",
          Pattern::boolean,
          "Keep the viscous terms in the outflow's boundary integral.");
        n_cells         = read_size(grid);
        is_graded       = graded.boolean();
        viscous_outflow = viscous.boolean();
      }

      std::string
      settings() const override
      {
        return paper_scheme + fill_in(plate_settings,
                                      {{"free stream", free_stream},
                                       {"viscous outflow",
                                        viscous_outflow ? "true" : "false"}});
      }

      void
      define(Symbols &symbols, const Equations & /*equations*/) const override
      {
        symbols.define("p_inf", p_inf);
        symbols.define("T_inf", T_inf);
      }

      std::function<Mesh()>
      mesh_generator(const Equations & /*equations*/) const override
      {
        return [this] {
          using From         = GridLines::From;
          const auto grading = [&](const double a, const double b) {
            return is_graded ? Grading{a, b} : Grading{};
          };
          const unsigned int n_upstream = std::max(1U, (n_cells[0] + 3) / 7);

          GridLines x(-upstream), y(0);
          x.extend(0, n_upstream, grading(0.002, 50), From::end);
          x.extend(plate_length,
                   n_cells[0] - n_upstream,
                   grading(0.005, 0.2),
                   From::start);
          y.extend(height, n_cells[1], grading(0.006, 0.3), From::start);
          return make_grid({x.positions, y.positions}, boundary_name);
        };
      }

      Figures
      figures(const FinalState &state) const override
      {
        Figures result;
        add_wall_coefficients(state, result);
        add_outflow_figures(state, result);
        return result;
      }

    private:
      std::array<unsigned int, 2> n_cells         = {};
      bool                        is_graded       = false;
      bool                        viscous_outflow = true;
    };

    const RegisterCase<FlatPlate> flat_plate_registration("flat plate",
                                                          {2, 2, 2});
  } // namespace
} // namespace pentaflow::inline cases
