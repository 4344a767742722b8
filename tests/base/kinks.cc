#include <pentaflow/base/kinks.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace pentaflow::tests
{
  namespace
  {
    std::vector<double>
    kinks_of(const std::function<double(double)> &f, const double end = 1)
    {
      return find_kinks(f, 0, end, sample_evenly(f, 0, end, 4096));
    }
  } // namespace

  TEST(Kinks, SmoothFunctionsHaveNone)
  {
    EXPECT_TRUE(
      kinks_of([](const double t) { return 1e5 + std::sin(300 * t); }).empty());
    EXPECT_TRUE(kinks_of([](const double t) {
                  return std::tanh(3e3 * (t - 0.4));
                }).empty());
    EXPECT_TRUE(kinks_of([](const double t) { return std::sqrt(t); }).empty());
  }

  TEST(Kinks, AreFoundInAnyUnitsAndOnAnyCurve)
  {
    std::minstd_rand                       random(15);
    std::uniform_real_distribution<double> between(0.01, 0.99);
    for (int power = -9; power <= 3; ++power)
      {
        const double unit = std::pow(10, power), kink = between(random);
        const auto   found = kinks_of(
          [&](const double t) {
            return 10 + std::sin(9 * t / unit) + std::abs(t / unit - kink);
          },
          unit);
        ASSERT_EQ(found.size(), 1U);
        EXPECT_NEAR(found[0] / unit, kink, 1e-9);
      }
  }

  TEST(Kinks, BothEndsOfARampBetweenTwoSamples)
  {
    const auto found = kinks_of(
      [](const double t) { return std::clamp((t - 0.3) / 1e-5, 0.0, 1.0); });
    ASSERT_EQ(found.size(), 2U);
    EXPECT_NEAR(found[0], 0.3, 1e-12);
    EXPECT_NEAR(found[1], 0.30001, 1e-12);
  }

  TEST(Kinks, AJumpLiesBetweenTwo)
  {
    for (const bool is_strict : {false, true})
      {
        const auto f = [=](const double t) {
          return (is_strict ? t > 0.7 : t >= 0.7) ? 2.0 : 1.0;
        };
        const auto found = kinks_of(f);
        ASSERT_EQ(found.size(), 2U);
        EXPECT_EQ(f(found[0]), 1);
        EXPECT_EQ(f(found[1]), 2);
        EXPECT_NEAR(found[0], 0.7, 1e-6);
        EXPECT_NEAR(found[1], 0.7, 1e-12);
      }
  }
} // namespace pentaflow::tests
