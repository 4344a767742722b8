#include "parameter_listing.h"

#include <pentaflow/base/text.h>

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

#include "patterns.h"

namespace pentaflow::inline base
{
  namespace
  {
    template <typename Action>
    void
    in_subsection_of(const ParameterPath      &path,
                     dealii::ParameterHandler &handler,
                     const Action             &action)
    {
      for (std::size_t i = 0; i + 1 < path.size(); ++i)
        handler.enter_subsection(quote_if_needed(path[i]));
      action();
      for (std::size_t i = 0; i + 1 < path.size(); ++i)
        handler.leave_subsection();
    }

    std::string
    as_code(const std::string &text)
    {
      return text.empty() ? text : '`' + text + '`';
    }

    std::string
    as_text(std::string text)
    {
      for (const std::string mark : {"|", "*", "<"})
        boost::replace_all(text, mark, '\\' + mark);
      return text;
    }
  } // namespace

  ParameterListing::ParameterListing()
    : handler(std::make_unique<dealii::ParameterHandler>())
  {
  }

  ParameterListing::~ParameterListing() = default;

  void
  ParameterListing::declare(const ParameterPath &path,
                            const std::string   &default_value,
                            const Pattern       &pattern,
                            const std::string   &help)
  {
    in_subsection_of(path, *handler, [&] {
      handler->declare_entry(
        path.back(), default_value, *to_deal_ii(pattern), help);
    });

    const std::string title = join({path.begin(), path.end() - 1}, " / ");
    auto              table = std::ranges::find(tables, title, &Table::title);
    if (table == tables.end())
      table = tables.insert(table, {title, ""});
    table->rows += "| " + as_code(path.back()) + " | " +
                   as_code(default_value) + " | " + as_text(help) + " |\n";
  }

  void
  ParameterListing::set(const ParameterPath &path,
                        const Pattern       &pattern,
                        const std::string   &value)
  {
    const std::string spelt = in_own_spelling(pattern, value);
    if (to_deal_ii(pattern)->match(spelt))
      in_subsection_of(
        path, *handler, [&] { handler->set(path.back(), spelt); });
  }

  void
  ParameterListing::print(std::ostream &out, const ListingFormat format) const
  {
    using Handler = dealii::ParameterHandler;
    if (format == ListingFormat::markdown)
      return print_markdown(out);
    constexpr std::array styles = {Handler::PRM, Handler::JSON, Handler::XML};
    handler->print_parameters(out,
                              styles.at(static_cast<std::size_t>(format)) |
                                Handler::KeepDeclarationOrder);
  }

  void
  ParameterListing::print_markdown(std::ostream &out) const
  {
    out << "# Parameters\n\n"
           "`pentaflow --print-parameters --markdown` writes this page. "
           "[Input](input.md) describes the syntax.\n";
    for (const auto &[title, rows] : tables)
      out << "\n## " << (title.empty() ? "Top level" : title)
          << "\n\n| Parameter | Default | Meaning |\n|---|---|---|\n"
          << rows;
  }
} // namespace pentaflow::inline base
