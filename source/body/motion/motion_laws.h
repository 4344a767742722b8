#pragma once

#include <pentaflow/base/registry.h>
#include <pentaflow/body/motion.h>

namespace pentaflow::inline body
{
  /// Reads its own parameters, in the @p section of a body, and says how that
  /// moves.
  using MotionLaw = Motion (*)(const Section &section, unsigned int dimension);

  /// What the `Motion` of a body may be.
  Registry<MotionLaw> &
  motion_laws();

  /// Define one object of this type in the file of each law.
  using RegisterMotionLaw = Register<MotionLaw, motion_laws>;
} // namespace pentaflow::inline body
