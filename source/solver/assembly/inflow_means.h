#pragma once

#include <pentaflow/solver/problem.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /**
   * Finds Condition::Site::mean_excess for each boundary of a steady run that
   * has a stream and touches a wall. All functions are collective.
   */
  class InflowMeans
  {
  public:
    InflowMeans() = default;
    InflowMeans(const Slab                           &slab,
                const Variables                      &variables,
                const std::vector<const Condition *> &conditions,
                const BoundaryNodes                  &nodes);

    bool
    empty() const
    {
      return means.empty();
    }

    /// Writes the means for @p Y into @p nodes.
    void
    measure(std::span<const double> Y, BoundaryNodes &nodes) const;

    /// Finds how the residual changes with each mean. @p lateral_terms adds
    /// those of the @p nodes as they are to a vector.
    void
    linearize(BoundaryNodes                                &nodes,
              const std::function<void(std::span<double>)> &lateral_terms);

    /// Adds the change of the @p residual through that of the means.
    void
    add_change(std::span<const double> dY, std::span<double> residual) const;

  private:
    struct Mean
    {
      unsigned int boundary;

      /// Of the entries of Y, for the mean outward speed.
      std::vector<std::pair<std::size_t, double>> weights;

      /// The same mean of the stream.
      double stream = 0;

      std::vector<double> residual_slope;
    };

    double
    weigh(const Mean &mean, std::span<const double> Y) const;

    Communicator      communicator;
    std::size_t       n_unknowns = 0;
    std::vector<Mean> means;
  };
} // namespace pentaflow::inline solver
