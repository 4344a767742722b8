#pragma once

#include <pentaflow/linear/block_matrix.h>

#include <memory>

#include "krylov_vector.h"
#include "linear/preconditioners/preconditioner.h"

namespace pentaflow::inline linear
{
  /// deal.II's GMRES(100), right-preconditioned. It keeps its vectors for
  /// reuse.
  class Gmres
  {
  public:
    struct Outcome
    {
      bool         converged;
      unsigned int iterations;

      /// Not finite after a breakdown.
      double residual;
    };

    Gmres();
    ~Gmres();

    /**
     * Improves @p solution until the residual's norm is below @p target. The
     * ghosts of @p solution are kept up to date; those of @p right_hand_side
     * must be zero.
     */
    Outcome
    solve(const BlockMatrix  &matrix,
          const FarCoupling  &coupling,
          Preconditioner     &preconditioner,
          KrylovVector       &solution,
          const KrylovVector &right_hand_side,
          double              target,
          unsigned int        max_iterations);

  private:
    struct Workspace;
    std::unique_ptr<Workspace> workspace;
  };
} // namespace pentaflow::inline linear
