#pragma once

#include <pentaflow/physics/extension.h>
#include <pentaflow/physics/sample.h>

#include <functional>
#include <memory>
#include <string>

namespace pentaflow
{
  /// A place on a boundary.
  struct BoundaryPoint
  {
    /// With the time as its last coordinate.
    Point point = {};

    /// Outward, and of unit length.
    std::array<double, 3> normal = {};
  };

  /**
   * A type of boundary that gas may pass. It says what gas lies outside, given
   * that inside. Waves that enter carry the outer state, and the others leave:
   * the flux is F(inside) . n + A_n^- (U_outside - U_inside), with A_n at Roe's
   * mean of the two. The solution's own stress and conduction pass.
   *
   * A derived class reads its boundary's subsection in a constructor that takes
   * an ExtensionInput, and registers itself in its own file:
   *
   *     const RegisterOpenBoundary<Screen> registration("screen");
   */
  class OpenBoundary
  {
  public:
    virtual ~OpenBoundary() = default;

    /// Of the result, only pressure, velocity and temperature count. The solver
    /// takes their derivatives by differences, so they should be smooth in the
    /// gas @p inside.
    virtual Sample
    outside(const BoundaryPoint &at, const Sample &inside) const = 0;
  };

  using OpenBoundaryFactory =
    std::function<std::unique_ptr<OpenBoundary>(const ExtensionInput &)>;

  /// A boundary may then have this @p name as its `Type`.
  void
  register_open_boundary(const std::string         &name,
                         const OpenBoundaryFactory &factory);

  /// Define one object of this type, at namespace scope, for each class.
  template <typename Derived>
  struct RegisterOpenBoundary
  {
    explicit RegisterOpenBoundary(const char *name) noexcept
    {
      register_open_boundary(name,
                             std::make_unique<Derived, const ExtensionInput &>);
    }
  };
} // namespace pentaflow
