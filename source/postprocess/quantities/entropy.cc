#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/postprocess/derived_quantity.h>

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// For each unit of mass, with ds = (dh - dp/rho)/T.
    template <int dim>
    struct Entropy : DerivedQuantity<dim>
    {
      using DerivedQuantity<dim>::DerivedQuantity;

      void
      evaluate(const LocalFlow<dim>   &flow,
               dealii::Vector<double> &result) const override
      {
        result[0] = entropy(this->gas, flow.gas.pressure, flow.gas.temperature);
      }
    };

    const RegisterQuantity<Entropy> entropy_registration("entropy");
  } // namespace
} // namespace pentaflow::inline postprocess
