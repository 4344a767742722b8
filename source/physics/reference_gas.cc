#include "reference_gas.h"

namespace pentaflow::inline physics
{
  namespace
  {
    PENTAFLOW_INLINE double
    logarithm(const double x)
    {
      return std::log(x);
    }

    /// The log() of xsimd 8 does not compile for AVX-512 without optimisation.
    /// No table reaches down to where this loses digits that matter.
    PENTAFLOW_INLINE SimdNumber
    logarithm(const SimdNumber &x)
    {
      return xsimd::log1p(x - 1.0);
    }

    /// One of a @p table's splines, whose @p coefficients are doubles or Quads.
    template <typename Value>
    PENTAFLOW_INLINE Jet<Value>
                     spline_at(const GasTable           &table,
                               const std::vector<Value> &coefficients,
                               double                    x,
                               double                    y)
    {
      x                          = table.x.clamped(x);
      y                          = table.y.clamped(y);
      const SplineAxis::Piece &a = table.x.piece_at(x),
                              &b = table.y.piece_at(y);
      const std::size_t  stride  = table.y.size();
      const Value *const corner  = &coefficients[a.first * stride + b.first];
      return bicubic(
        a.at(x), b.at(y), [&](const std::size_t i, const std::size_t j) {
          return corner[i * stride + j];
        });
    }

    PENTAFLOW_INLINE std::array<Jet<double>, 4>
    fields_at(const GasTable &table, const double x, const double y)
    {
      const Jet<Quad>            all = spline_at(table, table.fields, x, y);
      std::array<Jet<double>, 4> fields;
      for (std::size_t k = 0; k < 4; ++k)
        fields[k] = {
          all.f[k], all.x[k], all.y[k], all.xx[k], all.xy[k], all.yy[k]};
      return fields;
    }

    /// The lanes hold cells that are neighbours, whose states mostly lie on one
    /// patch. So each patch that occurs is evaluated for all lanes at once.
    PENTAFLOW_INLINE std::array<Jet<SimdNumber>, 4>
    fields_at(const GasTable &table, SimdNumber x, SimdNumber y)
    {
      x                        = table.x.clamped(x);
      y                        = table.y.clamped(y);
      const std::size_t stride = table.y.size();

      std::array<Jet<SimdNumber>, 4> fields = {};
      // Is positive in the lanes that still wait for their patch.
      SimdNumber waits = 1.0;
#pragma GCC unroll 1
      for (unsigned int lane = 0; xsimd::any(waits > 0.0); ++lane)
        if (get_lane(waits, lane) > 0)
          {
            const SplineAxis::Piece &a = table.x.piece_at(get_lane(x, lane)),
                                    &b = table.y.piece_at(get_lane(y, lane));
            const auto        along = a.at(x), across = b.at(y);
            const Quad *const corner =
              &table.fields[a.first * stride + b.first];
#pragma GCC unroll 4
            for (std::size_t k = 0; k < 4; ++k)
              {
                const Jet<SimdNumber> own = bicubic(
                  along, across, [&](const std::size_t i, const std::size_t j) {
                    return corner[i * stride + j][k];
                  });
                Jet<SimdNumber> &old = fields[k];
                old                  = {if_positive(waits, own.f, old.f),
                                        if_positive(waits, own.x, old.x),
                                        if_positive(waits, own.y, old.y),
                                        if_positive(waits, own.xx, old.xx),
                                        if_positive(waits, own.xy, old.xy),
                                        if_positive(waits, own.yy, old.yy)};
              }

            // Round-off may have put this lane's own place just off the patch.
            const SimdNumber distance = max(a.distance(x), b.distance(y));
            waits =
              min(waits, distance - std::max(0.0, get_lane(distance, lane)));
          }
      return fields;
    }

    /// A field, with its derivatives by ln p and by ln T.
    template <typename Number>
    struct LogSlopes
    {
      Number value, by_p, by_T;
    };

    template <typename Number>
    PENTAFLOW_INLINE Thermodynamics<Number>
                     from_fields(const GasTable          &table,
                                 const Number            &p,
                                 const Number            &T,
                                 const LogSlopes<Number> &w,
                                 const LogSlopes<Number> &u,
                                 const Number            &mu,
                                 const Number            &kappa)
    {
      // One division serves for all.
      const Number by_all = 1.0 / (p * T * w.value);
      const Number by_p = by_all * T * w.value, by_T = by_all * p * w.value,
                   Z     = by_all * p * T;
      const Number ideal = p * by_T * (1 / table.R);
      const Number Z_p = -Z * Z * w.by_p, Z_T = -Z * Z * w.by_T;
      return {.rho     = ideal * w.value,
              .drho_dp = ideal * by_p * (w.by_p + w.value),
              .drho_dT = ideal * by_T * (w.by_T - w.value),
              .h       = table.cv * T + table.R * (u.value + Z * T),
              .dh_dp   = table.R * by_p * (u.by_p + Z_p * T),
              .cp      = table.cv + table.R * (u.by_T * by_T + Z + Z_T),
              .mu      = mu,
              .kappa   = kappa};
    }
  } // namespace

  ReferenceGas::ReferenceGas(std::shared_ptr<const GasTable> gas_table)
    : table(std::move(gas_table))
  {
  }

  template <typename Number>
  PENTAFLOW_INLINE Thermodynamics<Number>
  ReferenceGas::values_at(const Number &p, const Number &T) const
  {
    const auto [w, u, mu, kappa] =
      fields_at(*table, logarithm(p / T), logarithm(T));
    return from_fields<Number>(*table,
                               p,
                               T,
                               {w.f, w.x, w.y - w.x},
                               {u.f, u.x, u.y - u.x},
                               mu.f,
                               kappa.f);
  }

  template <typename Number>
  PENTAFLOW_INLINE Thermodynamics<Dual<Number, 2>>
  ReferenceGas::slopes_at(const Number &p, const Number &T) const
  {
    using Variable    = Dual<Number, 2>;
    const Number by_p = 1.0 / p, by_T = 1.0 / T;
    const auto   variable =
      [&](const Number &f, const Number &f_x, const Number &f_y) {
        Variable result    = f;
        result.derivatives = {f_x * by_p, (f_y - f_x) * by_T};
        return result;
      };
    const auto log_slopes = [&](const Jet<Number> &j) {
      return LogSlopes<Variable>{variable(j.f, j.x, j.y),
                                 variable(j.x, j.xx, j.xy),
                                 variable(j.y - j.x, j.xy - j.xx, j.yy - j.xy)};
    };

    const auto [w, u, mu, kappa] =
      fields_at(*table, logarithm(p / T), logarithm(T));
    const auto state = as_variables(Vector<2, Number>{p, T});
    return from_fields(*table,
                       state[0],
                       state[1],
                       log_slopes(w),
                       log_slopes(u),
                       variable(mu.f, mu.x, mu.y),
                       variable(kappa.f, kappa.x, kappa.y));
  }

  Thermodynamics<Property>
  ReferenceGas::at(const double p, const double T) const
  {
    return slopes_at(p, T);
  }

  Thermodynamics<Dual<SimdNumber, 2>>
  ReferenceGas::at(const SimdNumber &p, const SimdNumber &T) const
  {
    return slopes_at(p, T);
  }

  Thermodynamics<double>
  ReferenceGas::operator()(const double p, const double T) const
  {
    return values_at(p, T);
  }

  Thermodynamics<SimdNumber>
  ReferenceGas::operator()(const SimdNumber &p, const SimdNumber &T) const
  {
    return values_at(p, T);
  }

  Property
  ReferenceGas::entropy_at(const double p, const double T) const
  {
    const double      x = std::log(p / T), y = std::log(T), R = table->R;
    const Jet<double> s      = spline_at(*table, table->entropy, x, y);
    Property          result = table->cv * y + R * (s.f - x);
    result.derivatives       = {R * (s.x - 1) / p,
                                (table->cv + R * (s.y - s.x + 1)) / T};
    return result;
  }

  Regime
  ReferenceGas::regime(const double p, const double T) const
  {
    if (table->condenses(p, T))
      return Regime::supercooled;
    if (T < table->lowest_temperature)
      return Regime::too_cold;
    if (T > table->highest_temperature)
      return Regime::too_hot;
    return p > table->highest_pressure ? Regime::too_dense : Regime::gas;
  }

  std::optional<std::string>
  ReferenceGas::fault(double /*p*/, double /*T*/) const
  {
    return {};
  }
} // namespace pentaflow::inline physics
