"""The paper's cases, by the paper's method."""

import numpy as np
from figures import DEFAULT_SCHEME, FigureTest, example, time_integral
from harness import EXAMPLES, SHARED, needs_shared, run
from references import IMPULSE, PLATE, PLATE_X, WORK, pulse_pressure


class Pulse(FigureTest):
    def error(self, method):
        result = run(EXAMPLES / "pulse.prm", {"Time/Method": method})
        line, history = result.table("lines"), result.table("history")
        exact = pulse_pressure(line["x"])
        self.below(f"{method} undershoot, %", 100 - history["min_pressure"][-1] / 1e3, 0.12)
        self.below(f"{method} Newton steps a slab", history["newton_iterations"].max(), 5)
        return np.linalg.norm(line["pressure"] - 1e5 - exact) / np.linalg.norm(exact)

    def test_prisms(self):
        self.near("FST pulse error", self.error("FST"), 2.30e-3, 0.08)

    def test_simplices(self):
        self.below("SST pulse error", self.error("SST"), 8e-3)

    def test_unstructured(self):
        figures = example("pulse_ust").figures
        self.below("UST pulse error", figures["error"], 8.5e-4)
        self.below("UST undershoot, %", figures["undershoot"], 0.02)

    def test_substeps_match_short_slabs(self):
        short = example("pulse_substeps", {"Time/Substeps": 1, "Time/Slabs": 52}).figures["error"]
        chosen = example("pulse_substeps").figures["error"]
        self.below("4 substeps on the pulse's way, error by that of 52 slabs", chosen / short, 1.03)

        everywhere = example("pulse_substeps", {"Time/Substeps": 4}).summary["cells"]
        for ranks in (1, 3):
            automatic = example("pulse_substeps", {"Time/Substeps": "automatic"}, ranks=ranks)
            self.below("automatic, likewise", automatic.figures["error"] / short, 1.12)
            self.below("automatic, share of cells", automatic.summary["cells"] / everywhere, 0.5)


class FlatPlate(FigureTest):
    def wall_error(self, result, name):
        computed = [result.figures[f"{name}({x})"] for x in PLATE_X]
        return np.abs(np.divide(computed, PLATE[name]) - 1).max()

    def test_graded_grid_agrees_with_openfoam(self):
        for label, scheme in (("paper's", {}), ("default", DEFAULT_SCHEME)):
            result = example("flat_plate_graded", scheme)
            for name, limit in (("Cp", 0.005), ("Cf", 0.0035), ("Ch", 0.006)):
                self.below(f"{label} scheme, {name} error", self.wall_error(result, name), limit)

    def test_viscous_outflow_prevents_recirculation(self):
        kept = example("flat_plate")
        dropped = example("flat_plate", {"Flat plate/Viscous outflow": False})
        self.below("Coarse, Cp error", self.wall_error(kept, "Cp"), 0.03)
        self.below("-(least outflow u), viscous", -kept.figures["outflow smallest u"], 0)
        self.below("least outflow u, inviscid", dropped.figures["outflow smallest u"], 0)

    def test_very_coarse_grid_converges(self):
        result = example("flat_plate", {"Flat plate/Grid": "35x20", **DEFAULT_SCHEME})
        self.near("35x20, Cp(0.7)", result.figures["Cp(0.7)"], PLATE["Cp"][-1], 0.012)


class OtherMeshes(FigureTest):
    @needs_shared
    def test_channel_cylinder(self):
        result = run(SHARED / "examples" / "channel_cylinder.prm")
        drag = 500 * result.table("boundaries", boundary="cylinder")["force_x"][0]
        self.near("Cd with the paper's tau", drag, 10.58, 0.005)

    def test_valve_shuts_and_opens(self):
        for ranks in (1, 2):
            result = run(EXAMPLES / "valve_ust.prm", ranks=ranks)
            shut = result.table("probes", time=6e-6)
            self.near("pressure before the shut valve", shut["pressure"][0], 1.2e5, 2e-4)
            self.near("pressure behind it", shut["pressure"][1], 1e5, 1e-4)
            self.assertTrue(np.isnan(shut["pressure"][2]))
            speed = result.table("history", time=6e-6)["max_mach"][0] * np.sqrt(1.4 * 287 * 404)
            self.below("largest speed when shut", speed, 0.1)
            self.near("Mach number when open", result.table("history")["max_mach"][-1], 0.207, 0.03)

    def test_deforming_cylinder(self):
        for method in ("SST", "FST"):
            result = run(EXAMPLES / "deforming_cylinder.prm", {"Time/Method": method})
            self.near(f"{method} impulse", time_integral(result, "force_y"), IMPULSE, 8e-4)
            self.near(f"{method} work", time_integral(result, "power"), WORK, 0.007)
