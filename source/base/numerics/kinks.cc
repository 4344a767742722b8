#include <pentaflow/base/kinks.h>

#include <algorithm>
#include <cmath>
#include <optional>

// A fourth difference falls sixteenfold when its spacing is halved, if the
// function is smooth. At a kink it only halves, and at a jump it stays.

namespace pentaflow::inline base
{
  namespace
  {
    /// The size of the fourth difference around sample @p i.
    double
    roughness(const std::span<const double> f, const std::size_t i)
    {
      const double size =
        std::abs(f[i - 2] - 4 * f[i - 1] + 6 * f[i] - 4 * f[i + 1] + f[i + 2]);
      return std::isfinite(size) ? size : 0;
    }

    /// The number with the fewest digits in an interval, as a user would have
    /// written it.
    double
    plainest(const double from, const double to)
    {
      const double middle = (from + to) / 2;
      for (double scale =
             std::pow(10, -std::ceil(std::log10(std::abs(middle))));
           scale * (to - from) < 100;
           scale *= 10)
        if (const double rounded = std::round(middle * scale) / scale;
            from <= rounded && rounded <= to)
          return rounded;
      return middle;
    }

    class KinkSearch
    {
    public:
      KinkSearch(const std::function<double(double)> &function,
                 const double                         from,
                 const double                         to,
                 const std::span<const double>        samples)
        : f(function)
        , length(to - from)
        , resolution(1e-14 * std::max({length, std::abs(from), std::abs(to)}))
      {
        for (const double value : samples)
          if (std::isfinite(value))
            noise = std::max(noise, 1e-12 * std::abs(value));
      }

      /// Looks again on both sides of each kink, for one may hide another.
      void
      scan(const double                  from,
           const double                  to,
           const std::span<const double> samples,
           const unsigned int            depth)
      {
        const std::size_t last = samples.size() - 3;
        const double      spacing =
          (to - from) / static_cast<double>(samples.size() - 1);
        for (std::size_t i = 2; i <= last; ++i)
          {
            const double here = roughness(samples, i);
            if (here < 100 * noise ||
                (i > 2 && roughness(samples, i - 1) >= here) ||
                (i < last && roughness(samples, i + 1) > here))
              continue;

            const double middle = from + static_cast<double>(i) * spacing;
            const auto   kink =
              close_in(middle - 2 * spacing, middle + 2 * spacing);
            if (!kink || depth == 3)
              continue;
            for (const auto &[left, right] :
                 {std::pair(std::max(from, middle - 5 * spacing),
                            *kink - 1e-9 * length),
                  {*kink + 1e-9 * length, std::min(to, middle + 5 * spacing)}})
              if (right - left > 1e-8 * length)
                scan(left, right, sample_evenly(f, left, right, 32), depth + 1);
          }
      }

      std::vector<double> kinks;

    private:
      /// Halves a window around its roughest place. Returns a new kink.
      std::optional<double>
      close_in(double from, double to)
      {
        std::vector<double> sizes;
        while (to - from > resolution &&
               (sizes.empty() || sizes.back() > noise))
          {
            const std::vector<double> samples  = sample_evenly(f, from, to, 8);
            std::size_t               roughest = 4;
            for (std::size_t i = 2; i <= 6; ++i)
              if (roughness(samples, i) > roughness(samples, roughest))
                roughest = i;
            sizes.push_back(roughness(samples, roughest));
            if (sizes.size() > 3 && sizes.back() > noise &&
                sizes.back() < sizes[sizes.size() - 4] / 200)
              return {};

            const double spacing = (to - from) / 8;
            from += static_cast<double>(roughest - 2) * spacing;
            to = from + 4 * spacing;
          }
        if (sizes.size() < 6)
          return {};

        const bool is_jump = sizes.back() > 1e6 * noise;
        double     place   = plainest(from - (to - from), to + (to - from));
        if (is_jump &&
            std::abs(f(place) - f(to)) > std::abs(f(place) - f(from)))
          place = to;
        if (std::ranges::any_of(kinks, [&](const double other) {
              return std::abs(other - place) <
                     std::max(1e-9 * length, 8 * (to - from));
            }))
          return {};
        if (is_jump)
          kinks.push_back(place - 1e-7 * length);
        return kinks.emplace_back(place);
      }

      const std::function<double(double)> &f;
      double                               length;
      double                               resolution;
      double                               noise = 1e-300;
    };
  } // namespace

  std::vector<double>
  sample_evenly(const std::function<double(double)> &f,
                const double                         from,
                const double                         to,
                const unsigned int                   intervals)
  {
    std::vector<double> samples(intervals + 1);
    for (unsigned int i = 0; i <= intervals; ++i)
      samples[i] = f(std::lerp(from, to, 1. * i / intervals));
    return samples;
  }

  std::vector<double>
  find_kinks(const std::function<double(double)> &f,
             const double                         from,
             const double                         to,
             const std::span<const double>        samples)
  {
    KinkSearch search(f, from, to, samples);
    search.scan(from, to, samples, 0);
    const double margin = 1e-9 * (to - from);
    std::erase_if(search.kinks, [&](const double place) {
      return place < from + margin || place > to - margin;
    });
    std::ranges::sort(search.kinks);
    return search.kinks;
  }
} // namespace pentaflow::inline base
