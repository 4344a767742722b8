#include <pentaflow/base/error.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>
#include <pentaflow/mesh/triangulation.h>

#include <deal.II/grid/grid_generator.h>

#include "mesh/adaptation/boundary_mesh.h"
#include "named_grid.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    using BoundaryNames = std::map<dealii::types::boundary_id, std::string>;

    /// Of a cell or a face, which has @p dimension.
    template <typename Iterator>
    Element
    to_element(const Iterator &object, const unsigned int dimension)
    {
      const unsigned int n = object->n_vertices();
      Element            element;
      for (const Shape shape : {Shape::quadrilateral,
                                Shape::pyramid,
                                Shape::prism,
                                Shape::hexahedron})
        if (n > dimension + 1 && n == n_corners(shape, dimension))
          element.shape = shape;

      // deal.II counts the corners of a quadrilateral by rows, and Gmsh round
      // it.
      const bool has_rows =
        element.shape != Shape::simplex && element.shape != Shape::prism;
      for (unsigned int v = 0; v < n; ++v)
        element.corners[v] =
          object->vertex_index(has_rows && v % 4 >= 2 ? v ^ 1U : v);
      return element;
    }

    template <int dim>
    std::vector<Point>
    vertices_of(const dealii::Triangulation<dim> &triangulation)
    {
      std::vector<Point> points;
      for (const dealii::Point<dim> &vertex : triangulation.get_vertices())
        {
          Point &point = points.emplace_back();
          for (unsigned int i = 0; i < dim; ++i)
            point[i] = vertex[i];
        }
      return points;
    }

    template <int dim>
    ElementMesh
    elements_of(const dealii::Triangulation<dim> &triangulation,
                const BoundaryNames              &names)
    {
      if (dim > 1 && triangulation.has_hanging_nodes())
        throw input_error(
          "The triangulation has hanging nodes. Refine all its cells alike.");

      ElementMesh elements;
      elements.dimension = dim;
      elements.points    = vertices_of(triangulation);

      std::map<dealii::types::boundary_id, std::vector<Element>> boundaries;
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          elements.cells.push_back(to_element(cell, dim));
          for (const auto &face : cell->face_iterators())
            if (face->at_boundary())
              boundaries[face->boundary_id()].push_back(
                to_element(face, dim - 1));
        }
      for (const auto &[id, faces] : boundaries)
        add_boundary(elements,
                     names.contains(id) ? names.at(id) : std::to_string(id),
                     faces);
      drop_unused_points(elements);
      return elements;
    }

    template <int dim>
    ElementMesh
    generate_grid(const NamedGrid &grid, const unsigned int refinements)
    {
      dealii::Triangulation<dim> triangulation;
      try
        {
          dealii::GridGenerator::generate_from_name_and_arguments(
            triangulation, grid.name, grid.arguments);
          require_room_for(triangulation.n_active_cells() *
                           std::pow(2.0, dim * refinements) * factorial(dim));
          if (triangulation.n_active_cells() > 0)
            triangulation.refine_global(refinements);
        }
      catch (const dealii::ExceptionBase &)
        {
          triangulation.clear();
        }
      if (triangulation.n_active_cells() == 0)
        throw input_error("deal.II cannot make or refine its ",
                          grid.name,
                          " with these Mesh/Generator arguments. Check that "
                          "they fit together: ",
                          grid.usage,
                          ".");
      return elements_of(triangulation, {});
    }

    template <int dim>
    BoundaryMesh
    refined_boundary(const NamedGrid &grid, const unsigned int times)
    {
      dealii::Triangulation<dim> triangulation;
      dealii::GridGenerator::generate_from_name_and_arguments(
        triangulation, grid.name, grid.arguments);
      for (unsigned int i = 0; i < times; ++i)
        {
          for (const auto &cell : triangulation.active_cell_iterators())
            if (cell->at_boundary())
              cell->set_refine_flag();
          triangulation.execute_coarsening_and_refinement();
        }

      BoundaryMesh boundary = {dim, vertices_of(triangulation)};
      for (const auto &face : triangulation.active_face_iterators())
        if (face->at_boundary())
          {
            const Element element = to_element(face, dim - 1);
            boundary.add_face(
              std::span(element.corners).first(face->n_vertices()),
              static_cast<int>(face->boundary_id()));
          }
      return boundary;
    }
  } // namespace

  BoundaryMesh
  boundary_of_grid(const NamedGrid   &grid,
                   const unsigned int dimension,
                   const unsigned int times)
  try
    {
      return dimension == 2 ? refined_boundary<2>(grid, times) :
                              refined_boundary<3>(grid, times);
    }

  catch (const dealii::ExceptionBase &)
    {
      // deal.II refines only some of its meshes locally.
      return {};
    }

  ElementMesh
  make_named_grid(const NamedGrid   &grid,
                  const unsigned int dimension,
                  const unsigned int refinements)
  {
    constexpr std::array generators = {
      generate_grid<1>, generate_grid<2>, generate_grid<3>};
    return generators.at(dimension - 1)(grid, refinements);
  }
} // namespace pentaflow::inline mesh

namespace pentaflow
{
  template <int dim>
  Mesh
  to_mesh(const dealii::Triangulation<dim> &triangulation,
          const BoundaryNames              &names)
  {
    return make_simplices(elements_of(triangulation, names), false, {});
  }

  template Mesh
  to_mesh(const dealii::Triangulation<1> &, const BoundaryNames &);
  template Mesh
  to_mesh(const dealii::Triangulation<2> &, const BoundaryNames &);
  template Mesh
  to_mesh(const dealii::Triangulation<3> &, const BoundaryNames &);
} // namespace pentaflow
