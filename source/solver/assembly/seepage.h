#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/solver/interior_terms.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /**
   * The flat facets of a cut wall do not move quite as their body does. A wall
   * that let nothing through them would stir gas that moves with it.
   *
   * So gas may seep through them, as far as the body's velocity takes it. What
   * that leaves over in a pocket of gas goes back to all of that pocket, in
   * proportion to its mass. Each pocket then keeps what it has, and none passes
   * anything to another. All functions are collective.
   */
  class Seepage
  {
  public:
    explicit Seepage(const Problem &to_solve)
      : problem(to_solve)
    {
    }

    bool
    is_on() const
    {
      return is_active;
    }

    /// Starts on a slab. Gas seeps in with the state @p Y_before. Both must
    /// last.
    void
    begin(const Slab &next, std::span<const double> Y_before);

    /// Finds how much seeps at each node, for the bodies' present velocities.
    void
    measure(const BoundaryNodes &boundary);

    void
    add(const Assembly &assembly);

    /// Adds what the Jacobian lacks: the change of what goes back.
    void
    add_change(std::span<const double> dY, std::span<double> residual) const;

  private:
    struct Leak
    {
      Index node;

      /// Of the gas that leaves during the slab. The body takes the pressure's
      /// work on it.
      double volume;

      /// The derivatives of what leaves.
      Matrix<Padded::size, Padded::size> slopes = {};
    };

    void
    weigh_nodes();

    /// Takes from the @p residual what has @p left each pocket on this rank.
    void
    give_back(std::vector<PaddedVector> left, std::span<double> residual) const;

    const Problem          &problem;
    const Slab             *slab = nullptr;
    std::span<const double> before;
    bool                    is_active = false;
    std::vector<Leak>       leaks;

    /// Each owned node's part of its pocket's mass, once it is needed.
    std::optional<std::vector<double>> parts;
  };
} // namespace pentaflow::inline solver
