#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <span>
#include <vector>

#include "solver/nonlinear/flow_scales.h"

namespace pentaflow::inline solver
{
  /// The term M dY/dt of a step in pseudo-time, in which each node goes as far
  /// as a local CFL number allows.
  class PseudoTime
  {
  public:
    /// Collective.
    PseudoTime(const Problem &to_solve, const Slab &on);

    /// A node's volume, divided by its step at a CFL number of 1.
    double
    inertia(std::span<const double> Y, Index node) const;

    void
    add_matrix(std::span<const double> Y,
               double                  cfl,
               BlockMatrix            &jacobian) const;

    /// For the step @p from one state @p to another.
    void
    add_product(std::span<const double> from,
                std::span<const double> to,
                double                  cfl,
                std::span<double>       residual) const;

    /// The CFL number at which every node's step outlasts the slowest process
    /// of the flow, so that it is in effect Newton's.
    double
    lasting_cfl(const FlowScales &scales) const;

    /// Collective. The root mean square of a @p residual, by the fluxes of a
    /// sound wave with the given @p scales.
    double
    norm(std::span<const double> residual, const FlowScales &scales) const;

  private:
    const Problem &problem;
    const Slab    &slab;
    std::size_t    n;

    /// Of each node: its share of the volume around it, divided by the cells'
    /// least width.
    std::vector<double> cross_sections;

    /// The same by their duration.
    std::vector<double> storages;

    /// The diagonal of the mesh's bounding box, and the inverse of the least
    /// width of a cell.
    double extent   = 0;
    double fineness = 0;
  };
} // namespace pentaflow::inline solver
