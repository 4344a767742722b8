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
} // namespace pentaflow::inline solver
