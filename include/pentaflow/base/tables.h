#pragma once

#include <functional>
#include <string>
#include <utility>

namespace pentaflow
{
  class ParameterStore;
  class Section;
} // namespace pentaflow

namespace pentaflow::inline base
{
  class Communicator;

  /// Reads the section `Tables` and its files, and defines them for formulas.
  void
  read_tables(ParameterStore &store);

  /// Declares one example, for the parameter reference.
  void
  describe_tables(const Section &root);

  /// Collective. Hands on what has not been said yet: doubts about a table's
  /// file, and that some rank has asked it for a value beyond its rows.
  void
  give_table_notes(const ParameterStore                           &store,
                   const Communicator                             &communicator,
                   const std::function<void(const std::string &)> &notes);

  /// While one exists, formulas are only being tried out, at places that the
  /// run may never see. A value beyond a table's rows then earns no note.
  class TrialOfFormulas
  {
  public:
    TrialOfFormulas()                        = default;
    TrialOfFormulas(const TrialOfFormulas &) = delete;

    ~TrialOfFormulas()
    {
      is_on = was_on;
    }

    static inline bool is_on = false;

  private:
    bool was_on = std::exchange(is_on, true);
  };
} // namespace pentaflow::inline base
