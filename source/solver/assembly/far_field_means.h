#pragma once

#include "lateral_terms.h"

namespace pentaflow::inline solver
{
  /**
   * Finds Condition::Site::mean_excess for each boundary that has a stream and
   * touches a wall. It is the fit by least squares to the excess at the facets'
   * points, which count by the stream that crosses there. All functions are
   * collective.
   */
  class FarFieldMeans
  {
  public:
    /// Starts on a slab.
    void
    begin(const LateralTerms &lateral);

    /// Writes the means for @p Y into the boundary's nodes, and appends them to
    /// the @p border if there is one.
    void
    measure(const LateralTerms     &lateral,
            std::span<const double> Y,
            Border                 *border) const;

  private:
    struct Fit
    {
      Fit(const LateralTerms &lateral, unsigned int own_boundary);

      unsigned int boundary;
      /// They give the coefficients of the outward speed.
      SparseRows rows;
      /// Those of the stream's own.
      std::vector<double> of_stream;
    };

    std::vector<Fit> fits;
  };
} // namespace pentaflow::inline solver
