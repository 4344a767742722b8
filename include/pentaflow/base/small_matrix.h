#pragma once

#include <array>
#include <cstddef>

/// For small functions whose results must stay in registers.
#define PENTAFLOW_INLINE __attribute__((always_inline)) inline

namespace pentaflow::inline base
{
  template <std::size_t n, typename Number = double>
  using Vector = std::array<Number, n>;

  /// Indexed by row, then column.
  template <std::size_t rows, std::size_t columns, typename Number = double>
  using Matrix = std::array<Vector<columns, Number>, rows>;

  /// y += x
  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE void
  add(Vector<n, Number> &y, const Vector<n, Number> &x)
  {
    for (std::size_t i = 0; i < n; ++i)
      y[i] += x[i];
  }

  /// y += a x
  template <std::size_t n, typename Number, typename A, typename X>
  PENTAFLOW_INLINE void
  add(Vector<n, Number> &y, const A &a, const Vector<n, X> &x)
  {
    for (std::size_t i = 0; i < n; ++i)
      y[i] += a * x[i];
  }

  /// Over the length of @p a, so that a vector of space meets one of
  /// space-time.
  template <std::size_t n, std::size_t m, typename A, typename B>
  PENTAFLOW_INLINE auto
  dot(const Vector<n, A> &a, const Vector<m, B> &b)
  {
    static_assert(n <= m);
    auto sum = a[0] * b[0];
    for (std::size_t i = 1; i < n; ++i)
      sum += a[i] * b[i];
    return sum;
  }

  /// The sum of weights[k] vectors[k].
  template <std::size_t count, std::size_t n, typename Weight, typename Number>
  PENTAFLOW_INLINE Vector<n, Number>
                   combine(const Vector<count, Weight>    &weights,
                           const Matrix<count, n, Number> &vectors)
  {
    Vector<n, Number> sum;
    for (std::size_t i = 0; i < n; ++i)
      sum[i] = weights[0] * vectors[0][i];
    for (std::size_t k = 1; k < count; ++k)
      add(sum, weights[k], vectors[k]);
    return sum;
  }

  template <std::size_t n, typename A, typename Number>
  PENTAFLOW_INLINE Vector<n, Number>
  times(const Matrix<n, n, A> &matrix, const Vector<n, Number> &x)
  {
    Vector<n, Number> y;
    for (std::size_t i = 0; i < n; ++i)
      y[i] = dot(matrix[i], x);
    return y;
  }

  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE Matrix<n, n, Number>
  product(const Matrix<n, n, Number> &a, const Matrix<n, n, Number> &b)
  {
    Matrix<n, n, Number> c;
    for (std::size_t i = 0; i < n; ++i)
      c[i] = combine(a[i], b);
    return c;
  }

  /// Of the leading block of the given @p size.
  template <std::size_t size, std::size_t n, typename Number>
  PENTAFLOW_INLINE Number
  trace(const Matrix<n, n, Number> &matrix)
  {
    Number sum = matrix[0][0];
    for (std::size_t i = 1; i < size; ++i)
      sum += matrix[i][i];
    return sum;
  }

  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE Number
  determinant(const Matrix<n, n, Number> &matrix);

  /// The signed determinant of @p matrix without one row and one column.
  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE Number
  cofactor(const Matrix<n, n, Number> &matrix,
           const std::size_t           row,
           const std::size_t           column)
  {
    if constexpr (n == 1)
      return Number(1.0);
    else
      {
        Matrix<n - 1, n - 1, Number> rest;
        for (std::size_t i = 0; i + 1 < n; ++i)
          for (std::size_t j = 0; j + 1 < n; ++j)
            rest[i][j] = matrix[i < row ? i : i + 1][j < column ? j : j + 1];
        const Number minor = determinant(rest);
        return (row + column) % 2 == 0 ? minor : -minor;
      }
  }

  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE Number
  determinant(const Matrix<n, n, Number> &matrix)
  {
    Number sum = matrix[0][0] * cofactor(matrix, 0, 0);
    for (std::size_t j = 1; j < n; ++j)
      sum += matrix[0][j] * cofactor(matrix, 0, j);
    return sum;
  }

  template <std::size_t n, typename Number>
  Matrix<n, n, Number>
  inverse(const Matrix<n, n, Number> &matrix)
  {
    Matrix<n, n, Number> result;
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < n; ++j)
        result[j][i] = cofactor(matrix, i, j);
    const Number by_determinant = 1.0 / combine(matrix[0], result)[0];
    for (auto &row : result)
      for (Number &entry : row)
        entry *= by_determinant;
    return result;
  }
} // namespace pentaflow::inline base
