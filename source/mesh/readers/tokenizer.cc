#include "tokenizer.h"

#include <algorithm>
#include <bit>
#include <charconv>

#include "file_contents.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    bool
    ends_line(const char letter)
    {
      return letter == '\n' || letter == '\r';
    }

    /// DOS ends a text with the last of these.
    bool
    is_blank(const char letter)
    {
      return letter == ' ' || letter == '\t' || ends_line(letter) ||
             letter == '\x1a';
    }

    template <typename Number, typename... Base>
    bool
    parse(std::string_view word, Number &value, const Base... base)
    {
      word.remove_prefix(word.starts_with('+') ? 1 : 0);
      const char *end    = word.data() + word.size();
      const auto  result = std::from_chars(word.data(), end, value, base...);
      return result.ec == std::errc() && result.ptr == end;
    }
  } // namespace

  double
  BinaryType::value_at(const char *bytes) const
  {
    std::uint64_t bits = 0;
    for (unsigned int i = 0; i < size; ++i)
      bits = bits << 8 |
             static_cast<unsigned char>(bytes[big_endian ? i : size - 1 - i]);
    if (kind == real)
      return size == 4 ?
               std::bit_cast<float>(static_cast<std::uint32_t>(bits)) :
               std::bit_cast<double>(bits);
    if (kind == natural)
      return static_cast<double>(bits);
    const unsigned int spare = 64 - 8 * size;
    return static_cast<double>(static_cast<std::int64_t>(bits << spare) >>
                               spare);
  }

  std::string
  cited(const std::string_view word)
  {
    std::string start(word.substr(0, 40));
    std::ranges::replace_if(
      start, [](const unsigned char c) { return c < ' ' || c > '~'; }, '?');
    return '"' + start + '"';
  }

  Tokenizer::Tokenizer(const std::string_view contents, const Syntax &rules)
    : text(contents)
    , syntax(rules)
  {
  }

  std::size_t
  Tokenizer::line_number() const
  {
    const std::string_view before = text.substr(0, position);
    return 1 + std::max(std::ranges::count(before, '\n'),
                        std::ranges::count(before, '\r'));
  }

  bool
  Tokenizer::is_at(const std::string_view start) const
  {
    return !start.empty() && text.substr(position).starts_with(start);
  }

  std::string_view
  Tokenizer::peek()
  {
    while (position < text.size())
      if (is_blank(text[position]))
        ++position;
      else if (is_at(syntax.comment))
        rest_of_line();
      else if (syntax.comment == "//" && is_at("/*"))
        up_to("*/");
      else
        break;

    const auto is_mark = [&](const char letter) {
      return std::ranges::count(syntax.marks, letter) > 0;
    };
    const std::string_view rest = text.substr(position);
    if (rest.empty() || is_mark(rest[0]))
      return rest.substr(0, 1);
    const std::string_view word(
      rest.begin(), std::ranges::find_if(rest, [&](const char letter) {
        return is_blank(letter) || is_mark(letter);
      }));
    return syntax.comment.empty() ? word :
                                    word.substr(0, word.find(syntax.comment));
  }

  std::string_view
  Tokenizer::next()
  {
    return bytes(std::max<std::size_t>(peek().size(), 1));
  }

  bool
  Tokenizer::accept(const std::string_view word)
  {
    const bool is_next = peek() == word;
    position += is_next ? word.size() : 0;
    return is_next;
  }

  void
  Tokenizer::expect(const std::string_view word)
  {
    if (const std::string_view found = next(); found != word)
      refuse("expected ", cited(word), ", but found ", cited(found));
  }

  void
  Tokenizer::refuse_number(const char            *meaning,
                           const std::string_view word) const
  {
    const bool has_comma = word.find_first_of(",;") != std::string_view::npos;
    refuse("expected ",
           meaning,
           ", but found ",
           cited(word),
           has_comma ?
             "; numbers need a decimal point, and blanks between them" :
             "");
  }

  double
  Tokenizer::real(const char *meaning)
  {
    const std::string_view word  = next();
    double                 value = 0;
    if (parse(word, value))
      return value;
    std::string other(word);
    std::ranges::replace_if(
      other, [](const char c) { return c == 'D' || c == 'd'; }, 'e');
    if (!parse(other, value))
      refuse_number(meaning, word);
    return value;
  }

  std::int64_t
  Tokenizer::integer(const char *meaning, const int base)
  {
    const std::string_view word  = next();
    std::int64_t           value = 0;
    if (!parse(word, value, base))
      refuse_number(meaning, word);
    return value;
  }

  std::size_t
  Tokenizer::natural(const char *meaning, const int base)
  {
    const std::int64_t value = integer(meaning, base);
    if (value < 0)
      refuse("expected ", meaning, ", but found ", value);
    return value;
  }

  void
  Tokenizer::require_entries(const std::size_t      n,
                             const std::string_view of_what) const
  {
    if (n > text.size() - position)
      refuse("the file is cut off, or too short for the ",
             n,
             " entries of ",
             cited(of_what));
    require_room_for_list(static_cast<double>(n));
  }

  std::size_t
  Tokenizer::count(const std::string_view of_what)
  {
    const std::size_t n = natural("a count");
    require_entries(n, of_what);
    return n;
  }

  bool
  Tokenizer::line_has_more()
  {
    while (position < text.size() && is_blank(text[position]) &&
           !ends_line(text[position]))
      ++position;
    return position < text.size() && !ends_line(text[position]) &&
           !is_at(syntax.comment);
  }

  std::string_view
  Tokenizer::rest_of_line()
  {
    const std::string_view rest = text.substr(position);
    const std::string_view line(rest.begin(),
                                std::ranges::find_if(rest, ends_line));
    position += line.size();
    position = std::min(position + (is_at("\r\n") ? 2 : 1), text.size());
    return line;
  }

  std::string_view
  Tokenizer::up_to(const std::string_view end)
  {
    const std::string_view before = bytes(text.substr(position).find(end));
    position += end.size();
    return before;
  }

  std::string_view
  Tokenizer::bytes(const std::size_t n)
  {
    if (n > text.size() - position)
      refuse("the file is cut off");
    position += n;
    return text.substr(position - n, n);
  }

  double
  Tokenizer::binary(const BinaryType &type)
  {
    return type.value_at(bytes(type.size).data());
  }
} // namespace pentaflow::inline mesh
