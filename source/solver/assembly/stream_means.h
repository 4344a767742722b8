#pragma once

#include <pentaflow/solver/problem.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /**
   * Finds Condition::Site::mean_excess for each boundary that has a stream and
   * touches a wall. It is the fit by least squares to the excess at the facets'
   * points, which count by the stream that crosses there. All functions are
   * collective.
   */
  class StreamMeans
  {
  public:
    /// Serves all slabs of one revision. All arguments must last.
    StreamMeans(const Problem                        &to_solve,
                const std::vector<const Condition *> &boundary_conditions,
                BoundaryNodes                        &boundary_nodes);

    /// Starts on a slab, which must last. The last linearization stays.
    void
    begin(const Slab &next);

    bool
    empty() const
    {
      return fits.empty();
    }

    /// Writes the means for @p Y into the boundary's nodes.
    void
    measure(std::span<const double> Y);

    /// Finds how the residual at @p Y changes with the means.
    void
    linearize(std::span<const double> Y);

    /// Adds the change of the @p residual through that of the means.
    void
    add_change(std::span<const double> dY, std::span<double> residual) const;

  private:
    /// Ties an entry of Y or of the residual to two of a mean's coefficients.
    struct Link
    {
      std::size_t entry;
      std::size_t first;
      Vector<2>   weights;
    };

    struct Fit
    {
      unsigned int      boundary;
      std::vector<Link> links;
      /// The coefficients of the stream's own outward speed.
      std::vector<double> of_stream;
    };

    Fit
    make_fit(unsigned int boundary) const;

    /// The coefficients of the outward speed in @p Y.
    std::vector<double>
    apply(const Fit &fit, std::span<const double> Y) const;

    const Problem                        &problem;
    const std::vector<const Condition *> &conditions;
    BoundaryNodes                        &nodes;
    const Slab                           *slab = nullptr;
    std::vector<Fit>                      fits;

    /// For each boundary, from its mean to the residual.
    std::vector<std::vector<Link>> responses;
  };
} // namespace pentaflow::inline solver
