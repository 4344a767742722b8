#include "stepped_builder.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "automatic_substeps.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The mesh is shared out anew when the busiest rank's load has grown by
    /// this factor, relative to the mean.
    constexpr double tolerated_imbalance = 1.25;

    bool
    is_valid(const double substeps)
    {
      return substeps >= 1 && substeps <= TimeSettings::substep_limit;
    }

    /// The substeps of the first slab. Bad values are refused later.
    VertexWeight
    first_weights(const TimeSettings &time, const MeshSettings &settings)
    {
      if (time.automatic_substeps || time.substeps.is_constant())
        return {};
      return [&time, mapping = Mapping(settings)](Point point) {
        point[time_axis]   = time.start_time;
        const double count = std::round(time.substeps(mapping(point)));
        return is_valid(count) ? static_cast<unsigned int>(count) : 1U;
      };
    }

    /// More cells than one rank can number, or could solve in the whole of
    /// its machine's memory.
    double
    cell_limit()
    {
      constexpr double least_bytes_per_cell = 100;
      return std::min(memory_at_hand() / least_bytes_per_cell, no_index / 8.);
    }
  } // namespace

  SteppedBuilder::SteppedBuilder(const Slab::Cells   cell_type,
                                 const BuilderInput &input)
    : StructuredBuilder(cell_type, input, first_weights(input.time, input.mesh))
    , vertices(mesh, comm)
    , wanted(time.automatic_substeps   ? Intervals(mesh.points.size(), 1) :
             time.substeps_follow_size ? substeps_by_size() :
                                         evaluate_substeps(time.start_time))
    , best_imbalance(imbalance())
  {
  }

  bool
  SteppedBuilder::has_substeps() const
  {
    return time.automatic_substeps || time.substeps_follow_size ||
           !time.substeps.is_constant() || std::round(time.substeps({})) > 1;
  }

  unsigned int
  SteppedBuilder::allowed(const unsigned int substeps) const
  {
    const unsigned int most =
      time.automatic_substeps || time.substeps_follow_size ?
        time.maximum_substeps :
        TimeSettings::substep_limit;
    return slab.cell_type == Slab::Cells::prisms ?
             std::min(std::bit_ceil(substeps), std::bit_floor(most)) :
             std::clamp(substeps, 1U, most);
  }

  Intervals
  SteppedBuilder::ask(const Activity &activity, const double n_slabs) const
  {
    Intervals substeps =
      choose_substeps(time, mesh, vertices, columns, slab, activity, n_slabs);
    for (std::uint16_t &count : substeps)
      count = allowed(count);
    return substeps;
  }

  bool
  SteppedBuilder::still_serves(const Intervals &needed) const
  {
    constexpr double tolerated_waste = 1.5;
    return !comm.any(!std::ranges::equal(needed, built, std::less_equal())) &&
           comm.sum(load(built)) <= tolerated_waste * comm.sum(load(needed));
  }

  void
  SteppedBuilder::adapt(const Activity &activity)
  {
    if (!is_adaptive())
      return;
    wanted = ask(activity, 1);

    // New prisms lose the kept Jacobian and the predicted guess, so they are
    // chosen to last.
    if (slab.cell_type == Slab::Cells::prisms)
      wanted = still_serves(wanted) ? built : ask(activity, 2);
    ++n_adaptations;
  }

  std::vector<Choice>
  SteppedBuilder::choices(double /*at_time*/) const
  {
    std::vector<Choice> owned;
    for (Index v = 0; is_adaptive() && v < mesh.points.size(); ++v)
      if (mesh.owners[v] == comm.rank() && wanted[v] > 1)
        owned.push_back({mesh.numbers[v], Choice::Kind::substeps, wanted[v]});
    return owned;
  }

  void
  SteppedBuilder::restore(double /*at_time*/, const std::span<const Choice> all)
  {
    if (!is_adaptive())
      return;
    for (Index v = 0; v < mesh.points.size(); ++v)
      if (const auto choice = std::ranges::lower_bound(
            all, mesh.numbers[v], {}, &Choice::vertex_number);
          choice != all.end() && choice->vertex_number == mesh.numbers[v])
        wanted[v] = allowed(std::min(choice->substeps, time.maximum_substeps));
    ++n_adaptations;
  }

  void
  SteppedBuilder::update_cells(const double start_time)
  {
    const bool field_varies = !is_adaptive() && !time.substeps.is_constant() &&
                              (moves || time.substeps.depends_on_time());
    if (field_varies)
      wanted = evaluate_substeps(start_time);
    if (slab.revision > 0 &&
        !((field_varies || is_adaptive()) && comm.any(wanted != built)))
      return;

    const bool after_trial = n_adaptations == 1;
    if (comm.size() > 1 &&
        (after_trial || imbalance() > tolerated_imbalance * best_imbalance))
      share_out();

    check_size();
    fill(wanted);
    built = wanted;
  }

  Intervals
  SteppedBuilder::agree_on(const std::function<double(Index)> &counts) const
  {
    std::vector<double> agreed(vertices.layout->size(), 1.);
    comm.collectively([&] {
      for (Index v = 0; v < mesh.points.size(); ++v)
        if (const Index node = vertices.node_of_point[v];
            vertices.layout->is_owned(node))
          agreed[node] = std::max(agreed[node], counts(v));
    });
    vertices.layout->update_ghosts(agreed, 1);

    Intervals intervals;
    intervals.reserve(mesh.points.size());
    for (const Index node : vertices.node_of_point)
      intervals.push_back(static_cast<std::uint16_t>(agreed[node]));
    return intervals;
  }

  Intervals
  SteppedBuilder::evaluate_substeps(const double at_time) const
  {
    return agree_on([&](const Index v) {
      const Point  point = position(v, at_time);
      const double value = time.substeps(point);
      if (!is_valid(std::round(value)))
        throw input_error("Time/Substeps is ",
                          value,
                          " at ",
                          to_string(point, mesh.dimension),
                          " and the time ",
                          at_time,
                          ". Keep it between 1 and ",
                          TimeSettings::substep_limit,
                          ".");
      return allowed(static_cast<unsigned int>(std::round(value)));
    });
  }

  Intervals
  SteppedBuilder::substeps_by_size() const
  {
    std::vector<Point> places;
    for (Index v = 0; v < mesh.points.size(); ++v)
      places.push_back(position(v, time.start_time));
    std::vector<double> sizes(places.size(), HUGE_VAL);
    for (Index c = 0; c < mesh.n_cells(); ++c)
      for (const double size =
             std::pow(volume_of(places, mesh.cell(c)), 1.0 / mesh.dimension);
           const Index v : mesh.cell(c))
        sizes[v] = std::min(sizes[v], size);

    // Most nodes are those of small cells, so their mean is a small size.
    std::array<double, 2> sums = {};
    for (Index v = 0; v < sizes.size(); ++v)
      if (mesh.owners[v] == comm.rank())
        add(sums, {1, std::log(sizes[v])});
    comm.sum(sums);
    const double usual = std::exp(sums[1] / sums[0]);
    return agree_on([&](const Index v) {
      return allowed(static_cast<unsigned int>(std::ceil(
        time.maximum_substeps * std::min(1.0, 0.8 * usual / sizes[v]))));
    });
  }

  double
  SteppedBuilder::load(const Intervals &substeps) const
  {
    double sum = 0;
    for (Index v = 0; v < mesh.points.size(); ++v)
      if (mesh.owners[v] == comm.rank())
        sum += substeps[v];
    return sum;
  }

  double
  SteppedBuilder::imbalance() const
  {
    const double own = load(wanted);
    return comm.max(own) * comm.size() / comm.sum(own);
  }

  void
  SteppedBuilder::share_out()
  {
    const std::vector<unsigned int> weights(wanted.begin(), wanted.end());
    std::vector<double>             carried(wanted.begin(), wanted.end());
    rebalance(mesh, weights, carried, comm);
    wanted.assign(carried.begin(), carried.end());
    map_mesh();
    vertices       = ColumnNodes(mesh, comm);
    best_imbalance = imbalance();
  }

  void
  SteppedBuilder::check_size() const
  {
    const bool prisms = slab.cell_type == Slab::Cells::prisms;
    double     count  = 0;
    for (const Index v : mesh.cell_vertices)
      count += wanted[v];
    count = comm.max(prisms ? count / (mesh.dimension + 1) : count);
    if (comm.any(count > cell_limit()))
      throw input_error(
        "A slab would have ",
        count,
        prisms ? " prisms" : " simplices",
        " on one rank, which is more than it can hold. Lower Time/Substeps, "
        "coarsen the mesh, or run on more machines.");
  }
} // namespace pentaflow::inline slab
