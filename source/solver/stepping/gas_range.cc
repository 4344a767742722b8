#include "gas_range.h"

#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/physics/padded.h>

#include "solver/nonlinear/diagnosis.h"

namespace pentaflow::inline solver
{
  std::string
  range_fault(const Problem                &problem,
              const Slab                   &slab,
              const std::span<const double> Y)
  {
    if (problem.gas.is_perfect() && !problem.gas.formulas)
      return "";

    std::string text;
    for (Index point = 0; point < slab.points.size() && text.empty(); ++point)
      {
        const PaddedVector values =
          padded(Y, slab.node_of_point[point], problem.variables());
        const double p = values[Variables::pressure],
                     T = values[Padded::temperature];
        if (const auto fault = breakdown_at(problem.gas, p, T))
          text = concatenate(
            "At ",
            to_string(slab.points[point], slab.dimension),
            slab.cell_type == Slab::Cells::steady ?
              "" :
              concatenate(" and time ", slab.points[point][time_axis]),
            ", the gas has the pressure ",
            p,
            " and the temperature ",
            T,
            ". It ",
            *fault,
            ".");
      }

    return text_of_any_rank(text, slab.nodes->communicator());
  }
} // namespace pentaflow::inline solver
