#include "element/cell_kernel.templates.h"

namespace pentaflow::inline element
{
  template class CellKernel<Simplex<1, 1>, double>;
  template class CellKernel<Simplex<1, 2>, double>;
  template class CellKernel<Prism<1>, double>;
  template class CellKernel<Simplex<2, 2>, double>;
  template class CellKernel<Simplex<2, 3>, double>;
  template class CellKernel<Prism<2>, double>;
  template class CellKernel<Simplex<3, 3>, double>;
  template class CellKernel<Simplex<3, 4>, double>;
  template class CellKernel<Prism<3>, double>;
} // namespace pentaflow::inline element
