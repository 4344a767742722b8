#include <pentaflow/adaptation/cycles.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline adaptation
{
  Figures
  estimate_errors(const std::span<const Cycle> cycles,
                  const unsigned int           dimension)
  {
    // Smooth flow has the order 2, and shocks and corners have 1.
    constexpr double order = 1.5;

    // Richardson's estimate from one coarser mesh may vanish by chance, so the
    // larger of two counts.
    Figures      errors;
    unsigned int n_compared = 0;
    for (std::size_t i = cycles.size(); i-- > 0 && n_compared < 2;)
      if (const double growth = static_cast<double>(cycles.back().nodes) /
                                static_cast<double>(cycles[i].nodes);
          growth > 1.3)
        {
          ++n_compared;
          for (const auto &[name, value] : cycles.back().values)
            if (const auto then = cycles[i].values.find(name);
                then != cycles[i].values.end())
              errors[name] =
                std::max(errors[name],
                         std::abs(value - then->second) /
                           (std::pow(growth, order / dimension) - 1));
        }
    return errors;
  }
} // namespace pentaflow::inline adaptation
