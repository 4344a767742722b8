#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/base/field.h>
#include <pentaflow/geometry/coordinates.h>

#include <span>
#include <vector>

namespace pentaflow::inline geometry
{
  /// One rank's simplices or prisms, of any dimension: cells, or facets.
  struct CellList
  {
    std::span<const Point> points;

    /// A prism's lower corners come first, then those above them.
    std::span<const Index> corners;
    unsigned int           corners_per_cell = 0;
    bool                   are_prisms       = false;
    Coordinates            coordinates      = Coordinates::plane;

    /// Which of them this rank counts. If empty, all.
    std::vector<bool> is_owned;

    std::size_t
    size() const
    {
      return corners.size() / corners_per_cell;
    }
  };

  /// For each entry of a CellList's corners.
  struct CellFits
  {
    std::vector<double> values;

    /// The integral of the corner's shape function, with the coordinates'
    /// weight. A prism's measure is that of its sections times its duration.
    std::vector<double> weights;
  };

  /**
   * Collective. On each of the @p cells, the linear function that has the true
   * integral of a @p field, however that falls between the corners. It stays
   * within the field's range on the cell, is the field itself if that is
   * linear, and is accurate to second order if that is smooth. A mean of the
   * values that meet at a point, by their weights, keeps all of that.
   *
   * Beyond the quadrature's points, about @p n_probes samples are spent on a
   * search for narrow features. A cell gets values that are not finite if the
   * field is not at a corner.
   */
  CellFits
  fit_to_cells(const Field        &field,
               const CellList     &cells,
               double              n_probes,
               const Communicator &communicator);

  /// The probes for a fit that serves this @p part of a run's time. They take
  /// about 0.1 s in a run, and 0.3 ms in a slab.
  inline double
  probes_for(const double part)
  {
    return 0x1p11 + 0x1p19 * part;
  }
} // namespace pentaflow::inline geometry
