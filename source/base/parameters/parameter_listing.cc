#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include <sstream>

namespace pentaflow
{
  namespace
  {
    /// The manual's tables of a @p section of deal.II's JSON, and of those in
    /// it.
    void
    print_tables(std::ostream                 &out,
                 const nlohmann::ordered_json &section,
                 const std::string            &title)
    {
      std::ostringstream rows, subsections;
      for (const auto &[name, entry] : section.items())
        if (entry.contains("default_value"))
          {
            const std::string value = entry["default_value"];
            std::string       help  = entry["documentation"];
            for (const std::string mark : {"|", "*", "<"})
              boost::replace_all(help, mark, '\\' + mark);
            rows << "| `" << name << "` | "
                 << (value.empty() ? "" : '`' + value + '`') << " | " << help
                 << " |\n";
          }
        else
          print_tables(subsections,
                       entry,
                       title.empty() ? name : concatenate(title, " / ", name));

      if (!rows.view().empty())
        out << "\n## " << (title.empty() ? "Top level" : title)
            << "\n\n| Parameter | Default | Meaning |\n|---|---|---|\n";
      out << rows.view() << subsections.view();
    }
  } // namespace

  void
  ParameterStore::print(std::ostream &out, const ListingFormat format) const
  {
    using Handler               = dealii::ParameterHandler;
    constexpr std::array styles = {Handler::PRM, Handler::JSON, Handler::XML};
    if (format != ListingFormat::markdown)
      {
        handler->print_parameters(out,
                                  styles.at(static_cast<std::size_t>(format)) |
                                    Handler::KeepDeclarationOrder);
        return;
      }

    std::stringstream json;
    print(json, ListingFormat::json);
    out << "# Parameters\n\n"
           "`pentaflow --print-parameters --markdown` writes this page. "
           "[Input](input.md) describes the syntax.\n";
    print_tables(out, nlohmann::ordered_json::parse(json), "");
  }
} // namespace pentaflow
