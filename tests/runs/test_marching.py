"""A run that is marched until it is steady, and the open boundaries that allow that."""

import numpy as np
from figures import FigureTest
from formats import read_state
from harness import conditions, run
from problems import STEADY, air_at_rest, box, slabs

VISCOUS = {"Gas/Viscosity law": "constant", "Gas/Reference viscosity": 0.03}
STREAM = {"Pressure": 1e5, "Velocity": "30; 0", "Temperature": 300}
SOUND_SPEED = 347.19


def last_flows(result, column):
    flows = result.table("boundaries")
    return flows[column][flows["time"] == flows["time"][-1]]


class EndsAtTheSteadyAnswer(FigureTest):
    def assert_same(self, problem, settings, timings, column):
        steady = last_flows(run(problem + STEADY, settings), column)
        for timing, ranks in timings:
            marched = last_flows(run(problem + timing, settings, ranks), column)
            self.below(column, np.abs(marched - steady).max() / np.abs(steady).max(), 0.01)

    def test_a_plate_within_a_far_field(self):
        problem = air_at_rest(2) + box((16, 12)) + conditions(["ymin"], Type="wall")
        problem += conditions(["xmin", "xmax", "ymax"], Type="far field", **STREAM)
        settings = {**VISCOUS, "Mesh/Mapping": "x; 0.5*(exp(4*y) - 1)/(exp(4) - 1)"}
        steady = run(problem + STEADY, settings).table("boundaries", boundary="ymin")["force_x"]
        for method, count, ranks in (("FST", 20, 1), ("FST", 200, 3), ("SST", 20, 1)):
            result = run(problem + slabs(method, count, 0.6), settings, ranks)
            drag = result.table("boundaries", boundary="ymin")["force_x"][-1]
            self.near(f"drag after {count} slabs of {method}", drag, steady[0], 0.01)

    def test_an_outlet_that_feeds_the_flow(self):
        problem = air_at_rest(2) + box((8, 8)) + conditions(["ymax"], Type="wall")
        problem += conditions(["xmin"], Type="reservoir", Pressure=1e5 + 10, Temperature=350)
        problem += conditions(["ymin"], Type="outlet", Pressure=1e5 + 10)
        problem += conditions(["xmax"], Type="outlet", Pressure=1e5)
        timings = [(slabs("FST", 30, 15), 1), (slabs("FST", 30, 15), 3)]
        for column in ("mass_flow", "total_temperature"):
            self.assert_same(problem, {**VISCOUS, "Gas/Reference viscosity": 0.1}, timings, column)

    def test_a_duct_with_each_kind_of_inlet(self):
        duct = air_at_rest(2) + box((10, 6)) + conditions(["ymin", "ymax"], Type="wall")
        duct += conditions(["xmax"], Type="outlet", Pressure=1e5)
        for inlet in (
            conditions(["xmin"], Type="reservoir", Pressure=1.01e5, Temperature=300),
            conditions(["xmin"], Type="mass flow", Mass_flow=30, Temperature=300),
            conditions(["xmin"], Type="prescribed", Velocity="30; 0", Temperature=300),
            conditions(["xmin"], Type="far field", **STREAM),
        ):
            settings = {**VISCOUS, "Gas/Reference viscosity": 0.5}
            self.assert_same(duct + inlet, settings, [(slabs("FST", 20, 2), 1)], "mass_flow")


class SoundInADuct(FigureTest):
    def test_a_plane_wave_leaves_both_ways(self):
        """The walls move with the stream, so that it stays uniform."""
        problem = air_at_rest(2) + box((100, 4))
        problem += conditions(["xmin", "xmax"], Type="far field", **STREAM)
        problem += conditions(["ymin", "ymax"], Type="wall", Velocity="30; 0", Temperature=300)
        settings = {
            "Mesh/Mapping": "x; 0.1*(y + 0.15*sin(2*pi*(y + 0.5)))",
            "Initial condition/Pressure": "1e5 + 100*exp(-((x - 0.5)/0.1)^2)",
            "Initial condition/Velocity": "30; 0",
            "Initial condition/Temperature": "300*(1 + 1e-3/3.5*exp(-((x - 0.5)/0.1)^2))",
        }
        left = []
        for timing in ({}, {"Time/Slabs": 10, "Time/Substeps": 4}):
            result = run(problem + slabs("FST", 40, 1 / SOUND_SPEED), settings | timing)
            left.append(np.abs(read_state(result.folder).values[:, 0] - 1e5).max() / 50)
        self.below("share that comes back", left[0], 0.15)
        self.near("the same with substeps", left[1], left[0], 1e-3)


class Backflow(FigureTest):
    def test_gas_that_is_drawn_in_for_long_has_the_initial_temperature(self):
        problem = air_at_rest(1) + box((10,)) + conditions(["xmin"], Type="outlet", Pressure=1e5)
        problem += conditions(["xmax"], Type="mass flow", Mass_flow="-100*min(1, t/0.05)")
        heated = {"Source/Energy": "1e6*(x < 0.3)*(t < 0.1)"}
        result = run(problem + slabs("FST", 50, 1), heated)
        total = result.table("boundaries", boundary="xmax")["total_temperature"]
        self.assertGreater(total.max(), 302)
        self.near("total temperature", total[-1], 300, 1e-4)

    def test_a_hot_reservoir_that_has_sent_nothing_through_has_no_say(self):
        problem = air_at_rest(1) + box((40,)) + conditions(["xmax"], Type="outlet", Pressure=1e5)
        problem += conditions(["xmin"], Type="reservoir", Pressure=1e5, Temperature=600)
        result = run(problem + slabs("FST", 20, 0.02), {"Source/Mass": -5, "Source/Energy": -1.5e6})
        self.assertLess(last_flows(result, "mass_flow").max(), 0)
        self.near("temperature", read_state(result.folder).values[-1, 2], 300, 0.01)
