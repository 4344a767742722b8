#pragma once

#include <vector>

namespace pentaflow::inline solver
{
  /// Where a slab lies among the planned ones.
  struct SlabPlace
  {
    static constexpr unsigned int most_halvings = 6;

    /// The planned slab, and how often it was halved to give this one.
    unsigned int index      = 0;
    unsigned int halvings   = 0;
    double       start_time = 0;
    double       end_time   = 0;

    /// A planned time level this near to its end counts as on it.
    double
    time_tolerance() const
    {
      return 1e-6 * (end_time - start_time);
    }
  };

  /// Chooses each slab's length: the planned one, halved for as long as the
  /// slab fails.
  class StepController
  {
  public:
    StepController(std::vector<double> planned_levels, bool can_shorten);

    /// Goes on after the @p last slab of an earlier run, which may have had
    /// another plan, in the pieces that an unbroken run would take.
    void
    resume_after(const SlabPlace &last);

    /// The slab to try now. There must be time left.
    SlabPlace
    next() const;

    bool
    may_shorten() const;

    /// The next slab has failed.
    void
    shorten();

    /// It is solved.
    void
    accept();

  private:
    void
    plan(unsigned int index);

    std::vector<double> levels;
    bool                is_flexible;

    /// What is left of one planned slab, the next piece last.
    std::vector<SlabPlace> pieces;
  };
} // namespace pentaflow::inline solver
