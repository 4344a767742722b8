#include "exhausts.h"

#include <algorithm>

#include "unknowns.h"

namespace pentaflow
{
  void
  measure_exhausts(const Gas                            &gas,
                   const Slab                           &slab,
                   const std::vector<const Condition *> &conditions,
                   const std::span<const double>         Y,
                   BoundaryNodes                        &nodes)
  {
    for (unsigned int boundary = 0; boundary < conditions.size(); ++boundary)
      {
        if (!conditions[boundary]->traits().takes_back_exhaust)
          continue;
        Vector<4> sums                                   = {};
        auto &[net, net_warmth, leaving, leaving_warmth] = sums;
        for (const BoundaryNodes::Share &share : nodes.shares)
          if (share.boundary == boundary)
            {
              const Vector<5> values = padded(Y, share.node, slab.dimension);
              const Vector<3> u      = {values[1], values[2], values[3]};
              const double    mass =
                gas.density(values[0], values[4]) * dot(u, share.normal);
              const double total = values[4] + 0.5 * dot(u, u) / gas.cp();
              net += mass;
              net_warmth += mass * total;
              leaving += std::max(mass, 0.0);
              leaving_warmth += std::max(mass, 0.0) * total;
            }
        slab.nodes->communicator().sum(sums);

        Condition::Exhaust &exhaust = nodes.exhausts[boundary];
        exhaust                     = {};
        if (net > 0)
          {
            // Far from the solution, the net flows may have any ratio.
            const double usual = leaving_warmth / leaving;
            exhaust            = {std::pow(net / leaving, 2),
                                  std::clamp(net_warmth / net, 0.5 * usual, 2 * usual)};
          }
      }
  }
} // namespace pentaflow
