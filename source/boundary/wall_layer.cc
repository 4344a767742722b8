#include "wall_layer.h"

#include <pentaflow/boundary/inner_layer.h>
#include <pentaflow/physics/turbulence.h>

#include <numbers>

namespace pentaflow::inline boundary
{
  namespace
  {
    using Number = Condition::Number;

    /// A value for each step of a layer.
    using Profile = std::array<StepsNumber, n_step_batches>;

    /// The sums from the wall to the middle of each step, and then over all.
    std::pair<Profile, LayerNumber>
    accumulate(const Profile &parts)
    {
      constexpr unsigned int lanes = n_lanes<SimdNumber>;
      Profile                sums  = {};
      LayerNumber            total = 0.0;
      for (std::size_t k = 0; k < n_layer_steps; ++k)
        {
          LayerNumber part = get_lane(parts[k / lanes].value, k % lanes);
          for (std::size_t i = 0; i < part.derivatives.size(); ++i)
            part.derivatives[i] =
              get_lane(parts[k / lanes].derivatives[i], k % lanes);
          total += part;
          for (std::size_t b = k / lanes; b < n_step_batches; ++b)
            sums[b] +=
              at_all_steps(part) * xsimd::clip(step_numbers(b) - (k - 0.5),
                                               SimdNumber(0.0),
                                               SimdNumber(1.0));
        }
      return {sums, total};
    }

    /// Each step's thickness over its viscosity, and over its conductivity.
    struct Resistances
    {
      Profile to_shear, to_heat;
    };

    /// Of the layer below a face with this @p gas, whose cell is @p height wall
    /// units high.
    Resistances
    resistances(const GasProperties<LayerNumber> &gas,
                const Condition::WallSite        &site,
                const LayerNumber                &nu,
                const LayerNumber                &height,
                const Profile                    &temperatures)
    {
      const StepsNumber unit  = at_all_steps(site.height / height);
      const auto        steps = layer_steps(slip_height(height));
      Resistances       result;
      for (std::size_t b = 0; b < n_step_batches; ++b)
        {
          const GasProperties<StepsNumber> s(
            gas.gas, at_all_steps(gas.p), temperatures[b]);
          Transport<StepsNumber> transport = s.transport();
          const StepsNumber      mixing    = karman_constant * steps[b].y *
                                     at_all_steps(nu) *
                                     sqrt(at_all_steps(gas.rho) * s.by_rho);
          add_eddy_transport(transport,
                             s,
                             mixing *
                               wall_damping(mixing / (transport.mu * s.by_rho)),
                             site.turbulent_prandtl_number);
          result.to_shear[b] = unit * steps[b].dy / transport.mu;
          result.to_heat[b]  = unit * steps[b].dy / transport.kappa;
        }
      return result;
    }

    /// What a layer conducts, where friction makes heat in it.
    struct Conduction
    {
      /// @p work is the shear times the speed, in each step.
      Conduction(const Profile     &resistance,
                 const Profile     &work,
                 const LayerNumber &face_temperature,
                 const WallHeating &wall)
      {
        Profile cooling;
        for (std::size_t b = 0; b < n_step_batches; ++b)
          cooling[b] = resistance[b] * work[b];
        const auto [R, whole_R]       = accumulate(resistance);
        const auto [drop, whole_drop] = accumulate(cooling);

        const LayerNumber recovery = face_temperature + whole_drop;
        into_wall                  = wall.temperature ?
                                       (recovery - *wall.temperature) / whole_R :
                                       LayerNumber(-wall.flux);
        wall_temperature           = recovery - into_wall * whole_R;

        // An iterate may conduct too little for a flux that cools it.
        const StepsNumber coldest = at_all_steps(0.1 * face_temperature);
        for (std::size_t b = 0; b < n_step_batches; ++b)
          {
            const StepsNumber T = at_all_steps(wall_temperature) +
                                  at_all_steps(into_wall) * R[b] - drop[b];
            temperatures[b] = if_positive(T - coldest, T, coldest);
          }
      }

      LayerNumber into_wall, wall_temperature;
      Profile     temperatures;
    };

    /// The mixing viscosity over the gas's, on a cell of some @p height in
    /// wall units. It is the layer's at the offset, but fades on cells that
    /// resolve the viscous layer, where its steep rise from rest would only
    /// hinder Newton's method.
    LayerNumber
    mixing_at_face(const LayerNumber &height)
    {
      // The slip does not depend on it below a height of 5.
      constexpr double  resolved = 3;
      const LayerNumber power    = pow(height * (1 / resolved), 4);
      return karman_constant * wall_law_offset(1) * height * power /
             (1.0 + power);
    }

    /// What the layer hands to the wall.
    struct InnerLayer
    {
      /// The shear, over the slip.
      LayerNumber friction;
      LayerNumber heat, mixing_viscosity;
      double      wall_temperature;
    };

    /// Shear and temperatures are found in turn, from a layer like the face's
    /// @p gas. A fixed number of passes keeps the law smooth.
    [[gnu::flatten]] InnerLayer
    solve_inner_layer(const GasProperties<LayerNumber> &gas,
                      const LayerNumber                &slip_squared,
                      const Condition::WallSite        &site,
                      const WallHeating                &wall)
    {
      const LayerNumber mu       = gas.transport().mu;
      const LayerNumber nu       = mu * gas.by_rho;
      const LayerNumber by_speed = site.height / nu;
      const LayerNumber reynolds =
        sqrt(by_speed * by_speed * slip_squared +
             least_slip_reynolds * least_slip_reynolds);

      constexpr unsigned int passes = 4;
      Profile                temperatures;
      temperatures.fill(at_all_steps(gas.T));
      LayerNumber equivalent_reynolds = reynolds;
      for (unsigned int pass = 1; true; ++pass)
        {
          const LayerNumber height = height_in_wall_units(equivalent_reynolds);
          const LayerNumber friction =
            mu * (1 / site.height) * height * height / reynolds;
          const auto [to_shear, to_heat] =
            resistances(gas, site, nu, height, temperatures);
          auto [work, resistance] = accumulate(to_shear);
          for (StepsNumber &part : work)
            part = part * at_all_steps(friction * slip_squared / resistance);
          const Conduction conduction(to_heat, work, gas.T, wall);
          if (pass == passes)
            return {friction,
                    wall.temperature ? conduction.into_wall : 0.0,
                    mixing_at_face(height) * nu,
                    conduction.wall_temperature.value};
          temperatures        = conduction.temperatures;
          equivalent_reynolds = equivalent_reynolds / (friction * resistance);
        }
    }

    /// The gas's velocity, less the wall's.
    Vector<3, Number>
    slip_of(const Condition::GasState &gas, const Condition::WallSite &site)
    {
      Vector<3, Number> slip = gas.u;
      add(slip, -1.0, site.velocity);
      return slip;
    }
  } // namespace

  Condition::WallExchange
  turbulent_exchange(const Condition::GasState &gas,
                     const Condition::WallSite &site,
                     const WallHeating         &wall)
  {
    const Vector<3, Number> slip  = slip_of(gas, site);
    const Vector<3, Number> given = {gas.p, gas.T, dot(slip, slip)};
    const auto [p, T, slip_squared] =
      as_variables(Vector<3>{given[0].value, given[1].value, given[2].value});
    const InnerLayer layer =
      solve_inner_layer({gas.gas, p, T}, slip_squared, site, wall);

    const auto by_unknowns = [&](const LayerNumber &number) {
      Number result = number.value;
      for (std::size_t i = 0; i < given.size(); ++i)
        add(result.derivatives, number.derivatives[i], given[i].derivatives);
      return result;
    };
    Condition::WallExchange exchange = {.heat = by_unknowns(layer.heat),
                                        .mixing_viscosity =
                                          by_unknowns(layer.mixing_viscosity),
                                        .temperature = layer.wall_temperature};
    // Friction acts across the wall too, so that thin cells have no slip at
    // all.
    add(exchange.force, by_unknowns(layer.friction), slip);
    return exchange;
  }

  Condition::WallExchange
  rarefied_exchange(const Condition::GasState &gas,
                    const Condition::WallSite &site,
                    const WallHeating         &wall,
                    const double               accommodation)
  {
    Vector<3, Number> along  = slip_of(gas, site);
    const Number      across = dot(along, site.normal);
    add(along, -across, site.normal);

    const Number mu = gas.transport().mu;
    const Number free_path =
      mu * sqrt(0.5 * std::numbers::pi * gas.by_rho / gas.p);
    const Number by_length = accommodation / (2 - accommodation) / free_path;

    // A penalty stands in for the viscous stress across the wall.
    Condition::WallExchange exchange;
    add(exchange.force, mu * by_length, along);
    add(exchange.force, mu * (10 / site.height) * across, site.normal);

    // The factor is k Pr (gamma + 1)/(2 gamma). The slip does work, too.
    const Number conductance =
      0.5 * mu * (gas.heat_capacity() + gas.cv()) * by_length;
    const Number work = dot(exchange.force, along);
    if (wall.temperature)
      exchange.heat = conductance * (gas.T - *wall.temperature) + work;
    exchange.temperature = wall.temperature.value_or(
      (gas.T + (work + wall.flux) / conductance).value);
    return exchange;
  }
} // namespace pentaflow::inline boundary
