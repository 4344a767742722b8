#include <pentaflow/base/text.h>
#include <pentaflow/output/stored_table.h>
#include <pentaflow/simulation/sweep.h>

#include <algorithm>

#include "earlier_results.h"
#include "run.h"

namespace pentaflow::inline simulation
{
  namespace
  {
    namespace fs = std::filesystem;

    constexpr std::size_t most_values = 10'000;

    Figures
    run_to_end(const Setup        &setup,
               const bool          resumes,
               const Console      &console,
               const fs::path     &guess,
               const Communicator &comm)
    {
      Run run(setup, resumes, console, comm, guess);
      while (!run.has_ended())
        run.advance(false);
      return run.figures();
    }

    /// The header of a run's table, and then the rows of its last time.
    std::vector<Cells>
    last_rows(const fs::path &file)
    {
      std::vector<Cells> rows;
      for_each_row(file, [&](const Cells &header, const Cells &row) {
        if (rows.empty() || rows.back()[0] != row[0])
          rows = {header};
        rows.push_back(row);
      });
      return rows;
    }

    /// Those of `boundaries.csv`, followed by the coefficients of the same
    /// boundary.
    std::vector<Cells>
    last_flows(const fs::path &folder)
    {
      std::vector<Cells> rows = last_rows(folder / "boundaries.csv");
      for (const Cells &more : last_rows(folder / "coefficients.csv"))
        for (Cells &row : rows)
          if (row[0] == more[0] && row[1] == more[1])
            row.insert(row.end(), more.begin() + 2, more.end());
      for (Cells &row : rows)
        row.resize(rows[0].size());
      return rows;
    }

    /// Gives each of the @p rows, of which the first is the header, the flow
    /// coefficients among the @p figures.
    void
    add_flow_coefficients(const Figures &figures, std::vector<Cells> &rows)
    {
      for (const std::string name : FlowCoefficients::figure_names)
        for (std::size_t i = 0; i < rows.size(); ++i)
          if (i == 0)
            rows[i].push_back(join(split(name, ' '), "_"));
          else
            rows[i].push_back(
              figures.contains(name) ? format_number(figures.at(name)) : "");
    }

    class Sweep
    {
    public:
      Sweep(Setup                 &whole,
            const SimulationInput &given,
            const Communicator    &communicator)
        : setup(whole)
        , input(given)
        , comm(communicator)
        , console(comm, input.is_quiet)
        , folder(setup.output.directory, comm, console.notes())
      {
      }

      void
      run()
      {
        folder.lock();
        // A value that is refused must be so before earlier results go.
        for (std::size_t number = 0; number < setup.sweep.values.size();
             ++number)
          {
            const auto own = setup_of(number);
            refuse_own_mesh(*own, comm);
            resumes.push_back(input.resumes && may_resume(*own));
          }

        std::vector<std::string> failures;
        for (std::size_t number = 0; number < setup.sweep.values.size();
             ++number)
          if (!succeeds(number))
            failures.push_back(label(number));

        folder.close_growing_files();
        if (!failures.empty())
          throw solver_error(
            "The solver has failed for ",
            join(failures),
            ". The notes above say why, and sweep.csv has any other values.");
        console.line("\nSweep: ", (folder.path() / "sweep.csv").string());
      }

    private:
      std::string
      label(const std::size_t number) const
      {
        return concatenate(
          setup.sweep.constant, " = ", setup.sweep.values[number]);
      }

      fs::path
      subfolder(const std::size_t number) const
      {
        return folder.path() / std::to_string(number);
      }

      Error
      refusal(const std::size_t number, const Error &error) const
      {
        return input_error(
          "For ", label(number), " of the Sweep: ", error.what());
      }

      std::unique_ptr<Setup>
      setup_of(const std::size_t number) const
      {
        SimulationInput own = input;
        own.output          = subfolder(number);
        own.settings.insert(
          own.settings.end(),
          {"Sweep/Constant=",
           "Sweep/Values=",
           "Constants=" + setup.constants_with(setup.sweep.constant,
                                               setup.sweep.values[number])});
        try
          {
            return std::make_unique<Setup>(own, comm);
          }
        catch (const Error &error)
          {
            throw refusal(number, error);
          }
      }

      /// Not if the folder of the run with these @p settings holds that of
      /// another value, or the completed one of another problem.
      bool
      may_resume(Setup &settings) const
      {
        const auto value_in = [&](const std::string &constants) {
          for (const std::string &item : split(constants, ','))
            if (item.starts_with(setup.sweep.constant + " = "))
              return item;
          return std::string();
        };
        bool is_other = false;
        folder.on_root([&] {
          if (const fs::path file =
                settings.output.directory / "parameters.prm";
              exists(file))
            {
              ParameterStore stored;
              stored.add(parse_parameter_file(file));
              is_other = value_in(stored.root().peek("Constants")) !=
                         value_in(settings.store.root().peek("Constants"));
            }
        });
        const std::string other =
          comm.any(is_other) ? "value" : change_after_end(settings, comm);
        if (other.empty())
          return true;
        console.notes()(concatenate(settings.output.directory.string(),
                                    " holds the run of another ",
                                    other,
                                    ", so this one starts "
                                    "from its beginning."));
        return false;
      }

      bool
      succeeds(const std::size_t number)
      {
        console.line("\nRun ",
                     number + 1,
                     " of ",
                     setup.sweep.values.size(),
                     ": ",
                     label(number));
        const auto own             = setup_of(number);
        bool       has_written     = false;
        own->output.before_writing = [&] {
          open(number);
          has_written = true;
        };
        try
          {
            record(number, run_one(number, *own));
            return true;
          }
        catch (const Error &error)
          {
            // A refusal ends the sweep as long as that spares earlier results.
            const bool is_refused = error.status == ExitStatus::bad_input;
            if (is_refused &&
                (!is_open || (!has_written && has_checkpoint(number))))
              throw refusal(number, error);
            if (!is_refused && error.status != ExitStatus::solver_failed)
              throw;
            console.notes()(concatenate(
              "The run for ", label(number), " has failed. ", error.what()));
            open(number);
            if (is_refused || !has_written)
              leave_failure(*own, error);
            return false;
          }
      }

      bool
      has_checkpoint(const std::size_t number) const
      {
        std::error_code missing;
        return comm.any(exists(subfolder(number) / newest_checkpoint, missing));
      }

      Figures
      run_one(const std::size_t number, const Setup &own)
      {
        Figures figures;
        try
          {
            figures = run_to_end(
              own, resumes[number], Console(comm, input.is_quiet), guess, comm);
          }
        catch (const Error &error)
          {
            if (error.status != ExitStatus::solver_failed || guess.empty())
              throw;
            const Console second(comm, input.is_quiet);
            second.notes()(
              "The last result was no good guess for " + label(number) +
              ". The run starts again from the initial condition.");
            figures = run_to_end(own, false, second, {}, comm);
          }
        if (own.time.method == TimeSettings::Method::steady)
          guess = own.output.directory;
        return figures;
      }

      /// Removes the run in a subfolder, but for a state that ours start from.
      void
      clear(Folder &results) const
      {
        std::error_code missing;
        results.clear(
          equivalent(setup.problem.initial.folder, results.path(), missing) ?
            state_file_name :
            "");
      }

      /// For a run that has not come as far as a summary of its own.
      void
      leave_failure(const Setup &own, const Error &error) const
      {
        Summary summary;
        summary.status    = Summary::Status::failed;
        summary.error     = error.what();
        summary.dimension = own.problem.dimension;
        summary.method    = to_string(own.time.method);
        summary.ranks     = comm.size();

        Folder results(own.output.directory, comm, console.notes());
        clear(results);
        results.write("parameters.prm", own.parameter_text());
        results.write(summary_file_name, to_json(summary));
      }

      /// Removes an earlier sweep's table, and its runs that are not resumed,
      /// so that they never pass for ours. The @p present run sees to its own.
      void
      open(const std::size_t present)
      {
        if (is_open)
          return;
        folder.clear("");
        for (std::size_t number = 0; number < resumes.size(); ++number)
          if (std::error_code missing;
              number != present && !resumes[number] &&
              comm.any(is_directory(subfolder(number), missing)))
            {
              Folder results(subfolder(number), comm, console.notes());
              clear(results);
            }
        folder.write("parameters.prm", setup.parameter_text());
        is_open = true;
      }

      void
      record(const std::size_t number, const Figures &figures)
      {
        const double value = setup.sweep.values[number];
        folder.on_root([&] {
          std::vector<Cells> rows = last_flows(subfolder(number));
          if (setup.output.flow_coefficient)
            add_flow_coefficients(figures, rows);
          for (std::size_t i = 1; i < rows.size(); ++i)
            {
              if (columns.empty())
                columns = rows[0];
              rows[i].resize(columns.size());
              folder
                .growing_file("sweep.csv", "value," + join(columns, ",") + '\n')
                .append(format_number(value) + ',' + join(rows[i], ",") + '\n');
            }
        });
      }

      Setup                 &setup;
      const SimulationInput &input;
      Communicator           comm;
      Console                console;
      Folder                 folder;
      bool                   is_open = false;

      /// For each value, whether its run goes on from its subfolder.
      std::vector<bool> resumes;

      /// Of `sweep.csv`, but the first.
      Cells columns;

      /// The last steady result.
      fs::path guess;
    };
  } // namespace

  SweepSettings
  read_sweep(const Section &root, const Symbols &symbols)
  {
    const Section section  = root.subsection("Sweep");
    const auto    constant = section.declare(
      "Constant", "", Pattern::text, "The name of one of the Constants.");
    const auto values = section.declare(
      "Values",
      "",
      Pattern::reals,
      "It takes each in a run of its own, in the subfolders 0, 1, and so on.");
    if (!constant.given() && !values.given())
      return {};

    SweepSettings sweep = {constant.text(), values.reals()};
    if (!symbols.contains(sweep.constant))
      constant.refuse("There is no such constant. Define it in Constants.");
    if (sweep.values.empty() || sweep.values.size() > most_values)
      values.refuse(concatenate(
        "Give from 1 to ", most_values, " numbers, separated by ','."));
    return sweep;
  }

  void
  run_all(const SimulationInput &input)
  {
    const Communicator comm;
    Setup              setup(input, comm);
    if (!setup.sweep.values.empty())
      return Sweep(setup, input, comm).run();

    if (const std::string name =
          input.resumes ? change_after_end(setup, comm) : "";
        !name.empty())
      throw input_error("The run in ",
                        setup.output.directory.string(),
                        " has reached its end, so the change of ",
                        name,
                        " would have no effect. Give a later End time, or "
                        "start a new run without --resume.");
    run_to_end(setup, input.resumes, Console(comm, input.is_quiet), {}, comm);
  }
} // namespace pentaflow::inline simulation
