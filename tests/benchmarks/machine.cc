// What one core can do at best, to judge the other benchmarks by.

#include <benchmark/benchmark.h>
#include <xsimd/xsimd.hpp>

#include <array>
#include <vector>

namespace
{
  using Word = xsimd::batch<double>;

  /// Independent chains of multiply-adds, enough to hide their latency.
  void
  peak_arithmetic(benchmark::State &state)
  {
    constexpr unsigned int n_chains = 12, n_steps = 100'000;
    double                 factor = 0.5;
    for ([[maybe_unused]] const auto iteration : state)
      {
        benchmark::DoNotOptimize(factor);
        const Word                 half(factor);
        std::array<Word, n_chains> chains;
        for (unsigned int c = 0; c < n_chains; ++c)
          chains[c] = Word(factor * c);
        for (unsigned int step = 0; step < n_steps; ++step)
#pragma GCC unroll 12
          for (Word &chain : chains)
            chain = xsimd::fma(chain, half, half);
        for (const Word chain : chains)
          benchmark::DoNotOptimize(chain);
      }
    state.counters["flops"] = {2. * Word::size * n_chains * n_steps,
                               benchmark::Counter::kIsIterationInvariantRate};
  }

  /// Reads 512 MB in four streams, which keeps more loads in flight than one.
  void
  memory_bandwidth(benchmark::State &state)
  {
    constexpr std::size_t     n_bytes = std::size_t{512} << 20, n_streams = 4;
    constexpr std::size_t     length = n_bytes / sizeof(double) / n_streams;
    const std::vector<double> values(n_streams * length, 1.);
    for ([[maybe_unused]] const auto iteration : state)
      {
        std::array<Word, n_streams> sums;
        sums.fill(Word(0.));
        for (std::size_t i = 0; i < length; i += Word::size)
#pragma GCC unroll 4
          for (std::size_t s = 0; s < n_streams; ++s)
            sums[s] += Word::load_unaligned(&values[s * length + i]);
        benchmark::DoNotOptimize(sums[0] + sums[1] + sums[2] + sums[3]);
      }
    state.counters["bytes"] = {n_bytes,
                               benchmark::Counter::kIsIterationInvariantRate};
  }
} // namespace

BENCHMARK(peak_arithmetic)->Unit(benchmark::kMillisecond);
BENCHMARK(memory_bandwidth)->Unit(benchmark::kMillisecond);
