#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<1, 1>, SimdNumber>;
  template class CellKernel<Simplex<1, 2>, SimdNumber>;
  template class CellKernel<Prism<1>, SimdNumber>;
} // namespace pentaflow::inline element
