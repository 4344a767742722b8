#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>
#include <pentaflow/base/text.h>
#include <pentaflow/output/recorder.h>
#include <pentaflow/output/stored_table.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>
#include <utility>

namespace pentaflow::inline output
{
  namespace
  {
    using Method = TimeSettings::Method;

    std::vector<unsigned int>
    surface_numbers(const OutputSettings           &settings,
                    const std::vector<std::string> &names,
                    const Coefficients *const       coefficients)
    {
      const std::vector<std::string> &wanted = settings.surfaces;
      if (wanted.empty() && coefficients != nullptr)
        return coefficients->surfaces();
      if (wanted.size() == 1 && same_name(wanted[0], "none") &&
          !boundary_number(wanted[0], names))
        return {};
      return boundary_numbers(wanted, names, [&](const std::string &reason) {
        settings.origins.value().surfaces.refuse(reason);
      });
    }

    /// Nothing if there are to be no averages.
    std::optional<double>
    start_of_averages(const OutputSettings      &settings,
                      const Method               method,
                      const std::vector<double> &levels,
                      const Notes               &note)
    {
      if (!settings.average_from)
        return {};
      if (method == Method::ust)
        settings.origins.value().average_from.refuse(
          "A UST run has no nodes that last. Choose FST or SST, or remove it.");
      if (method == Method::steady)
        {
          note(
            "A steady run has no averages, so Output/Average from is ignored.");
          return {};
        }
      if (*settings.average_from >= levels.back())
        note(concatenate("Output/Average from is not before the end at t = ",
                         levels.back(),
                         ", so nothing is averaged."));
      return std::max(*settings.average_from, levels.front());
    }

    void
    check_slab_output(const OutputSettings &settings,
                      const unsigned int    dimension,
                      const Method          method)
    {
      if (settings.slab_fields && (method == Method::steady || dimension == 3))
        settings.origins.value().slab_fields.refuse(
          "Only unsteady runs in one or two dimensions have "
          "slabs that fit a VTU file. Use 'Fields' instead.");
      if (settings.slab_meshes && method != Method::sst &&
          method != Method::ust)
        settings.origins.value().slab_meshes.refuse(
          "Only slabs of simplices are written as MIXD. Choose "
          "the method SST or UST.");
    }

    /// Gives the root's @p rows the pressures of another @p state.
    void
    take_pressures(const Snapshot       &state,
                   const Gas            &gas,
                   const Communicator   &comm,
                   std::vector<WallRow> &rows)
    {
      std::vector<Point> points(rows.size());
      std::ranges::transform(rows, points.begin(), &SurfaceRow::point);
      const auto samples =
        Sampler(comm.all_gather(points), gas, comm).sample(state);
      for (std::size_t i = 0; i < rows.size(); ++i)
        if (const auto &sample = samples[i])
          rows[i].pressure = sample->pressure;
    }
  } // namespace

  Recorder::Recorder(OutputSettings      output,
                     const Problem      &problem,
                     const Method        time_method,
                     const SlabBuilder  &builder,
                     std::string         parameter_text,
                     const Communicator &communicator,
                     Notes               notes)
    : settings(std::move(output))
    , gas(problem.gas)
    , method(time_method)
    , initial_folder(problem.initial.folder)
    , parameters(std::move(parameter_text))
    , comm(communicator)
    , note(std::move(notes))
    , names(builder.boundary_names())
    , first_time(builder.time_levels().front())
    , coefficients(problem.reference ?
                     std::make_optional<Coefficients>(problem, builder) :
                     std::nullopt)
    , surfaces(surface_numbers(settings, names, force_coefficients()))
    , schedule(settings, builder.time_levels(), note)
    , field_cache(std::make_shared<FieldCache>(gas, names, comm))
    , tables(settings,
             problem,
             force_coefficients(),
             !surfaces.empty(),
             method == Method::steady,
             builder.has_bodies(),
             comm,
             note)
    , fields(gas,
             settings.quantities,
             surfaces,
             method == Method::sst || builder.has_substeps(),
             comm)
    , result_folder(settings.directory, comm, note)
  {
    check_slab_output(settings, problem.dimension, method);
    if (const auto start =
          start_of_averages(settings, method, builder.time_levels(), note))
      averages.emplace(*start, gas, comm);
    if (settings.flow_coefficient)
      flow_coefficients.emplace(*settings.flow_coefficient, problem, names);
    if (problem.period > 0)
      periods.emplace(problem, names);
  }

  void
  Recorder::lock_folder()
  {
    result_folder.lock();
  }

  Folder &
  Recorder::folder()
  {
    if (is_open)
      return result_folder;

    settings.before_writing();
    is_open = true;
    if (resumed_file.empty())
      {
        // A run that starts from its own folder must not lose that state.
        std::error_code missing;
        const bool      continues =
          equivalent(initial_folder, settings.directory, missing);
        result_folder.clear(continues ? state_file_name : "");
      }
    else
      {
        result_folder.rewind(resumed_file, position.file_sizes);
        fields.resume(result_folder, position);
      }
    result_folder.write("parameters.prm", parameters);
    if (periods)
      result_folder.write(Periods::file_name, periods->table());
    return result_folder;
  }

  void
  Recorder::resume(const std::filesystem::path &file,
                   const OutputPosition        &stored,
                   const bool                   is_complete,
                   const AverageMemory         &averaged,
                   const Front                 &front)
  {
    if (coefficients)
      coefficients->find_summed(front.state.slice, comm);
    if (averages)
      averages->resume(averaged, front.time(), note);
    if (periods && front.is_top)
      periods->replay(settings.directory, front.time(), comm);
    resumed_file = file;
    position     = stored;

    newest_is_written = !front.is_top || is_complete;
    if (front.is_top &&
        schedule.advance(front.slab.start_time, front.time()).at_end)
      newest_is_written = true;
    // An iterate of a steady run is no result.
    if (front.is_top || method != Method::steady)
      newest = front.state;
  }

  void
  Recorder::write_checkpoint(
    const std::function<std::vector<FilePart>(const OutputPosition &)> &encode)
  {
    folder().write_checkpoint([&](const FileSizes &sizes) {
      return encode({sizes,
                     fields.n_solutions_written(),
                     position.unreported_newton,
                     position.unreported_linear});
    });
  }

  void
  Recorder::record_start(const Front &front, const SlabBuilder &builder)
  {
    const Stopwatch stopwatch(seconds);
    const Snapshot &initial = front.state;
    tables.add_history(initial, 0, 0);
    if (schedule.includes_start())
      {
        tables.add_probes(initial);
        tables.add_lines(initial);
      }
    tables.flush(folder());
    newest            = initial;
    newest_is_written = true;
    write_fields(initial);
    tables.write_lumped(front, builder, folder());
  }

  void
  Recorder::record_iteration(const Iteration            &iteration,
                             const Slice                &mesh,
                             const std::span<const Flow> flows)
  {
    const Stopwatch stopwatch(seconds);
    if (coefficients && !flows.empty())
      coefficients->find_summed(mesh, comm);
    tables.write_iteration(iteration, flows, folder());
  }

  void
  Recorder::record_remeshed(const Snapshot &state)
  {
    const Stopwatch stopwatch(seconds);
    if (method == Method::steady)
      return;
    if (averages)
      averages->move(newest.value(), state.slice);
    newest = state;
  }

  void
  Recorder::record_unsolved(const Snapshot &iterate)
  {
    newest            = iterate;
    newest_is_written = false;
  }

  void
  Recorder::record_slab(const SolvedSlab   &result,
                        const Front        &front,
                        const SlabBuilder  &builder,
                        const unsigned long number,
                        const bool          keeps_state)
  {
    const Stopwatch stopwatch(seconds);
    const Slab     &slab = result.slab;
    position.unreported_newton += result.newton_iterations;
    position.unreported_linear += result.linear_iterations;

    if (coefficients)
      coefficients->find_summed(result.top.slice, comm);
    if (number == 0 && newest)
      add_start_flows(*newest, result);

    if (periods)
      add_to_periods(result);
    Schedule::Due due = schedule.advance(slab.start_time, slab.end_time);
    if (is_periodic)
      due.at_end = due.ends_run = true;
    for (const double time : due.inside)
      write_output_time(result, snapshot_at(result, time));
    if (averages)
      averages->add(newest.value(), result.top);
    newest = result.top;
    if (method != Method::ust)
      add_balances(result.top, result.flows);
    if (due.at_end)
      write_output_time(result, result.top);
    else
      {
        tables.add_probes(result.top);
        tables.flush(folder());
      }

    if (settings.slab_fields)
      fields.write_slab_fields(folder(), result, number);
    if (settings.slab_meshes)
      fields.write_slab_mesh(folder(), slab, number);

    newest_is_written = due.at_end;
    // A UST slab that ends on no output time has only its mean flows.
    const auto last_flows =
      due.at_end ? std::span<const Flow>(newest_flows) : result.flows;
    final_boundaries.clear();
    if (due.ends_run || keeps_state)
      for (unsigned int b = 0; b < names.size(); ++b)
        {
          const auto rows = surface_rows(result, result.top, b);
          final_boundaries.push_back(
            {names[b], last_flows[b], {rows.begin(), rows.end()}});
        }
    tables.write_lumped(front, builder, folder());
  }

  void
  Recorder::keep_newest_state(
    const std::function<std::vector<FilePart>(const Snapshot &)> &encode)
  {
    if (!newest)
      return;
    folder().write(state_file_name, encode(*newest));
    if (!std::exchange(newest_is_written, true))
      write_lines_and_fields(*newest);
  }

  AverageMemory
  Recorder::averaged()
  {
    return averages && newest ? averages->settled(newest->slice) :
                                AverageMemory();
  }

  void
  Recorder::write_table_averages()
  {
    if (!averages || !newest || newest->slice.time <= averages->start())
      return;
    std::string text;
    folder().on_root([&] {
      text = table_averages(folder().path(), first_time, averages->start());
    });
    folder().write("averages.csv", text);
  }

  Figures
  Recorder::figures()
  {
    const Stopwatch stopwatch(seconds);
    Figures         found = field_figures(
      *field_cache, newest.value(), settings.exact, settings.quantities);
    if (coefficients && !newest_flows.empty())
      found.merge(coefficients->figures(newest_flows));
    for (const auto &[name, value] : found)
      if (!std::isfinite(value))
        note(
          "The figure '" + name +
          "' is not finite. Check that its formula holds in all of the gas.");
    if (flow_coefficients && !newest_flows.empty())
      found.merge(
        flow_coefficients->figures(*newest, newest_flows, comm, note));
    if (periods)
      {
        const Totals content = totals(gas, *newest, comm);
        found.merge(periods->figures(content));
        if (!periods->repeats(content))
          note(periods->advice(content));
      }
    return found;
  }

  Figures
  Recorder::flow_figures(const SolvedSlab &result) const
  {
    if (!flow_coefficients)
      return {};
    return flow_coefficients->figures(
      result.top, result.flows, comm, [](const std::string &) {});
  }

  std::unique_ptr<FinalState>
  Recorder::release_final_state()
  {
    if (!newest)
      throw std::logic_error("No slab has been solved.");
    return make_final_state(
      *newest, gas, std::move(final_boundaries), field_cache);
  }

  /// The initial state has no flows of its own, and takes the first slab's.
  void
  Recorder::add_start_flows(const Snapshot &initial, const SolvedSlab &first)
  {
    const double time = initial.slice.time;
    if (method == Method::ust)
      tables.add_boundaries(
        time, names, boundary_flows(first, slice_at(first.slab, time)));
    if (!schedule.includes_start() || surfaces.empty())
      return;

    const Snapshot bottom = snapshot_at(first, time);
    for (const unsigned int b : surfaces)
      {
        // The solution jumps at the bottom of a slab.
        std::vector<WallRow> rows = surface_rows(first, bottom, b);
        take_pressures(initial, gas, comm, rows);
        tables.add_surface(time, names[b], rows);
      }
  }

  void
  Recorder::add_balances(const Snapshot             &state,
                         const std::span<const Flow> flows)
  {
    tables.add_history(state,
                       std::exchange(position.unreported_newton, 0),
                       std::exchange(position.unreported_linear, 0));
    tables.add_boundaries(state.slice.time, names, flows);
    newest_flows.assign(flows.begin(), flows.end());
  }

  void
  Recorder::add_to_periods(const SolvedSlab &result)
  {
    if (!periods->add(
          result.slab.start_time, result.slab.end_time, result.flows))
      return;
    folder().write(Periods::file_name, periods->table());
    is_periodic = comm.any(periods->repeats(totals(gas, result.top, comm))) &&
                  (!settings.average_from ||
                   periods->last_start() >= *settings.average_from);
  }

  void
  Recorder::write_output_time(const SolvedSlab &result, const Snapshot &state)
  {
    if (method == Method::ust)
      add_balances(state, boundary_flows(result, state.slice));
    tables.add_probes(state);
    for (const unsigned int b : surfaces)
      tables.add_surface(
        state.slice.time, names[b], surface_rows(result, state, b));
    write_lines_and_fields(state);
  }

  void
  Recorder::write_lines_and_fields(const Snapshot &state)
  {
    tables.add_lines(state);
    tables.flush(folder());
    write_fields(state);
  }

  void
  Recorder::write_fields(const Snapshot &state)
  {
    FieldFiles::Arrays further;
    if (averages)
      further = [&](const std::span<const Index> points) {
        return averages->arrays(newest.value(), state, points);
      };
    if (settings.fields)
      fields.write_solution(folder(), *field_cache, state, further);
  }
} // namespace pentaflow::inline output
