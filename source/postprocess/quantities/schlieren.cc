#include <pentaflow/physics/gas_properties.h>
#include <pentaflow/postprocess/derived_quantity.h>

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// |grad rho|
    template <int dim>
    struct Schlieren : DerivedQuantity<dim>
    {
      using DerivedQuantity<dim>::DerivedQuantity;

      void
      evaluate(const LocalFlow<dim>   &flow,
               dealii::Vector<double> &result) const override
      {
        const GasProperties<double> s(
          this->gas, flow.gas.pressure, flow.gas.temperature);
        result[0] = (s.drho_dp * flow.pressure_gradient +
                     s.drho_dT * flow.temperature_gradient)
                      .norm();
      }
    };

    const RegisterQuantity<Schlieren> schlieren_registration("schlieren");
  } // namespace
} // namespace pentaflow::inline postprocess
