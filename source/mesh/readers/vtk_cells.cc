#include "vtk_cells.h"

#include <map>

namespace pentaflow::inline mesh
{
  std::optional<VtkType>
  vtk_type(const double number)
  {
    using enum Shape;
    static const std::map<double, VtkType> types = {
      {1, {0, simplex}},
      {3, {1, simplex}},
      {5, {2, simplex}},
      {8, {2, quadrilateral, false, true}},
      {9, {2, quadrilateral}},
      {10, {3, simplex}},
      {11, {3, hexahedron, false, true}},
      {12, {3, hexahedron}},
      {13, {3, prism}},
      {14, {3, pyramid}},
      {21, {1, simplex, true}},
      {22, {2, simplex, true}},
      {23, {2, quadrilateral, true}},
      {24, {3, simplex, true}},
      {25, {3, hexahedron, true}},
      {26, {3, prism, true}},
      {27, {3, pyramid, true}},
      {28, {2, quadrilateral, true}},
      {29, {3, hexahedron, true}},
      {32, {3, prism, true}},
      {68, {1, simplex, true}},
      {69, {2, simplex, true}},
      {70, {2, quadrilateral, true}},
      {71, {3, simplex, true}},
      {72, {3, hexahedron, true}},
      {73, {3, prism, true}}};
    // Not a number would be equivalent to any key.
    const auto entry = types.find(number);
    if (entry == types.end() || entry->first != number)
      return std::nullopt;
    return entry->second;
  }
} // namespace pentaflow::inline mesh
