#pragma once

#include <pentaflow/physics/extension.h>
#include <pentaflow/physics/sample.h>

#include <functional>
#include <memory>
#include <string>

namespace pentaflow
{
  /// What a source gives to the gas, per volume and time.
  struct Supply
  {
    std::array<double, 3> force = {};

    /// The work of the force is added to this.
    double heat = 0;
  };

  /**
   * A source that depends on the gas itself, such as the drag of a porous
   * medium. It adds (0, f, q + u . f) to the equations of mass, momentum and
   * energy, for the force f and the heat q of its Supply.
   *
   * A derived class reads its subsection of `Source` in a constructor that
   * takes an ExtensionInput, and registers itself in its own file:
   *
   *     const RegisterSourceTerm<Porous> registration("porous");
   */
  class SourceTerm
  {
  public:
    virtual ~SourceTerm() = default;

    /// Is called at each node, many times and on any rank. The solver takes its
    /// derivatives by differences, so it should be smooth in the @p gas.
    virtual Supply
    supply(const Point &point, const Sample &gas) const = 0;
  };

  using SourceTermFactory =
    std::function<std::unique_ptr<SourceTerm>(const ExtensionInput &)>;

  void
  register_source_term(const std::string       &name,
                       const SourceTermFactory &factory);

  /// Define one object of this type, at namespace scope, for each class.
  template <typename Derived>
  struct RegisterSourceTerm
  {
    explicit RegisterSourceTerm(const char *name) noexcept
    {
      register_source_term(name,
                           std::make_unique<Derived, const ExtensionInput &>);
    }
  };
} // namespace pentaflow
