"""Local time steps on prisms."""

from itertools import product

import numpy as np
from figures import DEFAULT_SCHEME, PAPER_SCHEME, FigureTest, example, time_integral
from formats import read_state
from harness import ROOT, box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import BUMP, box, closed_box, gas, mesh_file, slabs, stream_error, uniform_stream
from restarts import SLOSHING, WOBBLE, difference

IRREGULAR = "1 + 4*abs(sin(1234*x + 567*y + 89*z + 1000*t))^4"
SWAY = ("x + 0.05*sin(3*t)*sin(4*y + 3*x)", "y + 0.05*sin(5*t)*cos(3*x)", "z + 0.04*t*x*z")


def final_values(result):
    return read_state(result.folder).values


class Prisms(FigureTest):
    def test_even_substeps_are_short_slabs(self):
        for dimension, scheme in product((1, 2, 3), (DEFAULT_SCHEME, PAPER_SCHEME)):
            # A moving wall's velocity is a difference over a thousandth of the slab.
            for mapping, limit in (("xyz", 1e-10), (SWAY, 2e-6)):
                problem = closed_box((4,) * dimension)
                common = {**BUMP, **scheme, "Solver/Shock capturing": False}
                common |= {"Solver/Tolerance": 1e-11, "Mesh/Mapping": ";".join(mapping[:dimension])}
                short = run(problem, {**common, "Time/Slabs": 8})
                stacked = run(problem, {**common, "Time/Slabs": 2, "Time/Substeps": 4})
                assert_allclose(final_values(stacked), final_values(short), rtol=0, atol=limit)

    def test_stream_stays_uniform_on_a_moving_mesh(self):
        for dimension in (1, 2, 3):
            problem = uniform_stream(dimension, box_sides(dimension))
            problem += box((4,) * dimension) + slabs("FST", 3, 0.6)
            settings = {"Mesh/Mapping": "; ".join(SWAY[:dimension]), "Time/Substeps": IRREGULAR}
            result = run(problem, settings, ranks=dimension)
            self.assertLess(stream_error(result, f"irregular prisms in {dimension}D"), 1e-11)

    def test_each_boundary_gets_its_own_flows(self):
        for dimension in (2, 3):
            sides = box_sides(dimension)
            problem = uniform_stream(dimension, sides) + box((5,) * dimension)
            result = run(problem + slabs("FST", 2, 0.4), {"Time/Substeps": IRREGULAR}, ranks=2)
            even = run(problem + slabs("FST", 2, 0.4))
            for column in ("mass_flow", "force_x", "force_y", "power"):
                found, expected = (r.table("boundaries")[column] for r in (result, even))
                assert_allclose(found, expected, rtol=0, atol=1e-10, err_msg=column)

    def test_cold_wall_takes_the_heat_that_the_gas_loses(self):
        problem = gas(2) + mesh_file(ROOT / "meshes" / "disc.geo") + slabs("FST", 1, 0.02)
        spots = "1 + 7*(x^2 + y^2 < 0.249)*(sin(1234*x + 567*y) > 0.9)"
        problem += conditions(["wall"], Type="wall", Temperature="1 - 5*t")
        result = run(problem, {"Time/Substeps": spots, "Solver/Kernel": "reference"})
        lost = np.ptp(result.table("history")["energy"])
        self.near("heat through the wall", time_integral(result, "heat_flow"), lost, 1e-7)

    def test_closed_box_keeps_mass_and_energy(self):
        for dimension, substeps in ((1, IRREGULAR), (2, "automatic"), (3, IRREGULAR)):
            result = run(closed_box((5,) * dimension), {**BUMP, "Time/Substeps": substeps})
            for column in ("mass", "energy"):
                total = result.table("history")[column]
                self.below(f"{column} in {dimension}D", np.ptp(total) / total[0], 1e-10)

    def test_ranks_agree_across_periodic_seams(self):
        problem = gas(2) + box((8, 6)) + slabs("FST", 4, 0.4)
        problem += conditions(["ymin", "ymax"], Type="wall")
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        for substeps in ("1 + 3*(x < 0.2)", "automatic"):
            settings = {**BUMP, "Time/Substeps": substeps, "Time/Maximum substeps": 4}
            one, three = (run(problem, settings, ranks) for ranks in (1, 3))
            self.assertGreater(one.summary["cells"], 2 * 8 * 6)
            self.assertLess(difference(one, three), 1e-8)

    def test_resumes_on_other_ranks(self):
        problem = closed_box((8, 8)) + SLOSHING
        settings = {"Time/Slabs": 10, "Time/Substeps": "automatic", "Mesh/Mapping": WOBBLE}
        first = run(problem, {**settings, "Time/Slabs": 5, "Time/End time": 0.5}, 3)
        second = run(problem, settings, 2, ["--resume"], output=first.folder)
        self.assertLess(difference(run(problem, settings), second), 1e-8)

    def test_second_order_across_a_change_of_step(self):
        settings = {"Time/Method": "FST", "Time/Substeps": "1 + 3*(x > 0.5) + (y > 0.5)"}
        runs = [
            example("manufactured", {**settings, "Manufactured solution/Cells": n})
            for n in (16, 32)
        ]
        self.second_order("prisms with substeps", *runs)

    def test_pulse_is_as_accurate_as_with_short_slabs(self):
        def error(settings):
            common = {"Time/Method": "FST", **DEFAULT_SCHEME}
            return example("pulse_substeps", {**common, **settings}).figures["error"]

        short = error({"Time/Substeps": 1, "Time/Slabs": 52})
        self.below("given substeps, by the error of 52 slabs", error({}) / short, 1.03)
        self.below("automatic ones", error({"Time/Substeps": "automatic"}) / short, 1.03)
