"""Gas under gravity stays at rest, unless something is lighter than its surroundings."""

import numpy as np
from figures import FigureTest
from harness import EXAMPLES, conditions, run
from problems import air_at_rest, mesh_file, slabs

ATMOSPHERE = EXAMPLES / "hard" / "atmosphere.prm"
SHORT = {"Time/Slabs": 20, "Time/End time": 600}
GRADED = "x + 600*sin(pi*x/1e4)*sin(2*pi*y/1e4); 1e4*(exp(3*y/1e4) - 1)/(exp(3) - 1)"

VALLEY = """
Point(1) = {0, 0, 0, 200}; Point(2) = {4e3, 2e3, 0, 400}; Point(3) = {1e4, 500, 0, 900};
Point(4) = {1e4, 1e4, 0, 1500}; Point(5) = {0, 1e4, 0, 1500};
Spline(1) = {1, 2, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Surface("air") = {1}; Physical Curve("sides") = {1:4};
"""


def cooling(rate):
    """An atmosphere whose temperature falls by `rate` for each metre."""
    return {
        "Initial condition/Temperature": f"300 - {rate}*y",
        "Initial condition/Pressure": f"1e5*(1 - {rate}*y/300)^(9.81/(287*{rate}))",
    }


class AtRest(FigureTest):
    def assert_at_rest(self, label, result):
        self.below(f"{label}, Mach", result.table("history")["max_mach"].max(), 1e-7)

    def test_isothermal(self):
        self.assert_at_rest("even mesh", run(ATMOSPHERE))
        for method in ("FST", "SST"):
            settings = {**SHORT, "Mesh/Mapping": GRADED, "Time/Method": method}
            self.assert_at_rest(f"graded mesh, {method}", run(ATMOSPHERE, settings, ranks=2))

    def test_standard_and_neutral_atmospheres_over_a_hill(self):
        problem = air_at_rest(2) + mesh_file("valley.geo") + slabs("FST", 20, 600)
        problem += conditions(["sides"], Type="slip")
        settings = {"Gas/Viscosity law": "inviscid", "Source/Gravity": "0; -9.81"}
        for rate in (1e-6, 0.0065, 9.81 / 1004.5):
            result = run(problem, {**settings, **cooling(rate)}, files={"valley.geo": VALLEY})
            self.assert_at_rest(f"unstructured mesh, {1000 * rate:.2g} K/km", result)


class Buoyancy(FigureTest):
    def test_warm_bubble_rises(self):
        """By linear theory, each wave of its buoyancy lifts the gas by kx^2/k^2 of itself."""
        along, up = np.meshgrid(np.arange(-40, 41, 2), np.arange(1, 41, 2))
        square = along**2 + up**2
        share = np.sum(np.pi * 0.02 * np.exp(-square * (np.pi / 20) ** 2) * along**2 / square)
        settings = {
            "Mesh/Upper corner": "1000, 1000",
            "Mesh/Subdivisions": "40, 40",
            "Time/End time": 20,
            "Time/Slabs": 10,
            "Output/Probes": "500, 500",
            **cooling(9.81 / 1004.5),
        }
        settings["Initial condition/Temperature"] += " + exp(-((x - 500)^2 + (y - 500)^2)/100^2)"
        speed = run(ATMOSPHERE, settings).table("probes")["velocity_y"]
        self.assertTrue((np.diff(speed) > 0).all())
        self.near("speed of the bubble", speed[-1], 20 * share * 9.81 / 295.1, 0.04)
