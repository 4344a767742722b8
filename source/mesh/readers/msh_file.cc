#include "msh_file.h"

#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <set>
#include <sstream>
#include <string_view>

#include "file_contents.h"
#include "tokenizer.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    struct Format
    {
      double version = 0;
      bool   binary  = false;
    };

    /// Removes the first line from @p text, and returns it.
    std::string_view
    take_line(std::string_view &text)
    {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      return line.substr(0, line.find_last_not_of(" \t\r") + 1);
    }

    /// Without blank lines and indentation, and with line feeds alone.
    std::string
    with_plain_lines(std::string text)
    {
      std::ranges::replace(text, '\r', '\n');
      text.erase(std::unique(text.begin(),
                             text.end(),
                             [](const char kept, const char next) {
                               return kept == '\n' &&
                                      (next == '\n' || next == ' ' ||
                                       next == '\t');
                             }),
                 text.end());
      return text;
    }

    /// Gmsh does not say where or why a number fails, and knows no exponents
    /// of Fortran's.
    std::string
    with_checked_numbers(std::string text)
    {
      for (const std::string_view title : {"$Nodes", "$Elements"})
        {
          const std::size_t start = text.find(title);
          if (start == std::string::npos)
            continue;
          const std::size_t first = start + title.size(),
                            end   = text.find('$', first);
          if (end == std::string::npos ||
              text.find_first_not_of(" 0123456789.\n-+eE\r\t", first) == end)
            continue;
          Tokenizer words(std::string_view(text).substr(0, end), {});
          for (words.bytes(first); !words.peek().empty();)
            words.real("a number");
          std::replace_if(
            &text[first],
            &text[end],
            [](const char c) { return c == 'D' || c == 'd'; },
            'e');
        }
      return text;
    }

    /// Zero where the line has fewer.
    std::array<double, 4>
    numbers_in(const std::string_view line)
    {
      std::array<double, 4> numbers = {};
      std::istringstream    words{std::string(line)};
      for (double &number : numbers)
        words >> number;
      return numbers;
    }

    Format
    read_format(std::string_view text)
    {
      if (take_line(text) != "$MeshFormat")
        throw input_error(
          "This is no mesh: its first line is not $MeshFormat.");
      const auto numbers = numbers_in(take_line(text));
      if (numbers[0] < 2 || numbers[0] >= 5)
        throw input_error("The Gmsh format ",
                          numbers[0],
                          " is unknown. Save the mesh in format 2.2 or 4.1.");
      return {numbers[0], numbers[1] != 0};
    }

    void
    require_entries(const std::string &section,
                    const double       promised,
                    const std::size_t  room)
    {
      if (promised < 0 || promised > static_cast<double>(room))
        throw input_error(
          "The section $",
          section,
          " promises ",
          promised,
          " entries, which it does not hold. Export the mesh again.");
    }

    /// The nodes or elements of a text file in format 4.1.
    void
    check_blocks(const std::string &section, std::string_view body)
    {
      const auto header = numbers_in(take_line(body));
      require_entries(section, std::max(header[0], header[1]), body.size() / 2);
      const unsigned int lines_per_entry = section == "Nodes" ? 2 : 1;
      for (auto blocks = static_cast<std::int64_t>(header[0]); blocks > 0;
           --blocks)
        {
          const double count = numbers_in(take_line(body))[3];
          require_entries(section, count, body.size() / 2);
          for (auto lines = lines_per_entry * static_cast<std::size_t>(count);
               lines > 0;
               --lines)
            take_line(body);
        }
    }

    void
    check_counts(const std::string &section,
                 std::string_view   body,
                 const Format      &format)
    {
      const bool has_blocks =
        format.version >= 4 && (section == "Nodes" || section == "Elements");
      if (has_blocks && format.binary)
        {
          std::array<std::uint64_t, 2> counts = {};
          std::memcpy(
            counts.data(), body.data(), std::min(sizeof(counts), body.size()));
          require_entries(section,
                          static_cast<double>(std::ranges::max(counts)),
                          body.size() / 8);
        }
      else if (has_blocks && format.version > 4)
        check_blocks(section, body);
      else if (!format.binary || format.version < 4)
        {
          const std::size_t room = body.size() / 2;
          require_entries(
            section, std::ranges::max(numbers_in(take_line(body))), room);
        }
    }

    /// Removes a section's body and its last line from @p text; returns the
    /// body.
    std::string_view
    take_body(std::string_view &text, const std::string &section)
    {
      const std::size_t end = text.find("$End" + section);
      if (end == std::string_view::npos)
        throw input_error("The file is cut off in the section $",
                          section.substr(0, 40),
                          ". Copy or export it again.");
      const std::string_view body = text.substr(0, end);
      text.remove_prefix(end);
      take_line(text);
      return body;
    }
  } // namespace

  MshFile
  screen_msh(std::string contents)
  {
    // Gmsh itself passes over what lies between the sections.
    contents.erase(0, contents.find("$MeshFormat"));
    const Format format =
      read_format(with_plain_lines(decode(contents.substr(0, 200))));
    if (!format.binary)
      contents = with_plain_lines(
        with_checked_numbers(as_plain_text(std::move(contents))));

    const std::set<std::string> wanted       = {"MeshFormat",
                                                "PhysicalNames",
                                                "Entities",
                                                "PartitionedEntities",
                                                "Nodes",
                                                "ParametricNodes",
                                                "Elements"};
    MshFile                     file         = {format.version, {}};
    bool                        has_elements = false;
    for (std::string_view rest = contents; !rest.empty();)
      if (const std::string_view line = take_line(rest); line.starts_with('$'))
        {
          const std::string      section(line.substr(1));
          const std::string_view body = take_body(rest, section);
          if (!wanted.contains(section))
            continue;
          if (section != "MeshFormat" && section != "PartitionedEntities")
            check_counts(section, body, format);
          file.contents.append(concatenate('$', section, '\n'))
            .append(body)
            .append(concatenate("$End", section, '\n'));
          has_elements = has_elements || section == "Elements";
        }
    if (!has_elements)
      throw input_error("The file has no section $Elements: it is cut off, or "
                        "was saved before meshing. Export it again.");
    return file;
  }
} // namespace pentaflow::inline mesh
