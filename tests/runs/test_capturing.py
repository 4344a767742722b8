"""Shock capturing is on by default, and leaves flows without shocks as they are."""

from figures import DEFAULT_SCHEME, FigureTest, example
from harness import EXAMPLES, conditions, run
from problems import STEADY, air_at_rest, box, slabs

OFF = {"Solver/Shock capturing": False}

# Air expands to a third of its pressure in a gap of 2 micrometres.
MICRO_CHANNEL = air_at_rest(2) + box((24, 8)) + STEADY
MICRO_CHANNEL += "subsection Mesh\n  set Upper corner = 200e-6, 2e-6\nend\n"
MICRO_CHANNEL += conditions(["xmin"], Type="reservoir", Pressure=3e5, Temperature=300)
MICRO_CHANNEL += conditions(["xmax"], Type="outlet", Pressure=1e5)
MICRO_CHANNEL += conditions(["ymin", "ymax"], Type="wall", Temperature=300)


class Harmless(FigureTest):
    def assert_unchanged(self, label, solve, boundary, column):
        on, off = (solve(s).table("boundaries", boundary=boundary)[column][0] for s in ({}, OFF))
        self.near(f"{label}, against the same without capturing", on, off, 2e-6)

    def test_channel_cylinder(self):
        self.assert_unchanged(
            "cylinder's drag", lambda s: example("channel_cylinder", s), "cylinder", "force_x"
        )

    def test_blasius_plate(self):
        plate = EXAMPLES / "hard" / "corner_drag.prm"
        self.assert_unchanged("plate's drag", lambda s: run(plate, s), "ymin", "force_x")

    def test_micro_channel(self):
        self.assert_unchanged("flow", lambda s: run(MICRO_CHANNEL, s), "xmax", "mass_flow")

    def test_coarse_slit_is_not_throttled(self):
        for method, cells, limit in (("FST", 4, 0.05), ("SST", 4, 0.05), ("FST", 16, 0.003)):
            settings = {"Time/Method": method, "Mesh/Subdivisions": f"{cells}, {cells}"}
            runs = [run(EXAMPLES / "hard" / "slit.prm", {**settings, **s}) for s in ({}, OFF)]
            on, off = (r.table("boundaries", boundary="xmax")["mass_flow"][-1] for r in runs)
            self.near(f"{method} on {cells} cells, against the same without", on, off, limit)

    def test_vortex(self):
        on, off = (example("isentropic_vortex", {**DEFAULT_SCHEME, **s}).figures for s in ({}, OFF))
        for name, error in on.items():
            self.below(f"vortex, {name} by that without capturing", error / off[name], 1.02)


class LongCells(FigureTest):
    def test_weak_shock_in_a_sheared_stream_does_not_stall(self):
        duct = air_at_rest(2) + box((30, 8)) + slabs("SST", 12, 2.4e-3)
        duct += conditions(["xmin", "xmax"], Type="outlet", Pressure="if(x < 0.5, 1.3e5, 1e5)")
        duct += conditions(["ymin"], Type="slip") + conditions(["ymax"], Type="wall")
        settings = {
            "Mesh/Upper corner": "1.5, 0.01",
            "Turbulence/Model": "spalart allmaras",
            "Initial condition/Velocity": "60*(1 - (y/0.0101)^4); 0",
        }
        result = run(duct, settings)
        self.assertEqual(result.summary["slabs"], 12)
        self.below("Newton steps", result.summary["newton_iterations"], 110)
