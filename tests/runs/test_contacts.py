"""Contacts keep within their two temperatures, and the pressure stays positive."""

import numpy as np
from figures import FigureTest
from harness import EXAMPLES, box_sides, conditions, run
from problems import box, slabs

HARD = EXAMPLES / "hard"


class Contacts(FigureTest):
    def test_no_overshoot_at_any_mach_number(self):
        for speed, ranks in (100, 1), (1, 3):
            settings = {
                "Initial condition/Velocity": speed,
                "Boundary conditions/xmin/Velocity": speed,
                "Time/End time": 0.4 / speed,
            }
            heat = run(HARD / "contact.prm", settings, ranks).table("lines")["temperature"]
            self.near(f"hottest gas at {speed} m/s", heat.max(), 2000, 0.03)
            self.near("coldest", heat.min(), 200, 0.03)

    def test_stream_ahead_of_a_leading_edge_stays_as_it_is(self):
        heat = run(HARD / "mach5_plate.prm").table("lines")["temperature"]
        self.below("its temperature's error", np.abs(heat / 68.3333 - 1).max(), 0.03)

    def test_cold_walls_do_not_drain_hot_gas(self):
        problem = box((8, 6)) + slabs("FST", 5, 0.01)
        problem += "subsection Initial condition\n  set Pressure = 1e5\n"
        problem += "  set Velocity = 30; 0\n  set Temperature = 2500\nend\n"
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        problem += conditions(box_sides(2)[2:], Type="wall", Temperature=300, Velocity="30; 0")
        on, off = (
            run(problem, {"Solver/Shock capturing": captures}).table("history")["energy"]
            for captures in (True, False)
        )
        # The walls' sudden cold starts waves that are steep on these cells.
        self.near("loss, against that without capturing", on[0] - on[-1], off[0] - off[-1], 0.2)


class Vacuum(FigureTest):
    def test_leblanc(self):
        settings = {
            "Mesh/Lower corner": 2.2,
            "Mesh/Upper corner": 5,
            "Mesh/Subdivisions": 280,
            "Time/End time": 1.5,
            "Output/Lines": "2.2 : 5",
        }
        result = run(HARD / "leblanc.prm", settings)
        line, history = result.table("lines"), result.table("history")
        behind = np.interp(3 + 0.55 * 1.5, line["x"], line["velocity_x"])
        self.near("speed behind the fan", behind, 0.6218, 0.06)
        self.below("-(least pressure)", -history["min_pressure"].min(), 0)
        self.below("drift of the mass", np.ptp(history["mass"]) / history["mass"][0], 1e-6)

    def test_newton_does_not_cycle_after_two_blasts_collide(self):
        result = run(HARD / "two_blasts.prm")
        rows = result.table("convergence")
        self.below("most Newton steps on a slab", rows["step"][rows["time"] > 0.02].max(), 100)
        self.near("peak density on 400 cells", result.table("lines")["density"].max(), 6.45, 0.25)

    def test_gap_below_a_cell_passes_less_than_the_choked_flow(self):
        settings = {"Bodies/member/Translation": "0; 0.1*mm", "Time/End time": "0.25*ms"}
        result = run(EXAMPLES / "gate.prm", {**settings, "Time/Slabs": 5})
        flow = result.table("boundaries", boundary="xmax")["mass_flow"][-1]
        self.below("flow", flow, 0.0404 * 20e5 / np.sqrt(300) * 1e-4)
        self.assertGreater(flow, 0)
