#pragma once

#include <optional>
#include <string>

namespace pentaflow::inline base
{
  enum class DecimalMark
  {
    automatic,
    point,
    comma
  };

  /// A cell of a table, read with each decimal mark. The other mark, a blank or
  /// an apostrophe may then stand between the thousands.
  struct Numeral
  {
    explicit Numeral(const std::string &cell);

    bool
    is_number() const
    {
      return with_point || with_comma;
    }

    /// Such as 1,234.
    bool
    is_ambiguous() const
    {
      return with_point && with_comma && *with_point != *with_comma;
    }

    std::optional<double> with_point, with_comma;
  };

  bool
  is_number(const std::string &cell);

  /// Whether it is a number or a malformed one, such as "5 bar" or "12:30".
  bool
  starts_like_number(const std::string &cell);
} // namespace pentaflow::inline base
