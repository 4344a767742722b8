#include "final_snapshot.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "boundary_flows.h"
#include "sampler.h"
#include "simplex_geometry.h"

namespace pentaflow
{
  namespace
  {
    using Barycentric = std::array<double, 4>;

    /// One of this rank's cells, with the solution on it.
    struct Cell
    {
      const Snapshot        &state;
      const Gas             &gas;
      std::span<const Index> points;

      Point
      point(const Barycentric &weights) const
      {
        Point sum = {{0, 0, 0, state.slice.time}};
        for (unsigned int v = 0; v < points.size(); ++v)
          for (unsigned int i = 0; i < 3; ++i)
            sum[i] += weights[v] * state.slice.points[points[v]][i];
        return sum;
      }

      Sample
      sample(const Barycentric &weights) const
      {
        const unsigned int dimension = state.slice.dimension;
        const Primitives   values =
          combine(state.values, dimension, points, weights);
        return to_sample(gas, std::span(values).first(dimension + 2));
      }
    };

    template <typename Integral>
    double
    sum_over_owned_cells(const Snapshot &state,
                         const Gas      &gas,
                         const Integral &integral)
    {
      const Slice &slice = state.slice;
      double       sum   = 0;
      for (std::size_t c = 0; c < slice.cell_is_owned.size(); ++c)
        if (slice.cell_is_owned[c])
          sum += integral(Cell{
            state, gas, entries_of(slice.cell_points, c, slice.dimension + 1)});
      return sum;
    }

    /**
     * The height of each point above a plane. Points on the plane count as
     * above it, so that a face there is met by one cell. If that left no point
     * below, the heights are negated.
     */
    std::vector<double>
    heights_above(const Slice        &slice,
                  const unsigned int  axis,
                  const double        position,
                  const Communicator &comm)
    {
      double extent = 0;
      for (const Point &point : slice.points)
        extent = std::max(extent, std::abs(point[axis] - position));
      const double round_off = 1e-12 * comm.max(extent);

      std::vector<double> heights;
      heights.reserve(slice.points.size());
      for (const Point &point : slice.points)
        {
          const double height = point[axis] - position;
          heights.push_back(std::abs(height) > round_off ? height : 0);
        }
      if (!comm.any(
            std::ranges::any_of(heights, [](double h) { return h < 0; })))
        for (double &height : heights)
          height = -height;
      return heights;
    }

    /// Where a cell's edges cross the plane. Each `dimension` of them in a row
    /// make one simplex of the cross-section.
    void
    find_crossings(const Cell                &cell,
                   const std::vector<double> &heights,
                   std::vector<Barycentric>  &crossings)
    {
      crossings.clear();
      for (unsigned int a = 0; a < cell.points.size(); ++a)
        for (unsigned int b = 0; b < cell.points.size(); ++b)
          if (const double below = heights[cell.points[a]],
              above              = heights[cell.points[b]];
              below < 0 && above >= 0)
            {
              Barycentric &crossing = crossings.emplace_back();
              crossing[a]           = above / (above - below);
              crossing[b]           = 1 - crossing[a];
            }
    }

    double
    integrate_section(const Cell                         &cell,
                      const std::span<const Barycentric>  section,
                      const std::vector<QuadraturePoint> &rule,
                      const FinalState::Quantity         &quantity)
    {
      Corners corners = {};
      for (unsigned int v = 0; v < section.size(); ++v)
        corners[v] = cell.point(section[v]);
      const Vector3 area = area_vector(cell.state.slice.dimension, corners);

      double mean = 0;
      for (const auto &[barycentric, weight] : rule)
        {
          Barycentric in_cell = {};
          for (unsigned int v = 0; v < section.size(); ++v)
            for (unsigned int i = 0; i < in_cell.size(); ++i)
              in_cell[i] += barycentric[v] * section[v][i];
          mean += weight * quantity(cell.point(in_cell), cell.sample(in_cell));
        }
      return mean * std::sqrt(dot(area, area));
    }
  } // namespace

  FinalSnapshot::FinalSnapshot(Snapshot              snapshot,
                               const Gas            &gas,
                               std::vector<Boundary> boundaries,
                               const Communicator   &communicator)
    : state(std::move(snapshot))
    , medium(gas)
    , named_boundaries(std::move(boundaries))
    , comm(communicator)
  {
  }

  double
  FinalSnapshot::time() const
  {
    return state.slice.time;
  }

  unsigned int
  FinalSnapshot::dimension() const
  {
    return state.slice.dimension;
  }

  const Gas &
  FinalSnapshot::gas() const
  {
    return medium;
  }

  std::vector<std::optional<Sample>>
  FinalSnapshot::sample(const std::span<const Point> points) const
  {
    return Sampler({points.begin(), points.end()}, medium, comm).sample(state);
  }

  double
  FinalSnapshot::integrate(const Quantity &quantity) const
  {
    const auto rule = simplex_quadrature(dimension());
    return comm.sum(sum_over_owned_cells(state, medium, [&](const Cell &cell) {
      double mean = 0;
      for (const auto &[barycentric, weight] : rule)
        mean +=
          weight * quantity(cell.point(barycentric), cell.sample(barycentric));
      const Corners corners = corners_of(state.slice.points, cell.points);
      return mean * std::abs(signed_volume(dimension(), corners));
    }));
  }

  double
  FinalSnapshot::maximum(const Quantity &quantity) const
  {
    double largest = std::numeric_limits<double>::lowest();
    for (std::size_t p = 0; p < state.slice.points.size(); ++p)
      {
        const auto values = entries_of(state.values, p, dimension() + 2);
        largest           = std::max(
          largest, quantity(state.slice.points[p], to_sample(medium, values)));
      }
    return comm.max(largest);
  }

  Flow
  FinalSnapshot::flow(const std::string &boundary) const
  {
    return find(boundary).flow;
  }

  std::vector<SurfaceRow>
  FinalSnapshot::surface(const std::string &boundary) const
  {
    const std::vector<SurfaceRow> &rows = find(boundary).rows;
    return comm.all_gather(comm.is_root() ? rows : std::vector<SurfaceRow>());
  }

  double
  FinalSnapshot::mass_flow(const unsigned int axis,
                           const double       position,
                           const Region      &region) const
  {
    const Quantity flux = [&](const Point &point, const Sample &sample) {
      return !region || region(point) ? sample.density * sample.velocity[axis] :
                                        0;
    };
    const auto rule    = simplex_quadrature(dimension() - 1);
    const auto heights = heights_above(state.slice, axis, position, comm);

    std::vector<Barycentric> crossings;
    return comm.sum(sum_over_owned_cells(state, medium, [&](const Cell &cell) {
      find_crossings(cell, heights, crossings);
      double sum = 0;
      for (std::size_t i = 0; i + dimension() <= crossings.size(); ++i)
        sum +=
          integrate_section(cell, {&crossings[i], dimension()}, rule, flux);
      return sum;
    }));
  }

  const FinalSnapshot::Boundary &
  FinalSnapshot::find(const std::string &name) const
  {
    std::vector<std::string> names;
    names.reserve(named_boundaries.size());
    for (const Boundary &boundary : named_boundaries)
      names.push_back(boundary.name);
    if (const auto number = boundary_number(name, names))
      return named_boundaries[*number];
    throw input_error("The case needs a boundary '",
                      name,
                      "' for its figures, but the mesh has only: ",
                      join(names),
                      ". Rename one, or set 'Case = generic'.");
  }
} // namespace pentaflow
