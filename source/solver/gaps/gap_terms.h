#pragma once

#include <pentaflow/physics/flow.h>
#include <pentaflow/solver/interior_terms.h>

#include "solver/assembly/boundary_nodes.h"

namespace pentaflow::inline solver
{
  struct Film;

  /**
   * The steady flow through gaps that are too narrow for their cells.
   *
   * Such a cell leaves a share of its weak form, and of all artificial
   * diffusion, to a film. The film's gas is carried along by the walls, and
   * flows between them by the GapLaw of their true shapes. Both parts conserve
   * mass and energy cell by cell, so any share does.
   */
  class GapTerms
  {
  public:
    GapTerms(const Problem                        &to_solve,
             const std::vector<const Condition *> &boundary_conditions,
             const BoundaryNodes                  &boundary_nodes);
    ~GapTerms();

    /// Collective. Starts on a slab, which must last, as must its @p sampled
    /// sources.
    void
    begin(const Slab &next, const SampledSources &sampled);

    /// See Assembly.
    std::span<const double>
    resolved_shares() const
    {
      return shares;
    }

    /// The Jacobian is exact only at an infinite @p cfl number.
    void
    add(const Assembly &assembly, double cfl) const;

    /// This rank's share of what the films hand to the walls other than through
    /// their nodes, laid out as by hidden_loads().
    std::vector<Flow>
    loads(std::span<const double> Y) const;

  private:
    /// Gives the films the velocities of their walls.
    void
    follow_walls();

    template <typename Number>
    void
    add(const Film &film, const Assembly &assembly, double cfl) const;

    const Problem                        &problem;
    const std::vector<const Condition *> &conditions;
    const BoundaryNodes                  &boundary;
    const Slab                           *slab    = nullptr;
    const SampledSources                 *sources = nullptr;


    std::vector<Film>   films;
    std::vector<double> shares;
  };
} // namespace pentaflow::inline solver
