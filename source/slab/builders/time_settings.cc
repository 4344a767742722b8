#include <pentaflow/base/error.h>
#include <pentaflow/slab/slab_builder.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline slab
{
  namespace
  {
    using Method = TimeSettings::Method;

    std::vector<std::string>
    method_names()
    {
      return {"steady", "FST", "SST", "UST"};
    }

    /// Returns whether any node may get more than one time interval.
    bool
    read_substeps(const Parameter &substeps, TimeSettings &time)
    {
      time.automatic_substeps = boost::iequals(substeps.text(), "automatic");
      if (time.automatic_substeps)
        return true;

      time.substeps = substeps.field();
      if (!time.substeps.is_constant())
        return true;

      const double count = std::round(time.substeps({}));
      if (!(count >= 1 && count <= TimeSettings::substep_limit))
        substeps.refuse(concatenate("Give a number from 1 to ",
                                    TimeSettings::substep_limit,
                                    ", a formula, or 'automatic'."));
      return count > 1;
    }

    void
    read_interval(const Parameter &start,
                  const Parameter &end,
                  TimeSettings    &time)
    {
      time.start_time = start.real();
      time.end_time   = end.real();
      if (!(time.end_time > time.start_time))
        end.refuse(concatenate(
          "It must be later than the start time, ", time.start_time, "."));

      const double length = (time.end_time - time.start_time) / time.n_slabs;
      if (length <
          1e-11 * std::max(std::abs(time.start_time), std::abs(time.end_time)))
        end.refuse("The slabs are so short that round-off blurs their times. "
                   "Use fewer slabs, or a start time nearer to zero.");
    }

    void
    read_period(const Parameter &period, TimeSettings &time)
    {
      if (time.method == Method::ust)
        period.refuse("A UST run has no flows between its output times. Remove "
                      "it, or set 'Method = FST' or 'SST'.");
      time.period        = period.real();
      const double count = (time.end_time - time.start_time) / time.period;
      if (count > TimeSettings::slab_limit)
        period.refuse(concatenate("The run would have more than ",
                                  TimeSettings::slab_limit,
                                  " periods. Give an earlier End time."));
      if (time.accuracy == 0 && std::round(count) > time.n_slabs)
        period.refuse("It is shorter than a slab. Take more Slabs, or leave "
                      "them out so that they choose their own length.");
    }
  } // namespace

  TimeSettings
  read_time_settings(const Section &root)
  {
    const Section   section = root.subsection("Time");
    const Parameter method  = section.declare(
      "Method",
      "",
      Pattern::choice(method_names()),
      "steady; FST (prisms); SST (simplices); or UST (a space-time mesh). "
       "Without it: FST, or SST if there are bodies.");
    const Parameter start =
      section.declare("Start time",
                      "0",
                      Pattern::real,
                      "UST takes its times from the mesh instead.");
    const Parameter end =
      section.declare("End time", "", Pattern::real, "FST and SST need it.");
    const Parameter slabs = section.declare(
      "Slabs",
      "",
      Pattern::integer(1, TimeSettings::slab_limit),
      "The number of equally long slabs. Without it, FST and SST slabs choose "
      "their length. With an Accuracy it gives only the length of the first. "
      "UST: how often the mesh is used, once without it.");
    const Parameter accuracy = section.declare(
      "Accuracy",
      "",
      Pattern::positive_real,
      "FST and SST: the relative error allowed in each slab. The slabs then "
      "choose their own length. Without it: 1e-3, unless Slabs are given.");
    const Parameter period = section.declare(
      "Period",
      "",
      Pattern::positive_real,
      "FST and SST: adds periods.csv, and ends the run before its End time "
      "once a period repeats the last within the Accuracy.");
    const Parameter substeps = section.declare(
      "Substeps",
      "1",
      Pattern::field,
      concatenate(
        "FST and SST: the time intervals per slab at each node, at most ",
        TimeSettings::substep_limit,
        ". A formula of x, y, z and t, or 'automatic'. FST rounds them up to "
        "powers of two."));
    const Parameter maximum =
      section.declare("Maximum substeps",
                      "8",
                      Pattern::integer(1, TimeSettings::substep_limit),
                      "The most that 'automatic' gives a node.");

    TimeSettings time;
    time.n_slabs            = slabs.given() ? slabs.integer() : 1;
    time.maximum_substeps   = maximum.integer();
    const bool has_substeps = read_substeps(substeps, time);

    const bool has_bodies =
      !root.subsection("Bodies").subsection_names().empty();

    if (method.given())
      time.method = static_cast<Method>(method.choice());
    else
      time.method = has_bodies ? Method::sst : Method::fst;
    if (has_bodies &&
        (time.method == Method::fst || time.method == Method::ust))
      method.refuse("Bodies cut the slabs of SST and of steady runs only. Set "
                    "'Method = SST'.");
    if (has_substeps && time.method != Method::sst &&
        time.method != Method::fst)
      substeps.refuse(
        concatenate("The method ",
                    to_string(time.method),
                    " has no substeps. Set 'Method = FST' or 'SST', or "
                    "'Substeps = 1'."));

    if (accuracy.given())
      time.accuracy = accuracy.real();
    else if (!slabs.given() &&
             (time.method == Method::fst || time.method == Method::sst))
      time.accuracy = TimeSettings::default_accuracy;
    if (time.accuracy >= 1)
      accuracy.refuse("It is relative, and must be below 1.");
    if (accuracy.given() && time.method == Method::ust)
      accuracy.refuse("The slabs of UST have the length of their mesh. Remove "
                      "it, or set 'Method = FST' or 'SST'.");

    if (time.method == Method::steady)
      time.n_slabs = 1;
    else if (time.method != Method::ust)
      read_interval(start, end, time);
    if (period.given() && time.method != Method::steady)
      read_period(period, time);
    return time;
  }

  std::string
  to_string(const Method method)
  {
    return method_names()[static_cast<unsigned int>(method)];
  }
} // namespace pentaflow::inline slab
