#pragma once

#include <pentaflow/postprocess/quantity_factory.h>

namespace pentaflow::inline postprocess
{
  /// The derived quantities of a run.
  class Quantities
  {
  public:
    template <int dim>
    using List = std::vector<std::shared_ptr<const DerivedQuantity<dim>>>;

    Quantities() = default;

    /// Makes those that a parameter @p names. Each reads its subsection of the
    /// section in @p input.
    Quantities(const Parameter      &names,
               const ExtensionInput &input,
               bool                  is_turbulent = false);

    /// All that are registered.
    static std::vector<std::string>
    known();

    bool
    empty() const
    {
      return is_empty;
    }

    template <int dim>
    const List<dim> &
    in_dimension() const
    {
      return std::get<dim - 1>(lists);
    }

    /// These two are no functions of the gas, so they are no classes.
    bool has_eddy_viscosity = false;
    bool has_wall_distance  = false;

  private:
    std::tuple<List<1>, List<2>, List<3>> lists;
    bool                                  is_empty = true;
  };
} // namespace pentaflow::inline postprocess
