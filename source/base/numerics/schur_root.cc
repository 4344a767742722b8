#include <pentaflow/base/matrix_root.h>

#include <Eigen/Dense>
#include <unsupported/Eigen/MatrixFunctions>

#include <limits>

namespace pentaflow::inline base
{
  namespace
  {
    /// Of any size up to 5, with no allocation.
    using SmallMatrix =
      Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 5, 5>;

    SmallMatrix
    schur_inverse_root(const SmallMatrix &matrix)
    {
      const Eigen::Index n = matrix.rows();
      if (!matrix.allFinite())
        return SmallMatrix::Constant(
          n, n, std::numeric_limits<double>::quiet_NaN());

      const Eigen::RealSchur<SmallMatrix> schur(matrix);
      SmallMatrix                         T = schur.matrixT();

      // A negative eigenvalue has no principal root. One arises only in a wild
      // Newton iterate, where any positive time scale of that size will do.
      for (Eigen::Index i = 0; i < n; ++i)
        if ((i == 0 || T(i, i - 1) == 0) && (i + 1 == n || T(i + 1, i) == 0))
          T(i, i) = std::abs(T(i, i));

      SmallMatrix root = SmallMatrix::Zero(n, n);
      Eigen::matrix_sqrt_quasi_triangular(T, root);
      const SmallMatrix &U = schur.matrixU();
      return U.lazyProduct(
        SmallMatrix(root.partialPivLu().solve(U.transpose())));
    }
  } // namespace

  template <std::size_t n>
  Matrix<n, n>
  inverse_root(const Matrix<n, n> &matrix)
  {
    using Rows = Eigen::Matrix<double, n, n, Eigen::RowMajor>;
    Matrix<n, n> result;
    Eigen::Map<Rows>(result[0].data()) =
      schur_inverse_root(Eigen::Map<const Rows>(matrix[0].data()));
    return result;
  }

  template Matrix<3, 3>
  inverse_root(const Matrix<3, 3> &);
  template Matrix<4, 4>
  inverse_root(const Matrix<4, 4> &);
  template Matrix<5, 5>
  inverse_root(const Matrix<5, 5> &);
} // namespace pentaflow::inline base
