#pragma once

#include <pentaflow/base/registry.h>
#include <pentaflow/boundary/condition.h>
#include <pentaflow/physics/extension.h>

#include <functional>
#include <memory>

namespace pentaflow::inline boundary
{
  using ConditionFactory =
    std::function<std::shared_ptr<const Condition>(const ExtensionInput &)>;

  /// What the `Type` of a boundary may be.
  Registry<ConditionFactory> &
  condition_types();

  /// Define one object of this type in the file of each class.
  template <typename Derived>
  struct RegisterCondition
  {
    explicit RegisterCondition(const char *name) noexcept
    {
      condition_types().add(name, [](const ExtensionInput &input) {
        return std::make_shared<Derived>(input.section, input.dimension);
      });
    }
  };
} // namespace pentaflow::inline boundary
