#pragma once

#include "coupled_models.h"
#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /**
   * The coupled models' share of Newton's method on one cut of a slab. Their
   * few unknowns border the gas's system, and are found from its Schur
   * complement. The gas's answer to one of them costs a linear solve, so it is
   * left out where it hardly comes back. All functions are collective.
   */
  class CoupledStep
  {
  public:
    CoupledStep(CoupledModels &coupled, NewtonStep &gas_step);

    bool
    empty() const
    {
      return models.empty();
    }

    /// Before the gas's update for a @p request is applied to @p Y, lets stiff
    /// coupled models answer to it, and mends it. By itself it would be far too
    /// large.
    void
    anticipate(std::span<double>      Y,
               const FlowScales      &scales,
               SlabEquations::Request request);

    /// After the gas has taken a @p step to @p Y, finds the loads. Returns true
    /// if the coupled models agree with them and the gas @p is_solved. Else
    /// updates the coupled models, and the gas with them.
    bool
    follow(std::span<double> Y,
           const FlowScales &scales,
           const StepSize   &step,
           bool              is_solved);

    /// Whether their equations have given no update.
    bool
    has_failed() const
    {
      return std::isnan(last_error);
    }

    /// The boundary whose coupled model has the largest update.
    std::string
    worst_name() const;

  private:
    /// How the gas's unknowns and the coupled models' responses follow one
    /// unknown.
    struct Sensitivity
    {
      std::vector<double> gas;
      std::vector<double> responses;
    };

    void
    list_unknowns(const FlowScales &scales);

    /// Updates the coupled models, and adds the gas's answer to the @p target,
    /// as far as they and any given @p Y stay positive.
    void
    move(std::span<double> target, std::span<const double> Y);

    std::vector<Load>
    loads_at(std::span<const double> Y);

    std::vector<double>
    responses(const std::vector<Load> &loads) const;

    /// For each unknown whose coupled model is at least this stiff.
    void
    find_sensitivities(std::span<const double> Y, double least_stiffness);

    double
    find_update();

    CoupledModels &models;
    NewtonStep    &newton;
    SlabEquations &equations;

    std::vector<CoupledUnknown> unknowns;
    std::vector<Sensitivity>    sensitivities;
    std::vector<double>         update;
    std::size_t                 worst      = 0;
    double                      last_error = HUGE_VAL;
  };
} // namespace pentaflow::inline solver
