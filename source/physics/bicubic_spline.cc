#include "bicubic_spline.h"

#include <cassert>

namespace pentaflow::inline physics
{
  namespace
  {
    /// Cox and de Boor's recursion, on polynomials in x less the fourth of the
    /// eight @p knots round a piece.
    std::array<Quad, 4>
    b_splines(const std::span<const double> knots)
    {
      // By the spline, and then by the power.
      std::array<Vector<4>, 5> splines = {};
      splines[3][0]                    = 1;
      for (std::size_t degree = 1; degree <= 3; ++degree)
        for (std::size_t i = 3 - degree; i <= 3; ++i)
          {
            Vector<4>  sum      = {};
            const auto add_ramp = [&](const Vector<4> &spline,
                                      const double     zero,
                                      const double     one) {
              for (std::size_t power = 0; power < 3; ++power)
                {
                  sum[power] +=
                    spline[power] * (knots[3] - zero) / (one - zero);
                  sum[power + 1] += spline[power] / (one - zero);
                }
            };
            add_ramp(splines[i], knots[i], knots[i + degree]);
            add_ramp(splines[i + 1], knots[i + degree + 1], knots[i + 1]);
            splines[i] = sum;
          }

      std::array<Quad, 4> powers = {};
      for (std::size_t power = 0; power < 4; ++power)
        for (std::size_t i = 0; i < 4; ++i)
          powers[power][i] = splines[i][power];
      return powers;
    }
  } // namespace

  SplineAxis::SplineAxis(const std::span<const double> knots)
    : from(knots[3])
    , to(knots[knots.size() - 4])
  {
    assert(knots.size() >= 8);
    double shortest = to - from;
    for (std::size_t i = 3; i + 4 < knots.size(); ++i)
      {
        pieces.push_back(
          {b_splines(knots.subspan(i - 3, 8)), knots[i], knots[i + 1], i - 3});
        shortest = std::min(shortest, knots[i + 1] - knots[i]);
      }

    bins_per_length = 1 / shortest;
    piece_of_bin.resize(
      static_cast<std::size_t>((to - from) * bins_per_length) + 2);
    std::uint32_t piece = 0;
    for (std::size_t bin = 0; bin < piece_of_bin.size(); ++bin)
      {
        while (piece + 1 < pieces.size() &&
               pieces[piece].end <= from + static_cast<double>(bin) * shortest)
          ++piece;
        piece_of_bin[bin] = piece;
      }
  }
} // namespace pentaflow::inline physics
