#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<1, 1>, SimdNumber, Scope::plain>;
  template class CellKernel<Simplex<1, 2>, SimdNumber, Scope::plain>;
  template class CellKernel<Prism<1>, SimdNumber, Scope::plain>;
} // namespace pentaflow::inline element
