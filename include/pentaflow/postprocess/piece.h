#pragma once

#include <pentaflow/physics/sample.h>
#include <pentaflow/slab/slab.h>

namespace pentaflow::inline postprocess
{
  /// A scalar or a vector at each point of a Piece.
  struct PointArray
  {
    std::string name;

    /// 1, or 3 in any dimension.
    unsigned int       n_components = 1;
    std::vector<float> values       = {};
  };

  /// The arrays that every piece starts with, without values.
  inline std::vector<PointArray>
  gas_arrays()
  {
    return {
      {"pressure"}, {"velocity", 3}, {"temperature"}, {"density"}, {"mach"}};
  }

  /// Their components, in a row.
  inline auto
  gas_components(const Sample &gas)
  {
    return std::array{gas.pressure,
                      gas.velocity[0],
                      gas.velocity[1],
                      gas.velocity[2],
                      gas.temperature,
                      gas.density,
                      gas.mach};
  }

  inline constexpr const char *substeps_array = "substeps";

  /// One rank's cells and their data, as a viewer is to show them. Cells share
  /// their points.
  struct Piece
  {
    /// For as long as it has only the gas_arrays().
    void
    add_point(const Point &point, const Sample &gas)
    {
      points.push_back(point);
      const auto components = gas_components(gas);
      for (std::size_t next = 0; PointArray & array : arrays)
        for (unsigned int i = 0; i < array.n_components; ++i)
          array.values.push_back(static_cast<float>(components.at(next++)));
    }

    /// Of the cells: 1 to 3.
    unsigned int dimension = 0;

    /// `dimension + 1` for simplices; more for prisms, whose lower simplex
    /// comes first.
    unsigned int points_per_cell = 0;
    double       time            = 0;

    std::vector<Point>      points      = {};
    std::vector<Index>      cell_points = {};
    std::vector<PointArray> arrays      = gas_arrays();

    /// For faces: the number of each one's boundary.
    std::optional<std::vector<std::int32_t>> boundaries = {};
  };
} // namespace pentaflow::inline postprocess
