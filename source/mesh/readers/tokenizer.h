#pragma once

#include <pentaflow/base/error.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace pentaflow::inline mesh
{
  /// How a format sets its words apart, beside blanks and line ends.
  struct Syntax
  {
    /// Starts a comment to the line's end. With "//", C's other kind is one
    /// too.
    std::string_view comment;

    /// Each of these is a word by itself.
    std::string_view marks;
  };

  /// How a file holds a number in binary.
  struct BinaryType
  {
    enum Kind : std::uint8_t
    {
      real,
      integer,
      natural
    };

    /// The number that starts at @p bytes.
    double
    value_at(const char *bytes) const;

    Kind kind;

    /// 1, 2, 4 or 8 bytes.
    unsigned int size;

    bool big_endian = false;
  };

  /// The start of a user's @p word in quotes, fit for a message.
  std::string
  cited(std::string_view word);

  /// Reads a text word by word, whatever ends its lines. A refusal names the
  /// line. The text may have binary parts.
  class Tokenizer
  {
  public:
    Tokenizer(std::string_view contents, const Syntax &rules);

    template <typename... Pieces>
    [[noreturn]] void
    refuse(const Pieces &...fault) const
    {
      throw input_error("Line ",
                        line_number(),
                        ": ",
                        fault...,
                        ". Correct it, or export the mesh again.");
    }

    /// Refuses the end of the text.
    std::string_view
    next();

    /// The next word, which stays unread. Empty at the end of the text.
    std::string_view
    peek();

    /// Reads the next word only if it is this one.
    bool
    accept(std::string_view word);

    void
    expect(std::string_view word);

    /// Takes Fortran's exponents too.
    double
    real(const char *meaning);

    std::int64_t
    integer(const char *meaning, int base = 10);

    /// An integer that is not negative.
    std::size_t
    natural(const char *meaning, int base = 10);

    /// Refuses @p n entries that the rest of the text or the memory cannot
    /// hold.
    void
    require_entries(std::size_t n, std::string_view of_what) const;

    /// A natural number, for which require_entries() holds.
    std::size_t
    count(std::string_view of_what);

    bool
    line_has_more();

    /// Reads past the line's end.
    std::string_view
    rest_of_line();

    /// Reads past the next @p end, and returns what lay before it.
    std::string_view
    up_to(std::string_view end);

    std::string_view
    bytes(std::size_t n);

    double
    binary(const BinaryType &type);

  private:
    std::size_t
    line_number() const;

    bool
    is_at(std::string_view start) const;

    [[noreturn]] void
    refuse_number(const char *meaning, std::string_view word) const;

    std::string_view text;
    Syntax           syntax;
    std::size_t      position = 0;
  };
} // namespace pentaflow::inline mesh
