#pragma once

#include <pentaflow/physics/sample.h>
#include <pentaflow/slab/slab.h>

namespace pentaflow::inline postprocess
{
  /// One rank's cells and their data, as a viewer is to show them. Cells share
  /// their points.
  struct Piece
  {
    /// A scalar or a vector at each point.
    struct Array
    {
      std::string name;

      /// 1, or 3 in any dimension.
      unsigned int       n_components = 1;
      std::vector<float> values       = {};
    };

    /// Of the cells: 1 to 3.
    unsigned int dimension = 0;

    /// `dimension + 1` for simplices; more for prisms, whose lower simplex
    /// comes first.
    unsigned int points_per_cell = 0;
    double       time            = 0;

    std::vector<Point> points;
    std::vector<Index> cell_points;
    std::vector<Array> arrays;

    /// For faces: the number of each one's boundary.
    std::optional<std::vector<std::int32_t>> boundaries;
  };

  /// The arrays that every piece starts with, without values.
  inline std::vector<Piece::Array>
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
} // namespace pentaflow::inline postprocess
