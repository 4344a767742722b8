#pragma once

#include <pentaflow/solver/problem.h>

#include <map>

#include "approach.h"
#include "outline.h"
#include "overlaps.h"

namespace pentaflow::inline solver
{
  /// Finds the contacts of the free bodies from their true shapes. All ranks
  /// get the same, and only the constructor is collective.
  class ContactFinder
  {
  public:
    /// For free bodies that have these @p places at some @p time. The other
    /// arguments must last.
    ContactFinder(const SlabBuilder           &slab_builder,
                  const Problem               &problem,
                  double                       time,
                  std::span<const Generalized> places);

    /// Later places are those at a slab's start, these @p places, plus the ways
    /// since. See Freedom::moved().
    void
    start_from(std::span<const Generalized> places);

    /// Sets how wide a gap counts as a contact, for a slab in which the
    /// coordinates go these @p ways. Returns the most cells that a body may
    /// come nearer to anything.
    double
    expect(double start_time, double end_time, const PerCoordinate &ways);

    /// All stops and seals, and the places that are near. See
    /// Motion::velocity() for the @p time_step.
    std::vector<Contact>
    find(double time, double time_step, const PerCoordinate &places);

    PerCoordinate inertias;

    /// How far a unit of each coordinate moves its body's surface, at most.
    PerCoordinate levers;

  private:
    /// A free body.
    struct Mover
    {
      unsigned int body;
      Outline      outline;

      /// The place of each of its coordinates among all, or no_index.
      std::array<Index, n_coordinates> coordinates;

      double margin = 0;

      /// Its place at the slab's start.
      Generalized origin = {};

      /// By the obstacle's number among the boundaries.
      std::map<Index, Overlaps> overlaps = {};
    };

    /// An approach of a boundary, and the `face` if that is a wall of the mesh.
    struct Site : Approach
    {
      Index  obstacle;
      double size;
      Index  face = no_index;

      /// See Walls::sag().
      double sag = 0;
    };

    using Shapes = std::vector<PosedShape>;

    Shapes
    shapes_at(double time, const PerCoordinate &places) const;

    const Mover *
    mover_of(unsigned int body) const;

    /// Whether it is this @p mover that looks for its contacts with some @p
    /// body.
    bool
    watches(const Mover &mover, unsigned int body, const Shapes &shapes) const;

    /// With those where they cannot touch. @p is_survey includes all that the
    /// body covers.
    std::vector<Site>
    sites_of(Mover &mover, const Shapes &shapes, bool is_survey) const;

    /// Notes where a body overlaps its obstacles, at its start or at a stop.
    void
    survey(Mover &mover, const Shapes &shapes, bool is_at_stop);

    /// That of a @p site, if the body covers it.
    std::optional<Overlaps::Patch>
    covered_patch(const Site       &site,
                  const PosedShape &own,
                  const Shapes     &shapes) const;

    bool
    is_passed(Mover &mover, const Site &site, const Shapes &shapes) const;

    /// Adds to a @p contact how a body's point moves, with a @p sign.
    void
    add_motion(Contact          &contact,
               double            sign,
               const PosedShape &shape,
               const Point      &point,
               double            time_step) const;

    Contact
    contact_at(const Mover  &mover,
               const Site   &site,
               const Shapes &shapes,
               double        time_step) const;

    void
    add_stops_and_seal(const Mover          &mover,
                       const PosedShape     &shape,
                       double                time_step,
                       std::vector<Contact> &contacts) const;

    const SlabBuilder          &builder;
    const std::span<const Body> bodies = builder.bodies();
    const Index first_body = builder.boundary_names().size() - bodies.size();
    const unsigned int dimension = builder.background_mesh()->dimension;
    const Coordinates  coordinates;
    const double       first_time = builder.time_levels().front();

    Walls              walls;
    std::vector<Mover> movers;
    Shapes             first_shapes;
  };
} // namespace pentaflow::inline solver
