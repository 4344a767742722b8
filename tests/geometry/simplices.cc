#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/quadrature.h>
#include <pentaflow/geometry/staircases.h>

#include <gtest/gtest.h>

#include <random>

namespace pentaflow::tests
{
  namespace
  {
    constexpr std::array<Index, 5> in_turn = {{0, 1, 2, 3, 4}};

    /// The corner of a box with the sides 1, 2, 3 and 4, sheared at random.
    std::vector<Point>
    sheared_corner(const unsigned int dimension)
    {
      std::mt19937       generator(dimension);
      std::vector<Point> points(dimension + 1, Point{});
      for (unsigned int a = 0; a < dimension; ++a)
        {
          points[a + 1][a] = a + 1;
          for (unsigned int i = 0; i < a; ++i)
            points[a + 1][i] =
              std::uniform_real_distribution(-1., 1.)(generator);
        }
      return points;
    }
  } // namespace

  TEST(Simplices, ShearKeepsTheVolume)
  {
    for (unsigned int dimension = 1; dimension <= 4; ++dimension)
      EXPECT_NEAR(volume_of(sheared_corner(dimension),
                            std::span(in_turn).first(dimension + 1)),
                  1,
                  1e-14);
  }

  TEST(Simplices, TimeIsTheLastAxisOfASpaceTimeSimplex)
  {
    const std::vector<Point> points = {
      {{0, 0, 0, 5}}, {{2, 0, 0, 5}}, {{1, 0, 0, 8}}};
    EXPECT_EQ(edge_determinant(1, points, std::array<Index, 3>{{0, 1, 2}}), 6);
    EXPECT_EQ(edge_determinant(1, points, std::array<Index, 3>{{1, 0, 2}}), -6);
  }

  TEST(Simplices, BaseTimesHeightIsTheVolume)
  {
    for (unsigned int dimension = 1; dimension <= 4; ++dimension)
      {
        const auto  points = sheared_corner(dimension);
        const Point base =
          area_vector(points, std::span(in_turn).subspan(1, dimension));
        for (unsigned int a = 1; a <= dimension; ++a)
          EXPECT_NEAR(std::abs(dot(base, points[a])) / dimension, 1, 1e-13);
      }
  }

  TEST(Staircases, FillAProductOfSimplices)
  {
    for (unsigned int m = 0; m <= 4; ++m)
      for (unsigned int n = m == 0 ? 1 : 0; m + n <= 4; ++n)
        {
          double volume = 0;
          for_each_staircase(
            m + 1, n + 1, [&](const std::span<const Stair> stairs) {
              std::vector<Point> points;
              for (const auto [row, column] : stairs)
                {
                  Point &point = points.emplace_back();
                  if (row > 0)
                    point[row - 1] = 1;
                  if (column > 0)
                    point[m + column - 1] = 1;
                }
              volume +=
                volume_of(points, std::span(in_turn).first(points.size()));
            });
          EXPECT_NEAR(volume * factorial(m) * factorial(n), 1, 1e-14);
        }
  }

  TEST(Quadrature, IsExactForDegreeFour)
  {
    for (unsigned int dimension = 1; dimension <= 3; ++dimension)
      for (unsigned int a = 0; a <= 4; ++a)
        for (unsigned int b = 0; a + b <= 4; ++b)
          {
            double mean = 0;
            for (const auto &[L, weight] : simplex_quadrature(dimension))
              mean += weight * std::pow(L[0], a) * std::pow(L[dimension], b);
            EXPECT_NEAR(mean * factorial(dimension + a + b),
                        factorial(dimension) * factorial(a) * factorial(b),
                        1e-11);
          }
  }

  TEST(Bounds, MeasureTheWayToTheirBox)
  {
    EXPECT_TRUE(Bounds().is_empty());
    const Bounds bounds =
      bounds_of(std::vector<Point>{{{0, 1, 0, 0}}, {{2, -1, 0, 0}}});
    EXPECT_EQ(bounds.distance_to({{1, 0, 0, 9}}), 0);
    EXPECT_EQ(bounds.distance_to({{5, 5, 0, 0}}), 5);
  }

  TEST(PreconditionsDeathTest, AreCheckedInThisBuild)
  {

    EXPECT_DEATH(simplex_quadrature(4), "dimension <= 3");
  }
} // namespace pentaflow::tests
