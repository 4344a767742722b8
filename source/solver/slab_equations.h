#pragma once

#include <pentaflow/solver/interior_terms.h>
#include <pentaflow/solver/march.h>

#include "boundary_nodes.h"
#include "jacobian_age.h"
#include "positivity_guard.h"
#include "scaling.h"

namespace pentaflow
{
  /// The discrete equations of a slab, with its boundary conditions. All
  /// functions are collective.
  class SlabEquations
  {
  public:
    /// Serves all slabs of the same revision as @p first.
    SlabEquations(const Problem &to_solve, const Slab &first);

    /// Starts on a slab. @p Y_before is Y^- at the nodes of its bottom. Both
    /// must last.
    void
    begin(const Slab &next, std::span<const double> Y_before);

    /// Gives the imposed unknowns their values.
    void
    impose(std::span<double> Y) const;

    struct Request
    {
      bool   with_jacobian        = true;
      double least_speed          = 0;
      double capturing_relaxation = 0;

      /// Adds a step in pseudo-time to the Jacobian, at the inverse of this
      /// local CFL number.
      double inverse_cfl = 0;
    };

    /// Fills the owned rows of `residual` and `jacobian`. Those of imposed
    /// unknowns say: no change.
    void
    assemble(std::span<const double> Y, const Request &request);

    /// For each of `boundary.shares`, what passes during the slab.
    std::vector<Flow>
    flows(std::span<const double> Y, double least_speed);

    const Problem                       &problem;
    const std::vector<const Condition *> conditions;
    const Slab                          *slab;
    std::size_t                          revision;
    BoundaryNodes                        boundary;
    PositivityGuard                      guard;
    JacobianAge                          age;
    BlockMatrix                          jacobian;
    std::vector<double>                  residual;

    Scaling scaling;

  private:
    void
    add_terms(const Assembly &assembly);
    void
    add_pseudo_time(std::span<const double> Y, double inverse_cfl);

    /// Makes a node's energy row that of heat alone, which still holds when
    /// other rows are dropped.
    void
    isolate_heat(Index node, std::span<const double> Y, bool with_jacobian);
    void
    drop_row(Index node, unsigned int row, bool with_jacobian);

    unsigned int                   dimension;
    std::size_t                    n;
    std::unique_ptr<InteriorTerms> interior;

    /// Of each node: its share of the volume around it, divided by the cells'
    /// width.
    std::vector<double> cross_sections;
  };
} // namespace pentaflow
