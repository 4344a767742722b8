#include <pentaflow/base/error.h>
#include <pentaflow/physics/variables.h>
#include <pentaflow/solver/march.h>

#include <cmath>

namespace pentaflow::inline solver
{
  InitialState
  initial_fields(const Problem &problem)
  {
    return [&initial = problem.initial, dimension = problem.dimension](
             const std::span<const Point> points) {
      std::vector<double> values;
      values.reserve(points.size() * n_variables(dimension));
      const Variables variables(dimension);
      const auto      append = [&](const Field &field, const Point &point) {
        const unsigned int k           = values.size() % variables.size();
        const bool         is_positive = variables.is_positive(k);
        const double       value       = values.emplace_back(field(point));
        if (!std::isfinite(value) || (is_positive && value <= 0))
          throw input_error("The initial ",
                            variables.name(k),
                            " is ",
                            value,
                            " at ",
                            to_string(point, dimension),
                            ". It must be ",
                            is_positive ? "positive" : "finite",
                            ": mend the section Initial condition.");
      };
      Communicator().collectively([&] {
        for (const Point &point : points)
          {
            append(initial.pressure, point);
            for (unsigned int i = 0; i < dimension; ++i)
              append(initial.velocity[i], point);
            append(initial.temperature, point);
          }
      });
      return values;
    };
  }
} // namespace pentaflow::inline solver
