#include "listing.h"

#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <set>

#include "cell_shapes.h"
#include "flattening.h"
#include "mesh/checks/validation.h"
#include "welding.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// The sides of cells that are on the boundary, and in no group.
    std::vector<Element>
    open_sides(const ElementMesh &mesh, const std::vector<bool> &wanted)
    {
      std::map<FacetVertices, std::optional<Element>> sides;
      for (const Element &cell : mesh.cells)
        for (const Element &side : sides_of(cell, mesh.dimension))
          if (std::ranges::all_of(corners_of(side, mesh.dimension - 1),
                                  [&](const Index v) { return wanted[v]; }))
            if (const auto [entry, is_new] =
                  sides.emplace(sorted_corners(side, mesh.dimension - 1), side);
                !is_new)
              entry->second.reset();
      for (const Element &face : mesh.faces)
        sides.erase(sorted_corners(face, mesh.dimension - 1));

      std::vector<Element> result;
      for (const auto &[corners, side] : sides)
        if (side)
          result.push_back(*side);
      return result;
    }

    void
    add_faces_of(std::map<std::string, std::vector<Index>> &node_sets,
                 ElementMesh                               &mesh)
    {
      std::vector<bool> is_in_a_set(mesh.points.size());
      std::set<std::pair<std::size_t, std::string_view>> by_size;
      for (auto &[name, nodes] : node_sets)
        {
          std::ranges::sort(nodes);
          nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
          by_size.emplace(nodes.size(), name);
          for (const Index v : nodes)
            is_in_a_set[v] = true;
        }

      std::vector<Element> sides = open_sides(mesh, is_in_a_set);
      for (const auto &[size, title] : by_size)
        {
          const std::string name(title);
          const auto is_member = [&nodes = node_sets[name]](const Index v) {
            return std::ranges::binary_search(nodes, v);
          };
          const auto boundary =
            boundary_index(mesh.boundary_names, trim(decode(name)));
          std::erase_if(sides, [&](const Element &side) {
            const bool is_in = std::ranges::all_of(
              corners_of(side, mesh.dimension - 1), is_member);
            if (is_in)
              mesh.faces.push_back({side.shape, boundary, side.corners});
            return is_in;
          });
        }
    }

    /// Gives elements whose corners repeat their true shape, or drops them.
    void
    collapse(std::vector<Element>     &elements,
             const unsigned int        dimension,
             const std::vector<Point> &points,
             const bool                are_cells)
    {
      std::size_t n_kept = 0;
      for (const Element &element : elements)
        if (const auto simpler = collapsed(element, dimension, points))
          elements[n_kept++] = *simpler;
        else if (are_cells) // The checks refuse it as flat, with its place.
          elements[n_kept++] = element;
      elements.resize(n_kept);
    }
  } // namespace

  std::uint16_t
  Listing::group(const std::string &name)
  {
    const auto [entry, is_new] = groups.emplace(name, no_group);
    if (is_new)
      if (const std::string clean = trim(decode(name)); !clean.empty())
        entry->second = boundary_index(names, clean);
    return entry->second;
  }

  void
  Listing::add(const unsigned int dimension, const Element &element)
  {
    elements[dimension].push_back(element);
  }

  unsigned int
  Listing::dimension() const
  {
    unsigned int top = 3;
    while (top > 0 && elements[top].empty())
      --top;
    return top;
  }

  void
  Listing::check_corners() const
  {
    const auto check = [&](const Index v) {
      if (v >= points.size())
        throw input_error("An element uses the node ",
                          v,
                          ", counted from 0, but there are only ",
                          points.size(),
                          ". Export the mesh again.");
    };
    for (unsigned int d = 0; d < elements.size(); ++d)
      for (const Element &element : elements[d])
        std::ranges::for_each(corners_of(element, d), check);
    for (const auto &[name, nodes] : node_sets)
      std::ranges::for_each(nodes, check);
  }

  ElementMesh
  Listing::finish(const MeshFile &file)
  {
    const unsigned int top = dimension();
    if (top == 0)
      throw input_error("The file has no cells: it is cut off, or was saved "
                        "before meshing. Export it again.");
    if (top < file.dimension)
      require_dimension(top, file.dimension);
    check_corners();
    check_points(points, 3);

    ElementMesh mesh;
    mesh.dimension      = top;
    mesh.points         = std::move(points);
    mesh.cells          = std::move(elements[top]);
    mesh.faces          = std::move(elements[top - 1]);
    mesh.boundary_names = std::move(names);
    mesh.may_lack_names = true;
    std::erase_if(mesh.faces, [](const Element &face) {
      return face.boundary == no_group;
    });

    if (has_blocks)
      {
        const std::vector<Index> places = weld(mesh);
        for (auto &[name, nodes] : node_sets)
          for (Index &v : nodes)
            v = places[v];
      }
    collapse(mesh.cells, top, mesh.points, true);
    collapse(mesh.faces, top - 1, mesh.points, false);
    if (!node_sets.empty())
      add_faces_of(node_sets, mesh);

    if (curved)
      note_higher_order(file.notes);
    flatten(mesh, file.dimension, file.notes);
    return mesh;
  }
} // namespace pentaflow::inline mesh
