#include <pentaflow/linear/linear_solver.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "gmres.h"
#include "linear/preconditioners/coarse_space.h"
#include "linear/preconditioners/preconditioner.h"
#include "linear/preconditioners/reuse_policy.h"

namespace pentaflow::inline linear
{


  class LinearSolver::Implementation
  {
  public:
    explicit Implementation(const LinearSettings &settings)
      : kind(settings.preconditioner)
      , fill(settings.first_fill)
    {
    }

    void
    attach(BlockMatrix &new_matrix)
    {
      matrix                      = &new_matrix;
      const bool had_coarse_space = preconditioner.coarse != nullptr;
      preconditioner              = {};
      preconditioner.smoother =
        kind == LinearSettings::Preconditioner::block_ilu ?
          make_schwarz_preconditioner(new_matrix) :
          make_trilinos_preconditioner(new_matrix, kind);
      if (had_coarse_space)
        preconditioner.coarse = CoarseSpace::create(new_matrix);
      at_top_fill = false;
      set_fill(fill + (wants_more_fill() ? 1 : 0));
    }

    void
    matrix_changed()
    {
      if (factors == Factors::fresh)
        factors = Factors::old;
    }

    Result
    solve(const std::span<double>       result,
          const std::span<const double> right_hand_side,
          const double                  relative_tolerance,
          const FarCoupling            &far_coupling)
    {
      coupling = &far_coupling;
      start(right_hand_side, relative_tolerance);
      if (std::isfinite(initial_residual) && initial_residual > 0)
        {
          if (!solve_with_old_factors())
            solve_with_fresh_factors();
        }
      else
        progress.reduction = initial_residual;
      std::ranges::copy(solution.values, result.begin());
      return progress;
    }

  private:
    enum class Factors
    {
      none,
      fresh,
      old
    };

    /// With a coarse space, more than one level of fill gains nothing.
    bool
    wants_more_fill() const
    {
      return policy.wants_more_fill() && !(preconditioner.coarse && fill >= 1);
    }

    /// Solves the system once more, with a coarse space, and keeps that if it
    /// saves much. It does nothing for a supersonic flow.
    void
    try_coarse_space()
    {
      next_trial_fill       = fill + 1;
      preconditioner.coarse = CoarseSpace::create(*matrix);
      if (!preconditioner.coarse)
        return;
      preconditioner.coarse->factorize();

      KrylovVector again;
      again.reinit(rhs);
      const auto outcome = gmres.solve(
        *matrix,
        *coupling,
        preconditioner,
        again,
        rhs,
        tolerance * initial_residual,
        static_cast<unsigned int>(0.7 * policy.expected_iterations(tolerance)));
      progress.iterations += outcome.iterations;

      if (outcome.converged)
        policy.solved_with_fresh_factors(outcome.iterations,
                                         outcome.residual / initial_residual);
      else
        preconditioner.coarse.reset();
    }

    /// Takes the highest fill on offer up to @p wanted.
    void
    set_fill(const unsigned int wanted)
    {

      for (fill = wanted; !preconditioner.set_fill(fill); --fill)
        at_top_fill = true;
      factors = Factors::none;
      policy  = {};
    }

    void
    start(const std::span<const double> right_hand_side,
          const double                  relative_tolerance)
    {
      const NodeLayout &nodes = *matrix->nodes;
      const std::size_t size  = matrix->block_size;
      rhs.communicator        = &nodes.communicator();
      rhs.values.assign(right_hand_side.data(),
                        right_hand_side.data() + nodes.size() * size);
      for (const auto &link : nodes.links())
        for (const Index ghost : link.received)
          std::fill_n(&rhs.values[ghost * size], size, 0.);
      solution.reinit(rhs);

      initial_residual = rhs.l2_norm();
      tolerance        = std::max(relative_tolerance, 1e-14);
      progress         = {0, 1};
    }

    /// Goes on from the solution so far, unless that is worse than none.
    Gmres::Outcome
    iterate(const unsigned int max_iterations)
    {
      if (!(progress.reduction <= 1))
        {
          solution           = 0.;
          progress.reduction = 1;
        }
      const Gmres::Outcome outcome = gmres.solve(*matrix,
                                                 *coupling,
                                                 preconditioner,
                                                 solution,
                                                 rhs,
                                                 tolerance * initial_residual,
                                                 max_iterations);
      progress.iterations += outcome.iterations;
      progress.reduction = outcome.residual / initial_residual;
      return outcome;
    }

    bool
    solve_with_old_factors()
    {
      if (wants_more_fill() && !at_top_fill)
        set_fill(fill + 1);
      if (factors != Factors::old || !policy.keeps_old_factors())
        return false;

      const auto outcome = iterate(policy.limit_with_old_factors(tolerance));
      if (outcome.converged)
        policy.solved_with_old_factors(outcome.iterations, tolerance);
      else
        policy.old_factors_failed();
      return outcome.converged;
    }

    /// Raises the fill until GMRES converges, or there is no more.
    void
    solve_with_fresh_factors()
    {
      const unsigned int first_fill = fill;
      while (!try_present_fill() && (!at_top_fill || preconditioner.coarse) &&
             matrix_is_finite())
        {
          preconditioner.coarse.reset();
          set_fill(fill + 1);
        }

      if (kind == LinearSettings::Preconditioner::block_ilu &&
          !preconditioner.coarse && policy.wants_more_fill() &&
          fill >= next_trial_fill && fill <= 1 &&
          progress.reduction <= tolerance)
        try_coarse_space();

      // One hopeless system must not make all later ones dearer.
      if (!(progress.reduction < 0.5) && tolerance < 0.5)
        {
          at_top_fill = false;
          set_fill(first_fill);
        }
    }

    bool
    try_present_fill()
    {
      if (factors != Factors::fresh)
        policy.factorized(preconditioner.factorize());
      factors = Factors::fresh;

      constexpr unsigned int last_limit = 400;
      const double before = progress.reduction <= 1 ? progress.reduction : 1;
      const auto   outcome =
        iterate(at_top_fill ? last_limit :
                              ReusePolicy::limit_with_fresh_factors(tolerance));
      if (std::isfinite(progress.reduction))
        policy.solved_with_fresh_factors(outcome.iterations,
                                         progress.reduction / before);
      return outcome.converged;
    }

    bool
    matrix_is_finite() const
    {
      const auto is_finite = [](const double a) { return std::isfinite(a); };
      return std::isfinite(progress.reduction) ||
             !matrix->nodes->communicator().any(
               !std::ranges::all_of(matrix->entries, is_finite));
    }

    LinearSettings::Preconditioner kind;
    const BlockMatrix             *matrix = nullptr;
    TwoLevelPreconditioner         preconditioner;
    Factors                        factors = Factors::none;
    unsigned int                   fill;
    bool                           at_top_fill = false;
    ReusePolicy                    policy;

    /// A coarse space gets one trial at each of the fills 0 and 1.
    unsigned int next_trial_fill = 0;
    Gmres        gmres;

    // The solve under way.
    const FarCoupling *coupling = nullptr;
    KrylovVector       rhs;
    KrylovVector       solution;
    double             initial_residual = 0;
    double             tolerance        = 0;
    Result             progress{};
  };

  LinearSolver::LinearSolver(const LinearSettings &settings)
    : implementation(std::make_unique<Implementation>(settings))
  {
  }

  LinearSolver::~LinearSolver() = default;

  void
  LinearSolver::attach(BlockMatrix &matrix)
  {
    implementation->attach(matrix);
  }

  void
  LinearSolver::matrix_changed()
  {
    implementation->matrix_changed();
  }

  LinearSolver::Result
  LinearSolver::solve(const std::span<double>       solution,
                      const std::span<const double> right_hand_side,
                      const double                  tolerance,
                      const FarCoupling            &coupling)
  {
    assert(solution.size() == right_hand_side.size() && tolerance > 0);
    return implementation->solve(
      solution, right_hand_side, tolerance, coupling);
  }
} // namespace pentaflow::inline linear
