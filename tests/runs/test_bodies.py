"""Bodies that cut the slabs."""

import gzip
import re
import struct
import unittest

import numpy as np
from formats import read_state
from harness import PARAMETER_FILES, ROOT, Run, box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import STREAM, box, closed_box, gas, slabs, stream_error, uniform_stream


def body(name: str, kind: str = "wall", **values: object) -> str:
    """Parameter text for a body and its condition."""
    lines = "".join(f"    set {key.replace('_', ' ')} = {value}\n" for key, value in values.items())
    return f"subsection Bodies\n  subsection {name}\n{lines}  end\nend\n" + conditions(
        [name], Type=kind
    )


def ball(center: list[float], radius: float) -> str:
    squares = " + ".join(f"({axis} - {c})^2" for axis, c in zip("xyz", center))
    return f"sqrt({squares}) - {radius}"


def mass_defect(result: Run) -> float:
    """The largest part of the mass that the flows through the boundaries do not explain."""
    history, flows = result.table("history"), result.table("boundaries")
    outflow = flows["mass_flow"].reshape(len(history["time"]) - 1, -1).sum(axis=1)
    lost = np.cumsum(outflow * np.diff(history["time"]))
    return float(np.abs((history["mass"][1:] + lost) / history["mass"][0] - 1).max())


def slab_share(result: Run) -> float:
    """The percentage of the run that went into slabs and their sparsity."""
    line = next(line for line in result.stdout.splitlines() if line.startswith("  slabs"))
    return float(line.split()[-2])


class Valve(unittest.TestCase):
    def test_cycle(self) -> None:
        result = run(PARAMETER_FILES / "valve_body.prm")
        shut = result.table("probes", time=6e-6)
        speed = np.hypot(shut["velocity_x"], shut["velocity_y"])[:2].max()
        mach = result.table("history")["max_mach"][-1]
        flow = result.table("boundaries", boundary="xmax")["mass_flow"][-1]
        defect, share = mass_defect(result), slab_share(result)
        print(f"Valve: shut at {shut['pressure'][:2]} Pa and {speed:.2g} m/s; Mach {mach:.4f},")
        print(f"mass flow {flow:.4e}, mass defect {defect:.1e}; slabs take {share:.0f} %")
        assert_allclose(shut["pressure"], [1.2e5, 1e5, np.nan], rtol=1e-3)
        self.assertLess(speed, 0.5)
        assert_allclose(mach, 0.207, rtol=0.05)
        assert_allclose(flow, 1.330e-4, rtol=0.025)
        self.assertLess(defect, 1e-7)


class Piston(unittest.TestCase):
    def test_pentatopes_halve_a_box(self) -> None:
        result = run(PARAMETER_FILES / "piston_3d.prm")
        history = result.table("history")
        ends = np.array([history["min_pressure"][-1], history["max_pressure"][-1]])
        error, drift = np.abs(ends / 1e5 / 2**1.4 - 1).max(), mass_defect(result)
        print(f"Piston: pressure off by {100 * error:.3f} %, mass drift {drift:.1e}")
        self.assertLess(error, 3e-4)
        self.assertLess(drift, 1e-8)

    def test_crushed_gas_is_reported(self) -> None:
        piston = body("piston", "slip", Shape="x - 0.1", Translation="t/10")
        settings = {"Time/End time": 10, "Time/Slabs": 4}
        error = run(closed_box((8,), "SST") + piston, settings, status=3).stderr
        self.assertRegex(error, r"pocket of gas of volume 0.15 at \(0.925\).*crushed.*7.5 and 10")


class Motion(unittest.TestCase):
    def carried_along(self, dimension: int, shape: str, formulation: str, cells: int) -> Run:
        translation = "; ".join(f"{u}*t" for u in STREAM[:dimension])
        problem = uniform_stream(dimension, box_sides(dimension)) + box((cells,) * dimension)
        problem += slabs("SST", cells // 2, 0.6) + body("b", Shape=shape, Translation=translation)
        return run(problem, {"Solver/Formulation": formulation})

    def test_gas_that_moves_with_a_body_stays_uniform(self) -> None:
        random = np.random.default_rng(7)
        for dimension in (1, 2, 3):
            # The second starts with vertices exactly on its surface.
            center = list(random.uniform(0.3, 0.5, dimension))
            for shape in (ball(center, random.uniform(0.2, 0.3)), ball([0.5] * dimension, 0.25)):
                result = self.carried_along(dimension, shape, "reduced", 4)
                self.assertLess(stream_error(result, f"Reduced form in {dimension}D"), 1e-11)

    def test_conservative_form_gets_there_with_finer_cells(self) -> None:
        """It keeps the mass in a volume that wavers a little."""
        errors = []
        for cells in (10, 40):
            result = self.carried_along(2, ball([0.4, 0.56], 0.2), "conservative", cells)
            error = read_state(result.folder).values - [1, *STREAM[:2], 1]
            errors.append(np.sqrt((error**2).mean(axis=0)).max())
            print(f"Conservative, {cells} cells: rms {errors[-1]:.1e}, max {abs(error).max():.1e}")
            self.assertLess(abs(error).max(), 3e-3 / cells)
        self.assertLess(errors[0], 1e-4)
        self.assertLess(errors[1], 1e-4 / 3.5)

    def test_torque_of_couette_flow(self) -> None:
        """A rotor of radius a turns in a bore of radius b, both of them bodies."""
        a, b, rate, viscosity = 0.2, 0.45, 0.1, 0.01
        center = {"Rotation_center": "0.5, 0.5"}
        problem = closed_box((40, 40), "SST")
        problem += body("rotor", Shape=ball([0.5] * 2, a), Rotation_angle=f"{rate}*t", **center)
        problem += body("bore", Shape=f"-({ball([0.5] * 2, b)})", **center)
        result = run(problem, {"Time/End time": 8, "Time/Slabs": 8, "Solver/Tolerance": 1e-6})
        exact = 4 * np.pi * viscosity * rate * (a * b) ** 2 / (b**2 - a**2)
        rotor, bore = result.table("boundaries", time=8)["torque_z"][:-3:-1]
        print(f"Couette torque, of the exact one: {-rotor / exact:.4f} and {bore / exact:.4f}")
        assert_allclose([-rotor, bore], exact, rtol=0.02)


class Ranks(unittest.TestCase):
    def test_one_and_three_agree(self) -> None:
        """Two bodies run into each other, one through a periodic seam, on a moving mesh."""
        problem = gas(2) + box((8, 8)) + slabs("SST", 6, 1.5)
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        problem += conditions(["ymin", "ymax"], Type="wall")
        problem += body(
            "left", Shape="sqrt((x - int(x))^2 + (y - 0.45)^2) - 0.17", Translation="0.15*t; 0"
        )
        problem += body(
            "rotor",
            "slip",
            Shape="sqrt((x - 0.55)^2/2 + (y - 0.6)^2) - 0.15",
            Rotation_center="0.55, 0.6",
            Rotation_angle="0.3*t",
        )
        settings = {
            "Mesh/Refinements": "x < 0.6",
            "Mesh/Mapping": "x; y*(1 - 0.05*t)",
            "Time/Substeps": "automatic",
            "Time/Maximum substeps": 3,
        }
        one, three = (run(problem, settings, ranks) for ranks in (1, 3))
        a, b = read_state(one.folder), read_state(three.folder)
        difference = np.abs(a.values - b.values).max()
        print(f"One rank and three differ by {difference:.1e}; drift {mass_defect(three):.1e}")
        self.assertTrue(np.array_equal(a.points, b.points))
        self.assertLess(difference, 1e-10)
        self.assertLess(mass_defect(three), 1e-9)


class Refusals(unittest.TestCase):
    def test_bad_bodies(self) -> None:
        disc = ball([0.5, 0.5], 0.2)
        for text, problem in {
            "whole domain": body("b", Shape="-1 - x"),
            "wall or slip": body("b", "prescribed", Shape=disc),
            "name of another boundary": body("xmin", Shape=disc),
            "must be finite": body("b", Shape="sqrt(x - 0.5)"),
            "'Method = SST'": body("b", Shape=disc) + slabs("FST", 1, 1),
        }.items():
            with self.subTest(text):
                self.assertIn(text, run(closed_box((4, 4), "SST") + problem, status=2).stderr)

    def test_a_packed_surface_with_flaws_is_the_same_body(self) -> None:
        whole = (ROOT / "meshes" / "ball.stl").read_bytes()
        flawed = gzip.compress(whole[:80] + bytes(4) + whole[84:] + whole[-50:] + b"end")
        problem = closed_box((3, 3, 3), "SST") + body("b", Surface_file="a.stl", Scale=0.5)
        clean = run(problem, args=["--check"], files={"a.stl": whole}).stdout
        settings = {"Bodies/b/Surface file": "a.stl.gz"}
        mended = run(problem, settings, args=["--check"], files={"a.stl.gz": flawed}).stdout
        self.assertNotIn("Surface file", clean)
        self.assertIn("repeats 1 triangle", mended)
        volumes = [float(re.findall(r"Body b: .*volume (.*)", out)[0]) for out in (clean, mended)]
        assert_allclose(volumes, 4 / 3 * np.pi * 0.5**3, rtol=0.015)
        self.assertEqual(*volumes)
        cut_off = run(problem, settings, files={"a.stl.gz": flawed[:-99]}, status=2)
        self.assertIn("cut off", cut_off.stderr)

    def test_open_surface(self) -> None:
        whole = (ROOT / "meshes" / "poppet.stl").read_bytes()
        count = (len(whole) - 84) // 50
        holed = whole[:80] + struct.pack("<I", count - 1) + whole[84:-50]
        problem = closed_box((2, 2, 2), "SST") + body("b", Surface_file="holed.stl")
        error = run(problem, ranks=2, status=2, files={"holed.stl": holed}).stderr
        self.assertRegex(error, r"(?s)holed\.stl.*is open: the edge from")
