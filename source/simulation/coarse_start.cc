#include "coarse_start.h"

#include <pentaflow/physics/variables.h>
#include <pentaflow/restart/state_file.h>
#include <pentaflow/simulation/signals.h>
#include <pentaflow/slab/own_places.h>
#include <pentaflow/solver/steady.h>
#include <pentaflow/solver/unknowns.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline simulation
{
  namespace
  {
    /// A smaller mesh is solved in a second anyway.
    constexpr unsigned int fewest_nodes = 10'000;

    /// Gives up when the user asks the run to stop, and at whatever the user
    /// would have to be told on the way, such as a change of the guess.
    class CoarseObserver : public Observer
    {
    public:
      CoarseObserver(const Front        &coarse_front,
                     const Communicator &communicator)
        : front(coarse_front)
        , comm(communicator)
      {
      }

      void
      started(const Snapshot & /*initial*/) override
      {
      }

      void
      solved(const SolvedSlab & /*result*/) override
      {
      }

      void
      note(const std::string &message) override
      {
        if (!front.is_top)
          throw solver_error(message);
      }

      void
      iterated(const Iteration & /*iteration*/) override
      {
        if (comm.any(stop_is_requested()))
          throw solver_error("Stopped.");
      }

    private:
      const Front        &front;
      const Communicator &comm;
    };

    /// For the mesh of the @p fine builder, which was made by the @p mesh
    /// settings.
    std::optional<Snapshot>
    guess(const Problem      &problem,
          const TimeSettings &time,
          MeshSettings        mesh,
          SlabBuilder        &fine,
          Effort             &effort,
          const Communicator &comm)
    try
      {
        const double refinements = std::round(mesh.refinements({}));
        if (refinements < 1)
          return {};
        const double now  = fine.time_levels().front();
        const Slab  &slab = fine.build(0, now, now);
        if (comm.total(slab.nodes->n_owned()) < fewest_nodes)
          return {};

        mesh.refinements = Field(refinements - 1);
        const auto coarse =
          make_slab_builder(time, mesh, comm, [](const std::string &) {});
        Front        front;
        InitialState initial;
        if (auto coarser = guess(problem, time, mesh, *coarse, effort, comm))
          front.state = std::move(*coarser);
        else
          initial = initial_fields(problem);
        CoarseObserver observer(front, comm);
        solve_steady(problem, initial, *coarse, observer, front, effort);

        return interpolated(
          front.state, problem.variables(), slice_at(slab, now), comm);
      }

    catch (const Error &)
      {
        // If the fine mesh has the same trouble, it will tell.
        return {};
      }
  } // namespace

  std::optional<Snapshot>
  coarse_start(const Setup        &setup,
               SlabBuilder        &builder,
               Effort             &effort,
               const Communicator &communicator)
  {
    // A coarser mesh may not resolve a body.
    if (builder.has_bodies() || !setup.problem.initial.folder.empty() ||
        !setup.mesh.refinements.is_constant())
      return {};

    Problem rough              = setup.problem;
    rough.tolerance            = std::max(rough.tolerance, 1e-3);
    rough.maximum_newton_steps = 100;
    return guess(rough, setup.time, setup.mesh, builder, effort, communicator);
  }

  Snapshot
  guess_from(const std::filesystem::path &folder,
             Problem                      problem,
             SlabBuilder                 &builder,
             const Communicator          &communicator)
  {
    // That puts free bodies in their places.
    take_up_lumped_state({}, problem.conditions, problem.gas, builder);
    problem.initial.folder = folder;
    const double now       = builder.time_levels().front();
    Snapshot     state     = {slice_at(builder.build(0, now, now), now), {}};
    set_unknowns(
      state,
      problem.variables(),
      initial_state_from(problem, communicator, [](const std::string &) {})(
        own_places(state.slice, communicator)));
    return state;
  }
} // namespace pentaflow::inline simulation
