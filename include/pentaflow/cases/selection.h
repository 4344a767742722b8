#pragma once

#include <pentaflow/base/parameter_store.h>
#include <pentaflow/cases/case.h>

#include <memory>
#include <string>

namespace pentaflow::inline cases
{
  /// The case class of a run.
  struct SelectedCase
  {
    std::string           name;
    unsigned int          dimension = 0;
    std::unique_ptr<Case> object;
  };

  /// Reads `Case`, `Dimension`, `Constants` and the case's own subsection, and
  /// puts the case's settings beneath the user's.
  SelectedCase
  select_case(ParameterStore &store);

  /// Declares the subsections of all cases, for the parameter reference.
  void
  describe_cases(const Section &root);
} // namespace pentaflow::inline cases
