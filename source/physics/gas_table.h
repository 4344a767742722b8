#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "bicubic_spline.h"

namespace pentaflow::inline physics
{
  /**
   * A real gas in SI units, as `pentaflow-gas` has tabulated it: splines over
   * x = ln(p/T) and y = ln T, which are flat at their edges.
   * python/pentaflow/gas has the format, and how the states that are no gas's
   * are filled in.
   */
  struct GasTable
  {
    /// The places in a Quad of `fields`.
    enum Field
    {
      /// 1/Z = rho R T/p. Near the critical point the energy is linear in it,
      /// so that the splines' errors cancel in cv and in the speed of sound.
      density,
      /// (e - cv T)/R
      energy,
      viscosity,
      conductivity
    };

    /// Whether a state is liquid, or a vapour well beyond its dew point.
    bool
    condenses(double p, double T) const;

    double R;
    /// Of the dilute gas, when it is cold.
    double cv;

    /// The range of the source.
    double lowest_temperature, highest_temperature, highest_pressure;

    /// If not, the last two fields mean nothing.
    bool has_transport;

    /// It ends at the highest temperature of any liquid.
    std::vector<double> dew_temperatures, dew_pressures;

    SplineAxis x, y;
    /// The coefficients, of which y's index runs fastest.
    std::vector<Quad> fields;
    /// (s - cv y)/R + x
    std::vector<double> entropy;
  };

  /// Refuses @p bytes that are no whole table, and calls them by the @p name.
  std::shared_ptr<const GasTable>
  parse_gas_table(std::string_view bytes, const std::string &name);

  std::shared_ptr<const GasTable>
  read_gas_table(const std::filesystem::path &file);

  /// That of one of the named_gases(), which is a part of the library.
  std::shared_ptr<const GasTable>
  shipped_gas_table(const std::string &name);
} // namespace pentaflow::inline physics
