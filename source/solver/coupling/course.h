#pragma once

#include "solver/contact/contact_finder.h"
#include "travel.h"

namespace pentaflow::inline solver
{
  /// What a member or a function gives for each of the @p travels.
  template <typename Function, typename... Arguments>
  PerCoordinate
  each(const std::vector<Travel> &travels,
       const Function            &function,
       const Arguments &...arguments)
  {
    PerCoordinate values;
    values.reserve(travels.size());
    for (const Travel &travel : travels)
      values.push_back(std::invoke(function, travel, arguments...));
    return values;
  }

  /// The way of all free bodies through a slab, and the contacts along it.
  class Course
  {
  public:
    /// Where a gap shuts, as a fraction of the slab. It may be beyond its end.
    struct Hit
    {
      double  fraction = HUGE_VAL;
      Contact contact  = {};
    };

    Course(ContactFinder      &contact_finder,
           std::vector<Travel> all_travels,
           const SlabPlace    &place);

    double
    length() const
    {
      return end_time - start_time;
    }

    double
    time_at(const double fraction) const
    {
      return start_time + fraction * length();
    }

    void
    end_at(double end);

    /// At a @p fraction of the slab, on the present way.
    std::vector<Contact>
    contacts_at(double fraction);

    /// The first, but for those of contacts like the @p held ones.
    Hit
    next_hit(std::span<const Contact> held);

    /// About how far a @p contact's gap changes in the slab.
    double
    way_of(const Contact &contact) const;

    /**
     * The places nearest to the @p wished ones at which none of the @p contacts
     * at the slab's end overlaps, and those with the numbers in @p closing are
     * shut.
     */
    PerCoordinate
    seated(PerCoordinate        wished,
           std::vector<Contact> contacts,
           std::vector<Index>   closing) const;

    std::vector<Travel>  travels;
    const PerCoordinate &inertias;
    const PerCoordinate &levers;

    const double start_time;
    double       end_time;

    /// Those at the start.
    std::vector<Contact> first_contacts;

  private:
    /// From a @p fraction of the slab, at which a @p contact has been found, to
    /// that at which its gap is shut. It is negative if that is past.
    double
    time_to_shut(const Contact &contact, double fraction) const;

    ContactFinder &finder;

    /// The last search.
    std::pair<double, PerCoordinate> searched;
    std::vector<Contact>             found;
  };
} // namespace pentaflow::inline solver
