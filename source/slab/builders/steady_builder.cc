#include "builders.h"
#include "structured_builder.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The mapped mesh itself, as a slab without a time axis.
    class SteadyBuilder : public StructuredBuilder
    {
    public:
      SteadyBuilder(const MeshSettings &settings,
                    const Communicator &communicator,
                    const Notes        &notes)
        : StructuredBuilder(Slab::Cells::steady,
                            {.method = TimeSettings::Method::steady},
                            settings,
                            load_mesh(settings, 0, communicator, notes),
                            communicator)
      {
        raise(Intervals(mesh.points.size(), 0));
        slab.cell_points = mesh.cell_vertices;
        for (Index c = 0; c < mesh.n_cells(); ++c)
          slab.cell_is_owned.push_back(owns_cell(mesh, c, comm.rank()));
        slab.lateral_facets = mesh.facets;
      }
    };
  } // namespace

  std::unique_ptr<StructuredBuilder>
  make_steady_builder(const TimeSettings & /*time*/,
                      const MeshSettings &settings,
                      const Communicator &communicator,
                      const Notes        &notes)
  {
    return std::make_unique<SteadyBuilder>(settings, communicator, notes);
  }
} // namespace pentaflow::inline slab
