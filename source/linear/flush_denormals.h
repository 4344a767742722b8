#pragma once

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace pentaflow::inline linear
{
  /**
   * While it lives, results too small to be normal numbers become zero. Fill
   * and solutions decay exponentially with distance, and x86 processors can be
   * a hundred times slower on denormal numbers.
   */
  class FlushDenormals
  {
#ifdef __SSE__
  public:
    FlushDenormals()
    {
      _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
    }

    FlushDenormals(const FlushDenormals &) = delete;

    ~FlushDenormals()
    {
      _MM_SET_FLUSH_ZERO_MODE(former_mode);
    }

  private:
    unsigned int former_mode = _MM_GET_FLUSH_ZERO_MODE();
#endif
  };
} // namespace pentaflow::inline linear
