#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/body/body.h>
#include <pentaflow/mesh/mesh.h>

namespace pentaflow::inline slab
{
  /**
   * Collective. Moves the @p places of some vertices onto the seats: where a
   * moving body lies on a resting one, at its stops or at the @p start_time.
   *
   * A gap has gas only once a vertex lies in it, so a valve would else open
   * late by up to a cell. The seated body covers each moved vertex, so no seat
   * begins to leak. The result does not depend on the partition.
   */
  void
  fit_to_seats(const Mesh           &mesh,
               std::span<const Body> bodies,
               double                start_time,
               const Communicator   &communicator,
               std::vector<Point>   &places);
} // namespace pentaflow::inline slab
