#include <pentaflow/postprocess/derived_quantity.h>

namespace pentaflow::inline postprocess
{
  namespace
  {
    /// curl u. Below three dimensions it has only its z component.
    template <int dim>
    struct Vorticity : DerivedQuantity<dim>
    {
      explicit Vorticity(const QuantityInput &input)
        : DerivedQuantity<dim>(input, dim == 3)
      {
      }

      void
      evaluate(const LocalFlow<dim>   &flow,
               dealii::Vector<double> &result) const override
      {
        const auto &gradient = flow.velocity_gradient;
        if constexpr (dim == 3)
          for (unsigned int i = 0; i < 3; ++i)
            result[i] = gradient[(i + 2) % 3][(i + 1) % 3] -
                        gradient[(i + 1) % 3][(i + 2) % 3];
        else
          result[0] = gradient[dim - 1][0] - gradient[0][dim - 1];
      }
    };

    const RegisterQuantity<Vorticity> vorticity_registration("vorticity");
  } // namespace
} // namespace pentaflow::inline postprocess
