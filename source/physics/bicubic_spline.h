#pragma once

#include <pentaflow/base/simd.h>
#include <pentaflow/base/small_matrix.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace pentaflow::inline physics
{
  /// Four numbers in one vector register. xsimd's batches have only the
  /// machine's own width.
  using Quad = double __attribute__((vector_size(4 * sizeof(double))));

  /// The cubic B-splines on a row of simple knots.
  class SplineAxis
  {
  public:
    /// There must be eight @p knots at least, which rise. The first and the
    /// last three lie outside the range.
    explicit SplineAxis(std::span<const double> knots);

    /// The four B-splines that are not zero on a piece, at a place.
    template <typename Four>
    struct Basis
    {
      Four values, slopes, curvatures;
    };

    /// Between two knots.
    struct Piece
    {
      PENTAFLOW_INLINE Basis<Quad>
                       at(const double x) const
      {
        const auto &[c0, c1, c2, c3] = powers;
        return cubic<Quad>(c0, c1, c2, c3, x - start);
      }

      PENTAFLOW_INLINE Basis<Vector<4, SimdNumber>>
                       at(const SimdNumber &x) const
      {
        const auto &[c0, c1, c2, c3] = powers;
        Basis<Vector<4, SimdNumber>> all;
        for (std::size_t i = 0; i < 4; ++i)
          {
            const auto one =
              cubic<SimdNumber>(c0[i], c1[i], c2[i], c3[i], x - start);
            all.values[i]     = one.values;
            all.slopes[i]     = one.slopes;
            all.curvatures[i] = one.curvatures;
          }
        return all;
      }

      /// Is positive off the piece.
      PENTAFLOW_INLINE SimdNumber
      distance(const SimdNumber &x) const
      {
        return max(start - x, x - end);
      }

      /// The B-splines' coefficients of the powers of x - start.
      std::array<Quad, 4> powers;
      double              start, end;
      /// The number of the first of them.
      std::size_t first;
    };

    /// The nearest place in the range.
    template <typename Number>
    PENTAFLOW_INLINE Number
    clamped(const Number &x) const
    {
      return if_positive(x - from, min(x, Number(to)), Number(from));
    }

    /// For an @p x in the range.
    PENTAFLOW_INLINE const Piece &
    piece_at(const double x) const
    {
      const std::size_t i =
        piece_of_bin[static_cast<int>((x - from) * bins_per_length)];
      return pieces[x > pieces[i].end ? i + 1 : i];
    }

    /// The number of B-splines.
    std::size_t
    size() const
    {
      return pieces.size() + 3;
    }

  private:
    template <typename Value, typename Place>
    PENTAFLOW_INLINE static Basis<Value>
    cubic(const Value &c0,
          const Value &c1,
          const Value &c2,
          const Value &c3,
          const Place &t)
    {
      // Horner's scheme, with the derivatives.
      const Value a = c3 * t + c2, b = a * t + c1, d = c3 * t + a;
      return {b * t + c0, d * t + b, 2.0 * (c3 * t + d)};
    }

    std::vector<Piece> pieces;
    double             from, to;

    /// No bin is longer than a piece, so a look-up needs no search.
    std::vector<std::uint32_t> piece_of_bin;
    double                     bins_per_length;
  };

  /// A function of x and y, with its derivatives.
  template <typename Value>
  struct Jet
  {
    Value f, x, y, xx, xy, yy;
  };

  /// The spline on one patch, which has the 16 numbers `coefficient(i, j)`.
  template <typename Four, typename Coefficient>
  PENTAFLOW_INLINE auto
  bicubic(const SplineAxis::Basis<Four> &a,
          const SplineAxis::Basis<Four> &b,
          const Coefficient             &coefficient)
  {
    using Value    = decltype(a.values[0] * coefficient(0, 0));
    Jet<Value> sum = {};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i)
      {
        const auto along = [&](const Four &weights)
          __attribute__((always_inline))
        {
          return weights[0] * coefficient(i, 0) +
                 weights[1] * coefficient(i, 1) +
                 weights[2] * coefficient(i, 2) +
                 weights[3] * coefficient(i, 3);
        };
        const Value f = along(b.values), f_y = along(b.slopes);
        sum.f += a.values[i] * f;
        sum.x += a.slopes[i] * f;
        sum.y += a.values[i] * f_y;
        sum.xx += a.curvatures[i] * f;
        sum.xy += a.slopes[i] * f_y;
        sum.yy += a.values[i] * along(b.curvatures);
      }
    return sum;
  }
} // namespace pentaflow::inline physics
