#include <pentaflow/boundary/inner_layer.h>
#include <pentaflow/physics/turbulence.h>

#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/tools/roots.hpp>

#include <algorithm>
#include <vector>

namespace pentaflow::inline boundary
{
  namespace
  {


    /// A smooth function of a positive number, from values at the arguments
    /// `first` times the powers of `ratio`. Beyond them it is a power law.
    class LogLogSpline
    {
    public:
      LogLogSpline(std::vector<double> values,
                   const double        first,
                   const double        ratio,
                   const double        first_power,
                   const double        last_power)
        : lowest(std::log(first))
        , highest(lowest + std::log(ratio) * (values.size() - 1))
      {
        for (double &value : values)
          value = std::log(value);
        spline = {values.begin(),
                  values.end(),
                  lowest,
                  std::log(ratio),
                  first_power,
                  last_power};
      }

      LayerNumber
      operator()(const LayerNumber &x) const
      {
        const double place = std::log(x.value);
        if (std::isnan(place))
          return place;
        const double inside = std::clamp(place, lowest, highest);
        const double power  = spline.prime(inside);
        const double value =
          std::exp(spline(inside) + power * (place - inside));
        return {value, power * value / x.value, x};
      }

    private:
      double lowest, highest;

      boost::math::interpolators::cardinal_cubic_b_spline<double> spline;
    };

    double
    slip_reynolds(const double height)
    {
      return height * inner_speed(slip_height(height).value);
    }

    LogLogSpline
    invert_slip_reynolds()
    {
      constexpr double    ratio = 1.2, largest = 1e9;
      std::vector<double> heights;
      double              reynolds = least_slip_reynolds;
      while (reynolds < largest)
        {
          const auto [below, above] = boost::math::tools::bisect(
            [&](const double height) {
              return slip_reynolds(height) - reynolds;
            },
            least_slip_reynolds,
            largest,
            boost::math::tools::eps_tolerance<double>(40));
          heights.push_back((below + above) / 2);
          reynolds *= ratio;
        }
      const double last_power =
        std::log(heights.back() / heights.end()[-2]) / std::log(ratio);
      return {heights, least_slip_reynolds, ratio, 0.5, last_power};
    }
  } // namespace

  std::array<LayerSteps, n_step_batches>
  layer_steps(const LayerNumber &top)
  {
    // The steps are even in the viscous layer, and geometric above it.
    constexpr double  sublayer = 5;
    const StepsNumber step =
      at_all_steps(log(top * (1 / sublayer) + 1.0) * (1.0 / n_layer_steps));

    std::array<LayerSteps, n_step_batches> steps;
    for (std::size_t b = 0; b < n_step_batches; ++b)
      {
        const StepsNumber y = sublayer * expm1((step_numbers(b) + 0.5) * step);
        steps[b]            = {y, (y + sublayer) * step};
      }
    return steps;
  }

  double
  inner_speed(const double y)
  {
    double speed = 0;
    for (const LayerSteps &steps : layer_steps(y))
      {
        const SimdNumber chi = karman_constant * steps.y.value;
        const SimdNumber gains =
          steps.dy.value / (1.0 + chi * wall_damping(chi));
        for (unsigned int lane = 0; lane < n_lanes<SimdNumber>; ++lane)
          speed += get_lane(gains, lane);
      }
    return speed;
  }

  LayerNumber
  slip_height(const LayerNumber &height)
  {
    // With these shares of the height, the discrete equations of a layer of
    // constant stress have the model's exact speed far from the wall. That was
    // solved in 1D, on rows that grow by a tenth. Below a height of 5 the share
    // would be zero. It is a hundredth there, so that friction stays finite.
    // clang-format off
    static const LogLogSpline share(
      {0.0100, 0.0105, 0.0135, 0.022, 0.044, 0.097, 0.185, 0.305,
       0.370,  0.373,  0.348,  0.322, 0.305, 0.297, 0.293, 0.292},
      std::sqrt(2), std::sqrt(2), 0, 0);
    // clang-format on
    return share(height) * height;
  }

  LayerNumber
  height_in_wall_units(const LayerNumber &reynolds)
  {
    static const LogLogSpline height = invert_slip_reynolds();
    return height(reynolds);
  }
} // namespace pentaflow::inline boundary
