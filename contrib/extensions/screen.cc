#include <pentaflow/boundary/open_boundary.h>

#include <cmath>
#include <numeric>

namespace
{
  using namespace pentaflow;

  /// An outlet behind a wire screen, which takes the pressure K rho u |u| / 2
  /// from gas that passes it with the normal speed u.
  class Screen : public OpenBoundary
  {
  public:
    explicit Screen(const ExtensionInput &input)
    {
      const Parameter pressure =
        input.section.declare("Pressure",
                              "",
                              Pattern::field,
                              "A field: the pressure behind the screen.");
      const Parameter loss = input.section.declare(
        "Loss coefficient", "1", Pattern::positive_real, "K");
      ambient     = pressure.field();
      coefficient = loss.real();
    }

    Sample
    outside(const BoundaryPoint &at, const Sample &inside) const override
    {
      const double u = std::inner_product(
        at.normal.begin(), at.normal.end(), inside.velocity.begin(), 0.0);
      Sample gas = inside;
      gas.pressure =
        ambient(at.point) + coefficient * inside.density * u * std::abs(u) / 2;
      return gas;
    }

  private:
    Field  ambient;
    double coefficient = 0;
  };

  const RegisterOpenBoundary<Screen> registration("screen");
} // namespace
