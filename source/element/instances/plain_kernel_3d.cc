#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<3, 3>, SimdNumber, Scope::plain>;
  template class CellKernel<Simplex<3, 4>, SimdNumber, Scope::plain>;
  template class CellKernel<Prism<3>, SimdNumber, Scope::plain>;
} // namespace pentaflow::inline element
