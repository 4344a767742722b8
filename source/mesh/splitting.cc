#include <pentaflow/base/error.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <numeric>

#include "element_mesh.h"
#include "mesh/checks/validation.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    using Triangle = std::array<Index, 3>;

    /// Triangle @p k of those that fan out from corner @p apex of a polygon.
    Triangle
    fan(const std::span<const Index> polygon,
        const unsigned int           apex,
        const unsigned int           k)
    {
      return {{polygon[apex],
               polygon[(apex + k + 1) % polygon.size()],
               polygon[(apex + k + 2) % polygon.size()]}};
    }

    /**
     * Cones each element from its lowest corner over the faces opposite, which
     * are split in the same way. Neighbours thus agree on their common face.
     */
    class Splitter
    {
    public:
      Splitter(Mesh &target, const std::span<const std::uint64_t> vertex_order)
        : mesh(target)
        , order(vertex_order)
      {
      }

      void
      add_cell(const Element &cell)
      {
        const auto corners = corners_of(cell, mesh.dimension);
        if (cell.shape == Shape::simplex)
          append(corners);
        else if (cell.shape == Shape::quadrilateral)
          add_quadrilateral(corners);
        else
          for (const Polygon &face : faces_of(cell.shape))
            add_cone(cell, face, corners[lowest(corners)]);
      }

      void
      add_face(const Element &face)
      {
        const auto corners = corners_of(face, mesh.dimension - 1);
        if (face.shape == Shape::simplex)
          append_face(corners, face.boundary);
        else
          for (const unsigned int k : {0U, 1U})
            append_face(fan(corners, lowest(corners), k), face.boundary);
      }

      std::vector<NamedFace> faces;

    private:
      unsigned int
      lowest(const std::span<const Index> corners) const
      {
        const auto rank = [&](const Index v) {
          return std::pair(order.empty() ? 0 : order[v], v);
        };
        return static_cast<unsigned int>(
          std::ranges::min_element(corners, {}, rank) - corners.begin());
      }

      void
      append(const std::span<const Index> vertices)
      {
        mesh.cell_vertices.insert(
          mesh.cell_vertices.end(), vertices.begin(), vertices.end());
      }

      void
      append_face(const std::span<const Index> vertices,
                  const std::uint16_t          boundary)
      {
        faces.push_back({{{no_index, no_index, no_index, no_index}}, boundary});
        std::ranges::copy(vertices, faces.back().vertices.begin());
      }

      /// In the plane no neighbour sees the diagonal, so one that leaves a
      /// concave cell, or cuts off a straight corner, gives way to the other.
      void
      add_quadrilateral(const std::span<const Index> corners)
      {
        unsigned int apex = lowest(corners);
        const auto   area = [&](const unsigned int k) {
          return leading_determinant(
            edges_of(mesh.points, fan(corners, apex, k)), 2);
        };
        const double fraction = area(0) / (area(0) + area(1));
        if (!(fraction > 1e-6 && fraction < 1 - 1e-6))
          apex = (apex + 1) % 4;
        append(fan(corners, apex, 0));
        append(fan(corners, apex, 1));
      }

      void
      add_cone(const Element &cell, const Polygon &face, const Index apex)
      {
        std::array<Index, 4> storage = {};
        const auto           corners = std::span(storage).first(face.size());
        std::ranges::transform(
          face, corners.begin(), [&](const unsigned int i) {
            return cell.corners[i];
          });
        if (std::ranges::count(corners, apex) > 0)
          return;
        for (unsigned int k = 0; k + 2 < corners.size(); ++k)
          {
            mesh.cell_vertices.push_back(apex);
            append(fan(corners, lowest(corners), k));
          }
      }

      Mesh                          &mesh;
      std::span<const std::uint64_t> order;
    };

    double
    count_simplices(const ElementMesh &elements)
    {
      constexpr std::array<double, 5> per_shape = {{1, 2, 2, 3, 6}};
      double                          count     = 0;
      for (const Element &cell : elements.cells)
        count += per_shape[static_cast<unsigned int>(cell.shape)];
      return count;
    }
  } // namespace

  Mesh
  make_simplices(const ElementMesh                   &elements,
                 const bool                           space_time,
                 const Notes                         &notes,
                 const std::span<const std::uint64_t> order)
  {
    if (elements.cells.empty())
      throw input_error(
        "The mesh has no cells. Mesh the whole domain, not only its boundary.");
    require_room_for(count_simplices(elements));

    Mesh mesh;
    mesh.dimension      = elements.dimension;
    mesh.space_time     = space_time;
    mesh.points         = elements.points;
    mesh.numbers        = elements.numbers;
    mesh.boundary_names = elements.boundary_names;
    if (mesh.numbers.empty())
      {
        mesh.numbers.resize(mesh.points.size());
        std::iota(mesh.numbers.begin(), mesh.numbers.end(), 0);
      }
    check_points(mesh.points, mesh.dimension);

    Splitter splitter(mesh, order);
    for (const Element &cell : elements.cells)
      splitter.add_cell(cell);
    for (const Element &face : elements.faces)
      splitter.add_face(face);
    find_boundary(mesh, splitter.faces, check_cells(mesh), notes, elements);
    return mesh;
  }
} // namespace pentaflow::inline mesh
