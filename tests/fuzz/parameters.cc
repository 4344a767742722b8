#include <pentaflow/base/formula.h>
#include <pentaflow/base/parameter_file.h>
#include <pentaflow/base/text.h>

#include "fuzz.h"

/// The bytes are a parameter file, whose last value is a list of formulas.
void
pentaflow::read_fuzzed(const std::string &bytes)
{
  // Without slashes, no include can leave the private folder.
  std::string text = bytes;
  for (std::size_t i = 0; i < text.size(); ++i)
    if (text[i] == '/' || (text[i] == '\\' && text[i + 1] != '\n'))
      text[i] = '*';

  const auto statements = parse_parameter_file(scratch_file("a.prm", text));
  if (statements.empty())
    return;
  const Statement &last = statements.back();
  nearest(last.path.back(), {"Pressure", quote_if_needed(last.value)});
  for (const std::string &item : split(unquote(last.value), ';'))
    Symbols().compile(item)({});
  parse_assignment(bytes);
}
