#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace pentaflow::inline linear
{
  /// Zeros in huge pages, where the system has them: they are quicker to get.
  template <typename Number>
  std::vector<Number>
  zeros_in_huge_pages(const std::size_t size)
  {
    std::vector<Number> values;
    values.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page    = std::size_t{2} << 20;
    void                 *start   = values.data();
    std::size_t           n_bytes = size * sizeof(Number);
    if (std::align(page, page, start, n_bytes) != nullptr)
      madvise(start, n_bytes - n_bytes % page, MADV_HUGEPAGE);
#endif
    values.resize(size);
    return values;
  }
} // namespace pentaflow::inline linear
