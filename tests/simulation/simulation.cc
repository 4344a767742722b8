#include <pentaflow/base/communicator.h>
#include <pentaflow/boundary/open_boundary.h>
#include <pentaflow/physics/source_term.h>
#include <pentaflow/simulation/simulation.h>

#include <gtest/gtest.h>

#include <cmath>

namespace pentaflow::tests
{
  namespace
  {
    /// In a closed tube, the pressure rises at the rate `rise`.
    const std::string heated_tube = R"(
      set Dimension = 1
      set Constants = rise = max(1, 0), heat = 2.5*rise
      subsection Gas
        set Gas constant = 1
      end
      subsection Mesh
        set Lower corner = 0
        set Upper corner = 1
        set Subdivisions = 12
      end
      subsection Time
        set End time = 1
        set Slabs    = 4
      end
      subsection Initial condition
        set Pressure    = 1
        set Velocity    = 0
        set Temperature = 1
      end
      subsection Source
        set Energy = heat
      end
      subsection Boundary conditions
        subsection xmin
          set Type = wall
        end
        subsection xmax
          set Type = wall
        end
      end
      subsection Solver
        set Tolerance = 1e-10
      end
    )";

    /// Newton's law of cooling, towards T = 2.
    struct Cooling : SourceTerm
    {
      explicit Cooling(const ExtensionInput &input)
        : rate(input.section.declare("Rate", "1", Pattern::text, "").real())
      {
      }

      Supply
      supply(const Point & /*point*/, const Sample &gas) const override
      {
        return {.heat = 2.5 * rate * (2 - gas.temperature)};
      }

      double rate;
    };

    /// Has no gas outside.
    struct Vacuum : OpenBoundary
    {
      explicit Vacuum(const ExtensionInput & /*input*/)
      {
      }

      Sample
      outside(const BoundaryPoint & /*at*/,
              const Sample & /*inside*/) const override
      {
        return {};
      }
    };

    const RegisterSourceTerm<Cooling>  cooling("cooling");
    const RegisterSourceTerm<Cooling>  twin("twin"), other_twin("Twin");
    const RegisterOpenBoundary<Vacuum> vacuum("vacuum");

    class ParallelSimulation : public testing::Test
    {
    protected:
      void
      SetUp() override
      {
        std::string name =
          std::filesystem::temp_directory_path() / "pentaflow-XXXXXX";
        folder = comm.broadcast(
          comm.is_root() ? std::string(mkdtemp(name.data())) : "", 0);
      }

      void
      TearDown() override
      {
        MPI_Barrier(comm.handle());
        if (comm.is_root())
          std::filesystem::remove_all(folder);
      }

      SimulationInput
      tube(const std::vector<std::string> &settings = {}) const
      {
        return {.text     = heated_tube,
                .settings = settings,
                .output   = folder,
                .is_quiet = true};
      }

      static double
      pressure(const Simulation &simulation)
      {
        return simulation.state().maximum(
          [](const Point &, const Sample &gas) { return gas.pressure; });
      }

      static void
      expect_error(const std::function<void()> &action, const std::string &word)
      {
        try
          {
            action();
            ADD_FAILURE() << "There was no error with " << word;
          }
        catch (const Error &error)
          {
            EXPECT_NE(std::string(error.what()).find(word), std::string::npos)
              << error.what();
          }
      }

      Communicator          comm;
      std::filesystem::path folder;
    };
  } // namespace

  TEST_F(ParallelSimulation, AdvancesSlabBySlab)
  {
    Simulation simulation(tube());
    expect_error([&] { simulation.state(); }, "advance()");
    for (const double time : {0.25, 0.5, 0.75, 1.0})
      {
        EXPECT_FALSE(simulation.has_ended());
        simulation.advance();
        EXPECT_EQ(simulation.time(), time);
        EXPECT_NEAR(pressure(simulation), 1 + time, 1e-9);
        EXPECT_NEAR(
          simulation.state().flow("xmax").force[0], 1 + time - 0.125, 1e-9);
      }
    simulation.advance();
    EXPECT_TRUE(simulation.has_ended());
    EXPECT_TRUE(exists(folder / "summary.json"));
  }

  TEST_F(ParallelSimulation, GoesOnWithAnotherConstantAndPastItsEnd)
  {
    // The folder's earlier run must not be taken for this one's.
    Simulation(tube()).run();
    Simulation simulation(tube());
    simulation.set_constant("rise", 2);
    simulation.advance();
    simulation.set_constant("rise", -1);
    simulation.run();
    EXPECT_NEAR(pressure(simulation), 1 + 0.5 - 0.75, 1e-9);

    simulation.set("Time/End time", "1.5");
    simulation.run();
    EXPECT_NEAR(pressure(simulation), 0.25, 1e-9);
  }

  TEST_F(ParallelSimulation, IsUnharmedByRefusedChangesAndFailures)
  {
    Simulation simulation(tube());
    simulation.advance();
    expect_error([&] { simulation.set_constant("rose", 1); }, "rose");
    expect_error([&] { simulation.set("Time/Slab", "1"); }, "Slabs");
    expect_error([&] { simulation.set("Mesh/Subdivisions", "7"); }, "mesh");
    simulation.advance();

    simulation.set("Source/Mass", "sqrt(0.8 - t)*0");
    expect_error([&] { simulation.run(); }, "Source/Mass");
    EXPECT_EQ(simulation.time(), 0.75);
    simulation.set("Source/Mass", "0");
    simulation.run();
    EXPECT_NEAR(pressure(simulation), 2, 1e-9);
  }

  TEST_F(ParallelSimulation, SourceTermFollowsTheGas)
  {
    Simulation gentle(tube({"Source/Energy=0", "Source/Terms=Cooling"}));
    gentle.run();
    EXPECT_NEAR(pressure(gentle), 2 - std::exp(-1), 1e-3);

    // Only an implicit term with its derivatives survives this, in whole slabs.
    Simulation stiff(tube(
      {"Source/Energy=0", "Source/Terms=cooling", "Source/Cooling/Rate=40"}));
    stiff.advance();
    EXPECT_EQ(stiff.time(), 0.25);
    stiff.run();
    EXPECT_NEAR(pressure(stiff), 2, 1e-3);
  }

  TEST_F(ParallelSimulation, RefusesBadExtensions)
  {
    const auto run = [&](const std::string &setting) {
      return [this, setting] { Simulation(tube({setting})).run(); };
    };
    expect_error(run("Source/Terms=heating"), "one of");
    expect_error(run("Source/Terms=cooling, cooling"), "once");
    expect_error(run("Source/Terms=twin"), "Two classes");
    expect_error(run("Boundary conditions/xmax/Type=vacuum"), "'xmax'");
  }
} // namespace pentaflow::tests
