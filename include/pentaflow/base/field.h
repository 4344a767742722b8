#pragma once

#include <pentaflow/base/point.h>

#include <array>
#include <functional>
#include <optional>
#include <utility>

namespace pentaflow
{
  /// A real function of place and time: a number, a formula or C++ code.
  class Field
  {
  public:
    using Function = std::function<double(const Point &)>;

    explicit Field(const double value = 0)
      : constant(value)
    {
    }

    explicit Field(Function code, const bool uses_time = true)
      : function(std::move(code))
      , time_dependent(uses_time)
    {
    }

    double
    operator()(const Point &point) const
    {
      return function ? function(point) : constant;
    }

    bool
    is_constant() const
    {
      return !function;
    }

    bool
    is_zero() const
    {
      return is_constant() && constant == 0;
    }

    bool
    depends_on_time() const
    {
      return time_dependent;
    }

  private:
    Function function;
    double   constant       = 0;
    bool     time_dependent = false;
  };

  /// The components beyond the run's dimension are zero.
  using VectorField = std::array<Field, 3>;

  /// A vector field whose components may be `free`, that is, not given.
  using PartialVectorField = std::array<std::optional<Field>, 3>;
} // namespace pentaflow
