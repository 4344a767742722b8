#include "named_gases.h"

namespace pentaflow::inline physics
{
  double
  NamedGas::heat_capacity(const double T) const
  {
    double sum = least_capacity;
    for (const auto &[weight, temperature] : modes)
      {
        const double half = temperature / (2 * T);
        sum += weight * std::pow(half / std::sinh(half), 2);
      }
    return sum * R;
  }

  // The constants are those of CoolProp 7.1.0 (Bell, Wronski, Quoilin and
  // Lemort). The modes and Sutherland's laws are least-squares fits to its
  // dilute gases: see doc/validation/gases.md.
  const std::vector<NamedGas> &
  named_gases()
  {
    // clang-format off
    static const std::vector<NamedGas> gases = {
      {"air", 287.047, {3.786e6, 132.531, 0.0335}, 18.52e-6, 300, 130, 0.706,
       3.5, {{0.926, 2985}, {0.186, 6513}}, 60, 2000},
      {"nitrogen", 296.802, {3.3958e6, 126.192, 0.0372}, 17.88e-6, 300, 126, 0.717,
       3.5, {{0.079, 2523}, {0.965, 3470}}, 64, 2000},
      {"oxygen", 259.837, {5.04641e6, 154.599, 0.0222}, 20.63e-6, 300, 144, 0.717,
       3.5, {{1.033, 2241}, {0.594, 9729}}, 55, 2000},
      {"hydrogen", 4124.48, {1.29636e6, 33.1443, -0.219}, 8.938e-6, 300, 113, 0.686,
       2.5, {{1.38, 515}, {-0.399, 1218}, {0.717, 4814}}, 50, 1000},
      {"helium", 2077.26, {228323, 5.1953, -0.3835}, 19.93e-6, 300, 112, 0.664,
       2.5, {}, 0, HUGE_VAL},
      {"argon", 208.132, {4.863e6, 150.687, -0.00219}, 22.72e-6, 300, 166, 0.664,
       2.5, {}, 0, HUGE_VAL},
      {"methane", 518.268, {4.5992e6, 190.564, 0.01142}, 11.24e-6, 300, 182, 0.730,
       4, {{0.034, 839}, {4.979, 1999}, {4.627, 4411}}, 91, 1000},
      {"carbon dioxide", 188.923, {7.3773e6, 304.128, 0.2239}, 14.99e-6, 300, 275, 0.759,
       3.5, {{2.028, 962}, {1.148, 2040}, {0.935, 3698}}, 100, 2000},
      {"steam", 461.523, {22.064e6, 647.096, 0.3443}, 17.33e-6, 500, 1141, 0.947,
       4, {{0.022, 677}, {1.017, 2332}, {2.193, 5448}}, 200, 2000}};
    // clang-format on
    return gases;
  }
} // namespace pentaflow::inline physics
