#include <pentaflow/base/small_matrix.h>
#include <pentaflow/body/freedom.h>
#include <pentaflow/geometry/points.h>

#include <Eigen/Geometry>

#include <numbers>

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

  Point
  Freedom::compose_angles(const Generalized &parts) const
  {
    return combine(Vector<3>{parts[3], parts[4], parts[5]}, axes);
  }

  Generalized
  Freedom::moved(const Generalized &place,
                 const Generalized &sum,
                 const Generalized &near) const
  {
    if (!tumbles())
      return sum;
    const auto angles = [](const Generalized &all) {
      return Eigen::Vector3d(&all[angle_coordinate]);
    };
    const auto rotation = [](const Eigen::Vector3d &vector) {
      return Eigen::AngleAxisd(vector.norm(), vector.normalized());
    };
    const Eigen::Vector3d turn = angles(sum) - angles(place);
    if (turn.isZero(0) &&
        (angles(place) - angles(near)).norm() <= std::numbers::pi)
      return sum;

    constexpr double        whole = 2 * std::numbers::pi;
    const Eigen::AngleAxisd both(rotation(angles(place)) * rotation(turn));
    const double            n_turns =
      std::round((both.axis().dot(angles(near)) - both.angle()) / whole);
    Generalized result = sum;
    for (unsigned int i = 0; i < 3; ++i)
      result[angle_coordinate + i] =
        (both.angle() + n_turns * whole) * both.axis()[i];
    return result;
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
    const double f = fraction(time);
    Generalized  result;
    for (unsigned int i = 0; i < n_coordinates; ++i)
      result[i] = between(from[i], to[i], f);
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
