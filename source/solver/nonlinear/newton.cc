#include "newton.h"

#include <pentaflow/base/error.h>

#include <algorithm>

#include "calming.h"
#include "solver/coupling/coupled_step.h"

namespace pentaflow::inline solver
{
  namespace
  {
    using Rates = SlabEquations::Rates;

    /// The change of a step after which the gas is still far from its solution.
    constexpr double far_off = 0.2;

    /**
     * The rates of the shock capturing converge with the solution, so that it
     * depends on no guess. Weak ones do so by themselves, strong ones need
     * their derivatives, and those that will not settle are frozen.
     */
    Rates
    next_rates(const Rates        rates,
               const StepSize    &step,
               const double       contraction,
               const unsigned int steps)
    {
      // A very strong shock would take a third more steps to settle.
      if (steps >= 3 && step.change > 0.1)
        return Rates::frozen;
      if (rates == Rates::updated && contraction > 0.1 && step.change < 0.1)
        return Rates::differentiated;
      return steps >= 6 && contraction > 0.3 ? Rates::frozen : rates;
    }

    /// At a shock, a long step misses by far more than its linear error.
    double
    linear_tolerance(const SlabEquations &equations, const StepSize &last)
    {
      return equations.captures() ?
               std::clamp(last.error > 0 ? last.relative : 1, 1e-3, 0.03) :
               1e-3;
    }
  } // namespace

  Outcome
  solve_by_newton(NewtonStep             &newton,
                  const std::span<double> Y,
                  Partners               &partners)
  {
    SlabEquations     &equations = newton.equations;
    const Problem     &problem   = equations.problem;
    const Slab        &slab      = *equations.slab;
    const unsigned int most_steps =
      problem.maximum_newton_steps > 0 ? problem.maximum_newton_steps : 30;


    // For the steps that Calming does not pass.
    const bool may_take_longer =
      !slab.bodies.empty() && problem.maximum_newton_steps == 0;

    equations.impose(Y);

    SlabEquations::Request request = {.rates       = Rates::updated,
                                      .least_speed = equations.least_speed({})};
    StepSize               last;
    CoupledStep            coupled(partners, newton);
    bool                   gas_is_solved = false;
    Calming                calming(newton);
    while (true)
      {
        const FlowScales scales(problem, *slab.nodes, Y);
        const auto       fail = [&](const auto &...what) {
          return newton.fail(concatenate(what...), Y, scales);
        };
        if (calming.n_passed >= most_steps ||
            newton.outcome.steps >= (may_take_longer ? 2 : 1) * most_steps)
          return fail("Newton's method did not converge in ",
                      newton.outcome.steps,
                      " steps",
                      gas_is_solved ?
                        ", because of '" + coupled.worst_name() + "'." :
                        ".");

        calming.prepare(request, Y, scales);
        request.with_jacobian = !equations.age.serves_at(problem, slab, Y);
        newton.assemble(Y, request);
        newton.scale(Y, scales, request.with_jacobian);
        if (!newton.find(linear_tolerance(equations, last),
                         equations.far_coupling(Y)))
          {
            newton.report({}, newton.residual_norm, HUGE_VAL, false);
            if (!request.with_jacobian ||
                (newton.outcome.steps == 1 && calming.strengthen()))
              continue;
            return fail(
              "A linear system of Newton's method could not be solved.");
          }

        if (newton.outcome.steps == 1 || last.change >= far_off)
          coupled.anticipate(Y, scales);
        const StepSize step = newton.apply(Y, scales);
        newton.report(step, newton.residual_norm, HUGE_VAL, true);
        if (!calming.lets_pass(step, Y))
          {
            last          = {};
            request.rates = Rates::updated;
            continue;
          }
        // A shock that enters through an outlet may never settle by itself.
        if (calming.n_passed >= 6 && step.change > 0.01 &&
            step.error > 0.6 * last.error)
          newton.suspect_worst(Y, false);
        if (last.noise > 0 && step.noise > std::max(1.0, 2 * last.noise))
          return fail("Newton's method diverged.");
        gas_is_solved = !newton.alert_guard() && step.has_converged(last);

        // The loads of a gas that is still far off would lead the partners
        // astray.
        if (!partners.empty() && (gas_is_solved || step.change < far_off))
          {
            const double error = coupled.find(Y, scales, step);
            if (!std::isfinite(error))
              return fail("The equations of '",
                          coupled.worst_name(),
                          "' could not be solved.");
            if (gas_is_solved && error < 1)
              return newton.outcome;
            coupled.apply(Y);
          }
        else if (gas_is_solved)
          return newton.outcome;

        const double contraction = last.error > 0 ? step.error / last.error : 0;
        const Rates  rates =
          equations.captures() ?
             next_rates(request.rates, step, contraction, calming.n_passed) :
             request.rates;
        if (!request.with_jacobian && last.error > 0)
          equations.age.judge(contraction);
        // A slow flow can change entirely while its Mach number hardly does.
        if (step.relative > 0.3 || rates != request.rates)
          equations.age.discard();
        request.rates = rates;
        last          = step;
      }
  }
} // namespace pentaflow::inline solver
