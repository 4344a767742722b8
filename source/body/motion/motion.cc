#include <pentaflow/body/motion.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline body
{
  namespace
  {
    Point
    evaluate(const VectorField &field, const Point &point)
    {
      return {{field[0](point), field[1](point), field[2](point), 0}};
    }

    bool
    varies(const VectorField &field)
    {
      return std::ranges::any_of(field, &Field::depends_on_time);
    }

    /// Rodrigues' formula.
    std::array<std::array<double, 3>, 3>
    rotation_matrix(const Point &axis, const double angle)
    {
      const double length = std::hypot(axis[0], axis[1], axis[2]);
      const double x = axis[0] / length, y = axis[1] / length,
                   z = axis[2] / length;
      const double c = std::cos(angle), s = std::sin(angle), k = 1 - c;
      return {{{{c + k * x * x, k * x * y - s * z, k * x * z + s * y}},
               {{k * x * y + s * z, c + k * y * y, k * y * z - s * x}},
               {{k * x * z - s * y, k * y * z + s * x, c + k * z * z}}}};
    }
  } // namespace

  Point
  Placement::to_world(const Point &point) const
  {
    Point result = point;
    for (unsigned int i = 0; i < 3; ++i)
      {
        result[i] = center[i] + shift[i];
        for (unsigned int j = 0; j < 3; ++j)
          result[i] += rotation[i][j] * (point[j] - center[j]);
      }
    return result;
  }

  Point
  Placement::to_body(const Point &point) const
  {
    Point result = point;
    for (unsigned int i = 0; i < 3; ++i)
      {
        result[i] = center[i];
        for (unsigned int j = 0; j < 3; ++j)
          result[i] += rotation[j][i] * (point[j] - shift[j] - center[j]);
      }
    return result;
  }

  bool
  Motion::depends_on_time() const
  {
    return varies(translation) || angle.depends_on_time() || varies(center) ||
           varies(axis);
  }

  Placement
  Motion::at(const double time) const
  {
    const Point instant = {{0, 0, 0, time}};
    return {rotation_matrix(evaluate(axis, instant), angle(instant)),
            evaluate(center, instant),
            evaluate(translation, instant)};
  }

  Point
  Motion::velocity(const Point &point, const double step) const
  {
    const double time = point[time_axis];
    const Point  part = at(time).to_body(point);

    std::array<Point, 3> path;
    for (unsigned int n = 0; n < path.size(); ++n)
      path[n] = at(time + n * step).to_world(part);

    Point result = {};
    for (unsigned int i = 0; i < 3; ++i)
      result[i] = (4 * (path[1][i] - path[0][i]) - (path[2][i] - path[0][i])) /
                  (2 * step);
    return result;
  }
} // namespace pentaflow::inline body
