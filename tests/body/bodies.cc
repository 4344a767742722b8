#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/text.h>
#include <pentaflow/body/body.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <numbers>
#include <random>

#include "refusals.h"

namespace pentaflow::tests
{
  namespace
  {
    /// A cube with the given lowest corner, in triangles of mixed orientation.
    std::vector<Triangle>
    cube(const std::array<double, 3> &low, const double edge = 1)
    {
      std::vector<Triangle> triangles;
      for (unsigned int axis = 0; axis < 3; ++axis)
        for (const double side : {0., edge})
          {
            const auto corner = [&](const double u, const double v) {
              auto point = low;
              point[axis] += side;
              point[(axis + 1) % 3] += u * edge;
              point[(axis + 2) % 3] += v * edge;
              return point;
            };
            triangles.push_back({{corner(0, 0), corner(1, 0), corner(1, 1)}});
            triangles.push_back({{corner(0, 0), corner(0, 1), corner(1, 1)}});
          }
      return triangles;
    }

    std::vector<Triangle>
    operator+(std::vector<Triangle> a, const std::vector<Triangle> &b)
    {
      a.insert(a.end(), b.begin(), b.end());
      return a;
    }

    /// From the cube |x|_inf < half.
    double
    cube_distance(const Point &point, const double half)
    {
      double outside = 0, largest = -half;
      for (unsigned int i = 0; i < 3; ++i)
        {
          largest = std::max(largest, std::abs(point[i]) - half);
          outside += std::pow(std::max(std::abs(point[i]) - half, 0.), 2);
        }
      return largest > 0 ? std::sqrt(outside) : largest;
    }

    std::string
    as_text(const std::vector<Triangle> &triangles)
    {
      std::string text = "solid a facet of life\r\n";
      for (const Triangle &triangle : triangles)
        {
          text += " FACET NORMAL nan 0 0\r\n\touter loop\r\n";
          for (const auto &[x, y, z] : triangle)
            text += concatenate("vertex +", x, " ", y, "E0 ", z, "\r\n");
          text += "endloop\r\nendfacet\r\n";
        }
      return text + "endsolid\n";
    }

    std::string
    as_binary(const std::vector<Triangle> &triangles)
    {
      std::string bytes = "solid, but binary";
      bytes.resize(84 + 50 * triangles.size());
      bytes[80] = static_cast<char>(triangles.size());
      for (std::size_t t = 0; t < triangles.size(); ++t)
        for (std::size_t i = 0; i < 9; ++i)
          {
            const auto value = static_cast<float>(triangles[t][i / 3][i % 3]);
            std::memcpy(&bytes[96 + 50 * t + 4 * i], &value, 4);
          }
      return bytes;
    }

    std::vector<Triangle>
    stretched(std::vector<Triangle> triangles, const double factor)
    {
      for (Triangle &triangle : triangles)
        for (auto &corner : triangle)
          corner[0] *= factor;
      return triangles;
    }

    /// Each in four.
    std::vector<Triangle>
    refined(const std::vector<Triangle> &triangles)
    {
      std::vector<Triangle> parts;
      for (const Triangle &t : triangles)
        {
          Triangle m;
          for (unsigned int i = 0; i < 9; ++i)
            m[i / 3][i % 3] = (t[i / 3][i % 3] + t[(i / 3 + 1) % 3][i % 3]) / 2;
          parts.insert(parts.end(),
                       {m,
                        {{t[0], m[0], m[2]}},
                        {{t[1], m[1], m[0]}},
                        {{t[2], m[2], m[1]}}});
        }
      return parts;
    }

    /// Also at points in line with faces and seams.
    void
    expect_same(const Surface     &surface,
                const Surface     &clean,
                const std::string &note,
                const double       error = 1e-12)
    {
      EXPECT_NE(join(surface.notes()).find(note), std::string::npos)
        << note << ": " << join(surface.notes());
      EXPECT_NEAR(surface.volume(), clean.volume(), error) << note;
      std::mt19937 random(1);
      for (unsigned int n = 0; n < 100; ++n)
        {
          Point point = {};
          for (unsigned int i = 0; i < 3; ++i)
            point[i] =
              static_cast<double>(random() % (i == 0 ? 21 : 13)) / 8 - 0.25;
          ASSERT_NEAR(
            surface.signed_distance(point), clean.signed_distance(point), error)
            << note << " at " << to_string(point, 3);
        }
    }

    Body
    read(const std::string &statements, const unsigned int dimension)
    {
      ParameterStore store("subsection Bodies\nsubsection b\n" + statements +
                           "\nend\nend\n");
      return read_bodies(store.root(), dimension).front();
    }
  } // namespace

  TEST(Stl, TextAndBinaryAgree)
  {
    const auto a = cube({{0.5, -2, 3}}), b = cube({{4, 4, 4}});
    EXPECT_EQ(parse_stl(as_binary(a)), a);
    EXPECT_EQ(parse_stl(as_text(a)), a);
    EXPECT_EQ(parse_stl(as_text(a) + as_text(b)), a + b);
    EXPECT_EQ(parse_stl(as_text(a) + std::string(9, '\0')), a);
    EXPECT_EQ(parse_stl(as_binary(a) + std::string(120, 'x')), a);
    EXPECT_EQ(parse_stl(as_binary(a).replace(80, 1, 1, '\0') + "\n"), a);
  }

  TEST(Stl, RefusesEveryFileThatIsCutOff)
  {
    for (const std::string &bytes : {as_binary(cube({})), as_text(cube({}))})
      for (std::size_t size = 0; size + 1 < bytes.size(); ++size)
        EXPECT_NE(refusal([&] { parse_stl(bytes.substr(0, size)); }), "")
          << size;

    const auto spoilt = cube({{0, 0, std::nan("")}});
    expect_refusal([&] { parse_stl(as_binary(spoilt)); }, "not finite");
    expect_refusal([&] { parse_stl(as_text(spoilt)); }, "line 4");
    expect_refusal([] { parse_stl(as_binary({})); }, "no triangles");
  }

  TEST(Surface, DistanceOfAHollowCubeIsExact)
  {
    const Surface surface(cube({{-1, -1, -1}}, 2) + cube({{-.5, -.5, -.5}}));
    std::mt19937  random(1);
    for (unsigned int n = 0; n < 4000; ++n)
      {
        // Every other point is in line with faces, edges or corners.
        Point point = {};
        for (unsigned int i = 0; i < 3; ++i)
          {
            point[i] = std::uniform_real_distribution(-2., 2.)(random);
            point[i] = n % 2 == 0 ? point[i] : std::round(4 * point[i]) / 4;
          }
        const double exact =
          std::max(cube_distance(point, 1), -cube_distance(point, 0.5));
        EXPECT_NEAR(surface.signed_distance(point), exact, 1e-14);
        if (std::abs(exact) > 0.1)
          {
            const double rough = surface.signed_distance(point, 0.1);
            EXPECT_GT(std::copysign(1, exact) * rough, 0.1);
            EXPECT_LE(std::abs(rough), std::abs(exact) + 1e-14);
          }
      }
  }

  TEST(Surface, DistanceFromAfarIsExact)
  {
    const Surface surface(
      refined(refined(refined(refined(cube({{-1, -1, -1}}, 2))))));
    for (const Point &point :
         {Point{{4, 0.3, -0.2, 0}}, Point{{-5, 3, 0.1, 0}}})
      EXPECT_NEAR(
        surface.signed_distance(point), cube_distance(point, 1), 1e-14);
  }

  TEST(Surface, RepairsSmallDefects)
  {
    const auto    whole = cube({});
    const Surface clean(whole);
    EXPECT_DOUBLE_EQ(clean.volume(), 1);
    expect_same(
      Surface(whole + std::vector{whole[3]}), clean, "repeats 1 triangle,");
    expect_same(Surface(whole + whole), clean, "flipped");

    auto gaping = whole;
    gaping[0][0][0] -= 1e-5;
    expect_same(Surface(gaping), clean, "Gaps of up to 1e-05");

    // The finer triangles of one side end in the middle of their neighbours'
    // edges.
    auto cracked = refined({whole[0], whole[1]});
    for (Triangle &triangle : cracked)
      for (auto &corner : triangle)
        corner[0] -= 1e-5;
    cracked.insert(cracked.end(), whole.begin() + 2, whole.end());
    expect_same(Surface(cracked), clean, "Caps", 2e-5);

    auto holed = refined(refined(refined(whole)));
    holed.erase(holed.begin() + 7);
    expect_same(Surface(holed), clean, "1 hole");
  }

  TEST(Surface, UnitesSolidsThatTouchOrOverlap)
  {
    const auto    one = cube({}), two = stretched(one, 2);
    const Surface clean(two);
    expect_same(Surface(one + cube({{1, 0, 0}})), clean, "united");
    expect_same(
      Surface(one + refined(cube({{1, 0, 0}}))), clean, "united", 1e-5);
    expect_same(Surface(one + two), clean, "united");
    expect_same(
      Surface(one + cube({{0.4, 0, 0}}) + cube({{1, 0, 0}})), clean, "united");

    std::mt19937 random(1);
    for (unsigned int n = 0; n < 60; ++n)
      {
        std::array<double, 3> shift;
        double                common = 1;
        for (double &step : shift)
          {
            step = n % 2 == 0 ? static_cast<double>(random() % 5) / 4 :
                                std::uniform_real_distribution(0., 1.)(random);
            common *= 1 - step;
          }
        EXPECT_NEAR(Surface(one + cube(shift)).volume(), 2 - common, 1e-9) << n;
      }
  }

  TEST(Surface, RefusesAHoleThatLeavesDoubt)
  {
    auto open = cube({});
    open.pop_back();
    expect_refusal([&] { Surface{open}; }, "is open: the edge from (");
    expect_refusal([&] { Surface{std::span(open).first(2)}; }, "is open");

    // One inside another solid leaves none.
    EXPECT_NEAR(
      Surface(open + cube({{-0.5, -0.5, 0.5}}, 2)).volume(), 8.5, 1e-12);
  }

  TEST(Motion, TurnsAndThenMoves)
  {
    const Motion motion = read("set Shape = x\n"
                               "set Rotation angle = 2*pi/3*t\n"
                               "set Rotation axis = 2, 2, 2\n"
                               "set Rotation center = 1; 0; 0\n"
                               "set Translation = 0; 0; 5*t^2",
                               3)
                            .motion;
    const Point  part = {{2, 0, 0, 1}}, place = {{1, 1, 5, 1}};
    const double rate     = 2 * std::numbers::pi / 3 / std::sqrt(3);
    const Point  velocity = {{-rate, 0, rate + 10, 0}};
    for (unsigned int i = 0; i < 4; ++i)
      {
        EXPECT_NEAR(motion.at(1).to_world(part)[i], place[i], 1e-14);
        EXPECT_NEAR(motion.at(1).to_body(place)[i], part[i], 1e-14);
        EXPECT_NEAR(motion.velocity(place, -1e-4)[i], velocity[i], 1e-7);
      }
  }

  TEST(Bodies, RefusesWhatMakesNoSense)
  {
    for (const auto &[statements, text] : std::map<std::string, std::string>{
           {"set Translation = t; 0", "either a Shape"},
           {"set Shape = x\nset Surface file = a.stl", "not both"},
           {"set Surface file = a.stl", "Dimension = 3"},
           {"set Shape = x\nset Translation = x*t; 0", "t alone"},
           {"set Shape = x\nset Rotation axis = 1, 0, 0", "the axis is z"},
           {"set Shape = x\nset Rotation axis = 0, 0, 0", "not zero"}})
      expect_refusal([input = statements] { read(input, 2); }, text);
    expect_refusal([] { read("set Surface file = absent.stl", 3); }, "no file");
  }
} // namespace pentaflow::tests
