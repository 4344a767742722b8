#include <pentaflow/base/error.h>
#include <pentaflow/cases/case.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "paper.h"
#include "ring_pack_geometry.h"

namespace pentaflow::inline cases
{
  namespace
  {
    using Ring = RingPackGeometry::Ring;

    constexpr const char *paper_openings = R"(
      subsection Boundary conditions
        subsection chamber
          set Type     = prescribed
          set Velocity = 0; 0; free
        end
        subsection crankcase
          set Type     = prescribed
          set Velocity = 0; 0; free
        end
      end
    )";

    constexpr const char *reservoir_openings = R"(
      subsection Boundary conditions
        subsection chamber
          set Type = reservoir
        end
        subsection crankcase
          set Type = outlet
        end
      end
    )";

    constexpr const char *ring_pack_settings = R"(
      subsection Time
        set End time = ramp_time
        set Slabs    = 10
      end
      subsection Initial condition
        set Pressure    = p_out
        set Velocity    = 0; 0; 0
        set Temperature = T_wall
      end
      subsection Boundary conditions
        subsection chamber
          set Pressure    = p_out + (p_in - p_out)*ramp
          set Temperature = T_in
        end
        subsection crankcase
          set Pressure    = p_out
          set Temperature = T_wall
        end
        subsection liner
          set Type        = wall
          set Temperature = T_wall
        end
        subsection piston
          set Type        = wall
          set Temperature = T_wall
        end
      end
    )";

    /// Gas blows from a combustion chamber through the end gaps of two piston
    /// rings into the crankcase.
    class RingPack : public Case
    {
    public:
      explicit RingPack(const CaseInput &input)
      {
        const Section &section = input.section;
        const auto     fineness =
          section.declare("Resolution",
                          "1",
                          Pattern::positive_real,
                          "Scales the cells along each direction. 1 gives "
                          "about 450,000 tetrahedra.");
        const auto inlet = section.declare(
          "Inlet",
          "paper",
          Pattern::choice({"paper", "reservoir"}),
          "paper: static pressures at both ends. reservoir: total pressure and "
          "temperature in the chamber, and an outlet.");
        const auto chamber   = section.declare("Chamber pressure",
                                             "2.174e5",
                                             Pattern::positive_real,
                                             "After the ramp.");
        const auto fresh     = section.declare("Chamber temperature",
                                           "352.3",
                                           Pattern::positive_real,
                                           "Of the gas that enters.");
        const auto crankcase = section.declare("Crankcase pressure",
                                               "1e5",
                                               Pattern::positive_real,
                                               "Also that of the start.");
        const auto wall =
          section.declare("Wall temperature",
                          "400",
                          Pattern::positive_real,
                          "Also that of the crankcase and the start.");
        const auto ramp =
          section.declare("Ramp time",
                          "2e-3",
                          Pattern::positive_real,
                          "The chamber's pressure rises smoothly until then.");
        const auto speed =
          section.declare("Engine speed",
                          "6000",
                          Pattern::positive_real,
                          "In revolutions a minute; sets crank_degree.");
        const auto arc =
          section.declare("Refined arc",
                          "3e-3",
                          Pattern::positive_real,
                          "How far gap_substeps is 4 to each side of a gap.");
        geometry = read_ring_pack_geometry(section);

        resolution = fineness.real();
        if (resolution > 20)
          fineness.refuse("It must be 20 at most.");
        has_reservoir = inlet.choice() == 1;
        p_in          = chamber.real();
        T_in          = fresh.real();
        p_out         = crankcase.real();
        T_wall        = wall.real();
        ramp_time     = ramp.real();
        crank_degree  = 60 / speed.real() / 360;
        refined_arc   = arc.real();
      }

      std::string
      settings() const override
      {
        return concatenate(paper_scheme,
                           has_reservoir ? reservoir_openings : paper_openings,
                           ring_pack_settings);
      }

      void
      define(Symbols &symbols, const Equations & /*equations*/) const override
      {
        const auto ramp = [this](const Point &point) {
          const double done = std::clamp(point[time_axis] / ramp_time, 0., 1.);
          return (1 - std::cos(std::numbers::pi * done)) / 2;
        };
        const auto substeps = [this](const Point &point) {
          return in_jet(point, Ring::upper) || in_jet(point, Ring::lower) ? 4. :
                                                                            1.;
        };
        symbols.define("ramp", Field(ramp));
        symbols.define("gap_substeps", Field(substeps, false));
        symbols.define("p_in", p_in);
        symbols.define("T_in", T_in);
        symbols.define("p_out", p_out);
        symbols.define("T_wall", T_wall);
        symbols.define("ramp_time", ramp_time);
        symbols.define("crank_degree", crank_degree);
      }

      std::function<Mesh()>
      mesh_generator(const Equations & /*equations*/) const override
      {
        return [this] { return geometry.make_mesh(resolution); };
      }

      Figures
      figures(const FinalState &state) const override
      {
        const auto down_through = [&](const Ring ring) {
          return -state.mass_flow(
            2, geometry.underside(ring) + geometry.ring_height / 2);
        };
        const double gamma = state.gas().gamma;
        const double choked =
          geometry.gap_width * geometry.clearance *
          state.gas().density(p_in, T_in) *
          state.gas().sound_speed(p_in, T_in) *
          std::pow(2 / (gamma + 1), (gamma + 1) / (2 * (gamma - 1)));
        const auto mach = [](const Point &, const Sample &gas) {
          return gas.mach;
        };
        return {{"upper gap mass flow", down_through(Ring::upper)},
                {"lower gap mass flow", down_through(Ring::lower)},
                {"choked mass flow", choked},
                {"largest Mach number", state.maximum(mach)}};
      }

    private:
      /// Near a ring's gap, from a little above it down the land below.
      bool
      in_jet(const Point &point, const Ring ring) const
      {
        const double land  = geometry.land_heights[ring == Ring::upper ? 1 : 2];
        const double above = point[2] - geometry.underside(ring);
        return geometry.arc_from_gap(point, ring) < refined_arc &&
               above > -1.001 * land && above < 1.5 * geometry.ring_height;
      }

      RingPackGeometry geometry;
      bool             has_reservoir = false;
      double resolution = 0, refined_arc = 0, ramp_time = 0, crank_degree = 0;
      double p_in = 0, T_in = 0, p_out = 0, T_wall = 0;
    };

    const RegisterCase<RingPack> ring_pack_registration("ring pack", {3, 3, 3});
  } // namespace
} // namespace pentaflow::inline cases
