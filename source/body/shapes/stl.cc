#include <pentaflow/base/error.h>
#include <pentaflow/body/stl.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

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
      std::uint32_t word = 0;
      for (unsigned int i = 0; i < 4; ++i)
        word |= std::uint32_t{static_cast<unsigned char>(bytes[offset + i])}
                << 8 * i;
      return word;
    }

    void
    check_count(const std::size_t n_triangles)
    {
      if (n_triangles > stl_triangle_limit)
        throw input_error("It has more than ",
                          stl_triangle_limit,
                          " triangles. Export a coarser surface.");
    }

    std::vector<Triangle>
    parse_binary(const std::string_view bytes)
    {
      const std::size_t count = (bytes.size() - header_size) / record_size;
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
    class Words
    {
    public:
      explicit Words(const std::string_view bytes)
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
        const std::size_t start =
          std::min(text.find_first_not_of(blanks, position), text.size());
        position = std::min(text.find_first_of(blanks, start), text.size());
        word     = text.substr(start, position - start);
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
      static constexpr std::string_view blanks = " \t\r\n";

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
    parse_facet(Words &words)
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
    parse_text(Words words)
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
    // The comment of a binary file may start with "solid" too.
    std::vector<Triangle> triangles;
    if (bytes.size() >= header_size &&
        bytes.size() ==
          header_size + record_size * little_endian(bytes, count_offset))
      triangles = parse_binary(bytes);
    else if (const Words words(bytes);
             words.is("solid") && bytes.find('\0') == std::string_view::npos)
      triangles = parse_text(words);
    else
      throw input_error(
        "It is no STL text, and not as long as a binary STL file with its "
        "header would be. It may be cut off: export the surface again.");

    if (triangles.empty())
      throw input_error("It has no triangles. Export the surface again.");
    return triangles;
  }
} // namespace pentaflow::inline body
