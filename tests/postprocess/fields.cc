#include <pentaflow/geometry/simplices.h>
#include <pentaflow/postprocess/field_figures.h>
#include <pentaflow/postprocess/integrals.h>
#include <pentaflow/postprocess/pieces.h>

#include <gtest/gtest.h>

#include <algorithm>

#include "first_slab.h"

namespace pentaflow::tests
{
  namespace
  {
    const Gas unit_gas = {.R = 1};

    /// The unit box with linear_flow(), and some @p settings.
    struct Box : FirstSlab
    {
      Box(const unsigned int              dimension,
          const unsigned int              n_cells,
          const std::vector<std::string> &settings)
        : FirstSlab(dimension, n_cells, settings)
        , cache(unit_gas, builder->boundary_names(), comm)
        , state(state_at(1, linear_flow))
        , quantities(store.root().declare("Quantities", "", Pattern::text, ""),
                     {store.root(), dimension, unit_gas})
      {
      }

      FieldCache cache;
      Snapshot   state;
      Quantities quantities;
    };

    void
    expect_array(const Piece                                &piece,
                 const std::string                          &name,
                 const unsigned int                          component,
                 const std::function<double(const Point &)> &exact)
    {
      const auto array =
        std::ranges::find(piece.arrays, name, &PointArray::name);
      ASSERT_NE(array, piece.arrays.end()) << name;
      ASSERT_EQ(array->values.size(),
                piece.points.size() * array->n_components);
      for (std::size_t p = 0; p < piece.points.size(); ++p)
        EXPECT_NEAR(array->values[p * array->n_components + component],
                    exact(piece.points[p]),
                    1e-6 * (1 + std::abs(exact(piece.points[p]))))
          << name;
    }

    double
    pressure_at(const Point &point)
    {
      return linear_flow(point)[0];
    }
  } // namespace

  TEST(ParallelPieces, HaveTheQuantitiesOfALinearFlow)
  {
    const Matrix<3, 3> vorticities = {{{0}, {5}, {4, 4, 5}}};
    const Vector<3>    q_criteria  = {-0.5, -14.5, -16.5};
    for (unsigned int d = 1; d <= 3; ++d)
      {
        Box         box(d,
                2,
                {"Quantities=vorticity, Q criterion, schlieren, total "
                                 "temperature, total pressure, entropy"});
        const Piece piece = cell_piece(box.cache, box.state, box.quantities);
        EXPECT_EQ(box.comm.sum(piece.cell_points.size()),
                  std::pow(2, d) * factorial(d + 1));
        EXPECT_LE(piece.points.size(), std::pow(3, d));

        const auto warming = [&](const Point &x) {
          const PaddedVector Y = linear_flow(x);
          return 1 + (Y[1] * Y[1] + (d > 1 ? Y[2] * Y[2] : 0) +
                      (d > 2 ? Y[3] * Y[3] : 0)) /
                       (7 * Y[4]);
        };
        expect_array(piece, "pressure", 0, pressure_at);
        expect_array(piece, "velocity", 2, [&](const Point &x) {
          return d == 3 ? 5 * x[1] - x[0] : 0;
        });
        for (unsigned int i = 0; i < (d == 3 ? 3 : 1); ++i)
          expect_array(piece, "vorticity", i, Field(vorticities[d - 1][i]));
        expect_array(piece, "q_criterion", 0, Field(q_criteria[d - 1]));
        expect_array(piece, "total_temperature", 0, [&](const Point &x) {
          return (3 + x[0]) * warming(x);
        });
        expect_array(piece, "total_pressure", 0, [&](const Point &x) {
          return pressure_at(x) * std::pow(warming(x), 3.5);
        });
        expect_array(piece, "entropy", 0, [&](const Point &x) {
          return std::log(std::pow(3 + x[0], 3.5) / pressure_at(x));
        });
        expect_array(piece, "schlieren", 0, [&](const Point &x) {
          return std::hypot(1 - pressure_at(x) / (3 + x[0]),
                            d > 1 ? 2 : 0,
                            d > 2 ? 3 : 0) /
                 (3 + x[0]);
        });
      }
  }

  TEST(ParallelPieces, MeanOfAGradientIsThatOfAllCellsAtAPoint)
  {
    // In 1D the mean by length is a central difference, which is exact for a
    // parabola.
    Box box(1, 2500, {"Quantities=schlieren"});
    box.state = box.state_at(1, [](const Point &x) {
      return PaddedVector{1 + 1e3 * x[0] * x[0], 0, 0, 0, 1};
    });
    expect_array(cell_piece(box.cache, box.state, box.quantities),
                 "schlieren",
                 0,
                 [](const Point &x) {
                   return 1e3 *
                          std::clamp(2 * x[0], 1 / 2500.0, 2 - 1 / 2500.0);
                 });
  }

  TEST(ParallelPieces, HaveTheChosenBoundaries)
  {
    for (unsigned int d = 2; d <= 3; ++d)
      {
        Box         box(d, 3, {"Quantities=vorticity"});
        const Piece piece = boundary_piece(
          box.cache, box.state, box.quantities, std::array{1U, 2U});
        expect_array(piece, "pressure", 0, pressure_at);
        expect_array(piece, "vorticity", 0, Field(d == 2 ? 5 : 4));

        double area = 0;
        for (std::size_t f = 0; f < piece.boundaries->size(); ++f)
          {
            const auto face = entries_of(piece.cell_points, f, d);
            area += spatial_norm(area_vector(piece.points, face));
            for (const Index p : face)
              EXPECT_EQ((*piece.boundaries)[f] == 1 ? piece.points[p][0] - 1 :
                                                      piece.points[p][1],
                        0);
          }
        EXPECT_NEAR(box.comm.sum(area), 2, 1e-12);
      }
  }

  TEST(Pieces, MeanOnASurfaceIsThatOfTheFacesAtAPoint)
  {
    Box box(2, 4, {"Quantities=schlieren"});
    box.state = box.state_at(1, [](const Point &x) {
      return PaddedVector{1 + x[0] * x[0], 0, 0, 0, 1};
    });
    expect_array(
      boundary_piece(
        box.cache, box.state, box.quantities, std::array{0U, 1U, 2U, 3U}),
      "schlieren",
      0,
      [](const Point &x) { return std::clamp(2 * x[0], 0.25, 1.75); });
  }

  TEST(ParallelFigures, AreTheL2NormsOfTheDifferences)
  {
    const std::array<std::string, 3> velocities = {
      {"x + 3", "x + 2*y; 7*x + 3", "x + 2*y + 3*z; 7*x + z; 5*y - x + 3"}};
    for (unsigned int d = 1; d <= 3; ++d)
      {
        Box           box(d,
                2,
                {"Exact solution/Pressure=2 + x + 2*y + 3*z + t + x*x",
                           "Exact solution/Velocity=" + velocities[d - 1],
                           "Exact solution/Temperature=3 + x"});
        const Figures errors = field_figures(
          box.cache, box.state, read_exact_solution(box.store.root(), d), {});
        EXPECT_NEAR(errors.at("pressure error"), std::sqrt(0.2), 1e-12);
        EXPECT_NEAR(errors.at("velocity error"), 3, 1e-12);
        EXPECT_NEAR(errors.at("temperature error"), 0, 1e-12);
      }
  }

  TEST(ParallelIntegrals, AreExactForDegreeFour)
  {
    const auto quartic = [](const Point &x, const Sample &gas) {
      return std::pow(gas.temperature - 3, 2) * std::pow(x[0] + x[1], 2);
    };
    for (unsigned int d = 2; d <= 3; ++d)
      {
        const Box box(d, 2, {});
        EXPECT_NEAR(volume_integral(unit_gas, box.state, quartic, box.comm),
                    0.2 + 0.25 + 1.0 / 9,
                    1e-13);
        for (const double y : {0.0, 0.3, 0.5, 1.0})
          EXPECT_NEAR(
            plane_integral(unit_gas, box.state, 1, y, quartic, box.comm),
            0.2 + y / 2 + y * y / 3,
            1e-13);
      }
  }
} // namespace pentaflow::tests
