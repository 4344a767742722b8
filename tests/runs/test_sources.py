"""Sources deliver their true integral, however they fall between nodes and time levels."""

import numpy as np
from figures import FigureTest, example
from formats import read_state
from harness import box_sides, conditions, run
from problems import STEADY, box, closed_box, gas, slabs
from restarts import difference

STRIP = "(x > 0.423 && x < 0.451)"
PULSE = "(t > 0.52 && t < 0.57)"
DISC = "(hypot(x - 0.61, y - 0.37) < 0.07)"


def gain(problem, settings, column="energy", **options):
    totals = run(problem, settings, **options).table("history")[column]
    return totals[-1] - totals[0]


class Integrals(FigureTest):
    def test_strips_and_pulses_on_all_slabs(self):
        sources = {
            STRIP: 0.028,
            PULSE: 0.05,
            f"{STRIP}*{PULSE}": 0.028 * 0.05,
            "exp(-((t - 0.37)/0.01)^2)": 0.01 * np.sqrt(np.pi),
        }
        for dimension, method, substeps in (1, "FST", 1), (2, "SST", 1), (2, "FST", "1 + 3*x"):
            for source, heat in sources.items():
                settings = {"Source/Energy": source, "Time/Substeps": substeps}
                found = gain(closed_box((5,) * dimension, method), settings)
                self.near(f"{method} in {dimension}D, {source}", found, heat, 1e-3)

    def test_a_table_of_mass(self):
        settings = {"Tables/feed/File": "feed.csv", "Source/Mass": "feed(t)"}
        files = {"feed.csv": "t, feed\n0, 0\n0.3, 0\n0.31, 1\n0.34, 0\n1, 0\n"}
        self.near("mass", gain(closed_box((4,)), settings, "mass", files=files), 0.02, 1e-6)

    def test_a_spark_smaller_than_a_cell(self):
        spark, heat = {"Source/Energy": f"{DISC}*{PULSE}"}, np.pi * 0.07**2 * 0.05
        one, three = (run(closed_box((5, 5)), spark, ranks) for ranks in (1, 3))
        self.near("heat", np.ptp(one.table("history")["energy"]), heat, 5e-3)
        self.below("difference on three ranks", difference(one, three), 1e-8)

        ring = spark | {"Geometry": "axisymmetric", "Boundary conditions/ymin/Type": "axis"}
        self.near("in a ring", gain(closed_box((5, 5)), ring), 2 * np.pi * 0.37 * heat, 5e-3)

    def test_on_a_moving_mesh(self):
        problem = closed_box((6, 6)) + conditions(box_sides(2), Type="slip")
        sway = {"Mesh/Mapping": "x + 0.3*t*x*(1 - x); y", "Source/Energy": DISC}
        self.near("heat", gain(problem, sway), np.pi * 0.07**2, 5e-3)

    def test_in_cut_cells(self):
        problem = closed_box((5, 5), "SST") + conditions(["block"], Type="wall")
        settings = {"Bodies/block/Shape": "0.61 - x", "Source/Energy": DISC}
        self.near("heat in the gas", gain(problem, settings), np.pi * 0.07**2 / 2, 5e-3)

    def test_in_a_steady_run(self):
        problem = gas(2) + box((5, 5)) + STEADY
        problem += conditions(box_sides(2), Type="wall", Temperature=1)
        heat = run(problem, {"Source/Energy": DISC}).table("boundaries")["heat_flow"].sum()
        self.near("heat through the walls", heat, np.pi * 0.07**2, 5e-3)

    def test_a_heater_cools_no_gas(self):
        problem = closed_box((10,)) + slabs("FST", 1, 1e-6)
        settings = {"Source/Energy": "1e6*(abs(x - 0.5) < 0.01)"}
        temperatures = read_state(run(problem, settings).folder).values[:, -1]
        self.assertGreater(temperatures.min(), 1 - 1e-3 * np.ptp(temperatures))

    def test_a_smooth_source_keeps_the_order(self):
        for method in "FST", "SST":
            settings = {"Source/Sampling": "integral", "Time/Method": method, "Dimension": 1}
            runs = [
                example("manufactured", settings | {"Manufactured solution/Cells": n})
                for n in (16, 32)
            ]
            self.second_order(method, *runs)
