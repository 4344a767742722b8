#pragma once

#include <pentaflow/physics/gas.h>
#include <pentaflow/slab/slice.h>

#include <variant>

namespace pentaflow
{
  template <int dim>
  struct SpatialField;
}

namespace pentaflow::inline space
{
  /// Makes a SpatialField of each state of a run, and keeps its triangulation
  /// and its numbering for as long as the mesh stays.
  class FieldCache
  {
  public:
    FieldCache(const Gas               &gas,
               std::vector<std::string> boundary_names,
               const Communicator      &communicator);

    /// Collective. It lasts until the next call.
    template <int dim>
    const SpatialField<dim> &
    field_of(const Snapshot &state);

    /// Collective. Returns what @p work makes of that field, whatever its
    /// dimension.
    template <typename Work>
    auto
    with_field_of(const Snapshot &state, const Work &work)
    {
      if (state.slice.dimension == 1)
        return work(field_of<1>(state));
      return state.slice.dimension == 2 ? work(field_of<2>(state)) :
                                          work(field_of<3>(state));
    }

    /// The slice's point at each vertex of the last field's locally owned
    /// cells. Those vertices come first.
    const std::vector<Index> &
    slice_points() const
    {
      return point_of_vertex;
    }

    /// Whether the last field has cells on any rank. A domain may grow from a
    /// point, or shrink to one, and its field is then of no use.
    bool
    has_gas() const
    {
      return has_cells;
    }

    const Communicator &
    communicator() const
    {
      return comm;
    }

  private:
    template <int dim>
    using Pointer = std::shared_ptr<SpatialField<dim>>;

    template <int dim>
    void
    build(const Slice &slice);

    Gas                      medium;
    std::vector<std::string> names;
    Communicator             comm;

    std::variant<std::monostate, Pointer<1>, Pointer<2>, Pointer<3>> field;
    MeshChangeDetector                                               last_mesh;
    bool               has_cells = false;
    std::vector<Index> point_of_vertex;

    /// The place among a state's values of each locally owned unknown.
    std::vector<std::size_t> sources;
  };
} // namespace pentaflow::inline space
