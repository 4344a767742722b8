#pragma once

namespace pentaflow::inline cases
{
  /// The settings that all cases of the paper share.
  inline constexpr const char *paper_scheme = R"(
    subsection Solver
      set Formulation   = reduced
      set Stabilization = direct
    end
  )";
} // namespace pentaflow::inline cases
