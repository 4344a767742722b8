#pragma once

#include <chrono>

namespace pentaflow::inline base
{
  /// Adds its own lifetime, in seconds, to a total. It never communicates, so
  /// it may end in an exception.
  class Stopwatch
  {
  public:
    explicit Stopwatch(double &seconds)
      : total(seconds)
    {
    }

    Stopwatch(const Stopwatch &) = delete;
    Stopwatch &
    operator=(const Stopwatch &) = delete;

    ~Stopwatch()
    {
      total += std::chrono::duration<double>(Clock::now() - start).count();
    }

  private:
    using Clock = std::chrono::steady_clock;

    double           &total;
    Clock::time_point start = Clock::now();
  };
} // namespace pentaflow::inline base
