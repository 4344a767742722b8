#pragma once

#include <pentaflow/base/pattern.h>

#include <deal.II/base/patterns.h>

namespace pentaflow::inline base
{
  /// It also matches an empty text, and a formula in place of a number.
  std::unique_ptr<dealii::Patterns::PatternBase>
  to_deal_ii(const Pattern &pattern);

  /// A user's @p value as the @p pattern spells it, since deal.II knows each
  /// word in one letter case only.
  std::string
  canonical_spelling(const Pattern &pattern, const std::string &value);

  /// The sentence that refuses a value which does not match the @p pattern.
  std::string
  requirement(const Pattern &pattern);
} // namespace pentaflow::inline base
