#pragma once

#include "course.h"
#include "solver/contact/restraints.h"

namespace pentaflow::inline solver
{
  /// On each coordinate, without the contacts.
  using Forces = std::vector<Moments<double>>;

  /**
   * How the contacts that are shut at a slab's start hold the bodies through
   * it.
   *
   * A force that is linear in time acts like two impulses, at the slab's start
   * and at its end. The first stage changes the mean speeds, so that the gaps
   * are shut at the end. The second changes the last speeds, so that they stay
   * shut. This is Andersen's RATTLE, which is of second order on curved walls
   * too.
   */
  class Hold
  {
  public:
    /// The mean and the last speeds, and the impulses that give them.
    using Outcomes = std::array<Restraints::Outcome, 2>;

    /// By some @p contacts at the start of the @p course, which must last.
    Hold(Course                  &course,
         std::vector<Contact>     contacts,
         const std::vector<Grip> &grips);

    /// Sets the course's speeds by its accelerations.
    void
    extrapolate();

    /// Finds its contacts again at the end of the course, where they keep their
    /// grips.
    void
    follow();

    /// Makes the course's speeds obey the grips.
    void
    constrain();

    Outcomes
    response(const Forces &forces) const;

    /// With the grips that these @p forces call for.
    Hold
    regripped(const Forces &forces) const;

    /// How many contacts are closed, and how many stick, in sum.
    unsigned int
    firmness() const;

    /// The fraction of the slab at which a contact that slides comes to a halt,
    /// if that is after the @p earliest.
    double
    next_halt(double earliest) const;

    std::vector<Contact>      first;
    std::array<Restraints, 2> stages;

    /// All contacts at the end of the course, and those of them that are closed
    /// or that it does not hold.
    std::vector<Contact> last;
    std::vector<Index>   closed, others;

  private:
    /// From the mean and the last speeds without the contacts.
    Outcomes
    apply(const std::array<PerCoordinate, 2> &free, bool friction) const;

    std::array<PerCoordinate, 2>
    free_speeds(const Forces &forces) const;

    void
    steer(const Outcomes &outcomes);

    Course *course;

    /// The place in `last` of each of the stages' contacts.
    std::vector<Index> followed;
  };
} // namespace pentaflow::inline solver
