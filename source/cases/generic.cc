#include <pentaflow/cases/case.h>

namespace pentaflow::inline cases
{
  namespace
  {
    /// Everything comes from the parameter file.
    class Generic : public Case
    {
    public:
      explicit Generic(const CaseInput & /*input*/)
      {
      }
    };

    const RegisterCase<Generic> generic_registration("generic");
  } // namespace
} // namespace pentaflow::inline cases
