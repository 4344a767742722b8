// Builds the paper's matrices as it writes them, and holds ours against them.

#include <pentaflow/base/matrix_root.h>

#include <Eigen/Dense>

#include "random_cell.h"

namespace pentaflow::tests
{
  using Eigen::MatrixXd;
  using Eigen::VectorXd;

  template <std::size_t rows, std::size_t columns>
  MatrixXd
  dense(const Matrix<rows, columns> &matrix)
  {
    MatrixXd result(rows, columns);
    for (std::size_t i = 0; i < rows; ++i)
      for (std::size_t j = 0; j < columns; ++j)
        result(i, j) = matrix[i][j];
    return result;
  }

  /// The hatted matrices, in conservation variables. Row m of @p gradient is
  /// Y_,m.
  struct PaperMatrices
  {
    PaperMatrices(const Scheme   &scheme,
                  const VectorXd &Y,
                  const MatrixXd &gradient)
      : d(Y.size() - 2)
      , n(d + 2)
      , I(MatrixXd::Identity(n, n))
      , u(Y.segment(1, d))
      , rho(Y(0) / (gas.R * Y(d + 1)))
      , c(std::sqrt(gas.gamma * Y(0) / rho))
      , mu(gas.viscosity(Y(0), Y(d + 1)))
      , total(scheme.formulation == Formulation::conservative ? 1 : 0)
    {
      const double p = Y(0);
      VectorXd     per_mass(n);
      per_mass << 1, u, total * u.squaredNorm() / 2;
      const VectorXd U = rho * per_mass + I.col(d + 1) * p / (gas.gamma - 1);
      A0               = MatrixXd::Zero(n, n);
      A0.col(0)        = U / p;
      A0.col(d + 1)    = -rho / Y(d + 1) * per_mass;
      A0.block(1, 1, d, d).diagonal().setConstant(rho);
      A0.block(d + 1, 1, 1, d) = total * rho * u.transpose();
      Q                        = A0;
      Q.col(0) = rho / c * per_mass + I.col(d + 1) * rho * c / (gas.gamma - 1);
      Q.col(d + 1) = rho * per_mass;

      const MatrixXd grad_u = gradient.block(0, 1, d, d);
      const MatrixXd stress =
        mu * (grad_u + grad_u.transpose() -
              2. / 3 * grad_u.trace() * MatrixXd::Identity(d, d));
      for (int i = 0; i < d; ++i)
        {
          MatrixXd Ai = u(i) * A0;
          Ai.col(1 + i) += U;
          Ai(1 + i, 0) += 1;
          Ai(d + 1, 1 + i) += p;
          Ai(d + 1, 0) += total * u(i);
          Ai.block(d + 1, 1, 1, d) -= (1 - total) * stress.row(i);
          A.emplace_back(Ai * A0.inverse());
        }
      A.push_back(I);
    }

    MatrixXd
    K(const int i, const int j) const
    {
      MatrixXd Kij = MatrixXd::Zero(n, n);
      Kij.block(1, 1, d, d).diagonal().setConstant(i == j ? mu : 0);
      Kij(1 + j, 1 + i) += mu;
      Kij(1 + i, 1 + j) -= 2. / 3 * mu;
      Kij.row(d + 1)    = total * u.transpose() * Kij.middleRows(1, d);
      Kij(d + 1, d + 1) = i == j ? mu * gas.cp() / gas.prandtl_number : 0;
      return Kij * A0.inverse();
    }

    Gas                   gas;
    Eigen::Index          d, n;
    MatrixXd              I;
    VectorXd              u;
    double                rho, c, mu, total;
    MatrixXd              A0, Q;
    std::vector<MatrixXd> A;
  };

  /// Expects that (tau P^-1)^2 inverts the matrix under the root, and that the
  /// root is the principal one.
  void
  check_tau(const Scheme   &scheme,
            const VectorXd &Y,
            const MatrixXd &gradient,
            const MatrixXd &G,
            const MatrixXd &tau_in_waves)
  {
    const PaperMatrices m(scheme, Y, gradient);
    const Eigen::Index  d = m.d;
    double              C = (d + 1) * (d + 1) * (d + 2);
    MatrixXd            P = m.I;
    if (scheme.stabilization == Stabilization::all_speed)
      {
        C                 = 6;
        VectorXd v        = VectorXd::Ones(G.rows());
        v.head(d)         = m.u;
        const MatrixXd Gs = G.topLeftCorner(d, d);
        const double   b2 = std::min(
          1.,
          d *
            (v.dot(G * v) + std::pow(C * m.mu / m.rho, 2) * Gs.squaredNorm()) /
            (m.c * m.c * Gs.trace()));
        P += (b2 - 1) * m.Q.col(0) / (m.rho * m.c) * m.A0.inverse().row(0);
      }

    MatrixXd square = MatrixXd::Zero(m.n, m.n);
    for (int i = 0; i < G.rows(); ++i)
      for (int j = 0; j < G.rows(); ++j)
        {
          square += G(i, j) * P * m.A[i] * P * m.A[j];
          for (int k = 0; k < d && i < d && j < d; ++k)
            for (int l = 0; l < d; ++l)
              square +=
                C * C * G(i, j) * G(k, l) * P * m.K(i, k) * P * m.K(l, j);
        }

    MatrixXd balance      = m.I;
    balance(d + 1, d + 1) = 1 / m.c;
    const MatrixXd T      = m.Q * balance;
    const MatrixXd root =
      T.inverse() * m.Q * tau_in_waves * m.Q.inverse() * P.inverse() * T;
    EXPECT_LT((root * root * (T.inverse() * square * T) - m.I).norm(), 1e-8);

    // All eigenvalues lie in the right half plane just if the Cayley transform
    // contracts.
    MatrixXd cayley =
      (root / root.norm() - m.I) * (root / root.norm() + m.I).inverse();
    for (unsigned int squarings = 0; squarings < 14; ++squarings)
      cayley *= cayley;
    EXPECT_LT(cayley.norm(), 1e-3);
  }

  template <typename Shape>
  class Paper : public testing::Test
  {
  };

  TYPED_TEST_SUITE(Paper, Shapes, );

  TYPED_TEST(Paper, TauIsTheInverseRootOfItsMatrices)
  {
    for (const Scheme &scheme : all_schemes())
      {
        const auto     cell     = random_cell<TypeParam>(scheme, 3);
        const auto    &geometry = cell->geometries[0];
        const MatrixXd Y        = dense(cell->Y);
        check_tau(scheme,
                  (dense(Matrix<1, TypeParam::n_vertices>{{cell->N[0]}}) * Y)
                    .transpose(),
                  dense(geometry.gradients).transpose() * Y,
                  dense(geometry.metric),
                  dense(cell->taus[0]));
      }
  }

  TYPED_TEST(Paper, MetricComesFromTheRegularSimplex)
  {
    constexpr int  axes     = TypeParam::axes;
    constexpr bool is_prism = TypeParam::n_vertices > axes + 1;
    constexpr int  d        = is_prism ? axes - 1 : axes;
    const auto     cell =
      random_cell<TypeParam>({.stabilization = Stabilization::direct}, 4);
    const MatrixXd X = dense(cell->vertices);

    MatrixXd M = MatrixXd::Identity(axes, axes);
    M.topLeftCorner(d, d).array() += 1;
    M.topLeftCorner(d, d) *= std::pow(d + 1, -1. / d);
    MatrixXd corners = X.topRows(d + 1);
    MatrixXd J(axes, axes);
    if (is_prism)
      {
        const double   theta  = Prism<1>::gauss_point(0);
        const MatrixXd shifts = X.bottomRows(d + 1) - corners;
        corners += theta * shifts;
        J.col(axes - 1) =
          (dense(Matrix<1, d + 1>{{simplex_point<d>(0)}}) * shifts)
            .transpose() /
          2;
      }
    for (int a = 0; a < d; ++a)
      J.col(a) = (corners.row(a + 1) - corners.row(0)).transpose();

    const MatrixXd G     = J.inverse().transpose() * M * J.inverse();
    const MatrixXd scale = G.diagonal().cwiseSqrt().cwiseInverse().asDiagonal();
    EXPECT_LT((scale * (dense(cell->geometries[0].metric) - G) * scale).norm(),
              1e-12);
  }

  TEST(InverseRoot, ALaneThatDefeatsTheIterationFallsBackOnSchur)
  {
    // A quarter turn has a principal root, but a zero pivot.
    Matrix<3, 3, SimdNumber> matrix = {
      {{4., 0., 0.}, {0., 4., 0.}, {0., 0., 9.}}};
    const Matrix<2, 2> turn = {{{0, -2}, {2, 0}}};
    for (std::size_t i = 0; i < 2; ++i)
      for (std::size_t j = 0; j < 2; ++j)
        set_lane(matrix[i][j], 1, turn[i][j]);

    const auto root = inverse_root(matrix);
    EXPECT_NEAR(get_lane(root[0][0], 0), 0.5, 1e-14);
    EXPECT_NEAR(get_lane(root[0][1], 0), 0, 1e-14);
    EXPECT_NEAR(get_lane(root[0][0], 1), 0.5, 1e-14);
    EXPECT_NEAR(get_lane(root[0][1], 1), 0.5, 1e-14);
    EXPECT_NEAR(get_lane(root[2][2], 1), 1. / 3, 1e-14);
  }
} // namespace pentaflow::tests
