#pragma once

#include "lateral_terms.h"

namespace pentaflow::inline solver
{
  /// Collective. Finds the Condition::Outflow of each boundary that asks for
  /// it, and writes it into the boundary's nodes. Appends those on which the
  /// residual depends to the @p border, if there is one.
  void
  measure_outflows(const LateralTerms     &lateral,
                   std::span<const double> Y,
                   Border                 *border = nullptr);
} // namespace pentaflow::inline solver
