"""Steady runs from poor guesses: they reach the right answer, or fail aloud."""

import numpy as np
from figures import FigureTest
from formats import read_collection, read_state
from harness import EXAMPLES, box_sides, conditions, run
from problems import STEADY, air_at_rest, box
from test_input import assert_one_message

HARD = EXAMPLES / "hard"
CP = 1004.5
INVISCID = {"Gas/Viscosity law": "inviscid"}


def viscosity(value):
    return {"Gas/Viscosity law": "constant", "Gas/Reference viscosity": value}


class Textbook(FigureTest):
    def test_duct_from_rest(self):
        speed = np.sqrt(2 * CP * 300 * (1 - 1.01 ** (-2 / 7)))
        for ranks in (1, 3):
            probe = run(HARD / "duct_from_rest.prm", ranks=ranks).table("probes")
            self.near("speed in the duct", probe["velocity_x"][0], speed, 1e-6)

    def test_conduction(self):
        result = run(HARD / "conduction.prm")
        self.near("middle temperature", result.table("probes")["temperature"][0], 305, 1e-6)
        self.near("mass", result.table("history")["mass"][0], 1e6 / (287 * 300), 1e-10)

    def test_driven_channel(self):
        result = run(HARD / "driven_channel.prm")
        probe = result.table("probes")
        self.near("speed at the centre", probe["velocity_x"][0], 100, 1e-3)
        self.near("warming there", probe["temperature"][0] - 300, 0.71e4 / (3 * CP), 0.002)
        self.assertNotIn("Source/Force", result.stdout)

    def test_momentum_does_no_work_and_says_so(self):
        problem = (HARD / "driven_channel.prm").read_text().replace("set Force", "set Momentum")
        result = run(problem)
        self.assertIn("Source/Force", result.stdout)
        self.near("cooling", 300 - result.table("probes")["temperature"][0], 0.71e4 / 2 / CP, 0.01)

    def test_plate_that_begins_on_a_far_field(self):
        for ranks in (1, 2):
            plate = run(HARD / "corner_drag.prm", ranks=ranks).table("boundaries", boundary="ymin")
            self.near("drag of the plate", plate["force_x"][0], 12.27, 0.016)

    def test_lid_cavity(self):
        line = run(HARD / "lid_cavity.prm").table("lines")
        self.near("least velocity in the lid cavity", line["velocity_x"].min() / 20, -0.3886, 0.007)

    def test_start_from_a_coarser_mesh_changes_nothing(self):
        cavity, slow = HARD / "lid_cavity.prm", viscosity(0.2)
        small = run(cavity, {**slow, "Mesh/Subdivisions": "20, 20"})
        self.assertNotIn("on a coarser mesh", small.stdout)
        fine = {**slow, "Mesh/Subdivisions": "104, 104"}
        # A stored state as the guess leaves the coarse start out.
        direct = run(cavity, {**fine, "Initial condition/File": small.folder})
        self.assertNotIn("on a coarser mesh", direct.stdout)
        for ranks in (1, 3):
            started = run(cavity, fine, ranks)
            self.assertIn("on a coarser mesh", started.stdout)
            for table, column in (("history", "mass"), ("lines", "velocity_x")):
                found, expected = (r.table(table)[column] for r in (started, direct))
                self.assertLess(np.abs(found - expected).max(), 1e-5 * np.abs(expected).max())

    def test_long_line_needs_no_coarser_mesh(self):
        line = air_at_rest(1) + box((12000,)) + STEADY
        line += conditions(["xmin", "xmax"], Type="wall", Temperature="300 + 10*x")
        middle = run(line, {"Output/Probes": 0.5}).table("probes")["temperature"][0]
        self.near("temperature in the middle", middle, 305, 2e-4)

    def test_heated_cavity(self):
        result = run(HARD / "heated_cavity.prm", ranks=2)
        self.near("pressure", result.table("history")["max_pressure"][0] / 101325, 0.85634, 1e-3)
        heat = result.table("boundaries", boundary="xmax")["heat_flow"][0]
        self.near("Nusselt number", heat / (0.023768 * 720), 8.8598, 4e-4)


class ClosedDomains(FigureTest):
    def test_each_chamber_keeps_its_own_mass(self):
        """A body parts two chambers, and all walls are hotter than the guess."""
        problem = air_at_rest(2) + box((12, 4)) + STEADY
        problem += conditions([*box_sides(2), "plate"], Type="wall", Temperature=450)
        problem += "subsection Bodies\n  subsection plate\n    set Shape = abs(x - 0.5) - 0.1\n"
        problem += "  end\nend\n"
        settings = {
            "Initial condition/Pressure": "if(x < 0.5, 1e5, 3e5)",
            "Output/Probes": "0.1, 0.5; 0.9, 0.5",
        }
        for ranks in (1, 3):
            left, right = run(problem, settings, ranks).table("probes")["pressure"]
            self.near("left pressure", left, 1.5e5, 1e-6)
            self.near("right pressure", right, 4.5e5, 1e-6)

    def test_insulated_box_keeps_its_energy(self):
        """The pressure of an ideal gas is its energy per volume, however that is spread."""
        problem = air_at_rest(1) + box((20,)) + STEADY + conditions(box_sides(1), Type="wall")
        result = run(problem, {"Initial condition/Temperature": "300 + 300*x"})
        values = read_state(result.folder).values
        self.near("pressure", values[:, 0].mean(), 1e5, 1e-6)
        self.near("temperature", values[:, 2].mean(), 300 / np.log(2), 1e-3)


class FromRest(FigureTest):
    def test_creeping_flow_in_a_slit(self):
        """One pascal drives air through 2 by 40 micrometres, at Mach 1e-6."""
        problem = air_at_rest(2) + box((20, 24)) + STEADY
        problem += conditions(["xmin"], Type="reservoir", Pressure=1e5 + 1, Temperature=300)
        problem += conditions(["xmax"], Type="outlet", Pressure=1e5)
        problem += conditions(["ymin", "ymax"], Type="wall", Temperature=300)
        result = run(problem, {**viscosity(1.8e-5), "Mesh/Upper corner": "40e-6, 2e-6"})
        flow = result.table("boundaries", boundary="xmax")["mass_flow"][0]
        volume_flow = 2e-6**3 / (12 * 1.8e-5 * 40e-6)
        self.near("Poiseuille's flow", flow, 1e5 / (287 * 300) * volume_flow, 0.005)

    def test_outlet_that_feeds_the_flow(self):
        """It has no Temperature, so its gas is like that of the inlet."""
        problem = air_at_rest(2) + box((12, 12)) + STEADY + conditions(["ymax"], Type="wall")
        problem += conditions(["xmin"], Type="reservoir", Pressure=1e5 + 10, Temperature=350)
        problem += conditions(["ymin"], Type="outlet", Pressure=1e5 + 10)
        problem += conditions(["xmax"], Type="outlet", Pressure=1e5)
        result = run(problem, viscosity(0.1))
        self.assertLess(result.table("boundaries", boundary="ymin")["mass_flow"][0], 0)
        temperature = read_state(result.folder).values[:, 3]
        self.below("departure from the inlet's temperature", np.abs(temperature - 350).max(), 0.2)

    def test_shock_in_a_nozzle(self):
        """The throat chokes, whatever the shock behind it does."""
        problem = air_at_rest(2) + box((60, 4)) + STEADY
        problem += conditions(["xmin"], Type="reservoir", Pressure=1.4e5, Temperature=300)
        problem += conditions(["xmax"], Type="outlet", Pressure=1e5)
        problem += conditions(["ymin", "ymax"], Type="slip")
        settings = {**INVISCID, "Mesh/Mapping": "x; 0.02*y*(1 + sin(pi*(x - 0.5))^2)"}
        choked = 0.02 * 1.4e5 * np.sqrt(1.4 / (287 * 300)) / 1.2**3
        flows = [
            run(problem, settings, ranks).table("boundaries", boundary="xmax")["mass_flow"][0]
            for ranks in (1, 3)
        ]
        self.near("choked flow", flows[0], choked, 0.01)
        self.near("the same on three ranks", flows[1], flows[0], 1e-6)


class FarFromTheGuess(FigureTest):
    def test_room_cools_down_to_its_walls(self):
        """The way there in time is turbulent convection, and takes hours."""
        problem = air_at_rest(2) + box((12, 12)) + STEADY
        problem += conditions(box_sides(2), Type="wall", Temperature=290)
        for ranks in (1, 2):
            result = run(problem, {"Source/Gravity": "0; -9.81"}, ranks)
            values = read_state(result.folder).values
            self.below("departure from the walls", np.abs(values[:, 3] - 290).max(), 1e-5)
            self.near("mass", result.table("history")["mass"][0], 1e5 / (287 * 300), 1e-10)

    def test_back_pressure_that_only_just_expels_the_shock(self):
        """A standing shock would give 4.5 times the stream's pressure."""
        speed = 2 * np.sqrt(1.4 * 287 * 300)
        problem = air_at_rest(1) + box((100,)) + STEADY
        stream = {"Pressure": 1e5, "Velocity": speed, "Temperature": 300}
        problem += conditions(["xmin"], Type="far field", **stream)
        problem += conditions(["xmax"], Type="outlet", Pressure=4.6e5)
        result = run(problem, {**INVISCID, "Initial condition/Velocity": speed})
        _, velocity, _ = read_state(result.folder).values.T
        behind = speed - 3.6e5 / np.sqrt(1e5 / (287 * 300) * (1.2 * 4.6e5 + 0.2e5))
        self.near("speed behind the shock", velocity.mean(), behind, 0.01)


class Hopeless(FigureTest):
    def assert_fails_aloud(self, problem, settings, cause, ranks=1):
        result = run(problem, settings, ranks, status=3)
        assert_one_message(result, cause, "worst", "no steady state")
        self.assertNotIn("capturing", result.stderr)
        self.assertEqual(result.summary["status"], "failed")

        steps = result.table("convergence")["step"]
        self.assertEqual(len(steps), result.summary["newton_iterations"])
        self.below("steps before it gives up", len(steps), 200)
        self.assertTrue(all(file.exists() for file in read_collection(result.folder).values()))
        self.assertTrue(np.isfinite(read_state(result.folder).values).all())

    def test_heating_an_insulated_box(self):
        problem = air_at_rest(2) + box((6, 6)) + STEADY + conditions(box_sides(2), Type="wall")
        for ranks in (1, 3):
            self.assert_fails_aloud(problem, {"Source/Energy": 100}, "gains energy", ranks)

    def test_blowing_into_a_dead_end(self):
        problem = air_at_rest(2) + box((8, 6)) + STEADY
        problem += conditions(["xmin"], Type="prescribed", Velocity="y*(1 - y); 0", Temperature=300)
        problem += conditions(box_sides(2)[1:], Type="wall", Temperature=300)
        self.assert_fails_aloud(problem, viscosity(0.01), "gains mass")

    def test_pushing_a_ring_of_gas_without_friction(self):
        problem = air_at_rest(2) + box((6, 4)) + STEADY + conditions(["ymin", "ymax"], Type="slip")
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        self.assert_fails_aloud(problem, {"Source/Force": "1; 0"}, "no progress")
