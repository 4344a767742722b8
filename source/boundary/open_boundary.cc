#include <pentaflow/boundary/open_boundary.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/sampling.h>

#include "condition_types.h"
#include "upwind_flux.h"

namespace pentaflow
{
  namespace
  {
    /// Makes a Condition of a user's OpenBoundary.
    class OpenCondition : public Condition
    {
    public:
      explicit OpenCondition(std::unique_ptr<OpenBoundary> users)
        : boundary(std::move(users))
      {
        own_traits = {.viscous_flux = true};
      }

      Flux
      inviscid_flux(const GasState &inside, const Site &site) const override
      {
        BoundaryPoint at = {site.point};
        for (std::size_t i = 0; i < 3; ++i)
          at.normal[i] = site.normal[i] / spatial_norm(site.normal);
        const Vector<Padded::size, Number> Y = {
          inside.p, inside.u[0], inside.u[1], inside.u[2], inside.T};
        PaddedVector values;
        for (std::size_t k = 0; k < Padded::size; ++k)
          values[k] = Y[k].value;
        const auto beyond =
          differentiate([&](const Sample &gas) { return outside(at, gas); },
                        inside.gas,
                        values);

        // The chain rule, for whatever Y is differentiated by.
        Vector<Padded::size, Number> outer;
        for (std::size_t k = 0; k < Padded::size; ++k)
          {
            outer[k]       = dot(beyond[k].derivatives, Y);
            outer[k].value = beyond[k].value;
          }
        return upwind_flux(
          inside,
          GasState(inside.gas, Formulation::conservative, outer),
          site.normal);
      }

    private:
      PaddedVector
      outside(const BoundaryPoint &at, const Sample &inside) const
      {
        const Sample gas = boundary->outside(at, inside);
        PaddedVector Y   = {positive(gas.pressure, "pressure")};
        for (std::size_t i = 0; i < 3; ++i)
          Y[1 + i] = finite_value(gas.velocity[i], "velocity");
        Y[Padded::temperature] = positive(gas.temperature, "temperature");
        return Y;
      }

      std::unique_ptr<OpenBoundary> boundary;
    };
  } // namespace

  void
  register_open_boundary(const std::string         &name,
                         const OpenBoundaryFactory &factory)
  {
    condition_types().add(
      name, [factory](const ExtensionInput &input, const Scheme &) {
        return std::make_shared<OpenCondition>(factory(input));
      });
  }
} // namespace pentaflow
