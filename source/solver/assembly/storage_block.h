#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/state.h>

namespace pentaflow::inline solver
{
  /// A0 = dU/dY, laid out like a block of a run's Jacobian.
  inline PaddedBlock
  storage_block(const State<3, double> &s, const unsigned int dimension)
  {
    const unsigned int n     = n_variables(dimension);
    PaddedBlock        block = {};
    for (unsigned int k = 0; k < n; ++k)
      {
        PaddedVector unit                = {};
        unit[padded_index(k, dimension)] = 1;
        const PaddedVector column        = s.change_by_primitives(unit).U;
        for (unsigned int row = 0; row < n; ++row)
          block[k * n + row] = column[padded_index(row, dimension)];
      }
    return block;
  }
} // namespace pentaflow::inline solver
