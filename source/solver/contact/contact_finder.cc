#include "contact_finder.h"

#include <pentaflow/base/error.h>
#include <pentaflow/boundary/condition.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// A body that starts deeper in a wall than this part of a cell reaches out
    /// of the mesh, as the cut has it too.
    constexpr double deepest_seat = 0.5;

    std::vector<bool>
    impermeable_boundaries(const SlabBuilder &builder, const Problem &problem)
    {
      std::vector<bool> is_wall;
      for (const Condition *const condition :
           problem.conditions.match(builder.boundary_names()))
        is_wall.push_back(condition->traits().impermeable);
      return is_wall;
    }

    bool
    turns(const Body &body)
    {
      return body.motion.freedom &&
             body.motion.freedom->is_free(angle_coordinate);
    }

    /// Adds a @p velocity, which is given or is that for a unit of a @p
    /// coordinate's speed. Parts below the @p noise are left out, so that a
    /// body on a flat floor is exactly free to slide.
    void
    add_velocity(Contact         &contact,
                 const Vector<3> &velocity,
                 const Index      coordinate = no_index,
                 const double     noise      = 0)
    {
      const auto add_to = [&](RelativeSpeed &speed, const double factor) {
        if (coordinate == no_index)
          speed.given += factor;
        else if (std::abs(factor) > noise)
          speed.terms.push_back({coordinate, factor});
      };
      add_to(contact.opening, dot(velocity, contact.normal));
      for (unsigned int i = 0; contact.has_friction() && i < 3; ++i)
        add_to(contact.slips[i], part_across(velocity, contact.normal)[i]);
    }

    /// Whether one of some @p others is a stop that the body meets along with a
    /// @p contact. The stop is exact, so it stands for both.
    bool
    is_behind_stop(const Contact &contact, const std::vector<Contact> &others)
    {
      const auto &[terms, given] = contact.opening;
      return terms.size() == 1 && given == 0 &&
             std::ranges::any_of(
               others, [&, own = terms[0]](const Contact &stop) {
                 return stop.obstacle == Contact::stop &&
                        stop.opening.terms[0].coordinate == own.coordinate &&
                        stop.opening.terms[0].factor * own.factor > 0 &&
                        std::abs(contact.gap -
                                 stop.gap * std::abs(own.factor)) <=
                          contact.tolerance;
               });
    }

    /// Of those that lie in one plane: with a @p rim, those that lie farthest
    /// out; and the deepest, unless they are as deep.
    template <typename Site>
    std::vector<Site>
    essential(std::vector<Site>  sites,
              const unsigned int dimension,
              const bool         rim)
    {
      std::vector<Site> kept;
      for (auto first = sites.begin(); first != sites.end();)
        {
          const Site model = *first;
          const auto last =
            std::stable_partition(first, sites.end(), [&](const Site &site) {
              // Several searches may have found one place, each a little off.
              const bool is_twin =
                spatial_distance(site.point, model.point) < model.size / 100;
              return site.obstacle == model.obstacle &&
                     dot(site.normal, model.normal) >
                       1 - (is_twin ? 1e-4 : 1e-8);
            });
          const auto lowest = [&](const Vector<3> &way) {
            return *std::ranges::min_element(
              first, last, {}, [&](const Site &site) {
                return site.gap + rim_tilt * dot(way, site.point);
              });
          };
          std::vector<Site> chosen;
          for (const Vector<3> &way :
               directions_across(model.normal, rim ? dimension : 1, 8))
            chosen.push_back(lowest(way));
          if (const Site deepest = lowest({});
              std::ranges::all_of(chosen, [&](const Site &site) {
                return deepest.gap < site.gap - shut_gap * site.size;
              }))
            chosen.insert(chosen.begin(), deepest);

          const std::size_t n_before = kept.size();
          for (const Site &next : chosen)
            if (std::none_of(
                  kept.begin() + n_before, kept.end(), [&](const Site &site) {
                    return spatial_distance(site.point, next.point) <
                           next.size / 4;
                  }))
              kept.push_back(next);
          first = last;
        }
      return kept;
    }
  } // namespace

  ContactFinder::ContactFinder(const SlabBuilder                 &slab_builder,
                               const Problem                     &problem,
                               const double                       time,
                               const std::span<const Generalized> places)
    : builder(slab_builder)
    , coordinates(problem.scheme.coordinates)
    , walls(builder, impermeable_boundaries(builder, problem), coordinates)
  {
    PerCoordinate first_places;
    for (unsigned int b = 0; b < bodies.size(); ++b)
      if (const auto &freedom = bodies[b].motion.freedom)
        {
          std::array<Index, n_coordinates> numbers;
          const Generalized               &place = places[movers.size()];
          for (unsigned int i = 0; i < n_coordinates; ++i)
            {
              numbers[i] = freedom->is_free(i) ? inertias.size() : no_index;
              if (!freedom->is_free(i))
                continue;

              inertias.push_back(freedom->inertia[i]);
              first_places.push_back(freedom->start[i]);
            }
          const Outline outline(
            {&bodies[b], dimension, coordinates, time, place}, builder);
          movers.push_back(
            {b, outline, numbers, 0.01 * outline.size, freedom->start});
          for (unsigned int i = 0; i < n_coordinates; ++i)
            if (freedom->is_free(i))
              levers.push_back(i < angle_coordinate ? 1 : outline.lever);
        }

    first_shapes = shapes_at(first_time, first_places);

    for (Mover &mover : movers)
      {
        const Freedom &freedom = *bodies[mover.body].motion.freedom;
        for (unsigned int i = 0; i < n_coordinates; ++i)
          for (const int side : {-1, 1})
            if (freedom.is_free(i) && std::isfinite(freedom.stop(i, side)))
              {
                PerCoordinate at_stop         = first_places;
                at_stop[mover.coordinates[i]] = freedom.stop(i, side);
                survey(mover, shapes_at(first_time, at_stop), true);
              }
        survey(mover, first_shapes, false);
      }
  }

  void
  ContactFinder::start_from(const std::span<const Generalized> places)
  {
    for (std::size_t m = 0; m < movers.size(); ++m)
      movers[m].origin = places[m];
  }

  ContactFinder::Shapes
  ContactFinder::shapes_at(const double time, const PerCoordinate &places) const
  {
    Shapes shapes;
    for (unsigned int b = 0; b < bodies.size(); ++b)
      {
        Generalized place = {};
        if (const Mover *const mover = mover_of(b))
          {
            place = mover->origin;
            for (unsigned int i = 0; i < n_coordinates; ++i)
              if (mover->coordinates[i] != no_index)
                place[i] = places[mover->coordinates[i]];
            place = bodies[b].motion.freedom->moved(mover->origin, place);
          }
        shapes.push_back({&bodies[b], dimension, coordinates, time, place});
      }
    return shapes;
  }

  const ContactFinder::Mover *
  ContactFinder::mover_of(const unsigned int body) const
  {
    const auto found = std::ranges::lower_bound(movers, body, {}, &Mover::body);
    return found != movers.end() && found->body == body ? &*found : nullptr;
  }

  bool
  ContactFinder::watches(const Mover       &mover,
                         const unsigned int body,
                         const Shapes      &shapes) const
  {
    const Mover *const other = mover_of(body);
    if (other == nullptr)
      return true;
    const auto center = [&](const Mover &one) {
      return shapes[one.body].placement.to_world(one.outline.center);
    };
    return mover.body < body &&
           spatial_distance(center(mover), center(*other)) <
             mover.outline.radius + other->outline.radius + mover.margin;
  }

  std::vector<ContactFinder::Site>
  ContactFinder::sites_of(Mover        &mover,
                          const Shapes &shapes,
                          const bool    is_survey) const
  {
    const PosedShape &own = shapes[mover.body];
    std::vector<Site> sites;
    for (const Index f : walls.near(own, mover.margin))
      {
        const WallFace &face = walls[f];
        Site            site = {
                     {face.center, face.normal}, walls.boundary_of(f), face.size, f};
        std::fill_n(site.weights.begin(), dimension, 1.0 / dimension);
        if (is_survey || !is_passed(mover, site, shapes))
          for (const Approach &approach : approaches_of(
                 walls, f, own, mover.margin, !is_survey && turns(*own.body)))
            sites.push_back(
              {approach,
               site.obstacle,
               face.size,
               f,
               walls.sag(f, approach.weights, approach.normal != face.normal)});
      }

    for (unsigned int b = 0; b < bodies.size(); ++b)
      {
        if (!watches(mover, b, shapes))
          continue;
        const bool rim = !is_survey && (turns(*own.body) || turns(bodies[b]));
        for (const auto &[point, size] : mover.outline.samples)
          if (const Point seed = own.placement.to_world(point);
              shapes[b].side_of(seed, size + mover.margin) == 0 &&
              (is_survey ||
               !mover.overlaps[first_body + b].passes_body_at(point)))
            for (const Approach &approach :
                 approaches_of(shapes[b], seed, size, own, mover.margin, rim))
              sites.push_back({approach, first_body + b, size});
      }
    return sites;
  }

  std::optional<Overlaps::Patch>
  ContactFinder::covered_patch(const Site       &site,
                               const PosedShape &own,
                               const Shapes     &shapes) const
  {
    Overlaps::Patch patch = {site.point, {}, 2 * site.size, 0, site.size / 10};
    if (site.face != no_index)
      patch = {site.point,
               walls[site.face].normal,
               site.size,
               0,
               walls[site.face].height / 10};
    else
      // Newton's method leads to the obstacle's surface.
      for (unsigned int n = 0; n < 3; ++n)
        {
          const auto [level, slope, kink] =
            shapes[site.obstacle - first_body].relief(patch.point,
                                                      1e-4 * site.size);
          patch.normal = direction_of(slope);
          patch.point =
            shifted(patch.point, -level / length_of(slope), patch.normal);
        }

    const PosedShape::Relief relief = own.relief(patch.point, site.size / 4);
    if (!(relief.level < -shut_gap * site.size * relief.steepness()))
      return {};
    patch.depth = own.depth(patch.point, scaled(-1, patch.normal), site.size);
    return patch;
  }

  void
  ContactFinder::survey(Mover        &mover,
                        const Shapes &shapes,
                        const bool    is_at_stop)
  {
    const PosedShape                             &own = shapes[mover.body];
    std::vector<std::pair<Site, Overlaps::Patch>> covered;
    std::vector<std::pair<Site, Contact>>         shallow;
    for (const Site &site : sites_of(mover, shapes, true))
      {
        // Nobody knows where a moving body will be when this one is at its
        // stop.
        if (is_at_stop && site.face == no_index &&
            (bodies[site.obstacle - first_body].motion.depends_on_time() ||
             bodies[site.obstacle - first_body].deforms()))
          continue;
        if (const auto patch = covered_patch(site, own, shapes))
          covered.emplace_back(site, *patch);
        if (!is_at_stop && site.gap < -shut_gap * site.size &&
            site.gap > -deepest_seat * site.size &&
            !is_passed(mover, site, shapes))
          shallow.emplace_back(site, contact_at(mover, site, shapes, 1));
      }

    // The body must be able to move against a seat, and to back out of it.
    constexpr double lean = Overlaps::guide_lean;
    PerCoordinate    squared_levers;
    for (const double lever : levers)
      squared_levers.push_back(lever * lever);
    std::vector<Site> seats;
    for (const auto &[site, contact] : shallow)
      {
        const RelativeSpeed &opening = contact.opening;
        const double         square = opening.mobility(opening, squared_levers);
        if (square > lean * lean &&
            std::ranges::none_of(shallow, [&](const auto &other) {
              const RelativeSpeed &opposite = other.second.opening;
              return opening.mobility(opposite, squared_levers) <
                     (2 * lean * lean - 1) *
                       std::sqrt(square *
                                 opposite.mobility(opposite, squared_levers));
            }))
          seats.push_back(site);
      }

    for (const Site &seat : seats)
      mover.overlaps[seat.obstacle].add_seat(seat.normal, -seat.gap - seat.sag);
    for (const auto &entry : covered)
      if (std::ranges::none_of(seats, [&](const Site &seat) {
            return entry.second.depth < HUGE_VAL &&
                   spatial_distance(seat.point, entry.second.point) <
                     seat.size +
                       std::sqrt(-2 * seat.gap * mover.outline.radius);
          }))
        mover.overlaps[entry.first.obstacle].add_passage(entry.second, own);
  }

  bool
  ContactFinder::is_passed(Mover        &mover,
                           const Site   &site,
                           const Shapes &shapes) const
  {
    const PosedShape  &own = shapes[mover.body];
    const unsigned int b   = site.obstacle - first_body;
    const Point        at_first =
      site.face != no_index ?
               walls.point_at(site.face, site.weights, first_time) :
               first_shapes[b].placement.to_world(
          shapes[b].placement.to_body(site.point));
    const Overlaps &overlaps = mover.overlaps[site.obstacle];
    return overlaps.passes_obstacle_at(at_first, *own.body->motion.freedom) ||
           (std::isfinite(site.gap) &&
            overlaps.passes_body_at(own.placement.to_body(
              shifted(site.point, site.gap, site.normal))));
  }

  void
  ContactFinder::add_motion(Contact          &contact,
                            const double      sign,
                            const PosedShape &shape,
                            const Point      &point,
                            const double      time_step) const
  {
    add_velocity(
      contact,
      scaled(sign, shape.given_velocity(point, time_step, contact.size)));
    const Mover *const mover = mover_of(shape.body - bodies.data());
    if (mover == nullptr)
      return;
    const auto modes = shape.body->motion.modes(
      {{point[0], point[1], point[2], shape.time}}, shape.place);
    for (unsigned int i = 0; i < n_coordinates; ++i)
      if (mover->coordinates[i] != no_index)
        add_velocity(contact,
                     scaled(sign, spatial_part(modes[i])),
                     mover->coordinates[i],
                     shut_gap * (i < angle_coordinate ? 1 : contact.size));
  }

  Contact
  ContactFinder::contact_at(const Mover  &mover,
                            const Site   &site,
                            const Shapes &shapes,
                            const double  time_step) const
  {
    const PosedShape &own = shapes[mover.body];
    const Body       &other =
      site.face == no_index ? bodies[site.obstacle - first_body] : *own.body;
    Contact contact = {
      .body        = first_body + mover.body,
      .obstacle    = site.obstacle,
      .normal      = site.normal,
      .gap         = site.gap,
      .size        = site.size,
      .tolerance   = shut_gap * site.size,
      .restitution = std::min(own.body->restitution, other.restitution),
      .coefficient =
        std::min(own.body->friction_coefficient, other.friction_coefficient)};
    add_motion(
      contact, 1, own, shifted(site.point, site.gap, site.normal), time_step);
    if (site.face == no_index)
      add_motion(
        contact, -1, shapes[site.obstacle - first_body], site.point, time_step);
    else if (builder.mesh_moves())
      {
        const auto way = [&](const double steps) {
          return from_to(walls.point_at(site.face,
                                        site.weights,
                                        own.time + steps * time_step),
                         walls.point_at(site.face, site.weights, own.time));
        };
        add_velocity(contact,
                     combine(Vector<2>{2 / time_step, -0.5 / time_step},
                             Matrix<2, 3>{way(1), way(2)}));
      }
    return contact;
  }

  void
  ContactFinder::add_stops_and_seal(const Mover          &mover,
                                    const PosedShape     &shape,
                                    const double          time_step,
                                    std::vector<Contact> &contacts) const
  {
    const Body    &body             = *shape.body;
    const Freedom &freedom          = *body.motion.freedom;
    const auto     add_translations = [&](Contact &contact) {
      for (unsigned int i = 0; i < angle_coordinate; ++i)
        if (freedom.is_free(i))
          add_velocity(contact,
                       spatial_part(freedom.directions[i]),
                       mover.coordinates[i],
                       shut_gap);
    };

    for (unsigned int i = 0; i < n_coordinates; ++i)
      for (const int side : {-1, 1})
        if (freedom.is_free(i) && std::isfinite(freedom.stop(i, side)))
          {
            Contact &stop = contacts.emplace_back(
              Contact{.body     = first_body + mover.body,
                      .obstacle = Contact::stop,
                      .gap  = side * (freedom.stop(i, side) - shape.place[i]),
                      .size = mover.outline.size / levers[mover.coordinates[i]],
                      .restitution = body.restitution});
            stop.tolerance = 1e-10 * stop.size;
            if (i < angle_coordinate)
              {
                stop.normal =
                  scaled(-side, spatial_part(freedom.directions[i]));
                stop.coefficient = body.friction_coefficient;
                add_translations(stop);
              }
            stop.opening = {{{mover.coordinates[i], -1.0 * side}}};
          }

    if (freedom.friction.is_zero())
      return;

    // It is taken within the slab, for it may jump at the ends.
    Contact &seal = contacts.emplace_back(Contact{
      .body     = first_body + mover.body,
      .obstacle = Contact::seal,
      .hold = freedom.friction({{0, 0, 0, shape.time + 1e-3 * time_step}})});
    if (!(seal.hold >= 0 && seal.hold < HUGE_VAL))
      throw input_error("The Friction of the body '",
                        body.name,
                        "' is ",
                        seal.hold,
                        " at the time ",
                        shape.time,
                        ". It must be finite, and not negative.");
    add_translations(seal);
  }

  double
  ContactFinder::expect(const double         start_time,
                        const double         end_time,
                        const PerCoordinate &ways)
  {
    const double middle = between(start_time, end_time, 0.5);
    double others = walls.way(start_time, middle) + walls.way(middle, end_time);
    std::vector<double> own(movers.size());
    for (std::size_t m = 0; m < movers.size(); ++m)
      for (const Index k : movers[m].coordinates)
        own[m] += k != no_index ? levers[k] * ways[k] : 0;
    if (movers.size() > 1)
      others += std::ranges::max(own);

    double most_cells = 0;
    for (std::size_t m = 0; m < movers.size(); ++m)
      {
        // What is driven counts as if it were where this body is.
        const Outline  &outline = movers[m].outline;
        const Placement placement =
          bodies[movers[m].body].motion.at(start_time);
        double driven = 0;
        for (const Body &body : bodies)
          if (body.deforms())
            driven = std::max(driven, outline.size);
          else if (body.motion.is_driven())
            {
              const Placement first = body.motion.at(start_time, {}),
                              next  = body.motion.at(middle, {}),
                              last  = body.motion.at(end_time, {});
              for (const Outline::Sample &sample : outline.samples)
                {
                  const Point point = placement.to_world(sample.point),
                              part  = first.to_body(point);
                  driven =
                    std::max(driven,
                             spatial_distance(point, next.to_world(part)) +
                               spatial_distance(next.to_world(part),
                                                last.to_world(part)));
                }
            }
        const double cells = (own[m] + others + driven) / outline.size;
        movers[m].margin   = outline.size * std::min(2 * cells + 0.01, 2.0);
        most_cells         = std::max(most_cells, cells);
      }
    return most_cells;
  }

  std::vector<Contact>
  ContactFinder::find(const double         time,
                      const double         time_step,
                      const PerCoordinate &places)
  {
    const Shapes shapes = shapes_at(time, places);
    walls.move_to(time);

    std::vector<Contact> contacts;
    for (Mover &mover : movers)
      {
        add_stops_and_seal(mover, shapes[mover.body], time_step, contacts);

        // What is deeper than it can have come from outside is no contact.
        std::vector<Site> sites;
        for (Site site : sites_of(mover, shapes, false))
          if (std::isfinite(site.gap) && !is_passed(mover, site, shapes))
            {
              site.gap +=
                site.sag + mover.overlaps[site.obstacle].allowance(site.normal);
              if (site.gap < mover.margin &&
                  site.gap > -mover.margin - site.size / 10)
                sites.push_back(site);
            }
        const bool rim = std::ranges::any_of(bodies, turns);
        for (const Site &site : essential(std::move(sites), dimension, rim))
          if (Contact contact = contact_at(mover, site, shapes, time_step);
              !contact.opening.terms.empty() &&
              !is_behind_stop(contact, contacts))
            contacts.push_back(std::move(contact));
      }
    return contacts;
  }
} // namespace pentaflow::inline solver
