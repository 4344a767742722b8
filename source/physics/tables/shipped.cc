// The named gases' tables are a part of the library, so that no program has to
// find them. The assembler looks for the files along the include path.

#include <map>

#include "physics/gas_table.h"

// NOLINTBEGIN(bugprone-macro-parentheses, modernize-avoid-c-arrays)
#define PENTAFLOW_EMBED(gas)                                                   \
  asm(".pushsection .rodata\n"                                                 \
      "pentaflow_" #gas "_begin: .incbin \"physics/tables/" #gas ".gas\"\n"    \
      "pentaflow_" #gas "_end:\n"                                              \
      ".popsection");                                                          \
  extern "C"                                                                   \
    [[gnu::visibility("hidden")]] const char pentaflow_##gas##_begin[],        \
    pentaflow_##gas##_end[]
// NOLINTEND(bugprone-macro-parentheses, modernize-avoid-c-arrays)

PENTAFLOW_EMBED(air);
PENTAFLOW_EMBED(nitrogen);
PENTAFLOW_EMBED(oxygen);
PENTAFLOW_EMBED(hydrogen);
PENTAFLOW_EMBED(helium);
PENTAFLOW_EMBED(argon);
PENTAFLOW_EMBED(methane);
PENTAFLOW_EMBED(carbon_dioxide);
PENTAFLOW_EMBED(steam);

namespace pentaflow::inline physics
{
  std::shared_ptr<const GasTable>
  shipped_gas_table(const std::string &name)
  {
    static const std::map<std::string, std::string_view> files = {
      {"air", {pentaflow_air_begin, pentaflow_air_end}},
      {"nitrogen", {pentaflow_nitrogen_begin, pentaflow_nitrogen_end}},
      {"oxygen", {pentaflow_oxygen_begin, pentaflow_oxygen_end}},
      {"hydrogen", {pentaflow_hydrogen_begin, pentaflow_hydrogen_end}},
      {"helium", {pentaflow_helium_begin, pentaflow_helium_end}},
      {"argon", {pentaflow_argon_begin, pentaflow_argon_end}},
      {"methane", {pentaflow_methane_begin, pentaflow_methane_end}},
      {"carbon dioxide",
       {pentaflow_carbon_dioxide_begin, pentaflow_carbon_dioxide_end}},
      {"steam", {pentaflow_steam_begin, pentaflow_steam_end}}};
    return parse_gas_table(files.at(name), name);
  }
} // namespace pentaflow::inline physics
