#include <pentaflow/element/simplex.h>
#include <pentaflow/geometry/coordinates.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/state.h>
#include <pentaflow/postprocess/totals.h>

#include <algorithm>
#include <limits>

namespace pentaflow::inline postprocess
{
  namespace
  {
    template <std::size_t dim>
    Vector<2>
    mass_and_energy(const Gas &gas, const Snapshot &state)
    {
      constexpr std::size_t n     = n_variables(dim);
      const Slice          &slice = state.slice;
      Vector<2>             sums  = {};
      for (std::size_t c = 0; c < slice.cell_is_owned.size(); ++c)
        {
          if (!slice.cell_is_owned[c])
            continue;
          Matrix<dim + 1, 4> vertices;
          Matrix<dim + 1, n> Y;
          for (std::size_t a = 0; a <= dim; ++a)
            {
              const Index point = slice.cell_points[c * (dim + 1) + a];
              vertices[a]       = slice.points[point];
              std::copy_n(&state.values[point * n], n, Y[a].begin());
            }
          const double share =
            SimplexGeometry<dim, double>(vertices).volume / (dim + 1);
          for (std::size_t q = 0; q <= dim; ++q)
            {
              const auto               N = simplex_point<dim>(q);
              const State<dim, double> s(
                gas, Formulation::conservative, combine(N, Y));
              add(sums,
                  share *
                    coordinate_weight(slice.coordinates, combine(N, vertices)),
                  Vector<2>{s.rho, s.U[s.energy]});
            }
        }
      return sums;
    }
  } // namespace

  Totals
  totals(const Gas          &gas,
         const Snapshot     &state,
         const Communicator &communicator)
  {
    const unsigned int   dimension = state.slice.dimension;
    constexpr std::array integrals = {
      mass_and_energy<1>, mass_and_energy<2>, mass_and_energy<3>};
    Vector<2> sums = integrals[dimension - 1](gas, state);
    communicator.sum(sums);

    Vector<3> largest;
    largest.fill(std::numeric_limits<double>::lowest());
    for (std::size_t point = 0; point < state.slice.points.size(); ++point)
      {
        const PaddedVector Y = padded(state.values, point, dimension);
        largest              = {std::max(largest[0], -Y[0]),
                                std::max(largest[1], Y[0]),
                                std::max(largest[2], speed(Y) / sound_speed(gas, Y))};
      }
    communicator.max(largest);
    // There may be no gas at this time.
    if (largest[2] < 0)
      largest.fill(std::numeric_limits<double>::quiet_NaN());
    return {sums[0], sums[1], -largest[0], largest[1], largest[2]};
  }
} // namespace pentaflow::inline postprocess
