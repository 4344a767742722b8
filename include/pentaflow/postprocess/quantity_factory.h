#pragma once

#include <pentaflow/physics/extension.h>

#include <functional>
#include <memory>
#include <tuple>

namespace pentaflow
{
  template <int dim>
  class DerivedQuantity;

  /// What the constructor of a derived quantity gets. Its section is a
  /// subsection of `Output`.
  struct QuantityInput : ExtensionInput
  {
    /// Of its array in the result files.
    std::string name;
  };

  template <int dim>
  using QuantityFactory =
    std::function<std::shared_ptr<const DerivedQuantity<dim>>(
      const QuantityInput &)>;

  using QuantityFactories =
    std::tuple<QuantityFactory<1>, QuantityFactory<2>, QuantityFactory<3>>;

  /// `Output/Quantities` may then have this @p name.
  void
  register_quantity(const std::string       &name,
                    const QuantityFactories &factories);

  /// Define one object of this type, at namespace scope, for each class
  /// template.
  template <template <int> typename Derived>
  struct RegisterQuantity
  {
    explicit RegisterQuantity(const char *name) noexcept
    {
      register_quantity(name, {make<1>, make<2>, make<3>});
    }

  private:
    template <int dim>
    static std::shared_ptr<const DerivedQuantity<dim>>
    make(const QuantityInput &input)
    {
      return std::make_shared<Derived<dim>>(input);
    }
  };
} // namespace pentaflow
