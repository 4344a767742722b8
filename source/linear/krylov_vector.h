#pragma once

#include <pentaflow/base/communicator.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

namespace pentaflow::inline linear
{
  /**
   * What deal.II's GMRES asks of a vector, on this rank's nodes in their own
   * order. Inner products are only taken of residuals, whose ghosts are zero.
   */
  struct KrylovVector
  {
    using value_type = double;
    using real_type  = double;
    using size_type  = std::size_t;

    void
    reinit(const KrylovVector &model, const bool omit_zeroing = false)
    {
      communicator = model.communicator;
      values.resize(model.size());
      if (!omit_zeroing)
        *this = 0.;
    }

    std::size_t
    size() const
    {
      return values.size();
    }

    KrylovVector &
    operator=(const double value)
    {
      std::fill(values.begin(), values.end(), value);
      return *this;
    }

    KrylovVector &
    operator*=(const double factor)
    {
      for (double &value : values)
        value *= factor;
      return *this;
    }

    KrylovVector &
    operator/=(const double divisor)
    {
      return *this *= 1 / divisor;
    }

    void
    sadd(const double        own_factor,
         const double        factor,
         const KrylovVector &other)
    {
      for (std::size_t i = 0; i < size(); ++i)
        values[i] = own_factor * values[i] + factor * other.values[i];
    }

    void
    add(const double factor, const KrylovVector &other)
    {
      sadd(1, factor, other);
    }

    void
    add(const double        factor,
        const KrylovVector &other,
        const double        second_factor,
        const KrylovVector &second)
    {
      add(factor, other);
      add(second_factor, second);
    }

    void
    equ(const double factor, const KrylovVector &other)
    {
      values = other.values;
      *this *= factor;
    }

    double
    operator*(const KrylovVector &other) const
    {
      return sum(
        [&](const std::size_t i) { return values[i] * other.values[i]; });
    }

    /// Adds a multiple of @p added, and multiplies the result by @p other.
    double
    add_and_dot(const double        factor,
                const KrylovVector &added,
                const KrylovVector &other)
    {
      // In one pass, since the memory sets the pace. @p other may be this.
      return sum([&](const std::size_t i) {
        values[i] += factor * added.values[i];
        return values[i] * other.values[i];
      });
    }

    /// On all ranks.
    bool
    all_zero() const
    {
      return !communicator->any(std::ranges::any_of(
        values, [](const double value) { return value != 0; }));
    }

    double
    l2_norm() const
    {
      return std::sqrt(*this * *this);
    }

    std::size_t
    memory_consumption() const
    {
      return values.capacity() * sizeof(double);
    }

    MPI_Comm
    get_mpi_communicator() const
    {
      return communicator->handle();
    }

    // From 9.6 on, deal.II asks that these be declared. GMRES calls none.
    void
    scale(const KrylovVector &);
    KrylovVector &
    operator+=(const KrylovVector &);
    KrylovVector &
    operator-=(const KrylovVector &);
    void
    add(double);
    double
    mean_value() const;
    double
    l1_norm() const;
    double
    linfty_norm() const;

    const Communicator *communicator = nullptr;
    std::vector<double> values;

  private:
    /// Keeps several partial sums, so that the loop vectorises.
    template <typename Term>
    double
    sum(const Term &term) const
    {
      constexpr std::size_t     lanes = 32;
      std::array<double, lanes> sums{};
      std::size_t               i = 0;
      for (; i + lanes <= size(); i += lanes)
        for (std::size_t lane = 0; lane < lanes; ++lane)
          sums[lane] += term(i + lane);
      for (; i < size(); ++i)
        sums[0] += term(i);
      const double local = std::reduce(sums.begin(), sums.end());
      return communicator->size() == 1 ? local : communicator->sum(local);
    }
  };
} // namespace pentaflow::inline linear
