#include "builders.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The mapped mesh itself, as a slab without a time axis.
    class SteadyBuilder : public StructuredBuilder
    {
    public:
      explicit SteadyBuilder(const BuilderInput &input)
        : StructuredBuilder(Slab::Cells::steady,
                            {{.method = TimeSettings::Method::steady},
                             input.mesh,
                             input.communicator,
                             input.notes})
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
  make_steady_builder(const BuilderInput &input)
  {
    return std::make_unique<SteadyBuilder>(input);
  }
} // namespace pentaflow::inline slab
