#include "cubic_gas.h"

#include <numbers>

namespace pentaflow::inline physics
{
  namespace
  {
    using std::numbers::sqrt2;

    /// The integral of 1/(v^2 + 2 b v - b^2) from infinity to @p v.
    template <typename Number>
    Number
    reach(const Number &v, const double b)
    {
      using std::log;
      return log((v + (1 - sqrt2) * b) / (v + (1 + sqrt2) * b)) *
             (1 / (2 * sqrt2 * b));
    }

    /// The equation of state as a cubic in Z = p v/(R T).
    struct Cubic
    {
      Cubic(const double a, const double b, const double p, const double RT)
        : A(a * p / (RT * RT))
        , B(b * p / RT)
        , c2(B - 1)
        , c1(A - B * (3 * B + 2))
        , c0(B * (B * (B + 1) - A))
      {
      }

      /// The vapour's, if there is one. Newton's method descends to it from the
      /// gas without attraction; else bisection finds the only one.
      double
      largest_root() const
      {
        double low = B, high = 1 + B, Z = high;
        for (unsigned int step = 0; step < 100; ++step)
          {
            const double value       = ((Z + c2) * Z + c1) * Z + c0;
            (value < 0 ? low : high) = Z;
            const double update      = -value / ((3 * Z + 2 * c2) * Z + c1);
            if (std::abs(update) < 1e-9 * (Z - B))
              return Z + update;
            Z = Z + update > low && Z + update < high ? Z + update :
                                                        (low + high) / 2;
          }
        return Z;
      }

      /// At the critical point v is 3.95 b.
      bool
      is_liquid(const double Z) const
      {
        return Z < 3.9514 * B;
      }

      /// Whether a liquid would have a lower Gibbs energy than the @p vapour.
      bool
      condenses(const double vapour) const
      {
        const double sum = -c2 - vapour, product = -c0 / vapour;
        const double liquid =
          2 * product / (sum + std::sqrt(sum * sum - 4 * product));
        const auto gibbs = [&](const double Z) {
          return Z - std::log(Z - B) + A * reach(Z, B);
        };
        return liquid > B && gibbs(liquid) < gibbs(vapour);
      }

      double A, B, c2, c1, c0;
    };
  } // namespace

  double
  covolume_of(const double R, const CriticalPoint &critical)
  {
    return 0.07779607 * R * critical.temperature / critical.pressure;
  }

  CubicGas::CubicGas(const double                    gas_constant,
                     HeatCapacity                    heat_capacity,
                     const double                    covolume,
                     std::shared_ptr<const GasTable> table)
    : R(gas_constant)
    , dilute(std::move(heat_capacity))
    , b(covolume)
    , real(std::move(table))
  {
  }

  CubicGas::CubicGas(const double         gas_constant,
                     HeatCapacity         heat_capacity,
                     const CriticalPoint &point)
    : CubicGas(gas_constant,
               std::move(heat_capacity),
               covolume_of(gas_constant, point),
               nullptr)
  {
    critical = point;
  }

  std::array<Property, 3>
  CubicGas::attraction(const Property &T) const
  {
    if (!critical)
      return {};
    const auto [pc, Tc, omega] = *critical;
    const double   ac          = 0.45723553 * R * R * Tc * Tc / pc;
    const double   m           = 0.37464 + omega * (1.54226 - 0.26992 * omega);
    const Property root = sqrt(T * (1 / Tc)), factor = 1.0 + m * (1.0 - root);
    return {{ac * factor * factor,
             -ac * m * factor * root / T,
             0.5 * ac * m * (1 + m) * root / (T * T)}};
  }

  Property
  CubicGas::volume(const Property &p,
                   const Property &T,
                   const Property &a) const
  {
    if (!critical)
      return R * T / p + b;

    // One more step of Newton's method brings the derivatives.
    const double RT = R * T.value;
    const double root =
      Cubic(a.value, b, p.value, RT).largest_root() * RT / p.value;
    const double D = root * (root + 2 * b) - b * b;
    const double slope =
      2 * a.value * (root + b) / (D * D) - RT / ((root - b) * (root - b));
    Property v = (p - T * (R / (root - b)) + a * (1 / D)) * (1 / slope);
    v.value    = root;
    return v;
  }

  Thermodynamics<Property>
  CubicGas::at(const double pressure, const double temperature) const
  {
    const auto [p, T]         = as_variables(Vector<2>{pressure, temperature});
    const auto [a, a_T, a_TT] = attraction(T);
    const auto own            = dilute.at(T);

    const Property v       = volume(p, T, a);
    const Property by_free = 1.0 / (v - b),
                   by_D    = 1.0 / (v * (v + 2 * b) - b * b);
    const Property L       = critical ? reach(v, b) : Property(0.0);
    const Property p_T     = R * by_free - a_T * by_D;
    const Property v_p =
      1.0 / (2.0 * a * (v + b) * by_D * by_D - R * T * by_free * by_free);
    const Property rho = 1.0 / v;
    return {.rho     = rho,
            .drho_dp = -rho * rho * v_p,
            .drho_dT = rho * rho * v_p * p_T,
            .h       = own.h + (p * v - R * T) + (a - T * a_T) * L,
            .dh_dp   = v + T * v_p * p_T,
            .cp      = own.cp - R - T * (a_TT * L + p_T * p_T * v_p),
            .mu      = 0.0,
            .kappa   = 0.0};
  }

  Property
  CubicGas::entropy_at(const double pressure, const double temperature) const
  {
    const auto [p, T]         = as_variables(Vector<2>{pressure, temperature});
    const auto [a, a_T, a_TT] = attraction(T);
    const Property v          = volume(p, T, a);
    const Property L          = critical ? reach(v, b) : Property(0.0);
    return dilute.at(T).entropy - R * log(R * T / (v - b)) - a_T * L;
  }

  Regime
  CubicGas::regime(const double p, const double T) const
  {
    if (real && real->condenses(p, T))
      return Regime::supercooled;
    if (critical && T < critical->temperature)
      {
        const Cubic  cubic(attraction(T)[0].value, b, p, R * T);
        const double Z = cubic.largest_root();
        if (cubic.is_liquid(Z) || cubic.condenses(Z))
          return Regime::supercooled;
      }
    if (T < dilute.lowest)
      return Regime::too_cold;
    return T > dilute.highest ? Regime::too_hot : Regime::gas;
  }

  std::optional<std::string>
  CubicGas::fault(const double p, const double T) const
  {
    if (dilute.has_hard_limits && (T < dilute.lowest || T > dilute.highest))
      return concatenate(
        "is outside its range, since its heat capacity holds from ",
        dilute.lowest,
        " to ",
        dilute.highest,
        ". To go beyond, give a Gas/Heat capacity that holds there");
    if (!critical || T >= critical->temperature)
      return {};

    const Cubic cubic(attraction(T)[0].value, b, p, R * T);
    if (cubic.is_liquid(cubic.largest_root()))
      return "is so far into the two-phase region that Peng and Robinson's "
             "equation has only a liquid there, and pentaflow has no liquids";
    return {};
  }
} // namespace pentaflow::inline physics
