#include "box.h"

#include <pentaflow/base/error.h>
#include <pentaflow/mesh/grid.h>

#include <algorithm>
#include <bit>

#include "mesh/buckets.h"
#include "mesh/periodicity.h"
#include "mesh/settings_queries.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// A set of axes, one bit each.
    using AxisSet = unsigned int;

    bool
    contains(const AxisSet axes, const unsigned int axis)
    {
      return ((axes >> axis) & 1U) != 0;
    }

    LatticePoint
    moved(LatticePoint point, const AxisSet axes, const std::uint64_t distance)
    {
      for (unsigned int axis = 0; axis < 3; ++axis)
        point[axis] += contains(axes, axis) ? distance : 0;
      return point;
    }

    /**
     * Splits cubes into simplices. How a face is split depends on that face
     * alone, so the cells on its two sides agree, on whatever ranks they are.
     */
    class CubeSplitter
    {
    public:
      CubeSplitter(const Forest &cubes, const MeshSettings &box)
        : forest(cubes)
        , settings(box)
        , all_axes((1U << box.dimension) - 1)
      {
        if (!has_equal_cubes(settings))
          collect_corners();
      }

      /// Adds the simplices of all own cubes to an empty @p mesh.
      void
      fill(Mesh &mesh)
      {
        for (const Cube &cube : forest.own)
          split(cube, all_axes);

        mesh.numbers = simplices;
        sort_unique(mesh.numbers);
        mesh.numbers.shrink_to_fit();
        std::vector<unsigned int> sides;
        for (const std::uint64_t number : mesh.numbers)
          {
            mesh.points.push_back(point_of(position_of(number)));
            sides.push_back(sides_of(position_of(number)));
          }
        for (const std::uint64_t number : simplices)
          mesh.cell_vertices.push_back(
            static_cast<Index>(std::ranges::lower_bound(mesh.numbers, number) -
                               mesh.numbers.begin()));
        add_facets(mesh, sides);
      }

    private:
      std::uint64_t
      number_of(const LatticePoint &p) const
      {
        return p[0] + (forest.end[0] + 1) * (p[1] + (forest.end[1] + 1) * p[2]);
      }

      LatticePoint
      position_of(const std::uint64_t number) const
      {
        const std::uint64_t nx = forest.end[0] + 1, ny = forest.end[1] + 1;
        return {{number % nx, number / nx % ny, number / nx / ny}};
      }

      /// The same for periodic partners.
      std::uint64_t
      wrapped_number_of(LatticePoint p) const
      {
        for (unsigned int axis = 0; axis < settings.dimension; ++axis)
          if (forest.periodic[axis])
            p[axis] %= forest.end[axis];
        return number_of(p);
      }

      Point
      point_of(const LatticePoint &p) const
      {
        Point fractions = {};
        for (unsigned int axis = 0; axis < settings.dimension; ++axis)
          fractions[axis] = static_cast<double>(p[axis]) /
                            static_cast<double>(forest.end[axis]);
        return scaled(settings, point_in_box(settings, fractions));
      }

      /// One bit for each boundary that @p p lies on.
      unsigned int
      sides_of(const LatticePoint &p) const
      {
        unsigned int sides = 0;
        for (unsigned int axis = 0; axis < settings.dimension; ++axis)
          if (p[axis] == 0 || p[axis] == forest.end[axis])
            sides |= (p[axis] == 0 ? 1U : 2U) << (2 * axis);
        return sides;
      }

      static void
      add_facets(Mesh &mesh, const std::vector<unsigned int> &sides)
      {
        for (Index c = 0; c < mesh.n_cells(); ++c)
          for (unsigned int opposite = 0; opposite <= mesh.dimension;
               ++opposite)
            {
              unsigned int common = ~0U;
              for (unsigned int i = 0; i <= mesh.dimension; ++i)
                common &= i == opposite ? ~0U : sides[mesh.cell(c)[i]];
              if (common != 0)
                mesh.facets.push_back(
                  {c,
                   static_cast<std::uint16_t>(opposite),
                   static_cast<std::uint16_t>(std::countr_zero(common))});
            }
      }

      void
      collect_corners()
      {
        for (const auto *cubes : {&forest.own, &forest.ghosts})
          for (const Cube &cube : *cubes)
            for (AxisSet corner = 0; corner <= all_axes; ++corner)
              corners.push_back(
                wrapped_number_of(moved(cube.origin, corner, cube.size)));
        sort_unique(corners);
      }

      /// Whether a finer cube has a corner at the centre of the face or edge
      /// that spans the @p axes of @p cube.
      bool
      is_divided(const Cube &cube, const AxisSet axes) const
      {
        return cube.size > 1 &&
               std::ranges::binary_search(
                 corners,
                 wrapped_number_of(moved(cube.origin, axes, cube.size / 2)));
      }

      bool
      has_divided_edge(const Cube &cube, const AxisSet axes) const
      {
        for (AxisSet edge = 1; edge <= axes; edge *= 2)
          for (AxisSet corner = 0; corner <= axes; ++corner)
            if (((edge | corner) & ~axes) == 0 && (edge & corner) == 0 &&
                is_divided({moved(cube.origin, corner, cube.size), cube.size},
                           edge))
              return true;
        return false;
      }

      /// Splits the part of @p cube that spans its @p axes from its origin.
      void
      split(const Cube &cube, const AxisSet axes)
      {
        if (corners.empty() || !has_divided_edge(cube, axes))
          add_kuhn_paths(cube.origin, cube.size, axes);
        else if (is_divided(cube, axes))
          split_children(cube, axes);
        else
          cone_to_centre(cube, axes);
      }

      void
      split_children(const Cube &cube, const AxisSet axes)
      {
        for (AxisSet child = 0; child <= axes; ++child)
          if ((child & ~axes) == 0)
            split({moved(cube.origin, child, cube.size / 2), cube.size / 2},
                  axes);
      }

      void
      cone_to_centre(const Cube &cube, const AxisSet axes)
      {
        path.push_back(number_of(moved(cube.origin, axes, cube.size / 2)));
        for (AxisSet normal = 1; normal <= axes; normal *= 2)
          if ((normal & axes) != 0)
            {
              split(cube, axes - normal);
              split({moved(cube.origin, normal, cube.size), cube.size},
                    axes - normal);
            }
        path.pop_back();
      }

      /// Completes a simplex for each order in which to step along the @p axes.
      void
      add_kuhn_paths(const LatticePoint &from,
                     const std::uint64_t size,
                     const AxisSet       axes)
      {
        path.push_back(number_of(from));
        if (axes == 0)
          simplices.insert(simplices.end(), path.begin(), path.end());
        for (AxisSet step = 1; step <= axes; step *= 2)
          if ((step & axes) != 0)
            add_kuhn_paths(moved(from, step, size), size, axes - step);
        path.pop_back();
      }

      const Forest       &forest;
      const MeshSettings &settings;
      AxisSet             all_axes;

      /// Of all cubes, as sorted wrapped numbers; none if nothing can hang.
      std::vector<std::uint64_t> corners;

      /// The vertices of the simplex in the making, and of those made.
      std::vector<std::uint64_t> path, simplices;
    };

    std::array<bool, 3>
    periodic_axes(const MeshSettings             &settings,
                  const std::vector<std::string> &sides)
    {
      std::array<bool, 3> periodic = {};
      for (const auto &[first, second] : settings.periodic_pairs)
        {
          const unsigned int a = find_periodic_boundary(sides, first);
          const unsigned int b = find_periodic_boundary(sides, second);
          if (a != b && a / 2 == b / 2)
            periodic[a / 2] = true;
        }
      return periodic;
    }

    void
    require_numbers_to_fit(const Forest &forest)
    {
      double n_positions = 1;
      for (const std::uint64_t n : forest.end)
        n_positions *= static_cast<double>(n + 1);
      if (n_positions > 0x1p48)
        throw input_error(
          "The finest cells of the box are too small: more than 2^48 of them "
          "would fill it. Lower Mesh/Refinements.");
    }
  } // namespace

  Mesh
  make_box_piece(const MeshSettings &settings, const Communicator &communicator)
  {
    Mesh mesh;
    mesh.dimension = settings.dimension;
    for (unsigned int side = 0; side < 2 * mesh.dimension; ++side)
      mesh.boundary_names.push_back(box_side_name(side / 2, side % 2 == 1));

    const Forest forest = build_forest(
      settings, periodic_axes(settings, mesh.boundary_names), communicator);
    require_numbers_to_fit(forest);
    CubeSplitter(forest, settings).fill(mesh);
    return mesh;
  }
} // namespace pentaflow::inline mesh
