#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>
#include <pentaflow/physics/fluxes.h>
#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/physics/sampling.h>

#include <gtest/gtest.h>

namespace pentaflow::tests
{
  namespace
  {
    const Gas          argon  = {.R = 208.1, .gamma = 5.0 / 3};
    const PaddedVector moving = {2e5, 120, -40, 70, 450};

    void
    expect_close(const double value, const double expected)
    {
      EXPECT_NEAR(value, expected, 1e-12 * std::abs(expected) + 1e-12);
    }
  } // namespace

  TEST(Variables, HaveOnePlaceEach)
  {
    for (unsigned int dimension = 1; dimension <= 3; ++dimension)
      {
        const Variables variables(dimension);
        for (unsigned int k = 0; k < variables.size(); ++k)
          {
            EXPECT_STREQ(Padded::variables.name(padded_index(k, dimension)),
                         variables.name(k));
            EXPECT_NE(variables.is_velocity(k), variables.is_positive(k));
          }
      }
    EXPECT_EQ(padded(std::vector{1., 2., 3., 4., 5., 6.}, 1, 1),
              (PaddedVector{4, 5, 0, 0, 6}));
  }

  TEST(GasProperties, FollowFromDensityAndEnthalpy)
  {
    const auto [p, T] = as_variables(Vector<2>{2e5, 450});
    const auto rho = p / (argon.R * T), h = argon.cp() * T,
               energy         = rho * h - p;
    const auto [rho_p, rho_T] = rho.derivatives;
    const auto [h_p, h_T]     = h.derivatives;

    const GasProperties<double> s(argon, p.value, T.value);
    expect_close(s.rho, rho.value);
    expect_close(argon.density(p.value, T.value), rho.value);
    expect_close(argon.enthalpy(p.value, T.value), h.value);
    expect_close(s.drho_dp, rho_p);
    expect_close(s.drho_dT, rho_T);
    expect_close(s.internal_energy(), energy.value);
    expect_close(s.internal_energy_change(1.0, rho_p), energy.derivatives[0]);
    EXPECT_NEAR(
      s.internal_energy_change(0.0, rho_T), energy.derivatives[1], 1e-10);
    expect_close(s.pressure_change(energy.derivatives[0], rho_p), 1);

    // Without loss dh = dp/rho, and at constant density dp = -rho_T dT/rho_p.
    expect_close(s.c * s.c * (rho_p + rho_T * (s.by_rho - h_p) / h_T), 1);
    const double dp_dT = -rho_T / rho_p;
    expect_close(s.cv(), h_T + (h_p - s.by_rho) * dp_dT);
    expect_close(s.gruneisen(), dp_dT / (s.rho * s.cv()));

    expect_close(state_with_energy(s, s.rho, energy.value).T, s.T);
    expect_close(state_with_enthalpy(s, s.rho, h.value).p, s.p);
  }

  TEST(GasDynamics, MatchesTheTablesForAir)
  {
    // NACA Report 1135, at Mach 2.
    const Gas                   air;
    const GasProperties<double> s(air, 1e5, 300);
    const auto                  total =
      total_state(air, to_sample(air, {s.p, 0, 2 * s.c, 0, s.T}));
    EXPECT_NEAR(s.p / total.p, 0.1278, 1e-4);
    EXPECT_NEAR(s.T / total.T, 0.5556, 1e-4);

    EXPECT_NEAR(temperature_behind_shock(s, 4.5e5) / s.T, 1.688, 1e-3);
    expect_close(shock_mass_flux(s, 4.5e5), 2 * s.rho * s.c);
    expect_close(stopping_mass_flux(s, 1.25 * s.c), 2 * s.rho * s.c);
  }

  TEST(GasDynamics, FanKeepsEntropyAndRiemannInvariant)
  {
    const GasProperties<double> s(argon, 2e5, 450);
    const double                p = choking_pressure(s, 100.0),
                 T                = temperature_behind_fan(s, p);
    expect_close(entropy(argon, p, T), entropy(argon, s.p, s.T));
    expect_close(4 * argon.sound_speed(p, T), 100 + 3 * s.c);
  }

  TEST(State, AdvectionIsTheDerivativeOfTheFlux)
  {
    const State<3, double> s(argon, Formulation::conservative, moving);
    for (std::size_t k = 0; k < Padded::size; ++k)
      for (std::size_t m = 0; m <= 3; ++m)
        {
          PaddedVector unit = {};
          unit[k]           = 1;
          const auto slope  = advect(s, {}, s.change_by_primitives(unit), m);
          const auto flux   = inviscid_flux(
            State<3, Dual<double, 1>>(
              argon, Formulation::conservative, along_axis(moving, k)),
            m);
          for (std::size_t row = 0; row < Padded::size; ++row)
            expect_close(slope[row], flux[row].derivatives[0]);
        }
  }

  TEST(State, WavesGoThereAndBack)
  {
    const PaddedVector q = {3, -1, 4, 1, -5};
    for (const auto formulation :
         {Formulation::conservative, Formulation::reduced})
      {
        const State<3, double> s(argon, formulation, moving);
        const PaddedVector     back = s.waves(s.change_by_waves(q).U);
        for (std::size_t k = 0; k < q.size(); ++k)
          EXPECT_NEAR(back[k], q[k], 1e-10);
      }
  }

  TEST(Diffusion, RigidRotationAndEvenSwellingHaveNoStress)
  {
    const Matrix<3, Padded::size> gradient = {
      {{0, 2, 5, -3, 7}, {0, -5, 2, 1, 0}, {0, 3, -1, 2, 0}}};
    const auto laws = diffusion<3>(
      Transport<double>{2, 2 * argon.cp() / argon.prandtl_number}, gradient);
    for (const auto &row : laws.stress)
      EXPECT_NEAR(dot(row, row), 0, 1e-25);
    expect_close(laws.conduction[0], 7 * 2 * 2.5 * argon.R / 0.71);
  }

  TEST(Gas, EquationOfStateIsChosenByName)
  {
    ParameterStore ideal("subsection Gas\nset Equation of state = Ideal\nset "
                         "Gas constant = 2\nend");
    EXPECT_EQ(read_gas(ideal.root()).density(8.0, 2.0), 2);
    ParameterStore unknown("subsection Gas\nset Equation of state = idea\nend");
    EXPECT_THROW(read_gas(unknown.root()), Error);
  }
} // namespace pentaflow::tests
