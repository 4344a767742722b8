#include <pentaflow/base/error.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/grid.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <numeric>

#include "mesh/element_mesh.h"

namespace pentaflow
{
  namespace
  {
    /// Counts cells or grid lines along each axis.
    using Position = std::array<Index, 4>;

    /// Numbers the positions in a block, with the first axis running fastest.
    struct Block
    {
      Position sizes = {{1, 1, 1, 1}};

      Index
      size() const
      {
        return sizes[0] * sizes[1] * sizes[2] * sizes[3];
      }

      /// Positions beyond the end wrap around.
      Index
      index(const Position &position) const
      {
        Index result = 0;
        for (unsigned int axis = 4; axis-- > 0;)
          result = result * sizes[axis] + position[axis] % sizes[axis];
        return result;
      }

      Position
      position(Index number) const
      {
        Position result = {};
        for (unsigned int axis = 0; axis < 4; number /= sizes[axis++])
          result[axis] = number % sizes[axis];
        return result;
      }
    };

    using Axes = std::vector<std::vector<double>>;

    void
    check_axes(const Axes &axes, const std::optional<unsigned int> closed_axis)
    {
      if (axes.empty() || axes.size() > 4)
        throw input_error(
          "A grid needs one to four axes, not ", axes.size(), ".");
      double n_simplices = factorial(static_cast<unsigned int>(axes.size()));
      for (unsigned int axis = 0; axis < axes.size(); ++axis)
        {
          const std::vector<double> &lines  = axes[axis];
          const std::size_t          fewest = axis == closed_axis ? 4 : 2;
          if (lines.size() < fewest ||
              std::ranges::adjacent_find(lines, std::not_fn(std::less())) !=
                lines.end())
            throw input_error("Axis ",
                              axis,
                              " of the grid needs at least ",
                              fewest,
                              " grid lines, in ascending order. Check the "
                              "case's sizes and resolution.");
          n_simplices *= static_cast<double>(lines.size() - 1);
        }
      require_room_for(n_simplices);
    }

    class GridBuilder
    {
    public:
      using NameFunction =
        std::function<std::string(const Point &, unsigned int, bool)>;

      GridBuilder(const Axes                               &grid_axes,
                  const std::function<bool(const Point &)> &keep,
                  const std::optional<unsigned int>         closed)
        : axes(grid_axes)
        , closed_axis(closed)
      {
        mesh.dimension = static_cast<unsigned int>(axes.size());
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          {
            cells.sizes[axis] = static_cast<Index>(axes[axis].size() - 1);
            vertices.sizes[axis] =
              cells.sizes[axis] + (axis == closed_axis ? 0 : 1);
          }
        for (Index c = 0; c < cells.size(); ++c)
          kept.push_back(!keep || keep(centre(cells.position(c))));
      }

      Mesh
      build(const NameFunction &boundary_name) &&
      {
        for (Index c = 0; c < cells.size(); ++c)
          if (kept[c])
            add_cell(cells.position(c), boundary_name);
        add_used_vertices();
        return std::move(mesh);
      }

    private:
      Point
      centre(const Position &cell) const
      {
        Point point = {};
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          point[axis] =
            std::midpoint(axes[axis][cell[axis]], axes[axis][cell[axis] + 1]);
        return point;
      }

      bool
      has_neighbor(Position           cell,
                   const unsigned int axis,
                   const bool         upper_side) const
      {
        const Index last = cells.sizes[axis] - 1;
        if (axis != closed_axis && cell[axis] == (upper_side ? last : 0))
          return false;
        cell[axis] += upper_side ? 1 : last;
        return kept[cells.index(cell)];
      }

      /// The boundary of each lower or upper face of a cell, where it has one.
      std::array<std::optional<std::uint16_t>, 4>
      face_boundaries(const Position     &cell,
                      const bool          upper_side,
                      const NameFunction &boundary_name)
      {
        std::array<std::optional<std::uint16_t>, 4> boundaries;
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          if (!has_neighbor(cell, axis, upper_side))
            {
              Point point      = centre(cell);
              point[axis]      = axes[axis][cell[axis] + (upper_side ? 1 : 0)];
              boundaries[axis] = boundary_index(
                mesh.boundary_names, boundary_name(point, axis, upper_side));
            }
        return boundaries;
      }

      /// Each order of the axes is a path across the cell, and so a simplex.
      void
      add_cell(const Position &cell, const NameFunction &boundary_name)
      {
        const auto lower = face_boundaries(cell, false, boundary_name);
        const auto upper = face_boundaries(cell, true, boundary_name);

        std::array<unsigned int, 4> storage = {{0, 1, 2, 3}};
        const auto path = std::span(storage).first(mesh.dimension);
        do
          {
            if (const auto boundary = upper[path.front()])
              mesh.facets.push_back({mesh.n_cells(), 0, *boundary});
            if (const auto boundary = lower[path.back()])
              mesh.facets.push_back({mesh.n_cells(),
                                     static_cast<std::uint16_t>(mesh.dimension),
                                     *boundary});

            Position corner = cell;
            mesh.cell_vertices.push_back(vertices.index(corner));
            for (const unsigned int axis : path)
              {
                ++corner[axis];
                mesh.cell_vertices.push_back(vertices.index(corner));
              }
          }
        while (std::ranges::next_permutation(path).found);
      }

      /// The cells hold the numbers of their vertices until now.
      void
      add_used_vertices()
      {
        std::vector<Index> places(vertices.size(), no_index);
        for (const Index number : mesh.cell_vertices)
          places[number] = 0;
        for (Index number = 0; number < places.size(); ++number)
          if (places[number] != no_index)
            {
              places[number] = static_cast<Index>(mesh.points.size());
              mesh.numbers.push_back(number);
              const Position position = vertices.position(number);
              Point         &point    = mesh.points.emplace_back();
              for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
                point[axis] = axes[axis][position[axis]];
            }
        for (Index &v : mesh.cell_vertices)
          v = places[v];
      }

      const Axes                 &axes;
      std::optional<unsigned int> closed_axis;
      Block                       cells;
      Block                       vertices;
      std::vector<bool>           kept;
      Mesh                        mesh;
    };
  } // namespace

  Mesh
  make_grid(const Axes                               &axes,
            const GridBuilder::NameFunction          &boundary_name,
            const std::function<bool(const Point &)> &keep,
            const std::optional<unsigned int>         closed_axis)
  {
    check_axes(axes, closed_axis);
    return GridBuilder(axes, keep, closed_axis).build(boundary_name);
  }

  std::string
  box_side_name(const unsigned int axis, const bool upper_side)
  {
    return concatenate("xyzt"[axis], upper_side ? "max" : "min");
  }
} // namespace pentaflow
