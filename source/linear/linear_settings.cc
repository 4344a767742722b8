#include <pentaflow/linear/linear_solver.h>

namespace pentaflow
{
  LinearSettings
  read_linear_settings(const Section &solver)
  {
    const Parameter preconditioner =
      solver.declare("Preconditioner",
                     "block ilu",
                     "Of GMRES: block ilu, which is the fastest, trilinos ilu, "
                     "trilinos amg, or direct for small problems.");
    return {static_cast<LinearSettings::Preconditioner>(preconditioner.choice(
      {"block ilu", "trilinos ilu", "trilinos amg", "direct"}))};
  }
} // namespace pentaflow
