#pragma once

#include <string>
#include <utility>
#include <vector>

namespace pentaflow
{
  /**
   * What a parameter takes. It becomes one of deal.II's `Patterns` in the
   * printed parameters, and the conversions of Parameter hold values to its
   * limits. Any number may also be a formula of the constants.
   */
  struct Pattern
  {
    enum Kind
    {
      text,
      boolean,
      real,
      positive_real,
      field,
      vector_field,
      file,
      folder,

      /// Lists. A single point is one of reals.
      reals,
      names,
      files,
      points,
      segments,

      /// Made by choice() and integer().
      selection,
      whole_number
    };

    Pattern(const Kind what)
      : kind(what)
    {
    }

    /// One of these words, in any letter case.
    static Pattern
    choice(std::vector<std::string> words)
    {
      Pattern pattern(selection);
      pattern.options = std::move(words);
      return pattern;
    }

    static Pattern
    integer(const unsigned int from, const unsigned int to)
    {
      Pattern pattern(whole_number);
      pattern.lowest  = from;
      pattern.highest = to;
      return pattern;
    }

    Kind                     kind;
    std::vector<std::string> options;
    unsigned int             lowest  = 0;
    unsigned int             highest = 0;
  };
} // namespace pentaflow
