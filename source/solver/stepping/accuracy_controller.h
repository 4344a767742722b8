#pragma once

#include <pentaflow/solver/step_controller.h>

#include "given_changes.h"

namespace pentaflow::inline solver
{
  /// The jump at a slab's bottom is the error of its start. That of its end,
  /// which alone is handed on, is far smaller.
  inline constexpr double error_by_jump = 0.04;

  /// Steers the length of the slabs by their error, and ends them on the kinks
  /// of what is given.
  class AccuracyController : public SlabPlanner
  {
  public:
    /// Of the @p levels, only the ends and the first slab count. The @p
    /// step_memory must last, and is up to date after each slab.
    AccuracyController(double                     allowed_error,
                       const std::vector<double> &levels,
                       GivenChanges               given_changes,
                       StepMemory                &step_memory);

    void
    resume_after(const SlabPlace &last) override;

    SlabPlace
    next() const override;

    double
    usual_length() const override;

    bool
    may_shorten() const override;

    void
    shorten() override;

    void
    expect_departure() override;

    bool
    accept(double end_time, const SlabErrors &errors) override;

  private:
    double accuracy;
    double time;

    /// Round-off would blur the times of a shorter slab.
    double shortest;

    GivenChanges changes;
    StepMemory  &memory;

    /// The length of the slab before; 0 if there is none.
    double last_taken = 0;

    /// Of the slab in hand.
    double       length;
    unsigned int n_failures   = 0;
    bool         was_rejected = false;
  };
} // namespace pentaflow::inline solver
