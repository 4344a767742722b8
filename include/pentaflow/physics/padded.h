#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/variables.h>

#include <cmath>
#include <span>

namespace pentaflow::inline physics
{
  /// The Variables of three dimensions. Code that learns the dimension at run
  /// time works with these, and has zeros for the components that a run lacks.
  struct Padded
  {
    static constexpr Variables    variables{3};
    static constexpr unsigned int size        = variables.size();
    static constexpr unsigned int temperature = variables.temperature();
    static constexpr unsigned int energy      = variables.energy();
  };

  using PaddedVector = Vector<Padded::size>;

  /// Has room for a block of any run's Jacobian.
  using PaddedBlock = Vector<Padded::size * Padded::size>;

  /// Where unknown or equation @p k of a run stands among the padded ones.
  inline unsigned int
  padded_index(const unsigned int k, const unsigned int dimension)
  {
    assert(k < n_variables(dimension));
    return k < Variables::velocity(dimension) ?
             k :
             k + Padded::variables.dimension - dimension;
  }

  /// The gas's values at one node, out of the @p variables of a whole mesh.
  inline PaddedVector
  padded(const std::span<const double> values,
         const std::size_t             node,
         const Variables              &variables)
  {
    const unsigned int n = variables.size();
    assert((node + 1) * n <= values.size());
    PaddedVector result = {};
    for (unsigned int k = 0; k < variables.n_of_gas(); ++k)
      result[padded_index(k, variables.dimension)] = values[node * n + k];
    return result;
  }

  /// The same where they are the gas's alone, as in a Snapshot.
  inline PaddedVector
  padded(const std::span<const double> values,
         const std::size_t             node,
         const unsigned int            dimension)
  {
    return padded(values, node, Variables(dimension));
  }

  inline Vector<3>
  velocity_of(const PaddedVector &Y)
  {
    return {Y[1], Y[2], Y[3]};
  }

  inline double
  speed(const PaddedVector &Y)
  {
    return std::sqrt(dot(velocity_of(Y), velocity_of(Y)));
  }

  inline double
  sound_speed(const Gas &gas, const PaddedVector &Y)
  {
    return gas.sound_speed(Y[Variables::pressure], Y[Padded::temperature]);
  }
} // namespace pentaflow::inline physics
