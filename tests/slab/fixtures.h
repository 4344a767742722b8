#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/mesh/grid.h>
#include <pentaflow/slab/slab_builder.h>
#include <pentaflow/slab/slice.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>

namespace pentaflow::tests
{
  using Method = TimeSettings::Method;

  inline void
  ignore(const std::string & /*note*/)
  {
  }

  /// The unit box, or that times the unit interval of time, in @p n cells along
  /// each axis. The vertices come in a seeded random order.
  inline MeshSettings
  unit_box(const unsigned int dimension,
           const unsigned int n,
           const bool         space_time = false)
  {
    MeshSettings settings;
    settings.dimension  = dimension;
    settings.space_time = space_time;
    settings.generator  = [=] {
      std::vector<double> axis;
      for (unsigned int i = 0; i <= n; ++i)
        axis.push_back(1. * i / n);
      Mesh mesh = make_grid(
        std::vector(dimension + (space_time ? 1 : 0), axis),
        [=](const Point &, const unsigned int normal, const bool upper) {
          return box_side_name(normal < dimension ? normal : 0, upper);
        });

      std::vector<Index> order(mesh.points.size());
      std::iota(order.begin(), order.end(), 0);
      std::shuffle(order.begin(), order.end(), std::mt19937(n));
      const std::vector<Point> points = mesh.points;
      for (Index v = 0; v < order.size(); ++v)
        mesh.points[order[v]] = points[v];
      for (Index &v : mesh.cell_vertices)
        v = order[v];
      return mesh;
    };
    return settings;
  }

  /// From 1 to 5, at random but the same for the same point.
  inline Field
  random_substeps(const unsigned int seed)
  {
    return Field([seed](const Point &point) {
      std::seed_seq sequence{static_cast<long>(seed),
                             std::lround(1000 * point[0]),
                             std::lround(1000 * point[1]),
                             std::lround(1000 * point[2]),
                             std::lround(1000 * point[3])};
      return 1. + static_cast<double>(std::mt19937(sequence)() % 5);
    });
  }

  /// Two slabs, from 0 to 1 and from 1 to 2; by SST with random substeps.
  inline TimeSettings
  two_slabs(const Method method, const unsigned int seed = 1)
  {
    TimeSettings time;
    time.method   = method;
    time.end_time = method == Method::steady ? 0 : 2;
    time.n_slabs  = 2;
    if (method == Method::sst)
      time.substeps = random_substeps(seed);
    return time;
  }

  inline std::unique_ptr<SlabBuilder>
  make_builder(const TimeSettings &time,
               const MeshSettings &mesh,
               const MPI_Comm      communicator = MPI_COMM_WORLD)
  {
    return make_slab_builder(time, mesh, Communicator(communicator), ignore);
  }

  /// A mapping of the first coordinate alone.
  inline VectorField
  map_x(const Field::Function &x, const bool uses_time = true)
  {
    return {{Field(x, uses_time),
             Field([](const Point &p) { return p[1]; }, false),
             Field([](const Point &p) { return p[2]; }, false)}};
  }

  /// The measure of a simplex in four dimensions, by Gram-Schmidt.
  inline double
  measure(const std::vector<Point>    &points,
          const std::span<const Index> corners)
  {
    std::vector<Point> basis;
    double             result = 1;
    for (const Index corner : corners.subspan(1))
      {
        Point edge;
        for (unsigned int i = 0; i < 4; ++i)
          edge[i] = points[corner][i] - points[corners[0]][i];
        for (const Point &unit : basis)
          {
            const double part =
              std::inner_product(edge.begin(), edge.end(), unit.begin(), 0.);
            for (unsigned int i = 0; i < 4; ++i)
              edge[i] -= part * unit[i];
          }
        const double height = std::sqrt(
          std::inner_product(edge.begin(), edge.end(), edge.begin(), 0.));
        for (double &component : edge)
          component /= height;
        basis.push_back(edge);
        result *= height / static_cast<double>(basis.size());
      }
    return result;
  }

  /// Counts simplices over all ranks, by the keys of their points.
  class Census
  {
  public:
    using Name = std::array<NodeKey, 5>;

    /// Counts @p corners without the one at position @p omitted.
    void
    add(const std::vector<NodeKey>  &keys,
        const std::span<const Index> corners,
        const unsigned int           omitted = 5)
    {
      Name &name = names.emplace_back();
      for (unsigned int i = 0; i < corners.size(); ++i)
        if (i != omitted)
          name[i] = {{keys[corners[i]][0] + 1, keys[corners[i]][1]}};
      std::sort(name.begin(), name.end());
    }

    std::map<Name, int>
    counts() const
    {
      std::map<Name, int> result;
      for (const Name &name : Communicator().all_gather(names))
        ++result[name];
      return result;
    }

  private:
    std::vector<Name> names;
  };

  /// Each facet of the cells and each outer facet must have just one partner.
  inline void
  expect_pairs(const Census &facets)
  {
    const auto counts = facets.counts();
    EXPECT_FALSE(counts.empty());
    EXPECT_EQ(std::ranges::count_if(
                counts, [](const auto &entry) { return entry.second != 2; }),
              0);
  }

  /// Expects a slab, with its points named by @p keys, to conform.
  inline double
  conforming_volume(const Slab &slab, const std::vector<NodeKey> &keys)
  {
    const unsigned int d = slab.dimension;
    Census             facets;
    double             volume = 0;
    for (Index c = 0; c < slab.n_cells(); ++c)
      if (slab.cell_is_owned[c])
        {
          volume += measure(slab.points, slab.cell(c));
          for (unsigned int i = 0; i < d + 2; ++i)
            facets.add(keys, slab.cell(c), i);
        }
    for (const auto [cell, opposite, boundary] : slab.lateral_facets)
      if (slab.cell_is_owned[cell])
        facets.add(keys, slab.cell(cell), opposite);
    for (const auto *level : {&slab.bottom, &slab.top})
      for (std::size_t i = 0; i < level->size(); i += d + 1)
        if (const auto corners = std::span(*level).subspan(i, d + 1);
            slab.nodes->is_owned(slab.node_of_point[std::ranges::min(
              corners, {}, [&](const Index p) { return keys[p]; })]))
          facets.add(keys, corners);

    expect_pairs(facets);
    return Communicator().sum(volume);
  }

  /// Names each point by its node, as the node's owner knows it.
  inline std::vector<NodeKey>
  node_names(const Slab &slab)
  {
    std::vector<double> numbers(slab.nodes->size());
    std::iota(numbers.begin(), numbers.end(), 1e6 * Communicator().rank());
    slab.nodes->update_ghosts(numbers, 1);
    std::vector<NodeKey> names;
    for (const Index node : slab.node_of_point)
      names.push_back({{static_cast<std::uint64_t>(numbers[node]), 0}});
    return names;
  }

  inline double
  linear(const Point &p)
  {
    return 1 + 2 * p[0] - 3 * p[1] + 5 * p[2] + 7 * p[3];
  }

  inline std::vector<double>
  at_nodes(const Slab &slab, const Field::Function &f)
  {
    std::vector<double> values(slab.nodes->size());
    for (Index p = 0; p < slab.points.size(); ++p)
      values[slab.node_of_point[p]] = f(slab.points[p]);
    return values;
  }

  /// Expects @p work to throw an Error whose message holds @p text.
  inline void
  expect_error(const std::function<void()> &work,
               const ExitStatus             status,
               const std::string           &text)
  {
    try
      {
        work();
        ADD_FAILURE() << "No error with: " << text;
      }
    catch (const Error &error)
      {
        EXPECT_EQ(error.status, status) << error.what();
        EXPECT_NE(std::string(error.what()).find(text), std::string::npos)
          << error.what();
      }
  }
} // namespace pentaflow::tests
