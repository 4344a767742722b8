#include <pentaflow/geometry/cell_fits.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pentaflow
{
  namespace
  {
    /// The unit cube of space and time, with @p n intervals along each axis of
    /// space and one in time.
    class UnitSlab
    {
    public:
      UnitSlab(const unsigned int dimension,
               const unsigned int n,
               const bool         of_prisms)
      {
        const unsigned int n_axes  = of_prisms ? dimension : dimension + 1;
        std::vector<Index> strides = {1};
        for (unsigned int i = 0; i < dimension; ++i)
          strides.push_back(strides.back() * (n + 1));
        for (Index p = 0; p < 2 * strides.back(); ++p)
          {
            Point &point = points.emplace_back();
            for (unsigned int i = 0; i < dimension; ++i)
              point[i] = static_cast<double>(p / strides[i] % (n + 1)) / n;
            point[time_axis] = p < strides.back() ? 0 : 1;
          }

        // Kuhn's simplices: one for each order of the axes.
        for (Index p = 0; p < strides.back(); ++p)
          if (std::ranges::max(points[p]) < 1)
            {
              std::vector<Index> steps(strides.begin(),
                                       strides.begin() + n_axes);
              do
                for (Index l = 0; l < (of_prisms ? 2 : 1); ++l)
                  {
                    corners.push_back(p + l * strides.back());
                    for (const Index step : steps)
                      corners.push_back(corners.back() + step);
                  }
              while (std::ranges::next_permutation(steps).found);
            }
        cells = {points,
                 corners,
                 (n_axes + 1) * (of_prisms ? 2 : 1),
                 of_prisms,
                 Coordinates::plane,
                 {}};
      }

      CellFits
      fit(const Field::Function &f) const
      {
        return fit_to_cells(
          Field(f), cells, probes_for(0.05), Communicator(MPI_COMM_SELF));
      }

      double
      integral(const Field::Function &f) const
      {
        const auto [values, weights] = fit(f);
        EXPECT_GE(std::ranges::min(values), -1e-12);
        EXPECT_LE(std::ranges::max(values), 1 + 1e-12);
        return std::inner_product(
          values.begin(), values.end(), weights.begin(), 0.0);
      }

      std::vector<Point> points;
      std::vector<Index> corners;
      CellList           cells;
    };

    double
    within(const double value, const double from, const double to)
    {
      return from < value && value < to ? 1 : 0;
    }

    class FitsOfCells
      : public testing::TestWithParam<std::tuple<unsigned int, bool>>
    {
    protected:
      unsigned int dimension = std::get<0>(GetParam());
      UnitSlab     slab{
        dimension, dimension == 3 ? 3U : 7U, std::get<1>(GetParam())};
    };
  } // namespace

  TEST_P(FitsOfCells, KeepALinearField)
  {
    const auto f = [](const Point &p) { return 1 + p[0] - 2 * p[1] + p[3]; };
    const auto values = slab.fit(f).values;
    for (std::size_t i = 0; i < values.size(); ++i)
      ASSERT_NEAR(values[i], f(slab.points[slab.corners[i]]), 1e-13);
  }

  TEST_P(FitsOfCells, HaveTheIntegralOfAStrip)
  {
    for (const double width : {0.16, 0.02})
      EXPECT_NEAR(slab.integral([&](const Point &p) {
        return within(p[0], 0.44, 0.44 + width);
      }) / width,
                  1,
                  1e-2);
  }

  TEST_P(FitsOfCells, HaveTheIntegralOfAPulse)
  {
    EXPECT_NEAR(
      slab.integral([](const Point &p) { return within(p[3], 0.61, 0.612); }),
      0.002,
      1e-8);
    EXPECT_NEAR(slab.integral([](const Point &p) {
      return std::exp(-std::pow((p[3] - 0.37) / 0.01, 2));
    }) / (0.01 * std::sqrt(std::numbers::pi)),
                1,
                1e-2);
  }

  TEST_P(FitsOfCells, HaveTheIntegralOfASpark)
  {
    constexpr double radius = 0.13;
    const double     ball =
      std::pow(std::sqrt(std::numbers::pi) * radius, dimension) /
      std::tgamma(dimension / 2.0 + 1);
    EXPECT_NEAR(slab.integral([&](const Point &p) {
      double square = 0;
      for (unsigned int i = 0; i < dimension; ++i)
        square += std::pow(p[i] - 0.41, 2);
      return within(square, -1, radius * radius) * within(p[3], 0.3, 0.4);
    }) / (0.1 * ball),
                1,
                1e-2);
  }

  TEST_P(FitsOfCells, HaveTheIntegralOfATravellingStrip)
  {
    EXPECT_NEAR(slab.integral([](const Point &p) {
      return within(p[0] - 0.3 * p[3], 0.2, 0.3);
    }),
                0.1,
                1e-3);
  }

  INSTANTIATE_TEST_SUITE_P(AllShapes,
                           FitsOfCells,
                           testing::Combine(testing::Values(1U, 2U, 3U),
                                            testing::Bool()));
} // namespace pentaflow
