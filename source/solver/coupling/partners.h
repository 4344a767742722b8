#pragma once

#include "partner.h"

namespace pentaflow::inline solver
{
  /// The free bodies and the plenums of a run. The functions are those of each
  /// Partner, and collective.
  class Partners
  {
  public:
    Partners() = default;

    /// The arguments must last.
    Partners(LumpedState &state, SlabBuilder &builder, const Problem &problem);

    bool
    empty() const
    {
      return all.empty();
    }

    double
    guess(const SlabPlace &place, double usual_length);

    bool
    departs() const;

    void
    prepare(double end_time);

    /// Also shows them to the gas.
    void
    survey(SlabEquations          &equations,
           std::span<const double> Y,
           Observer               &observer);

    void
    show(SlabEquations &equations);

    /// The values of all their unknowns, to go back to.
    std::vector<std::pair<double *, double>>
    remember();

    /// Under the `loads`.
    Partner::Wish
    review(unsigned int round);

    std::string
    fault() const;

    std::string
    remedy() const;

    double
    jump(const FlowScales &scales) const;

    void
    commit();

    std::vector<std::unique_ptr<Partner>> all;

    /// On each boundary, for the last iterate.
    std::vector<Load> loads;
  };
} // namespace pentaflow::inline solver
