#include <pentaflow/base/kinks.h>
#include <pentaflow/geometry/slab_rule.h>

#include <algorithm>
#include <set>

namespace pentaflow::inline geometry
{
  namespace
  {
    constexpr unsigned int n_sampled_intervals = 256;

    /// Whether the @p rule gives the mean and the trend that Simpson's gives
    /// for the @p samples of the @p signal, to a millionth of their range.
    bool
    suits(const std::vector<QuadraturePoint> &rule,
          const SlabSignal                   &signal,
          const std::vector<double>          &samples)
    {
      Vector<2>  miss = {};
      const auto take =
        [&](const double weight, const double fraction, const double value) {
          add(miss, weight * (value - samples[1]), Vector<2>{1, fraction});
        };
      for (const auto &[at, weight] : rule)
        take(weight, at[0], signal(at[0]));
      for (unsigned int i = 0; i <= n_sampled_intervals; ++i)
        {
          const double weight =
            i % n_sampled_intervals == 0 ? 1 : 2 + i % 2 * 2;
          take(-weight / (3 * n_sampled_intervals),
               1.0 * i / n_sampled_intervals,
               samples[i]);
        }
      const auto [lowest, highest] = std::ranges::minmax(samples);
      return std::hypot(miss[0], miss[1]) <= 1e-6 * (highest - lowest);
    }
  } // namespace

  std::vector<QuadraturePoint>
  slab_rule(const std::vector<SlabSignal> &signals)
  {
    const std::vector<QuadraturePoint> gauss = simplex_quadrature(1);
    std::set<double>                   ends  = {1.0};
    for (const SlabSignal &signal : signals)
      if (const auto samples = sample_evenly(signal, 0, 1, n_sampled_intervals);
          !suits(gauss, signal, samples))
        {
          for (const double kink : find_kinks(signal, 0, 1, samples))
            ends.insert(kink);
          // Where it is constant, one stretch will do.
          for (unsigned int i = 1; i < n_sampled_intervals; ++i)
            if (samples[i - 1] != samples[i] || samples[i] != samples[i + 1])
              ends.insert(1.0 * i / n_sampled_intervals);
        }

    std::vector<QuadraturePoint> rule;
    for (double start = 0; const double end : ends)
      {
        for (const auto &[at, weight] : gauss)
          {
            const double fraction = between(start, end, at[0]);
            rule.push_back(
              {{{fraction, 1 - fraction}}, weight * (end - start)});
          }
        start = end;
      }
    return rule;
  }
} // namespace pentaflow::inline geometry
