#include "grading.h"

#include <boost/math/tools/roots.hpp>

#include <cmath>

namespace pentaflow::inline cases
{
  namespace
  {
    /// The distance within which a @p share of the cells of a length lie.
    double
    distance(const double share, const double length, const Grading &grading)
    {
      const auto cells_within = [&](const double s) {
        return s + (grading.b - grading.a) * std::log1p(s / grading.a);
      };
      const double wanted = share * cells_within(length);
      if (grading.a == grading.b)
        return wanted;
      return boost::math::tools::bisect(
               [&](const double s) { return cells_within(s) - wanted; },
               0.0,
               length,
               boost::math::tools::eps_tolerance<double>())
        .first;
    }
  } // namespace

  GridLines &
  GridLines::extend(const double       end,
                    const unsigned int n_cells,
                    const Grading     &grading,
                    const From         from)
  {
    const double start  = positions.back();
    const double pieces = from == From::both ? 2 : 1;
    const double length = (end - start) / pieces;
    for (unsigned int i = 1; i < n_cells; ++i)
      if (from == From::start || (from == From::both && 2 * i <= n_cells))
        positions.push_back(start +
                            distance(pieces * i / n_cells, length, grading));
      else
        positions.push_back(
          end - distance(pieces * (n_cells - i) / n_cells, length, grading));
    positions.push_back(end);
    return *this;
  }
} // namespace pentaflow::inline cases
