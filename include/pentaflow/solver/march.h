#pragma once

#include <pentaflow/slab/slab_builder.h>
#include <pentaflow/slab/slice.h>
#include <pentaflow/solver/problem.h>

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace pentaflow
{
  /// What the gas hands to a boundary in unit time. All members are doubles, so
  /// it can be interpolated.
  struct Flow
  {
    double                mass  = 0;
    std::array<double, 3> force = {};

    /// All energy but the power: conducted, and carried by the mass.
    double heat  = 0;
    double power = 0;

    /// The viscous part of the force, with its normal component.
    std::array<double, 3> viscous_force = {};

    /// The conducted part of the heat.
    double conduction = 0;

    /// About a body's centre, and about the origin for other boundaries.
    std::array<double, 3> torque = {};
  };

  /// Sums over the run so far, with this rank's times in seconds.
  struct Effort
  {
    unsigned long newton_iterations = 0;
    unsigned long linear_iterations = 0;
    double        slab_seconds      = 0;
    double        assembly_seconds  = 0;
    double        solve_seconds     = 0;
  };

  struct SolvedSlab
  {
    const Slab &slab;

    /// At each node: (p, u, T).
    std::span<const double> values;

    /// The solution at the slab's end.
    const Snapshot &top;

    /// For each boundary: the mean over the slab, summed over the ranks.
    std::span<const Flow> flows;

    /// Collective. The flow per unit area through one boundary, at every node
    /// of the slab; zero off it.
    std::function<std::vector<Flow>(unsigned int boundary)> flow_densities;

    unsigned int newton_iterations;
    unsigned int linear_iterations;
  };

  /// Is told of a run's progress, on all ranks.
  class Observer
  {
  public:
    virtual ~Observer() = default;

    /// The initial state, on the bottom of the first slab. Not called in a
    /// steady run.
    virtual void
    started(const Snapshot &initial) = 0;

    /// Called for each slab, which may be shorter than planned.
    virtual void
    solved(const SolvedSlab &result) = 0;

    /// One Newton step of a steady or unstructured slab, and its relative
    /// update.
    virtual void
    iterated(unsigned int step, double update) = 0;

    virtual void
    note(const std::string &message) = 0;
  };

  /// Fills in (p, u, T) at each of the given points. Collective.
  using InitialState =
    std::function<std::vector<double>(std::span<const Point> points)>;

  /// The state that the fields of the initial condition give.
  InitialState
  initial_fields(const Problem &problem);

  /**
   * Collective. Solves slab after slab. Throws a solver error if one cannot be
   * solved, even in shorter pieces; @p effort is up to date then too.
   */
  void
  march(const Problem      &problem,
        const InitialState &initial,
        SlabBuilder        &builder,
        Observer           &observer,
        Effort             &effort);
} // namespace pentaflow
