#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<2, 2>, SimdNumber, Scope::plain>;
  template class CellKernel<Simplex<2, 3>, SimdNumber, Scope::plain>;
  template class CellKernel<Prism<2>, SimdNumber, Scope::plain>;
} // namespace pentaflow::inline element
