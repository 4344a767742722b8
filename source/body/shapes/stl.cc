#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/body/stl.h>

#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

namespace pentaflow::inline body
{
  namespace
  {
    // A binary file has 80 bytes of comment and a count. Each record has a
    // normal, three corners and two spare bytes.
    constexpr std::size_t count_offset = 80, header_size = 84;
    constexpr std::size_t record_size = 50, normal_size = 12;

    std::uint32_t
    little_endian(const std::string_view bytes, const std::size_t offset)
    {
      return boost::endian::load_little_u32(
        reinterpret_cast<const unsigned char *>(&bytes[offset]));
    }

    void
    check_count(const std::size_t n_triangles)
    {
      if (n_triangles > stl_triangle_limit)
        throw input_error("It has more than ",
                          stl_triangle_limit,
                          " triangles. Export a coarser surface.");
    }

    /// The triangles of a binary file, or nothing if it is too short for them.
    std::optional<std::size_t>
    binary_count(const std::string_view bytes)
    {
      if (bytes.size() < header_size)
        return {};
      const std::size_t room     = (bytes.size() - header_size) / record_size;
      const std::size_t promised = little_endian(bytes, count_offset);
      if (promised > room)
        return {};
      // Programs that write as they go leave the count at 0.
      return promised > 0 ? promised : room;
    }

    std::vector<Triangle>
    parse_binary(const std::string_view bytes, const std::size_t count)
    {
      check_count(count);

      std::vector<Triangle> triangles(count);
      for (std::size_t t = 0; t < count; ++t)
        for (std::size_t i = 0; i < 9; ++i)
          {
            const auto value = std::bit_cast<float>(little_endian(
              bytes, header_size + t * record_size + normal_size + 4 * i));
            if (!std::isfinite(value))
              throw input_error("Triangle ",
                                t + 1,
                                " has a coordinate that is not finite. Export "
                                "the surface again.");
            triangles[t][i / 3][i % 3] = value;
          }
      return triangles;
    }

    /// The words of a text file, in any letter case.
    class Tokenizer
    {
    public:
      explicit Tokenizer(const std::string_view bytes)
        : text(bytes)
        , position(text.starts_with("\xEF\xBB\xBF") ? 3 : 0)
      {
        advance();
      }

      bool
      at_end() const
      {
        return word.empty();
      }

      bool
      is(const std::string_view keyword) const
      {
        return std::ranges::equal(word, keyword, {}, [](const char c) {
          return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        });
      }

      void
      advance()
      {
        const auto is_blank = [](const char c) {
          return c == ' ' || c == '\t' || c == '\r' || c == '\n';
        };
        const char *const start =
          std::find_if_not(text.begin() + position, text.end(), is_blank);
        word     = {start, std::find_if(start, text.end(), is_blank)};
        position = word.end() - text.begin();
      }

      void
      expect(const std::string_view keyword)
      {
        if (!is(keyword))
          refuse(concatenate("'", keyword, "'"));
        advance();
      }

      /// Passes a keyword and the name that fills the rest of its line.
      void
      expect_line(const std::string_view keyword)
      {
        if (is(keyword))
          position =
            std::min(text.find_first_of("\r\n", position), text.size());
        expect(keyword);
      }

      double
      number()
      {
        const std::string_view digits =
          word.substr(word.starts_with('+') ? 1 : 0);
        const char *const end    = digits.data() + digits.size();
        double            value  = 0;
        const auto        result = std::from_chars(digits.data(), end, value);
        if (result.ec != std::errc() || result.ptr != end ||
            !(std::abs(value) < largest_number))
          refuse("a finite number");
        advance();
        return value;
      }

    private:
      /// The format is one of single precision.
      static constexpr double largest_number = 3.5e38;

      [[noreturn]] void
      refuse(const std::string &expected) const
      {
        throw input_error(at_end() ? "It ends early, in line " : "In line ",
                          1 +
                            std::ranges::count(text.substr(0, position), '\n'),
                          " there should be ",
                          expected,
                          ". Export the surface again.");
      }

      std::string_view text;
      std::size_t      position;
      std::string_view word;
    };

    Triangle
    parse_facet(Tokenizer &words)
    {
      words.expect("facet");
      if (words.is("normal"))
        for (unsigned int i = 0; i < 4; ++i)
          words.advance();
      words.expect("outer");
      words.expect("loop");

      Triangle triangle;
      for (auto &corner : triangle)
        {
          words.expect("vertex");
          for (double &coordinate : corner)
            coordinate = words.number();
        }
      words.expect("endloop");
      words.expect("endfacet");
      return triangle;
    }

    std::vector<Triangle>
    parse_text(Tokenizer words)
    {
      std::vector<Triangle> triangles;
      while (!words.at_end())
        {
          words.expect_line("solid");
          while (words.is("facet"))
            {
              check_count(triangles.size() + 1);
              triangles.push_back(parse_facet(words));
            }
          words.expect_line("endsolid");
        }
      return triangles;
    }
  } // namespace

  std::vector<Triangle>
  parse_stl(const std::string_view bytes)
  {
    // The comment of a binary file may start with "solid" too. But its count
    // has a byte of zero, which a text has at most as padding at its end.
    const auto  count = binary_count(bytes);
    std::string decoded;
    if (is_utf16(std::string(bytes.substr(0, 2))) &&
        bytes.size() != header_size + record_size * count.value_or(0))
      decoded = decode(std::string(bytes));
    std::string_view text = decoded.empty() ? bytes : decoded;
    text =
      text.substr(0, text.find_last_not_of(std::string_view("\0\x1a", 2)) + 1);

    std::vector<Triangle> triangles;
    if (const Tokenizer words(text);
        words.is("solid") && text.find('\0') == std::string_view::npos &&
        (!count || text.size() > header_size))
      triangles = parse_text(words);
    else if (count)
      triangles = parse_binary(bytes, *count);
    else
      throw input_error(
        "It is no STL text, and not as long as a binary STL file with its "
        "header would be. It may be cut off: export the surface again.");

    if (triangles.empty())
      throw input_error("It has no triangles. Export the surface again.");
    return triangles;
  }
} // namespace pentaflow::inline body
