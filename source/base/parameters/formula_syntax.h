#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

namespace pentaflow::inline base
{
  bool
  is_name(const std::string &word);

  /// The numbers, names and operators of a formula.
  std::vector<std::string>
  tokens_of(const std::string &formula);

  struct Expression
  {
    std::string text;

    /// The name of each function that it calls, with the number of arguments.
    std::set<std::pair<std::string, std::size_t>> calls;
  };

  /**
   * Spells out what muParser lacks, and leaves all else for it to parse:
   *
   *     a < b < c      a < b & b < c
   *     a and b or c   a & b | c
   *     not a < b      not(a < b)
   *     if(c, a, b)    (if(c) ? (a) : (b)), which skips the other branch
   *
   * A name that @p is_users is no keyword.
   */
  Expression
  to_muparser(const std::string                              &formula,
              const std::function<bool(const std::string &)> &is_users);
} // namespace pentaflow::inline base
