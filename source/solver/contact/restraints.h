#pragma once

#include <optional>

#include "contact.h"

// The contacts change some speeds by impulses. A contact's `opening` may then
// not be negative, and its `hold` is an impulse too.

namespace pentaflow::inline solver
{
  /// How a contact acts.
  struct Grip
  {
    /// A seal always is.
    bool is_closed = false;
    bool sticks    = false;

    /// Of unit length, if it slides with friction.
    Vector<3> sliding = {};
  };

  /// The grips that obey the laws of contact and of friction, for bodies that
  /// would else have the @p free speeds. In doubt they are closed, and stick.
  std::vector<Grip>
  find_grips(std::span<const Contact> contacts,
             std::span<const double>  inertias,
             const PerCoordinate     &free);

  /// Contacts whose grips are fixed, so that they are linear in the speeds.
  class Restraints
  {
  public:
    /// What one contact gives to its body.
    struct Impulse
    {
      double    normal   = 0;
      Vector<3> friction = {};
    };

    struct Outcome
    {
      PerCoordinate        speeds;
      std::vector<Impulse> impulses;
    };

    Restraints() = default;

    Restraints(std::vector<Contact>    all_contacts,
               std::vector<Grip>       their_grips,
               std::span<const double> all_inertias);

    /// With the grips that find_grips() gives.
    static Outcome
    solve(const std::vector<Contact> &contacts,
          std::span<const double>     inertias,
          const PerCoordinate        &free);

    /// Without the @p friction of those that slide, it merely projects.
    Outcome
    apply(const PerCoordinate &free, bool friction = true) const;

    /// The speeds that some @p impulses add.
    PerCoordinate
    gains(std::span<const Impulse> impulses) const;

    /// Whether they alone decide the speed of a @p coordinate.
    bool
    locks(Index coordinate) const;

    std::vector<Contact> contacts;
    std::vector<Grip>    grips;

  private:
    Outcome
    iterate(const PerCoordinate &free, bool friction) const;

    PerCoordinate inertias;

    /// The coordinates that the contacts act on, and the inverse of their
    /// matrix, by rows.
    std::vector<Index>  involved;
    std::vector<double> inverse;
  };
} // namespace pentaflow::inline solver
