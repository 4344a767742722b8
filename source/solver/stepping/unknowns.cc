#include <pentaflow/slab/own_places.h>
#include <pentaflow/slab/transfer.h>
#include <pentaflow/solver/march.h>
#include <pentaflow/solver/unknowns.h>

namespace pentaflow::inline solver
{
  std::vector<double>
  unknowns_of(const Snapshot &state)
  {
    if (state.eddies.empty())
      return state.values;

    const std::size_t   n = state.values.size() / state.eddies.size();
    std::vector<double> unknowns;
    for (std::size_t p = 0; p < state.eddies.size(); ++p)
      {
        std::copy_n(&state.values[p * n], n, std::back_inserter(unknowns));
        unknowns.push_back(state.eddies[p]);
      }
    return unknowns;
  }

  void
  set_unknowns(Snapshot           &state,
               const Variables    &variables,
               std::vector<double> unknowns)
  {
    state.values.clear();
    state.eddies.clear();
    if (!variables.is_turbulent)
      state.values = std::move(unknowns);
    else
      for (std::size_t i = 0; i < unknowns.size(); ++i)
        (i % variables.size() == variables.eddy() ? state.eddies : state.values)
          .push_back(unknowns[i]);
  }

  Snapshot
  interpolated(const Snapshot     &state,
               const Variables    &variables,
               Slice               slice,
               const Communicator &communicator)
  {
    Snapshot result = {std::move(slice), {}};
    set_unknowns(result,
                 variables,
                 values_at({state.slice, unknowns_of(state)},
                           variables.size(),
                           own_places_in_other_mesh(result.slice, communicator),
                           communicator));
    return result;
  }

  Snapshot
  snapshot_at(const SolvedSlab &result, const double time)
  {
    Snapshot state{slice_at(result.slab, time), {}};
    state.values = state.slice.interpolate(result.values,
                                           n_variables(result.slab.dimension));
    if (!result.eddies.empty())
      {
        state.eddies = state.slice.interpolate(result.eddies, 1);
        state.wall_distances =
          state.slice.interpolate(result.wall_distances, 1);
      }
    return state;
  }
} // namespace pentaflow::inline solver
