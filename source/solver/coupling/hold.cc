#include "hold.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  Hold::Hold(Course                  &own_course,
             std::vector<Contact>     contacts,
             const std::vector<Grip> &grips)
    : first(contacts)
    , course(&own_course)
  {
    for (Contact &contact : contacts)
      contact.hold *= course->length() / 2;
    stages.fill(Restraints(std::move(contacts), grips, course->inertias));
  }

  void
  Hold::extrapolate()
  {
    Forces forces;
    for (const Travel &travel : course->travels)
      forces.push_back({travel.inertia * travel.acceleration, 0});
    Outcomes outcomes = response(forces);

    // A light body that sets off is far slower than its force suggests.
    for (std::size_t k = 0; k < forces.size(); ++k)
      if (course->travels[k].speed == 0)
        outcomes[0].speeds[k] = outcomes[1].speeds[k] = 0;
    steer(outcomes);
  }

  void
  Hold::follow()
  {
    const PerCoordinate &inertias = course->inertias;
    const PerCoordinate  mean     = each(course->travels, &Travel::mean_speed);
    const double         length   = course->length();

    last = course->contacts_at(1);
    followed.clear();
    others.clear();
    std::array<std::vector<Contact>, 2> contacts;
    for (Index c = 0; const Index model : most_alike(last, first, inertias))
      {
        // Round-off must not stir a body at rest.
        if (std::abs(last[c].gap) <= last[c].tolerance &&
            last[c].opening.bound(mean) == 0)
          last[c].gap = 0;
        if (model != no_index)
          contacts[1].push_back(last[c]);
        (model != no_index ? followed : others).push_back(c++);
      }

    const std::vector<Index> starts  = partners(contacts[1], first, inertias),
                             earlier = partners(
                               contacts[1], stages[1].contacts, inertias);
    std::array<std::vector<Grip>, 2> grips;
    for (std::size_t c = 0; c < starts.size(); ++c)
      {
        Contact &end   = contacts[1][c];
        Contact &start = contacts[0].emplace_back(
          starts[c] != no_index ? first[starts[c]] : end);
        start.opening.given = end.gap / length - start.opening.change(mean);
        for (unsigned int i = 0; i < 3; ++i)
          start.slips[i].given = (start.slips[i].given + end.slips[i](mean) -
                                  start.slips[i].change(mean)) /
                                 2;
        std::tie(start.hold, end.hold) =
          std::pair(length * (2 * start.hold + end.hold) / 6,
                    length * (start.hold + 2 * end.hold) / 6);
        for (unsigned int s = 0; s < 2; ++s)
          grips[s].push_back(
            earlier[c] != no_index ? stages[s].grips[earlier[c]] : Grip());
      }
    for (unsigned int s = 0; s < 2; ++s)
      stages[s] =
        Restraints(std::move(contacts[s]), std::move(grips[s]), inertias);

    closed.clear();
    for (std::size_t c = 0; c < followed.size(); ++c)
      if (stages[0].grips[c].is_closed)
        closed.push_back(followed[c]);
  }

  void
  Hold::constrain()
  {
    steer(apply({each(course->travels, &Travel::mean_speed),
                 each(course->travels, &Travel::last_speed)},
                false));
  }

  void
  Hold::steer(const Outcomes &outcomes)
  {
    for (Index k = 0; Travel & travel : course->travels)
      {
        travel.is_held = stages[0].locks(k) && stages[1].locks(k);
        if (travel.is_held)
          travel.damping = 0;
        travel.mean_speed = outcomes[0].speeds[k];
        travel.speed_rise =
          travel.rise_for(travel.mean_speed, outcomes[1].speeds[k++]);
      }
  }

  std::array<PerCoordinate, 2>
  Hold::free_speeds(const Forces &forces) const
  {
    std::array<PerCoordinate, 2> free;
    for (std::size_t k = 0; k < forces.size(); ++k)
      for (unsigned int s = 0;
           const double speed : course->travels[k].response(forces[k]))
        free[s++].push_back(speed);
    return free;
  }

  Hold::Outcomes
  Hold::apply(const std::array<PerCoordinate, 2> &free,
              const bool                          friction) const
  {
    const Restraints::Outcome mean = stages[0].apply(free[0], friction);
    return {
      {mean,
       stages[1].apply(advanced(free[1], 1, advanced(mean.speeds, -1, free[0])),
                       friction)}};
  }

  Hold::Outcomes
  Hold::response(const Forces &forces) const
  {
    return apply(free_speeds(forces), true);
  }

  Hold
  Hold::regripped(const Forces &forces) const
  {
    const PerCoordinate &inertias = course->inertias;
    const auto           free     = free_speeds(forces);
    Hold                 result   = *this;
    result.stages[0] =
      Restraints(stages[0].contacts,
                 find_grips(stages[0].contacts, inertias, free[0]),
                 inertias);

    // A gap that is open at the end does not act there.
    std::vector<Contact> shut = stages[1].contacts;
    for (std::size_t c = 0; c < shut.size(); ++c)
      if (!result.stages[0].grips[c].is_closed)
        shut[c].opening = {.given = 1};
    const PerCoordinate gains =
      advanced(result.stages[0].apply(free[0]).speeds, -1, free[0]);
    result.stages[1] =
      Restraints(stages[1].contacts,
                 find_grips(shut, inertias, advanced(free[1], 1, gains)),
                 inertias);
    return result;
  }

  unsigned int
  Hold::firmness() const
  {
    unsigned int sum = 0;
    for (const Restraints &stage : stages)
      for (const Grip &grip : stage.grips)
        sum += (grip.is_closed ? 1 : 0) + (grip.sticks ? 1 : 0);
    return sum;
  }

  double
  Hold::next_halt(const double earliest) const
  {
    const std::vector<Index> starts =
      partners(stages[1].contacts, first, course->inertias);
    double next = HUGE_VAL;
    for (std::size_t c = 0; c < starts.size(); ++c)
      if (starts[c] != no_index)
        {
          const Vector<3> &way    = stages[0].grips[c].sliding;
          const double     before = dot(
            way, first[starts[c]].slip(each(course->travels, &Travel::speed)));
          const double after = dot(way,
                                   stages[1].contacts[c].slip(each(
                                     course->travels, &Travel::last_speed)));
          if (before > 0 && after < 0 && before / (before - after) > earliest)
            next = std::min(next, before / (before - after));
        }
    return next;
  }
} // namespace pentaflow::inline solver
