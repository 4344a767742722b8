#include "gmres.h"

#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/vector_memory.templates.h>

#include <algorithm>

#include "flush_denormals.h"

namespace pentaflow::inline linear
{
  namespace
  {
    constexpr unsigned int restart_length = 100;

    struct MatrixOperator
    {
      void
      vmult(KrylovVector &result, const KrylovVector &source) const
      {
        // Each solve begins with a product by its starting guess, mostly zero.
        if (std::ranges::all_of(source.values,
                                [](const double value) { return value == 0; }))
          result = 0.;
        else
          matrix.vmult(result.values, source.values);
        if (coupling)
          coupling(result.values, source.values);
      }

      const BlockMatrix &matrix;
      const FarCoupling &coupling;
    };

    struct PreconditionerOperator
    {
      void
      vmult(KrylovVector &result, const KrylovVector &source) const
      {
        result.values = source.values;
        preconditioner.apply(result.values);
        matrix.nodes->update_ghosts(result.values, matrix.block_size);
      }

      const BlockMatrix &matrix;
      Preconditioner    &preconditioner;
    };

    /// The residual is not finite, so there is no solution to put together.
    struct Breakdown : std::exception
    {
    };

    /// Stops GMRES without the exception that it throws when it fails.
    class Control final : public dealii::SolverControl
    {
    public:
      Control()
        : dealii::SolverControl(0, 0, false, false)
      {
      }

      State
      check(const unsigned int step, const double residual) override
      {
        outcome = {residual <= tolerance(), step, residual};
        if (!std::isfinite(residual))
          throw Breakdown();
        return outcome.converged || step >= max_steps() ? success : iterate;
      }

      Gmres::Outcome outcome{};
    };
  } // namespace

  struct Gmres::Workspace
  {
    using Solver = dealii::SolverGMRES<KrylovVector>;

    static Solver::AdditionalData
    settings()
    {
      Solver::AdditionalData data(restart_length + 2);
      data.right_preconditioning = true;
      return data;
    }

    Control      control;
    Solver       solver{control, settings()};
    KrylovVector residual;
  };

  Gmres::Gmres()
    : workspace(std::make_unique<Workspace>())
  {
  }

  Gmres::~Gmres()
  {
    // deal.II would keep its pool of vectors until the program ends.
    dealii::GrowingVectorMemory<KrylovVector>::release_unused_memory();
  }

  Gmres::Outcome
  Gmres::solve(const BlockMatrix  &matrix,
               const FarCoupling  &coupling,
               Preconditioner     &preconditioner,
               KrylovVector       &solution,
               const KrylovVector &right_hand_side,
               const double        target,
               const unsigned int  max_iterations)
  {
    [[maybe_unused]] const FlushDenormals flush;
    auto &[control, solver, residual] = *workspace;
    control.set_tolerance(target);
    control.set_max_steps(max_iterations);
    const MatrixOperator whole{matrix, coupling};
    try
      {
        solver.solve(whole,
                     solution,
                     right_hand_side,
                     PreconditionerOperator{matrix, preconditioner});
      }
    catch (const Breakdown &)
      {
        return control.outcome;
      }

    // GMRES only estimates its residual, and wrongly if the matrix is singular
    // or the factors unstable. Those show in a long solve or a huge solution.
    Outcome                outcome     = control.outcome;
    constexpr unsigned int short_solve = 10;
    constexpr double       round_off   = 1e-13;
    if (outcome.iterations > short_solve ||
        !(round_off * solution.l2_norm() < target))
      {
        residual.reinit(solution, true);
        whole.vmult(residual, solution);
        residual.add(-1, right_hand_side);
        outcome.residual = residual.l2_norm();
        // A target below what round-off allows is met as well as it can be.
        const double attainable = 1e-7 * right_hand_side.l2_norm();
        outcome.converged &=
          outcome.residual <= std::max(2 * target, attainable);
      }
    return outcome;
  }
} // namespace pentaflow::inline linear
