#include <pentaflow/geometry/vectors.h>
#include <pentaflow/mesh/remesher.h>

#include <algorithm>
#include <iomanip>
#include <limits>
#include <sstream>

#include "mesh/facets.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Gmsh's format 2.2, which most programs read.
    void
    write_elements(std::ostream &out, const Mesh &mesh)
    {
      // Gmsh's types of the simplices, by their dimension.
      constexpr std::array<int, 4> types  = {{15, 1, 2, 4}};
      std::size_t                  number = 0;
      const auto write = [&](const std::span<const Index> vertices,
                             const std::size_t            group) {
        out << ++number << ' ' << types[vertices.size() - 1] << " 2 " << group
            << ' ' << group;
        for (const Index v : vertices)
          out << ' ' << v + 1;
        out << '\n';
      };
      out << "$Elements\n" << mesh.facets.size() + mesh.n_cells() << '\n';
      for (const BoundaryFacet &facet : mesh.facets)
        write(facet_corners(mesh, facet), facet.boundary + 1U);
      for (Index c = 0; c < mesh.n_cells(); ++c)
        write(mesh.cell(c), mesh.boundary_names.size() + 1);
      out << "$EndElements\n";
    }
  } // namespace

  std::string
  to_msh(const MeshSettings &settings,
         const double        time,
         const Communicator &communicator)
  {
    const Mesh mesh = load_whole_mesh(settings, communicator);
    if (!communicator.is_root())
      return "";

    std::ostringstream out;
    out << std::setprecision(std::numeric_limits<double>::max_digits10)
        << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n"
        << mesh.boundary_names.size() + 1 << '\n';
    std::size_t group = 0;
    for (std::string name : mesh.boundary_names)
      {
        // The format has no way to write a quote.
        std::ranges::replace(name, '"', '\'');
        out << mesh.dimension - 1 << ' ' << ++group << " \"" << name << "\"\n";
      }
    out << mesh.dimension << ' ' << ++group
        << " \"gas\"\n$EndPhysicalNames\n$Nodes\n"
        << mesh.points.size() << '\n';
    for (std::size_t v = 0; v < mesh.points.size(); ++v)
      {
        Point point           = mesh.points[v];
        point[time_axis]      = time;
        const Vector<3> place = settings.mapping ?
                                  value_at(*settings.mapping, point) :
                                  spatial_part(point);
        out << v + 1 << ' ' << place[0] << ' ' << place[1] << ' ' << place[2]
            << '\n';
      }
    out << "$EndNodes\n";
    write_elements(out, mesh);
    return out.str();
  }
} // namespace pentaflow::inline mesh
