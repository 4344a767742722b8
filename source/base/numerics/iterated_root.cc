#include <pentaflow/base/matrix_root.h>

namespace pentaflow::inline base
{
  namespace
  {
    template <std::size_t n>
    using Batch = Matrix<n, n, SimdNumber>;

    /// Gauss-Jordan elimination. Matrices near to positive definite need no
    /// pivoting.
    template <std::size_t n>
    PENTAFLOW_INLINE Batch<n>
                     gauss_jordan_inverse(Batch<n> a)
    {
#pragma GCC unroll 5
      for (std::size_t k = 0; k < n; ++k)
        {
          const SimdNumber by_pivot = 1.0 / a[k][k];
          a[k][k]                   = 1.0;
#pragma GCC unroll 5
          for (SimdNumber &entry : a[k])
            entry *= by_pivot;
#pragma GCC unroll 5
          for (std::size_t i = 0; i < n; ++i)
            if (i != k)
              {
                const SimdNumber factor = -a[i][k];
                a[i][k]                 = 0.0;
                add(a[i], factor, a[k]);
              }
        }
      return a;
    }

    /// a M + b I
    template <std::size_t n>
    PENTAFLOW_INLINE Batch<n>
    affine(const SimdNumber &a, Batch<n> M, const SimdNumber &b)
    {
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
          M[i][j] = i == j ? a * M[i][j] + b : a * M[i][j];
      return M;
    }

    template <std::size_t n>
    PENTAFLOW_INLINE SimdNumber
    squared_distance_to_identity(const Batch<n> &M)
    {
      SimdNumber sum = 0.0;
      for (const auto &row : affine<n>(1.0, M, -1.0))
        sum += dot(row, row);
      return sum;
    }

    template <std::size_t n>
    void
    take_schur_root(const Batch<n>    &matrix,
                    const unsigned int lane,
                    Batch<n>          &root)
    {
      Matrix<n, n> single;
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
          single[i][j] = get_lane(matrix[i][j], lane);
      single = inverse_root(single);
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
          set_lane(root[i][j], lane, single[i][j]);
    }
  } // namespace

  // The product form of the Denman-Beavers iteration (Higham, Functions of
  // Matrices, section 6.3). It keeps Z^2 matrix = M and drives M to I.
  template <std::size_t n>
  Matrix<n, n, SimdNumber>
  inverse_root(const Matrix<n, n, SimdNumber> &matrix)
  {
    constexpr unsigned int most_steps = 12;

    // From a distance of 1e-7, the closing step reaches round-off.
    constexpr double close = 1e-14;

    Batch<n>   M        = matrix;
    Batch<n>   Z        = {};
    SimdNumber distance = 1.0;
    for (unsigned int step = 0;
         step < most_steps && xsimd::any(distance > close);
         ++step)
      {
        const Batch<n> M_inverse = gauss_jordan_inverse(M);

        // Centres the spectrum on 1, so that the steps hardly depend on its
        // width.
        const SimdNumber mu2     = sqrt(trace<n>(M_inverse) / trace<n>(M));
        const SimdNumber by_mu2  = 1.0 / mu2;
        const SimdNumber half_mu = 0.5 * sqrt(mu2);

        const Batch<n> factor = affine<n>(half_mu * by_mu2, M_inverse, half_mu);
        Z                     = step == 0 ? factor : product(Z, factor);
        M                     = affine<n>(0.25 * mu2, M, 0.5);
        for (std::size_t i = 0; i < n; ++i)
          add(M[i], 0.25 * by_mu2, M_inverse[i]);
        distance = squared_distance_to_identity(M);
      }
    Z = product(Z, affine<n>(-0.5, M, 1.5));

    if (!xsimd::all(distance <= close))
      for (unsigned int lane = 0; lane < n_lanes<SimdNumber>; ++lane)
        if (!(get_lane(distance, lane) <= close))
          take_schur_root(matrix, lane, Z);
    return Z;
  }

  template Batch<3>
  inverse_root(const Batch<3> &);
  template Batch<4>
  inverse_root(const Batch<4> &);
  template Batch<5>
  inverse_root(const Batch<5> &);
} // namespace pentaflow::inline base
