// A build for one processor would end on an older one with "illegal
// instruction". This says why instead.

#if defined(__x86_64__) && defined(__linux__)

#include <cstdio>
#include <cstdlib>

// The check itself must run anywhere.
#define PENTAFLOW_FOR_ANY_PROCESSOR __attribute__((target("arch=x86-64")))

#define PENTAFLOW_REQUIRE(name)                                                \
  is_fit = has(static_cast<bool>(__builtin_cpu_supports(name)), name, is_fit)

namespace
{
  /// Returns whether the processor is still fit.
  [[maybe_unused]] PENTAFLOW_FOR_ANY_PROCESSOR bool
  has(const bool is_supported, const char *name, const bool is_fit)
  {
    if (is_supported)
      return is_fit;
    std::fputs(is_fit ? "Error: This build of pentaflow needs instructions "
                        "that this processor lacks: " :
                        ", ",
               stderr);
    std::fputs(name, stderr);
    return false;
  }

  PENTAFLOW_FOR_ANY_PROCESSOR void
  check_processor()
  {
    __builtin_cpu_init();
    bool is_fit = true;
#ifdef __SSE4_2__
    PENTAFLOW_REQUIRE("sse4.2");
#endif
#ifdef __AVX__
    PENTAFLOW_REQUIRE("avx");
#endif
#ifdef __AVX2__
    PENTAFLOW_REQUIRE("avx2");
#endif
#ifdef __FMA__
    PENTAFLOW_REQUIRE("fma");
#endif
#ifdef __BMI2__
    PENTAFLOW_REQUIRE("bmi2");
#endif
#ifdef __AVX512F__
    PENTAFLOW_REQUIRE("avx512f");
#endif
#ifdef __AVX512VL__
    PENTAFLOW_REQUIRE("avx512vl");
#endif
#ifdef __AVX512DQ__
    PENTAFLOW_REQUIRE("avx512dq");
#endif
#ifdef __AVX512BW__
    PENTAFLOW_REQUIRE("avx512bw");
#endif
#ifdef __AVX512VBMI__
    PENTAFLOW_REQUIRE("avx512vbmi");
#endif
#ifdef __AVX512VBMI2__
    PENTAFLOW_REQUIRE("avx512vbmi2");
#endif
    if (is_fit)
      return;
    std::fputs(". Build it on this machine, or with PENTAFLOW_PORTABLE=ON.\n",
               stderr);
    std::_Exit(1);
  }

  // Before the libraries start: they may call our instances of templates.
  [[gnu::used, gnu::section(".preinit_array")]] void (*const first_call)() =
    check_processor;
} // namespace

#endif
