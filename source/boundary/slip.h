#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow
{
  /// A slip wall or a plane of symmetry. Only the pressure acts, so it needs no
  /// normals at nodes.
  class Slip : public Condition
  {
  public:
    Slip(const Section & /*section*/, unsigned int /*dimension*/)
    {
      own_traits = {.impermeable = true};
    }
  };
} // namespace pentaflow
