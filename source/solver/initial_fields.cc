#include <pentaflow/base/error.h>
#include <pentaflow/solver/march.h>

#include <cmath>

namespace pentaflow
{
  InitialState
  initial_fields(const Problem &problem)
  {
    return [&initial = problem.initial, dimension = problem.dimension](
             const std::span<const Point> points) {
      std::vector<double> values;
      values.reserve(points.size() * (dimension + 2));
      const auto append = [&](const Field &field,
                              const Point &point,
                              const char  *quantity,
                              const bool   is_positive) {
        const double value = values.emplace_back(field(point));
        if (!std::isfinite(value) || (is_positive && value <= 0))
          throw input_error("The initial ",
                            quantity,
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
            append(initial.pressure, point, "pressure", true);
            for (unsigned int i = 0; i < dimension; ++i)
              append(initial.velocity[i], point, "velocity", false);
            append(initial.temperature, point, "temperature", true);
          }
      });
      return values;
    };
  }
} // namespace pentaflow
