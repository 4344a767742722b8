#pragma once

#include <pentaflow/solver/interior_terms.h>

namespace pentaflow::inline solver
{
  /**
   * Adds first-order diffusion around nodes whose pressure or temperature the
   * equations would otherwise make negative, as at the foot of a very strong
   * shock or in a gap that is torn open.
   *
   * Within each such cell, U is exchanged between all vertices, in space and
   * in time. That conserves it, and keeps a uniform state.
   */
  class PositivityGuard
  {
  public:
    /// Takes the guard off all nodes.
    void
    reset(Index n_nodes);

    /// Collective. Starts on a slab with the guard that keep() saw, at those
    /// nodes whose pressure has since stayed much the same. At a sharp corner,
    /// each slab would else need it anew.
    void
    resume(const NodeLayout &nodes, std::span<const double> Y_before);

    /// After a slab has been solved.
    void
    keep();

    /// Hears for each node, after each Newton step, whether its p or T was kept
    /// from collapsing.
    void
    observe(Index node, bool collapses);

    /// For a node that will not settle. That earns it no more than a few times
    /// the diffusion of an upwind scheme.
    /// Unless it @p lasts, the guard there is not kept.
    void
    suspect(Index node, bool lasts);

    /// Lets the guard wear off, for a continuation that is still far from its
    /// solution. It stays where it has had to come back again and again.
    void
    relax();

    /// Collective. Ends a step, and returns whether the equations have changed.
    bool
    settle(const NodeLayout &nodes);

    /// Whether it is on anywhere. The same on all ranks.
    bool
    is_on() const
    {
      return is_active;
    }

    void
    add(const Problem  &problem,
        const Slab     &slab,
        const Sparsity &sparsity,
        const Assembly &assembly) const;

  private:
    void
    raise(Index node);


    /// Newton's method may overshoot for a step or two by itself.
    static constexpr std::uint8_t patience = 2;

    std::vector<std::uint8_t> collapses_in_a_row;
    /// How often each node's guard has had to be raised.
    std::vector<unsigned int> raises;

    /// 1 is about the diffusion of an upwind scheme.
    std::vector<double> strengths;

    std::vector<double> kept_strengths;
    std::vector<bool>   is_fleeting;

    /// At each node, before the slab in which its guard came on.
    std::vector<double> first_pressures;

    bool is_active   = false;
    bool has_changed = false;
  };
} // namespace pentaflow::inline solver
