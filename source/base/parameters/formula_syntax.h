#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /// Starts the names of functions that must not take a name from the user.
  inline constexpr char hidden_mark = '@';

  bool
  is_name(const std::string &word);

  /// The numbers, names and operators of a formula, in muParser's spelling.
  std::vector<std::string>
  tokens_of(const std::string &formula);

  struct Vocabulary
  {
    /// Such a name is no keyword.
    std::function<bool(const std::string &name)> is_users;

    /// What muParser calls a function. It may refuse the call.
    std::function<std::string(const std::string &name, std::size_t n_arguments)>
      function;
  };

  /**
   * Rewrites what muParser does not take, or takes wrongly. The result may call
   * the hidden functions `not` and `chain`.
   */
  std::string
  to_muparser(const std::string &formula, const Vocabulary &vocabulary);

  /// The function `chain`: whether each comparison holds. Their codes stand
  /// between the values.
  bool
  chain_holds(std::span<const double> values);
} // namespace pentaflow::inline base
