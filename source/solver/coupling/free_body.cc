#include "free_body.h"

#include <pentaflow/base/error.h>
#include <pentaflow/geometry/slab_rule.h>
#include <pentaflow/physics/padded.h>

#include <algorithm>

#include "travel.h"
#include "trend_weight.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// The cut may miss a heavy body's place by this part of its way in the
    /// slab.
    constexpr double cut_precision = 0.02;

    /// Its unknowns are the speeds of the coordinates that do not rest.
    class FreeBody : public CoupledModel
    {
    public:
      FreeBody(BodyState     &own_state,
               SlabBuilder   &slab_builder,
               const Problem &to_solve)
        : CoupledModel(own_state.boundary)
        , state(own_state)
        , builder(slab_builder)
        , number(boundary - first_body(builder))
        , body(builder.bodies()[number])
        , freedom(*body.motion.freedom)
        , problem(to_solve)
      {
      }

      double
      guess(const SlabPlace &place, const double usual_length) override
      {
        start_time = place.start_time;
        travels.clear();
        double end = place.end_time;
        for (unsigned int i = 0; i < n_coordinates; ++i)
          if (freedom.is_free(i))
            end = std::min(
              end,
              travels.emplace_back(freedom, i, state, place, usual_length)
                .expected_end());
        return end;
      }

      bool
      departs() const override
      {
        return std::ranges::any_of(travels, &Travel::departs);
      }

      void
      prepare(const double end) override
      {
        end_time   = end;
        trajectory = {.from = state.cut_place, .to = state.cut_place};
        for (Travel &travel : travels)
          {
            travel.aim(end);
            travel.describe(trajectory);
          }
        builder.steer(number, trajectory);
        rule = slab_rule(applied_signals());
      }

      void
      survey(const SlabEquations          &equations,
             const std::span<const double> Y,
             Observer & /*observer*/) override
      {
        const Wetted wetted = measure(equations, Y);

        const Generalized applied = applied_at(0.5, {});
        if (!std::isfinite(dot(applied, applied)))
          throw input_error(
            "The Applied force or the Applied torque of the body '",
            body.name,
            "' is not finite after the time ",
            start_time,
            ". Mend its formula.");

        stiffness = 0;
        for (Travel &travel : travels)
          {
            const unsigned int i = travel.coordinate;
            levers[i]            = wetted.squared_levers[i] > 0 ?
                                     std::sqrt(wetted.squared_levers[i] / wetted.area) :
                                     1;
            const double by_gas  = wetted.impedances[i] / freedom.inertia[i];
            stiffness            = std::max(stiffness, by_gas);

            // Gauss's method rings once the speed relaxes several times within
            // a slab.
            Generalized push = {};
            push[i] =
              1e-3 *
              std::max(state.top_speed[i] + travel.way() / length(), 1e-100);
            const double by_damper = (applied[i] - applied_at(0.5, push)[i]) /
                                     push[i] * length() / freedom.inertia[i];
            travel.damping = std::clamp((by_gas + by_damper) / 4 - 1, 0.0, 1.0);
          }
        by_trend = trend_weight(equations, boundary);
      }

      std::vector<CoupledUnknown>
      unknowns(const FlowScales &scales) override
      {
        speed_size  = scales.largest_speed;
        sound_speed = scales.sound_speed;
        std::vector<CoupledUnknown> list;
        for (Travel &travel : travels)
          if (const double lever = levers[travel.coordinate]; !travel.rests())
            for (double *const value : {&travel.mean_speed, &travel.speed_rise})
              list.push_back(
                {value,
                 std::max(speed_size / lever, travel.way() / length()),
                 sound_speed / lever});
        return list;
      }

      void
      show(SlabEquations & /*equations*/) override
      {
        // The places stay those for which the slab was cut.
        for (const Travel &travel : travels)
          {
            trajectory.mean_speed[travel.coordinate] = travel.mean_speed;
            trajectory.speed_rise[travel.coordinate] = travel.speed_rise;
          }
        builder.steer(number, trajectory);
      }

      std::vector<double>
      response(const Load &load) const override
      {
        const auto [mean, trend] = net_force(load);
        std::vector<double> speeds;
        for (const Travel &travel : travels)
          if (!travel.rests())
            std::ranges::copy(travel.response({mean[travel.coordinate],
                                               trend[travel.coordinate]}),
                              std::back_inserter(speeds));
        return speeds;
      }

      Verdict
      review(const Load &load, const unsigned int round) override
      {
        double way = 0;
        for (const Travel &travel : travels)
          way = std::max(
            way,
            levers[travel.coordinate] *
              std::max(travel.way(),
                       cut_precision * state.reach[travel.coordinate]));
        const double slack =
          cut_precision * way / std::clamp(stiffness, 1.0, 10.0) +
          10 * length() *
            (problem.tolerance * speed_size + 1e-12 * sound_speed);

        const auto [mean, trend] = net_force(load);
        Verdict all;
        for (Travel &travel : travels)
          {
            const unsigned int i = travel.coordinate;
            const Verdict      own =
              travel.review({mean[i], trend[i]}, slack / levers[i], round);
            all = {all.again || own.again,
                   std::min(all.end_time, own.end_time)};
          }
        return all;
      }

      double
      jump(const FlowScales &scales) const override
      {
        double largest = 0;
        for (const Travel &travel : travels)
          largest = std::max(largest,
                             travel.jump(1e-3 * scales.of_unknowns(1e-6)[1] /
                                         levers[travel.coordinate]));
        return largest;
      }

      void
      commit(const Load & /*load*/) override
      {
        for (Travel &travel : travels)
          travel.commit(state);
      }

    private:
      /// Integrals over the facets that the gas touches, in space and time.
      struct Wetted
      {
        double area = 0;

        /// The squared velocity for a unit of each coordinate's speed; and that
        /// times rho c.
        Generalized squared_levers = {};
        Generalized impedances     = {};
      };

      double
      length() const
      {
        return end_time - start_time;
      }

      /// Collective.
      Wetted
      measure(const SlabEquations          &equations,
              const std::span<const double> Y) const
      {
        const Slab &slab = *equations.slab;
        Wetted      sums;
        for (const BoundaryNodes::Share &share : equations.boundary.shares)
          {
            if (share.boundary != boundary)
              continue;
            const Point       &point = slab.points[share.point];
            const PaddedVector values =
              padded(Y, share.node, problem.variables());
            const double impedance =
              problem.gas.density(values[Variables::pressure],
                                  values[Padded::temperature]) *
              pentaflow::sound_speed(problem.gas, values);

            sums.area += share.area;
            for (unsigned int i = 0;
                 const Point &mode : body.motion.modes(point))
              {
                sums.squared_levers[i] += share.area * dot(mode, mode);
                sums.impedances[i++] +=
                  share.area * dot(mode, mode) * impedance;
              }
          }
        slab.nodes->communicator().sum(
          {&sums.area, sizeof(sums) / sizeof(double)});
        return sums;
      }

      /// What is applied along each free coordinate, if only the time goes on.
      std::vector<SlabSignal>
      applied_signals() const
      {
        const Kinematics start = body.motion.kinematics(
          start_time, 1e-3 * length(), state.place, state.speed);
        std::vector<SlabSignal> signals;
        signals.reserve(travels.size());
        for (const Travel &travel : travels)
          signals.emplace_back(
            [this, start, i = travel.coordinate](const double fraction) {
              Kinematics now = start;
              now.displacement[time_axis] =
                between(start_time, end_time, fraction);
              return freedom.applied(now)[i];
            });
        return signals;
      }

      /// With the weight, at a @p fraction of the slab, and with some more @p
      /// speed.
      Generalized
      applied_at(const double fraction, Generalized speed) const
      {
        Generalized place = state.place;
        for (const Travel &travel : travels)
          {
            place[travel.coordinate] = travel.place_at(fraction);
            speed[travel.coordinate] += travel.speed_at(fraction);
          }
        const double     time = between(start_time, end_time, fraction);
        const Kinematics now =
          body.motion.kinematics(time, 1e-3 * length(), place, speed);

        Point center = now.displacement, gravity = {};
        for (unsigned int i = 0; i < 3; ++i)
          center[i] += body.motion.center[i](now.displacement);
        for (unsigned int i = 0; i < 3; ++i)
          gravity[i] = problem.sources.gravity[i](center);

        Generalized force = freedom.applied(now);
        add(force, freedom.inertia[0], freedom.resolve(gravity, 0));
        return force;
      }

      Generalized
      resolved(const Flow &flow) const
      {
        Point axis = {{0, 0, 0, between(start_time, end_time, 0.5)}};
        for (unsigned int i = 0; i < 3; ++i)
          axis[i] = body.motion.axis[i](axis);
        return freedom.resolve(
          {{flow.force[0], flow.force[1], flow.force[2], 0}},
          dot(flow.torque, axis) / spatial_norm(axis));
      }

      Moments<Generalized>
      net_force(const Load &load) const
      {
        Moments<Generalized> sums = {resolved(load.mean), resolved(load.trend)};
        // A speed that relaxes within the slab would lag without the trend.
        for (const Travel &travel : travels)
          sums.trend[travel.coordinate] *=
            travel.rests() ? 1 : std::max(by_trend, travel.damping);
        for (const QuadraturePoint &point : rule)
          {
            const double fraction   = point.barycentric[0],
                         ramp       = 2 * fraction - 1;
            const Generalized force = applied_at(fraction, {});
            add(sums.mean, point.weight, force);
            add(sums.trend, point.weight * ramp, force);
          }
        return sums;
      }

      BodyState     &state;
      SlabBuilder   &builder;
      unsigned int   number;
      const Body    &body;
      const Freedom &freedom;
      const Problem &problem;

      double                       start_time = 0;
      double                       end_time   = 0;
      std::vector<Travel>          travels;
      Trajectory                   trajectory;
      std::vector<QuadraturePoint> rule;

      /// How far the surface moves for a unit of each coordinate.
      Generalized levers = {};

      /// Of the gas.
      double speed_size  = 0;
      double sound_speed = 0;
      double by_trend    = 1;
    };
  } // namespace

  std::unique_ptr<CoupledModel>
  make_free_body(BodyState &state, SlabBuilder &builder, const Problem &problem)
  {
    return std::make_unique<FreeBody>(state, builder, problem);
  }
} // namespace pentaflow::inline solver
