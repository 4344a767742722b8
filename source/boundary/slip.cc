#include "condition_types.h"

namespace pentaflow::inline boundary
{
  namespace
  {
    /// A slip wall or a plane of symmetry. Only the pressure acts, so it needs
    /// no normals at nodes.
    class Slip : public Condition
    {
    public:
      Slip(const Section & /*section*/, unsigned int /*dimension*/)
      {
        own_traits = {.impermeable = true};
      }
    };

    const RegisterCondition<Slip> slip_registration("slip");
  } // namespace
} // namespace pentaflow::inline boundary
