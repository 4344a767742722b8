#include <pentaflow/base/encoding.h>
#include <pentaflow/base/text.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <sstream>

namespace pentaflow::inline base
{
  namespace
  {
    namespace conv = boost::locale::conv;

    std::string
    from_utf16(const std::string &bytes, const bool big_endian)
    {
      std::u16string units;
      for (std::size_t i = 0; i + 1 < bytes.size(); i += 2)
        {
          const auto high = static_cast<unsigned char>(bytes[i + !big_endian]);
          const auto low  = static_cast<unsigned char>(bytes[i + big_endian]);
          units += static_cast<char16_t>(256 * high + low);
        }
      return conv::utf_to_utf<char>(units);
    }

    std::string
    from_utf8_or_latin1(const std::string &line)
    {
      // The conversion skips whatever is not UTF-8.
      if (conv::utf_to_utf<char>(line) == line)
        return line;
      std::u16string units;
      for (const char byte : line)
        units += static_cast<unsigned char>(byte);
      return conv::utf_to_utf<char>(units);
    }
  } // namespace

  std::vector<std::string>
  decode_lines_with_tabs(const std::string &bytes)
  {
    std::string text = bytes;
    if (bytes.size() >= 2 && (bytes.starts_with("\xff\xfe") || bytes[1] == 0))
      text = from_utf16(bytes, false);
    else if (bytes.size() >= 2 &&
             (bytes.starts_with("\xfe\xff") || bytes[0] == 0))
      text = from_utf16(bytes, true);

    boost::replace_all(text, "\xef\xbb\xbf", "");
    boost::replace_all(text, "\r\n", "\n");
    boost::replace_all(text, "\r", "\n");

    std::vector<std::string> lines;
    std::istringstream       stream(text);
    for (std::string line; std::getline(stream, line);)
      lines.push_back(
        boost::replace_all_copy(from_utf8_or_latin1(line), "\xc2\xa0", " "));
    return lines;
  }

  std::vector<std::string>
  decode_lines(const std::string &bytes)
  {
    std::vector<std::string> lines = decode_lines_with_tabs(bytes);
    for (std::string &line : lines)
      std::ranges::replace(line, '\t', ' ');
    return lines;
  }

  std::string
  decode(const std::string &bytes)
  {
    return join(decode_lines(bytes), "\n");
  }

  bool
  is_utf16(const std::string &bytes)
  {
    return bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
  }
} // namespace pentaflow::inline base
