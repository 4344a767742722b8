"""contrib/plot.py, on results of each dimension."""

import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
from harness import ROOT, run, scratch_folder
from numpy.testing import assert_allclose
from PIL import Image
from problems import BUMP, PISTON_ON_A_TANK, closed_box

sys.path.append(str(ROOT / "contrib"))
from plotting.cut import Plane, cut  # noqa: E402
from plotting.vtu import read_collection, read_frame  # noqa: E402


def plot(folder: Path, *options: str) -> subprocess.CompletedProcess[str]:
    command = [str(ROOT / "contrib" / "plot.py"), str(folder), *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class Pictures(unittest.TestCase):
    def draw(self, folder: Path, *options: str) -> set[str]:
        done = plot(folder, *options)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return {file.stem for file in (folder / "pictures").iterdir()}

    def test_every_table_and_an_animation_from_two_ranks(self) -> None:
        output = {
            "Output/Times": "0, 0.5",
            "Output/Probes": "0.5, 0.5; 2, 2",
            "Output/Lines": "0, 0 : 2, 1",
            "Output/Surfaces": "ymin",
        }
        folder = run(closed_box((6, 4)), BUMP | output, ranks=2).folder
        expected = {"overview", "mach", "history", "boundaries", "probes", "line-0", "surface-ymin"}
        self.assertLessEqual(expected, self.draw(folder))
        with Image.open(folder / "pictures" / "animation.gif") as animation:
            self.assertEqual(animation.n_frames, 3)

    def test_bodies_plenums_and_sweeps(self) -> None:
        sweep = {"Constants": "a = 1", "Sweep/Constant": "a", "Sweep/Values": "2, 1"}
        folder = run(PISTON_ON_A_TANK, sweep | {"Bodies/piston/Mass": "a"}).folder
        self.assertEqual(self.draw(folder), {"sweep"})
        self.assertLessEqual({"bodies", "plenums"}, self.draw(folder / "1"))

    def test_gas_at_rest_on_a_line(self) -> None:
        self.assertIn("pressure", self.draw(run(closed_box((5,))).folder))

    def test_plane_cuts_are_exact(self) -> None:
        linear = {"Initial condition/Pressure": "1 + 0.1*x + 0.2*y", "Output/Times": 0}
        folder = run(closed_box((2, 2, 2)), linear).folder
        frame = read_frame(0, read_collection(folder / "solution.pvd")[0])
        for y in 0, 0.3, 0.5, 1:
            section = cut(frame, Plane("y", y))
            expected = 1 + 0.1 * section.points[..., 0] + 0.2 * y
            assert_allclose(section.fields["pressure"], expected, rtol=1e-6)
            sides = section.points[:, 1:] - section.points[:, :1]
            assert_allclose(np.abs(np.linalg.det(sides)).sum() / 2, 1, rtol=1e-6)
            assert_allclose(np.abs(np.diff(section.outline(), axis=1)).sum(), 4, rtol=1e-6)

        self.assertIn("velocity_z", self.draw(folder, "--plane", "y=0.3", "--no-animation"))
        self.assertIn("misses the gas", plot(folder, "--plane", "x=2").stderr)

    def test_a_folder_without_results_is_refused(self) -> None:
        done = plot(scratch_folder())
        self.assertEqual(done.returncode, 2)
        self.assertIn("holds no results", done.stderr)
