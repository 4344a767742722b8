#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/postprocess/derived_quantity.h>

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// That of the gas if it came to rest: h(T0) = h + |u|^2/2.
    template <int dim>
    struct TotalTemperature : DerivedQuantity<dim>
    {
      using DerivedQuantity<dim>::DerivedQuantity;

      void
      evaluate(const LocalFlow<dim>   &flow,
               dealii::Vector<double> &result) const override
      {
        result[0] = total_state(this->gas, flow.gas).T;
      }
    };

    const RegisterQuantity<TotalTemperature>
      total_temperature_registration("total temperature");
  } // namespace
} // namespace pentaflow::inline postprocess
