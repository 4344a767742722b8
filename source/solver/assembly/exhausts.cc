#include "exhausts.h"

#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/physics/padded.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// A flow of mass, and that times its total temperature.
    using Stream = Vector<2>;

    struct Exchange
    {
      Stream leaving;
      Stream entering;
    };

    Exchange
    passage_through(const unsigned int            boundary,
                    const Problem                &problem,
                    const Slab                   &slab,
                    const std::span<const double> Y,
                    const BoundaryNodes          &nodes)
    {
      Vector<4> sums = {};
      for (const BoundaryNodes::Share &share : nodes.shares)
        if (share.boundary == boundary)
          {
            const PaddedVector values =
              padded(Y, share.node, problem.variables());
            const Vector<3> u = velocity_of(values);
            const double    mass =
              problem.gas.density(values[0], values[Padded::temperature]) *
              (dot(u, share.normal) + share.normal[time_axis]);
            const double total =
              isentropic_state<double>(problem.gas,
                                       {values[0], values[Padded::temperature]},
                                       0.5 * dot(u, u))
                .T;
            const std::size_t first = mass > 0 ? 0 : 2;
            sums[first] += std::abs(mass);
            sums[first + 1] += std::abs(mass) * total;
          }
      slab.nodes->communicator().sum(sums);
      return {{sums[0], sums[1]}, {sums[2], sums[3]}};
    }

    /// The more comes back, the more the @p supply of the domain counts, as far
    /// as gas is @p leaving the domain at all.
    Condition::Exhaust
    exhaust_of(const Exchange &own, const Stream &supply, const double leaving)
    {
      Stream mixture = {};
      Stream net     = own.leaving;
      add(net, -1.0, own.entering);
      if (net[0] > 0)
        {
          // Far from the solution, the net flows may have any ratio.
          const double usual = own.leaving[1] / own.leaving[0];
          add(mixture,
              std::pow(net[0] / own.leaving[0], 2),
              Stream{1, std::clamp(net[1] / net[0], 0.5 * usual, 2 * usual)});
        }
      if (supply[0] > 0)
        add(mixture,
            (1 - mixture[0]) * std::min(1.0, 2 * leaving / supply[0]) /
              supply[0],
            supply);
      return {mixture[0], mixture[0] > 0 ? mixture[1] / mixture[0] : 0};
    }
  } // namespace

  void
  measure_exhausts(const Problem                        &problem,
                   const Slab                           &slab,
                   const std::vector<const Condition *> &conditions,
                   const std::span<const double>         Y,
                   BoundaryNodes                        &nodes)
  {
    const auto asks = [](const Condition *condition) {
      return condition->traits().takes_back_exhaust;
    };
    if (std::ranges::none_of(conditions, asks))
      return;

    std::vector<Exchange> passages(conditions.size());
    Stream                supply  = {};
    double                leaving = 0;
    for (unsigned int b = 0; b < conditions.size(); ++b)
      if (!conditions[b]->traits().impermeable)
        {
          passages[b] = passage_through(b, problem, slab, Y, nodes);
          leaving += passages[b].leaving[0];
          if (!asks(conditions[b]))
            add(supply, passages[b].entering);
        }
    for (unsigned int b = 0; b < conditions.size(); ++b)
      if (asks(conditions[b]))
        nodes.exhausts[b] = exhaust_of(passages[b], supply, leaving);
  }
} // namespace pentaflow::inline solver
