#pragma once

#include "hold.h"

namespace pentaflow::inline solver
{
  /**
   * How the free bodies pass through one slab together: which contacts hold
   * them, and where the slab must end for an impact, a release or a halt.
   *
   * The grips stay fixed while the gas is solved, so that Newton's method meets
   * no kinks. Afterwards they are reviewed.
   */
  class Transit
  {
  public:
    /// Slabs would have the @p usual_length if nothing cut them short.
    Transit(ContactFinder      &finder,
            std::vector<Travel> all_travels,
            const SlabPlace    &place,
            double              usual_length);

    Transit(const Transit &) = delete;

    std::span<Travel>
    travels()
    {
      return course.travels;
    }

    /// Of the slab as planned, or the time of the first event that is expected.
    double
    expected_end();

    /// Whether a body sets off from rest on a seat or a stop.
    bool
    departs() const;

    /// Moves the slab's end, and chooses the places for which its top is cut.
    void
    aim(double end);

    /// The mean and the rise of each speed that is not held.
    std::vector<double>
    response(const Forces &forces) const;

    /// After the slab has been solved. Its cut may miss the true places by the
    /// @p slacks.
    CoupledModel::Verdict
    review(const Forces        &forces,
           const PerCoordinate &slacks,
           double               sound_speed,
           unsigned int         round);

    /// A contact that the last review has found no way to obey, or null.
    const Contact *
    jam() const
    {
      return jammed ? &*jammed : nullptr;
    }

    /// Takes the travels to the slab's end. Returns the mean force of the
    /// contacts on each boundary.
    std::map<Index, Vector<3>>
    finish(const Forces &forces);

  private:
    /// Lets those of some shut @p contacts that approach collide.
    void
    strike(std::vector<Contact> contacts);

    void
    add_impulses(std::span<const Contact>             contacts,
                 std::span<const Restraints::Impulse> given);

    /// Chooses the grips at the start.
    void
    set_off();

    /// Deals with a @p hit that is too soon for a slab of its own.
    bool
    strikes_at_once(const Course::Hit &hit);

    /// The contacts that the bodies reach at the slab's end.
    std::vector<Index>
    arrivals() const;

    /// The places at the slab's end that are nearest to the @p wished ones.
    PerCoordinate
    seated(const PerCoordinate &wished) const;

    /// The time at which the slab should end for a release, if any.
    double
    search_release();

    /// Returns true if the forces call for other grips, and takes those.
    bool
    regrips(Forces forces);

    Course               course;
    const double         latest_end, usual;
    std::vector<Contact> touching;
    std::optional<Hold>  hold;

    /// How near to an impact the slab must end, as a part of the way in it.
    double precision;
    bool   is_cut_for_arrival = false;

    /// Of the last review: the contacts' work, and the speeds that are
    /// round-off.
    std::array<Restraints, 2> reviewed;
    Hold::Outcomes            outcomes;
    PerCoordinate             noise;
    std::optional<Contact>    jammed;

    /// A body has tried to get loose in this slab, and was driven back.
    bool   is_pinned    = false;
    double release_time = HUGE_VAL;

    /// Of the slab, in search of that time; and of the grips.
    unsigned int n_shortenings = 0, n_regrips = 0;

    std::map<Index, Vector<3>> impulses;
  };
} // namespace pentaflow::inline solver
