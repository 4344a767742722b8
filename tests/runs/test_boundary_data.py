"""Boundaries deliver the true integral of what is given, and show their true shear and power."""

import numpy as np
from figures import FigureTest, time_integral
from harness import box_sides, conditions, run
from problems import STEADY, air_at_rest, box, closed_box, gas, slabs

STRIP, PULSE = "(x > 0.42)*(x < 0.58)", "(t > 0.52)*(t < 0.57)"


def gain(result, column):
    values = result.table("history")[column]
    return values[-1] - values[0]


class Integrals(FigureTest):
    def test_a_heat_flux(self):
        for cells, method, flux, exact, ranks in (
            ((5, 3), "FST", STRIP, 0.16, 1),
            ((5, 3), "FST", f"{STRIP}*{PULSE}", 0.008, 3),
            ((5, 3), "SST", PULSE, 0.05, 1),
            ((3, 2, 3), "FST", "hypot(x - 0.5, z - 0.45) < 0.1", 0.01 * np.pi, 2),
        ):
            settings = {"Boundary conditions/ymin/Heat flux": flux}
            result = run(closed_box(cells, method), settings, ranks)
            self.near(f"{method}, {flux}", gain(result, "energy"), exact, 0.01)

    def test_a_pulse_of_mass_flow(self):
        problem = gas(1) + box((5,)) + slabs("FST", 4, 1) + conditions(["xmax"], Type="slip")
        problem += conditions(["xmin"], Type="mass flow", Mass_flow=PULSE, Temperature=1)
        self.near("mass", gain(run(problem), "mass"), 0.05, 1e-3)

    def test_a_jet_between_nodes(self):
        """The gas keeps its density, at Mach 0.003."""
        for low, high in ((0.42, 0.58), (0.4, 0.6), (0.45, 0.5)):
            jet = f"(y > {low})*(y < {high}); 0"
            problem = air_at_rest(2) + box((5, 5)) + STEADY
            problem += conditions(["xmin"], Type="prescribed", Velocity=jet, Temperature=300)
            problem += conditions(["xmax"], Type="outlet", Pressure=1e5)
            problem += conditions(["ymin", "ymax"], Type="slip")
            viscous = {"Gas/Viscosity law": "constant", "Gas/Reference viscosity": 0.1}
            flow = run(problem, viscous).table("boundaries", boundary="xmax")["mass_flow"][0]
            self.near("mass flow", flow, 1e5 / (287 * 300) * (high - low), 0.002)

    def test_a_pulse_of_pressure(self):
        """A far field passes half of it to the gas, and a wall doubles that."""
        problem = air_at_rest(1) + box((4,)) + slabs("FST", 4, 1)
        outside = {"Pressure": f"1e5 + 100*{PULSE}", "Velocity": 0, "Temperature": 300}
        problem += conditions(["xmin"], Type="far field", **outside)
        problem += conditions(["xmax"], Type="slip")
        impulse = time_integral(run(problem), "force_x", boundary="xmax") - 1e5
        self.near("impulse", impulse, 100 * 0.05, 0.01)

    def test_a_gust_from_a_far_field_at_a_wall(self):
        """The duct's gas is pushed with the impedance of sound at both ends."""
        problem = air_at_rest(2) + box((3, 3)) + slabs("FST", 4, 1)
        still = {"Type": "far field", "Pressure": 1e5, "Temperature": 300}
        problem += conditions(["xmin"], Velocity=f"1 + {PULSE}; 0", **still)
        problem += conditions(["xmax"], Velocity="1; 0", **still)
        problem += conditions(["ymin", "ymax"], Type="wall", Velocity="1; 0")
        result = run(problem, {"Initial condition/Velocity": "1; 0"})
        volume = time_integral(result, "mass_flow", boundary="xmax") * 287 * 300 / 1e5
        self.near("more volume", volume - 1, 0.05 / 2, 0.02)


class Shear(FigureTest):
    def test_where_a_wall_meets_a_plane_of_symmetry(self):
        problem = air_at_rest(3) + box((2, 10, 4)) + STEADY
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        problem += conditions(["zmin", "zmax"], Type="slip")
        problem += conditions(["ymin", "ymax"], Type="wall", Temperature=300)
        settings = {"Gas/Viscosity law": "constant", "Gas/Reference viscosity": 1}
        settings |= {"Source/Force": "1; 0; 0", "Output/Surfaces": "ymin, ymax"}
        for ranks in (1, 3):
            wall = run(problem, settings, ranks).table("surfaces")
            self.below("error of the shear", np.abs(wall["shear_x"] / 0.5 - 1).max(), 0.005)
            np.testing.assert_allclose(wall["temperature"], 300)


class Power(FigureTest):
    def assert_power(self, motion, expected, ranks=1):
        problem = air_at_rest(2) + box((24, 24)) + slabs("SST", 6, 0.06)
        problem += conditions([*box_sides(2), "part"], Type="wall")
        settings = {f"Bodies/part/{name}": value for name, value in motion.items()}
        settings |= {"Gas/Viscosity law": "constant", "Gas/Reference viscosity": 0.1}
        part = run(problem, settings, ranks).table("boundaries", boundary="part")
        self.below("power", np.abs(part["power"] / expected(part) - 1).max(), 1e-6)
        self.below("heat", np.abs(part["heat_flow"] / part["power"]).max(), 1e-6)

    def test_a_disc_that_is_towed_at_mach_0_003(self):
        motion = {"Shape": "hypot(x - 0.4, y - 0.5) - 0.15", "Translation": "t; 0"}
        self.assert_power(motion, lambda part: part["force_x"])

    def test_a_vane_that_turns(self):
        motion = {"Shape": "hypot(x - 0.5, 2*(y - 0.5)) - 0.3", "Rotation angle": "3*t"}
        motion["Rotation center"] = "0.5, 0.5"
        self.assert_power(motion, lambda part: 3 * part["torque_z"], ranks=3)
