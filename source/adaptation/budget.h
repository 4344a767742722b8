#pragma once

#include <pentaflow/adaptation/adaptation_settings.h>
#include <pentaflow/solver/problem.h>

namespace pentaflow::inline adaptation
{
  /// Collective. Refuses fewer nodes than the @p given ones, and more than the
  /// memory holds.
  void
  check_budget(const AdaptationSettings &settings,
               const Problem            &problem,
               const TimeSettings       &time,
               double                    given,
               const Communicator       &communicator);
} // namespace pentaflow::inline adaptation
