#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<3, 3>, SimdNumber>;
  template class CellKernel<Simplex<3, 4>, SimdNumber>;
  template class CellKernel<Prism<3>, SimdNumber>;
} // namespace pentaflow::inline element
