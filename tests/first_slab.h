#pragma once

#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/text.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/slab_builder.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::tests
{
  /// The first slab of a run on the unit box from time 0 to 1, with further @p
  /// settings as for `--set`.
  struct FirstSlab
  {
    FirstSlab(const unsigned int              dimension,
              const unsigned int              n_cells,
              const std::vector<std::string> &settings = {})
    {
      const auto repeated = [&](const unsigned int number) {
        return join(std::vector(dimension, std::to_string(number)));
      };
      store.add(parse_assignment("Mesh/Lower corner=" + repeated(0)));
      store.add(parse_assignment("Mesh/Upper corner=" + repeated(1)));
      store.add(parse_assignment("Mesh/Subdivisions=" + repeated(n_cells)));
      store.add(parse_assignment("Time/End time=1"));
      for (const std::string &setting : settings)
        store.add(parse_assignment(setting));

      time        = read_time_settings(store.root());
      time.bodies = read_bodies(store.root(), dimension);
      mesh        = read_mesh_settings(store.root(), dimension, false);
      builder = make_slab_builder(time, mesh, comm, [](const std::string &) {});
      slab    = &builder->build(0, 0, builder->time_levels()[1]);
    }

    /// The slice at a time, with the values of a @p flow at its points.
    Snapshot
    state_at(const double                                      instant,
             const std::function<PaddedVector(const Point &)> &flow) const
    {
      Snapshot state = {slice_at(*slab, instant), {}};
      for (const Point &point : state.slice.points)
        for (unsigned int k = 0; k < n_variables(slab->dimension); ++k)
          state.values.push_back(flow(point)[padded_index(k, slab->dimension)]);
      return state;
    }

    Communicator                 comm;
    ParameterStore               store;
    TimeSettings                 time;
    MeshSettings                 mesh;
    std::unique_ptr<SlabBuilder> builder;
    const Slab                  *slab = nullptr;
  };

  inline PaddedVector
  linear_flow(const Point &point)
  {
    const auto [x, y, z, t] = point;
    return {2 + x + 2 * y + 3 * z + t,
            x + 2 * y + 3 * z,
            7 * x + z,
            5 * y - x,
            3 + x};
  }
} // namespace pentaflow::tests
