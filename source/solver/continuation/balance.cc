#include "balance.h"

#include <pentaflow/physics/variables.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// Gas at rest has no flows but round-off. So each boundary counts as
    /// passing at least these parts of what sound would carry.
    constexpr double least_mass_if_open = 1e-7, least_mass_if_shut = 1e-10,
                     least_energy_if_open = 1e-9, least_energy_if_shut = 1e-13;

    /// The round-off of a flow, in the same unit.
    constexpr double flow_round_off = 1e-15;
  }

  Imbalance
  imbalance(SlabEquations                &equations,
            const std::span<const double> Y,
            const FlowScales             &scales)
  {
    const Gas        &gas         = equations.problem.gas;
    const NodeLayout &nodes       = *equations.slab->nodes;
    const Variables   variables   = equations.problem.variables();
    const std::size_t n           = variables.size();
    const double      least_speed = equations.least_speed(scales);

    std::array<double, 5> sums                                        = {};
    auto &[net_mass, net_energy, gross_mass, gross_energy, round_off] = sums;

    // The scheme conserves, so what is left over is the sum of the residuals.
    equations.assemble(Y, {.with_jacobian = false, .least_speed = least_speed});
    for (Index node = 0; node < nodes.size(); ++node)
      if (nodes.is_owned(node))
        {
          net_mass += equations.residual[node * n];
          net_energy += equations.residual[node * n + variables.energy()];
        }
    for (const auto &constraint : equations.boundary.constraints)
      net_energy +=
        gas.enthalpy(Y[constraint.node * n],
                     Y[constraint.node * n + variables.temperature()]) *
        equations.residual[constraint.node * n];


    const double sound_flux =
      gas.density(scales.pressure, scales.temperature) * scales.sound_speed;
    const double enthalpy =
      GasProperties<double>(gas, scales.pressure, scales.temperature)
        .heat_capacity() *
      scales.temperature;
    const std::vector<Flow> flows = equations.flows(Y, least_speed);
    for (std::size_t s = 0; s < flows.size(); ++s)
      {
        const auto &share = equations.boundary.shares[s];
        const bool  is_shut =
          equations.conditions[share.boundary]->traits().impermeable;
        const double sound = sound_flux * share.area;
        gross_mass +=
          std::abs(flows[s].mass) +
          (is_shut ? least_mass_if_shut : least_mass_if_open) * sound;
        gross_energy +=
          std::abs(flows[s].heat) + std::abs(flows[s].power) +
          (is_shut ? least_energy_if_shut : least_energy_if_open) * enthalpy *
            sound;
        round_off += is_shut ? 0 : flow_round_off * sound;
      }
    nodes.communicator().sum(sums);

    // A mesh that is periodic all round has no boundary.
    if (gross_mass == 0)
      return {};
    const auto gain = [](const double loss, const double noise) {
      return std::clamp(loss, -noise, noise) - loss;
    };
    return {gain(net_mass, round_off) / gross_mass,
            gain(net_energy, enthalpy * round_off) / gross_energy};
  }

  std::string
  lasting_gain(const Imbalance &imbalance)
  {
    constexpr double nearly_all = 0.9;
    const bool       is_mass    = std::abs(imbalance.mass) > nearly_all;
    const double     gain       = is_mass ? imbalance.mass : imbalance.energy;
    if (!(std::abs(gain) > nearly_all))
      return "";
    return concatenate(" At the last step the gas ",
                       gain > 0 ? "gains " : "loses ",
                       is_mass ? "mass" : "energy",
                       ", and hardly any ",
                       gain > 0 ? "leaves." : "comes in.");
  }
} // namespace pentaflow::inline solver
