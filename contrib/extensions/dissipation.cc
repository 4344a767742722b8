#include <pentaflow/postprocess/derived_quantity.h>
#include <pentaflow/space/spatial_field.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

namespace
{
  using namespace pentaflow;

  /// The heat that friction makes in a unit of volume, and its sum over the
  /// gas.
  template <int dim>
  class Dissipation : public DerivedQuantity<dim>
  {
  public:
    explicit Dissipation(const QuantityInput &input)
      : DerivedQuantity<dim>(input)
    {
      if (input.is_axisymmetric)
        throw input_error("The dissipation is for plane coordinates.");
    }

    void
    evaluate(const LocalFlow<dim>   &flow,
             dealii::Vector<double> &result) const override
    {
      result[0] = heating(
        flow.velocity_gradient, flow.gas.pressure, flow.gas.temperature);
    }

    Figures
    figures(const SpatialField<dim> &field) const override
    {
      const dealii::QGaussSimplex<dim>    rule(2);
      dealii::FEValues<dim>               values(field.mapping,
                                   field.fe,
                                   rule,
                                   dealii::update_values |
                                     dealii::update_gradients |
                                     dealii::update_JxW_values);
      std::vector<dealii::Tensor<2, dim>> gradients(rule.size());
      std::vector<double>                 pressures(rule.size());
      std::vector<double>                 temperatures(rule.size());

      double sum = 0;
      for (const auto &cell : field.dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(cell);
            values[field.velocity].get_function_gradients(field.solution,
                                                          gradients);
            values[field.pressure].get_function_values(field.solution,
                                                       pressures);
            values[field.temperature].get_function_values(field.solution,
                                                          temperatures);
            for (const unsigned int q : values.quadrature_point_indices())
              sum += heating(gradients[q], pressures[q], temperatures[q]) *
                     values.JxW(q);
          }
      return {{"total dissipation",
               dealii::Utilities::MPI::sum(
                 sum, field.solution.get_mpi_communicator())}};
    }

  private:
    double
    heating(const dealii::Tensor<2, dim> &gradient,
            const double                  pressure,
            const double                  temperature) const
    {
      const auto strain = symmetrize(gradient);
      return 2 * this->gas.viscosity(pressure, temperature) *
             (strain * strain - trace(strain) * trace(strain) / 3);
    }
  };

  const RegisterQuantity<Dissipation> registration("dissipation");
} // namespace
