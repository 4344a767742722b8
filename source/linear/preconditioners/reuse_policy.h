#pragma once

namespace pentaflow::inline linear
{
  /**
   * Judges factors by the iterations they take: whether to keep them for a
   * changed matrix, and whether they need more fill. It never looks at a clock,
   * so that all ranks and all runs decide alike.
   *
   * Factors are *fresh* until the matrix changes, and *old* after that.
   */
  class ReusePolicy
  {
  public:
    /// @p cost is that of the factorisation, in iterations.
    void
    factorized(double cost);

    void
    solved_with_fresh_factors(unsigned int iterations, double reduction);
    void
    solved_with_old_factors(unsigned int iterations, double tolerance);

    /// They used up their limit_with_old_factors().
    void
    old_factors_failed();

    bool
    keeps_old_factors() const;

    /// Whether the last solve with fresh factors was slow.
    bool
    wants_more_fill() const;

    /// With fresh factors.
    double
    expected_iterations(double tolerance) const;

    /// The iterations after which a solve goes on with new factors.
    unsigned int
    limit_with_old_factors(double tolerance) const;

    /// The iterations after which a solve goes on with more fill.
    static unsigned int
    limit_with_fresh_factors(double tolerance);

  private:
    double factorization_cost    = 0;
    double iterations_per_decade = 0;
    bool   slow                  = false;

    /// What the present factors have cost in extra iterations by being old.
    double       extra_iterations = 0;
    unsigned int n_reuses         = 0;

    /// While factors fail at their first reuse, that is tried ever more rarely.
    unsigned int pause      = 0;
    unsigned int next_pause = 2;
  };
} // namespace pentaflow::inline linear
