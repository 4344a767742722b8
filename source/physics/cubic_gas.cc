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

  CubicGas::CubicGas(const double                        gas_constant,
                     HeatCapacity                        heat_capacity,
                     const double                        covolume,
                     const std::optional<CriticalPoint> &point)
    : R(gas_constant)
    , dilute(std::move(heat_capacity))
    , b(covolume)
    , critical(point)
  {
  }

  CubicGas::CubicGas(const double         gas_constant,
                     HeatCapacity         heat_capacity,
                     const CriticalPoint &point)
    : CubicGas(gas_constant,
               std::move(heat_capacity),
               covolume_of(gas_constant, point),
               point)
  {
    attracts = true;
  }

  std::array<Property, 3>
  CubicGas::attraction(const CriticalPoint &point, const Property &T) const
  {
    const auto [pc, Tc, omega] = point;
    const double   ac          = 0.45723553 * R * R * Tc * Tc / pc;
    const double   m           = 0.37464 + omega * (1.54226 - 0.26992 * omega);
    const Property root = sqrt(T * (1 / Tc)), factor = 1.0 + m * (1.0 - root);
    return {{ac * factor * factor,
             -ac * m * factor * root / T,
             0.5 * ac * m * (1 + m) * root / (T * T)}};
  }

  Thermodynamics<Property>
  CubicGas::at(const double pressure, const double temperature) const
  {
    const auto [p, T]         = as_variables(Vector<2>{pressure, temperature});
    const auto [a, a_T, a_TT] = attracts && critical ?
                                  attraction(*critical, T) :
                                  std::array<Property, 3>{};
    const auto own            = dilute.at(T);

    Property v = R * T / p + b;
    if (attracts)
      {
        // One more step of Newton's method brings the derivatives.
        const double RT = R * temperature;
        const double root =
          Cubic(a.value, b, pressure, RT).largest_root() * RT / pressure;
        const double D = root * (root + 2 * b) - b * b;
        const double slope =
          2 * a.value * (root + b) / (D * D) - RT / ((root - b) * (root - b));
        v       = (p - T * (R / (root - b)) + a * (1 / D)) * (1 / slope);
        v.value = root;
      }

    const Property by_free = 1.0 / (v - b),
                   by_D    = 1.0 / (v * (v + 2 * b) - b * b);
    const Property L       = attracts ? reach(v, b) : Property(0.0);
    const Property p_T     = R * by_free - a_T * by_D;
    const Property v_p =
      1.0 / (2.0 * a * (v + b) * by_D * by_D - R * T * by_free * by_free);
    const Property rho = 1.0 / v;
    return {.rho     = rho,
            .drho_dp = -rho * rho * v_p,
            .drho_dT = rho * rho * v_p * p_T,
            .h       = own.h + (p * v - R * T) + (a - T * a_T) * L,
            .cp      = own.cp - R - T * (a_TT * L + p_T * p_T * v_p),
            .entropy = own.entropy - R * log(R * T * by_free) - a_T * L};
  }

  std::optional<std::string>
  CubicGas::fault(const double p, const double T) const
  {
    if (T < dilute.lowest || T > dilute.highest)
      return concatenate(
        "is outside its range, since its heat capacity holds from ",
        dilute.lowest,
        " to ",
        dilute.highest,
        ". To go beyond, give a Gas/Heat capacity that holds there");
    if (!critical || T >= critical->temperature)
      return {};

    const Cubic cubic(
      attraction(*critical, T)[0].value, covolume_of(R, *critical), p, R * T);
    const double Z = cubic.largest_root();
    // At the critical point v is 3.95 b.
    if (Z < 3.9514 * cubic.B || cubic.condenses(Z))
      return "would condense: it is in the two-phase region or beyond, and "
             "pentaflow has no liquids";
    return {};
  }
} // namespace pentaflow::inline physics
