#include <pentaflow/linear/linear_solver.h>

namespace pentaflow::inline linear
{
  LinearSettings
  read_linear_settings(const Section &solver)
  {
    const Parameter preconditioner = solver.declare(
      "Preconditioner",
      "block ilu",
      Pattern::choice({"block ilu", "trilinos ilu", "trilinos amg", "direct"}),
      "Of GMRES: block ilu, which is the fastest, trilinos ilu, "
      "trilinos amg, or direct for small problems.");
    return {
      static_cast<LinearSettings::Preconditioner>(preconditioner.choice())};
  }
} // namespace pentaflow::inline linear
