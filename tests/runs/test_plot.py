"""The pictures, on results of each dimension."""

import json
import subprocess
import unittest
from pathlib import Path

import numpy as np
from harness import PROGRAM, ROOT, conditions, run, scratch_folder
from numpy.testing import assert_allclose
from package import pentaflow
from PIL import Image
from problems import BUMP, PISTON_ON_A_TANK, STEADY, closed_box, gas

from pentaflow.plotting import choices, flow, maps, shaded, solution, walls  # isort: skip

USUAL = choices.Choices([], ["mach"], "", None, None, False, False, False)
STREAM = {"Type": "far field", "Pressure": 1, "Temperature": 1}

# Potential flow round a circle of radius 1, in a far field of radius 40.
CYLINDER = (
    gas(2, (0.1, 0))
    + STEADY
    + conditions(["xmin"], Type="slip")
    + conditions(["ymin", "ymax"], Type="slip")
    + conditions(["xmax"], **STREAM, Velocity="0.1; 0")
    + """
subsection Gas
  set Viscosity law = inviscid
end
subsection Mesh
  set Lower corner = 0, 0
  set Upper corner = 1, pi
  set Subdivisions = 24, 32
  set Mapping      = 40^x*cos(y); 40^x*sin(y)
end
subsection Output
  set Surfaces = xmin
end
"""
)


def plot(folder: Path, *options: str) -> subprocess.CompletedProcess[str]:
    command = [str(PROGRAM.with_name("pentaflow-plot")), str(folder), *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def solution_of(result):
    return solution.Solution(pentaflow.load(result.folder), USUAL)


class Command(unittest.TestCase):
    def draw(self, folder: Path, *options: str) -> set[str]:
        done = plot(folder, *options)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertTrue((folder / "report.html").exists())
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
        expected |= {"streamlines", "mesh", "schlieren", "convergence"}
        self.assertLessEqual(expected, self.draw(folder))
        with Image.open(folder / "pictures" / "animation.gif") as animation:
            self.assertEqual(animation.n_frames, 3)

    def test_bodies_plenums_and_sweeps(self) -> None:
        sweep = {"Constants": "a = 1", "Sweep/Constant": "a", "Sweep/Values": "2, 1"}
        settings = sweep | {"Bodies/piston/Mass": "a", "Output/Fields": False}
        folder = run(PISTON_ON_A_TANK, settings).folder
        self.assertEqual(self.draw(folder), {"sweep"})
        self.assertLessEqual({"bodies", "plenums"}, self.draw(folder / "1"))

    def test_gas_at_rest_in_three_dimensions(self) -> None:
        folder = run(closed_box((2, 2, 2))).folder
        drawn = self.draw(folder, "--plane", "y=0.3", "--no-animation")
        self.assertLessEqual({"velocity_z", "shaded", "slices"}, drawn)
        with self.assertRaisesRegex(pentaflow.ResultError, "misses the gas"):
            pentaflow.plot(folder, plane="x=2")
        with self.assertRaisesRegex(pentaflow.InputError, "no field 'colour'"):
            pentaflow.plot(folder, fields=["mach", "colour"])
        with self.assertRaisesRegex(pentaflow.InputError, "needs 4 numbers"):
            pentaflow.plot(folder, window=[0, 1])

    def test_a_folder_without_results_is_refused(self) -> None:
        done = plot(scratch_folder())
        self.assertEqual(done.returncode, 2)
        self.assertIn("holds no results", done.stderr)


class Content(unittest.TestCase):
    def test_a_cylinder_is_framed_with_its_streamlines_and_cp(self) -> None:
        result = run(CYLINDER, ranks=2)
        found = solution_of(result)
        assert_allclose(found.focus.body, [[-1, 0], [1, 1]], atol=1e-9)
        self.assertTrue((np.abs(found.window) < 5).all() and found.window[0, 0] < -1.5)

        lines = flow.draw_streamlines(found.scene([], 1)).axes[0].collections[-1]
        x, y = np.array(lines.get_segments()).transpose(2, 0, 1)
        stream_function = y * (1 - 1 / (x**2 + y**2))
        slopes = np.diff(stream_function) / np.maximum(np.hypot(np.diff(x), np.diff(y)), 1e-9)
        self.assertLess(np.percentile(np.abs(slopes[x[:, 0] < 0]), 90), 0.03)

        (drawing,) = walls.wall_drawings(found.result, found, [])
        segments = np.array(drawing.figure.axes[0].collections[0].get_segments())
        x, cp = segments[segments[:, 0, 0] < 0].T
        self.assertEqual((drawing.title, len(segments)), ("cp", 32))
        assert_allclose(cp, 1 - 4 * (1 - x**2), atol=0.2)

        # Older versions wrote neither of these.
        summary = {k: v for k, v in result.summary.items() if k not in ("boundaries", "reference")}
        (result.folder / "summary.json").write_text(json.dumps(summary))
        assert_allclose(solution_of(result).focus.body, found.focus.body, atol=1e-9)

    def test_schlieren_is_the_gradient_of_the_density(self) -> None:
        linear = {"Initial condition/Pressure": "1 + 0.3*x + 0.4*y + z", "Output/Times": 0}
        for subdivisions, size in ((3,), 0.3), ((3, 3), 0.5), ((2, 2, 2), 0.5):
            found = solution_of(run(closed_box(subdivisions), linear))
            assert_allclose(found.section(found.at(0))["schlieren"], size, rtol=1e-4)

    def test_the_near_side_of_a_cut_body_hides_the_far_side_and_the_box(self) -> None:
        ball = {
            "Bodies/ball/Surface file": ROOT / "meshes/ball.stl",
            "Bodies/ball/Scale": 0.3,
            "Bodies/ball/Translation": "0.5; 0.5; 0.5",
            "Boundary conditions/ball/Type": "wall",
            "Time/Slabs": 1,
        }
        found = solution_of(run(closed_box((6, 6, 6), "SST"), ball))
        faces = found.last.boundary
        offsets = faces.points - 0.5
        for camera in shaded.cameras(faces, "z"):
            is_ball = np.linalg.norm(offsets, axis=1) < 0.4
            is_near = offsets @ camera[2] > 0
            colors = np.column_stack([is_ball & is_near, is_ball & ~is_near, ~is_ball, 0 * is_ball])
            figure, grid = maps.map_grid(np.array([[0, 0], [1, 1]]), 1, 1)
            shaded.paint(grid[0, 0], faces, colors + [0.0, 0, 0, 1], camera)
            figure.canvas.draw()
            pixels = np.asarray(figure.canvas.buffer_rgba())[::-1, :, :3]
            for place, channel in ((0, 0), 0), ((0.15, -0.1), 0), ((0.4, 0), 2):
                column, row = grid[0, 0].transData.transform(place).astype(int)
                self.assertEqual(list(np.flatnonzero(pixels[row, column])), [channel])
