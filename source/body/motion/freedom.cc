#include <pentaflow/base/small_matrix.h>
#include <pentaflow/body/freedom.h>
#include <pentaflow/geometry/points.h>

namespace pentaflow::inline body
{
  Generalized
  Freedom::resolve(const Point &vector, const double value) const
  {
    return {{dot(directions[0], vector),
             dot(directions[1], vector),
             dot(directions[2], vector),
             value}};
  }

  Point
  Freedom::compose(const Generalized &parts) const
  {
    return combine(Vector<3>{parts[0], parts[1], parts[2]}, directions);
  }

  double
  Trajectory::fraction(const double time) const
  {
    return end_time > start_time ?
             (time - start_time) / (end_time - start_time) :
             0;
  }

  Generalized
  Trajectory::place(const double time) const
  {
    const double f      = fraction(time);
    Generalized  result = between(from, to, f);
    add(result, 4 * f * (1 - f), bulge);
    return result;
  }

  Generalized
  Trajectory::speed(const double time) const
  {
    Generalized result = mean_speed;
    add(result, 2 * fraction(time) - 1, speed_rise);
    return result;
  }
} // namespace pentaflow::inline body
