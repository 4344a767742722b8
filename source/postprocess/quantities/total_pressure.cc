#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/postprocess/derived_quantity.h>

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// That of the gas if it came to rest without loss.
    template <int dim>
    struct TotalPressure : DerivedQuantity<dim>
    {
      using DerivedQuantity<dim>::DerivedQuantity;

      void
      evaluate(const LocalFlow<dim>   &flow,
               dealii::Vector<double> &result) const override
      {
        result[0] = total_state(this->gas, flow.gas).p;
      }
    };

    const RegisterQuantity<TotalPressure>
      total_pressure_registration("total pressure");
  } // namespace
} // namespace pentaflow::inline postprocess
