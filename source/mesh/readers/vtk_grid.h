#pragma once

#include "raw_mesh.h"
#include "tokenizer.h"

// VTK's own readers would do, but Debian's package of their headers brings 700
// MB of others with it. GridIn reads few such files.

namespace pentaflow::inline mesh
{
  /// The arrays of an unstructured grid, as both of VTK's formats hold them.
  struct VtkGrid
  {
    using Array = std::vector<double>;

    /// Whether an array with a value for each cell may tell the boundaries.
    static bool
    may_be_labels(const std::string &name, bool is_real);

    /// Checks that the arrays fit together.
    void
    add_to(RawMesh &raw, const Notes &notes) const;

    Array coordinates, connectivity, types;

    /// Where each cell ends in the connectivity.
    Array ends;

    std::vector<std::pair<std::string, Array>> labels;
  };

  /// Of a @p name such as "uint32" or "Float64".
  std::optional<BinaryType>
  vtk_number_type(const std::string &name);

  /// Refuses a data set of another @p kind than an unstructured grid.
  [[noreturn]] void
  refuse_vtk_data_set(std::string_view kind);
} // namespace pentaflow::inline mesh
