#pragma once

#include <pentaflow/physics/source_term.h>

#include <map>

namespace pentaflow::inline physics
{
  /// By the name under which each is registered.
  using SourceTerms = std::map<std::string, std::shared_ptr<const SourceTerm>>;

  /// Makes those that a parameter @p names. Each reads its subsection of the
  /// section in @p input.
  SourceTerms
  read_source_terms(const Parameter &names, const ExtensionInput &input);
} // namespace pentaflow::inline physics
