#include "diagnosis.h"

#include <pentaflow/base/error.h>
#include <pentaflow/physics/padded.h>

#include <cmath>

namespace pentaflow::inline solver
{
  namespace
  {
    std::string
    describe(const SlabEquations &equations,
             const Index          point,
             const unsigned int   unknown,
             const double         value)
    {
      const Slab     &slab      = *equations.slab;
      const Variables variables = equations.problem.variables();
      std::string     text =
        concatenate("The worst is the ",
                    variables.name(unknown),
                    ", ",
                    value,
                    " at ",
                    to_string(slab.points[point], slab.dimension));
      text += slab.cell_type == Slab::Cells::steady ?
                "." :
                concatenate(" and time ", slab.points[point][time_axis], ".");

      for (const auto &share : equations.boundary.shares)
        if (share.node == slab.node_of_point[point] && share.imposes[0] &&
            share.imposes[Padded::temperature] &&
            share.imposes.count() < variables.n_of_gas())
          text += " That is on the inlet '" +
                  slab.boundary_names[share.boundary] +
                  "', whose static pressure lets a jet feed itself: try Type = "
                  "reservoir.";
      return text;
    }
  } // namespace

  std::string
  worst_place(const SlabEquations          &equations,
              const std::span<const double> Y,
              const std::span<const double> update,
              const double                  sound_speed)
  {
    const Slab       &slab          = *equations.slab;
    const Variables   variables     = equations.problem.variables();
    const std::size_t n             = variables.size();
    double            worst         = -1;
    Index             worst_point   = 0;
    unsigned int      worst_unknown = 0;
    for (Index point = 0; point < slab.points.size(); ++point)
      for (unsigned int k = 0; k < variables.n_of_gas() &&
                               slab.nodes->is_owned(slab.node_of_point[point]);
           ++k)
        {
          const std::size_t i = slab.node_of_point[point] * n + k;
          const double scale  = variables.is_positive(k) ? Y[i] : sound_speed;
          const double size   = std::isfinite(equations.residual[i]) ?
                                  std::abs(update[i]) / scale :
                                  HUGE_VAL;
          if (size > worst)
            {
              worst         = size;
              worst_point   = point;
              worst_unknown = k;
            }
        }

    const Communicator &communicator = slab.nodes->communicator();
    const bool        is_here = communicator.max(worst) == worst && worst >= 0;
    const std::string text =
      is_here ?
        describe(equations,
                 worst_point,
                 worst_unknown,
                 Y[slab.node_of_point[worst_point] * n + worst_unknown]) :
        "";
    return text_of_any_rank(text, communicator);
  }

  std::string
  text_of_any_rank(const std::string &text, const Communicator &communicator)
  {
    const double sender =
      communicator.max(text.empty() ? 0 : communicator.rank());
    return communicator.broadcast(text, static_cast<int>(sender));
  }
} // namespace pentaflow::inline solver
