#pragma once

#include <pentaflow/base/node_layout.h>
#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/solver/problem.h>

#include <span>

namespace pentaflow::inline solver
{
  /// The sizes by which changes of a flow are judged, whatever its units and
  /// its Mach number.
  struct FlowScales
  {
    FlowScales() = default;

    /// Collective.
    FlowScales(const Problem          &problem,
               const NodeLayout       &nodes,
               std::span<const double> Y);

    /**
     * Of (p, u, v, w, T): the larger of the pressure's range and rho V^2, the
     * largest speed V, and the temperature. The first two are at least what a
     * sound wave of the Mach number @p least_mach brings.
     */
    PaddedVector
    of_unknowns(double least_mach) const;

    /// The same for a steady flow, which has no sound. It counts as one of Mach
    /// 1e-4 at least, or conduction alone would be judged by its round-off.
    PaddedVector
    of_steady_unknowns() const;

    double pressure           = 0;
    double pressure_variation = 0;
    double largest_speed      = 0;
    double sound_speed        = 0;
    double temperature        = 0;
  };
} // namespace pentaflow::inline solver
