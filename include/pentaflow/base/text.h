#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace pentaflow::inline base
{
  std::string
  capitalized(std::string text);

  std::string
  lower_case(std::string text);

  /// Without the blanks at both ends.
  std::string
  trim(const std::string &text);

  std::string
  join(const std::vector<std::string> &items,
       const std::string              &separator = ", ");

  /// Replaces each "{name}" in @p text by the value of that name.
  std::string
  fill_in(std::string text, const std::map<std::string, std::string> &values);

  /// Whether two names differ in letter case and in runs of blanks at most.
  bool
  same_name(const std::string &a, const std::string &b);

  /// Of true, yes, on, false, no and off, in any letter case.
  std::optional<bool>
  to_boolean(const std::string &word);

  /// The candidate that is fewest edits from @p word; empty if there is none.
  std::string
  nearest(const std::string &word, const std::vector<std::string> &candidates);

  /// Whether @p word could be a slip of the pen for @p name.
  bool
  is_near_miss(const std::string &word, const std::string &name);

  /// The first @p wanted outside quotes, or std::string::npos.
  std::size_t
  find_unquoted(const std::string &text, char wanted);

  /// Splits at each separator outside quotes and parentheses, and trims the
  /// items. A blank text has none.
  std::vector<std::string>
  split(const std::string &text, char separator);

  /// Without the pair of quotes around it, if it has one.
  std::string
  unquote(const std::string &text);

  /// In quotes if a parameter file would misread it without.
  std::string
  quote_if_needed(const std::string &text);
} // namespace pentaflow::inline base
