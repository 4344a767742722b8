#pragma once

#include <pentaflow/physics/state.h>

#include <cmath>
#include <span>

namespace pentaflow
{
  /// Where unknown or equation @p k of a run stands among the five of three
  /// dimensions.
  inline unsigned int
  padded_index(const unsigned int k, const unsigned int dimension)
  {
    return k <= dimension ? k : 4;
  }

  /// The `dimension + 2` values of one node, laid out for three dimensions.
  inline Vector<5>
  padded(const std::span<const double> values,
         const std::size_t             node,
         const unsigned int            dimension)
  {
    Vector<5> result = {};
    for (unsigned int k = 0; k < dimension + 2; ++k)
      result[padded_index(k, dimension)] = values[node * (dimension + 2) + k];
    return result;
  }

  /// A0 = dU/dY, laid out like a block of a run's Jacobian.
  inline Vector<25>
  storage_block(const State<3, double> &s, const unsigned int dimension)
  {
    const unsigned int n     = dimension + 2;
    Vector<25>         block = {};
    for (unsigned int k = 0; k < n; ++k)
      {
        Vector<5> unit                   = {};
        unit[padded_index(k, dimension)] = 1;
        const Vector<5> column           = s.change_by_primitives(unit).U;
        for (unsigned int row = 0; row < n; ++row)
          block[k * n + row] = column[padded_index(row, dimension)];
      }
    return block;
  }

  inline double
  speed(const Vector<5> &Y)
  {
    return std::sqrt(Y[1] * Y[1] + Y[2] * Y[2] + Y[3] * Y[3]);
  }
} // namespace pentaflow
