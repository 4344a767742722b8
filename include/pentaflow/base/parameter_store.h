#pragma once

#include <pentaflow/base/formula.h>
#include <pentaflow/base/parameter_file.h>
#include <pentaflow/base/parameters.h>

#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <set>

namespace dealii
{
  class ParameterHandler;
}

namespace pentaflow
{
  inline namespace base
  {
    class DataTable;
  }

  /// A parameter file, deal.II's other two forms, or the manual's page of
  /// tables.
  enum class ListingFormat
  {
    prm,
    json,
    xml,
    markdown
  };

  /**
   * A dealii::ParameterHandler, and the statements that wait for it. Parts read
   * it through root().
   *
   * The handler cannot parse a file by itself: values such as `Type` decide
   * which entries there are, users name subsections, and messages need the
   * line. So each entry is set when it is declared, from the last statement
   * that names it. Nothing here communicates.
   */
  class ParameterStore
  {
  public:
    /// From the text of a parameter file.
    explicit ParameterStore(const std::string &text = "");
    ~ParameterStore();

    /// Adds statements that override all others, for entries yet to be
    /// declared.
    void
    add(const std::vector<Statement> &overrides);

    /// Adds statements that all others override.
    void
    add_defaults(const std::vector<Statement> &defaults);

    Section
    root();

    Symbols &
    symbols()
    {
      return formula_symbols;
    }

    /// Reads `Tables` and `Constants`, and defines them for all later formulas.
    void
    read_constants();

    /// Refuses the first parameter or subsection that nobody declared.
    void
    refuse_undeclared() const;

    /// Prints all declared parameters, with their help.
    void
    print(std::ostream &out, ListingFormat format = ListingFormat::prm) const;

    /// The fields read so far that depend on time, with their parameters.
    std::vector<std::pair<ParameterPath, Field>> unsteady_fields;

    std::vector<std::shared_ptr<DataTable>> tables;

  private:
    friend class Parameter;
    friend class Section;

    /// The handler, in the subsection that holds a parameter.
    dealii::ParameterHandler &
    handler_at(const ParameterPath &path);

    /// Whether the first @p length names are the same. Letter case counts only
    /// where the user chooses the name.
    bool
    same_path(const ParameterPath &spelt,
              const ParameterPath &known,
              std::size_t          length) const;

    /// The statement that sets a parameter, if there is one.
    const Statement *
    find(const ParameterPath &path) const;

    /// The declared names that the last one of a @p statement could be.
    std::vector<std::string>
    siblings(const Statement &statement) const;

    bool
    is_declared(const Statement &statement) const;

    /// A sentence on a misspelling that may be why @p missing has no value.
    std::string
    near_miss(const ParameterPath &missing) const;

    std::unique_ptr<dealii::ParameterHandler> handler;

    /// How many subsections the handler has entered.
    std::size_t depth = 0;

    std::vector<Statement> statements;

    /// What the handler does not tell of an entry.
    struct Declaration
    {
      Pattern     pattern;
      std::string default_value;
    };

    std::map<ParameterPath, Declaration> declared;
    std::set<ParameterPath>              sections;

    /// The sections whose subsections the user names.
    std::set<ParameterPath> collections;

    Symbols formula_symbols;
  };

  /// Runs a function that reads parameters for the sake of its declarations,
  /// and ignores its complaint of a missing value.
  void
  declare_only(const std::function<void()> &read);
} // namespace pentaflow
