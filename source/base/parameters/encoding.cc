#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding.hpp>

#include <algorithm>

namespace pentaflow::inline base
{
  namespace conv = boost::locale::conv;

  bool
  is_utf16(const std::string &bytes)
  {
    return bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
  }

  std::string
  decode(const std::string &bytes)
  try
    {
      std::string text = is_utf16(bytes) ?
                           conv::to_utf<char>(bytes, "UTF-16", conv::stop) :
                           bytes;
      boost::replace_all(text, "\ufeff", "");
      boost::replace_all(text, "\u00a0", " ");
      boost::replace_all(text, "\r\n", "\n");
      std::ranges::replace(text, '\r', '\n');
      return text;
    }

  catch (const conv::conversion_error &)
    {
      throw input_error(
        "A text in UTF-16 is damaged or cut off. Save it again, in UTF-8.");
    }

  std::vector<std::string>
  decode_lines(const std::string &bytes)
  {
    std::istringstream text(boost::replace_all_copy(decode(bytes), "\t", " "));
    std::vector<std::string> lines;
    for (std::string line; std::getline(text, line);)
      lines.push_back(line);
    return lines;
  }

  std::string
  decode_name(const std::string &bytes)
  {
    std::string name = join(decode_lines(bytes), "\n");
    require_utf8(name, "The name ");
    return name;
  }

  std::string
  printable(std::string text)
  {
    // The conversion skips whatever is not UTF-8.
    if (conv::utf_to_utf<char>(text) != text)
      std::ranges::replace_if(
        text, [](const unsigned char c) { return c > 127; }, '?');
    return text;
  }

  void
  require_utf8(const std::string &text, const std::string &context)
  {
    if (const std::string shown = printable(text); shown != text)
      throw input_error(context,
                        "'",
                        shown.substr(0, 60),
                        "' is not in UTF-8. Save the text in that encoding.");
  }
} // namespace pentaflow::inline base
