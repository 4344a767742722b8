#include <pentaflow/base/communicator.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/tables.h>
#include <pentaflow/base/whole_file.h>

#include "data_table.h"

namespace pentaflow::inline base
{
  namespace
  {
    constexpr double      largest_file = 50e6;
    constexpr std::size_t most_tables  = 1000;

    struct Declarations
    {
      explicit Declarations(const Section &section)
        : file(section.declare("File",
                               "",
                               Pattern::file,
                               "A CSV file. Formulas call the table by the "
                               "name of this subsection."))
        , arguments(section.declare("Arguments",
                                    "",
                                    Pattern::names,
                                    "Their columns, by header or by number "
                                    "from 1. If empty, the first."))
        , value(section.declare("Value",
                                "",
                                Pattern::text,
                                "Its column, likewise. If empty, the last."))
        , mark(section.declare(
            "Decimal mark",
            "automatic",
            Pattern::choice({"automatic", "point", "comma"}),
            "automatic, point or comma. It settles numbers such as 1,234."))
      {
      }

      Parameter file, arguments, value, mark;
    };

    void
    read_table(const Section     &section,
               const std::string &name,
               ParameterStore    &store)
    {
      const Declarations          given(section);
      const std::filesystem::path path   = given.file.path();
      const TableFormat           format = {
                  given.arguments.names(),
        given.value.given() ? given.value.text() : "",
                  static_cast<DecimalMark>(given.mark.choice())};
      try
        {
          const auto table = std::make_shared<DataTable>(
            parse_table(read_whole_file(path, largest_file), format));
          table->title =
            concatenate("Tables/", name, " (", path.filename().string(), "): ");
          store.symbols().define(
            name,
            table->axes.size(),
            [table](const std::span<const double> arguments) {
              return (*table)(arguments);
            });
          store.tables.push_back(table);
        }
      catch (const Error &error)
        {
          given.file.refuse(error.what());
        }
    }

    /// Collective. Empty if no rank has left the rows.
    std::string
    range_note(const DataTable &table, const Communicator &communicator)
    {
      for (const DataTable::Axis &axis : table.axes)
        {
          std::array<double, 2> asked = {{-axis.lowest, axis.highest}};
          communicator.max(asked);
          const bool is_above = asked[1] > axis.knots.back();
          if (is_above || -asked[0] < axis.knots.front())
            return concatenate("A formula asks for ",
                               is_above ? asked[1] : -asked[0],
                               ", but ",
                               axis.name,
                               " only runs from ",
                               axis.knots.front(),
                               " to ",
                               axis.knots.back(),
                               ". The table is constant beyond its rows. Check "
                               "the units, or add rows.");
        }
      return "";
    }
  } // namespace

  void
  read_tables(ParameterStore &store)
  {
    const Section section = store.root().subsection("Tables");
    const auto    names   = section.subsection_names();
    if (names.size() > most_tables)
      throw input_error("There are more than ",
                        most_tables,
                        " tables. Remove those that no formula calls.");
    for (const std::string &name : names)
      read_table(section.subsection(name), name, store);
  }

  void
  describe_tables(const Section &root)
  {
    const Declarations example(root.subsection("Tables").subsection("a_table"));
  }

  void
  give_table_notes(const ParameterStore                           &store,
                   const Communicator                             &communicator,
                   const std::function<void(const std::string &)> &notes)
  {
    for (const auto &table : store.tables)
      {
        for (const std::string &warning : std::exchange(table->warnings, {}))
          notes(table->title + warning);
        if (!table->may_note_range)
          continue;
        const std::string note = range_note(*table, communicator);
        table->may_note_range  = note.empty();
        if (!note.empty())
          notes(table->title + note);
      }
  }
} // namespace pentaflow::inline base
