"""The result folder: what each file holds, on any number of ranks."""

import struct
import unittest
from pathlib import Path

import numpy as np
from formats import read_collection, read_state, read_vtu
from harness import Run, box_sides, conditions, run, scratch_folder
from numpy.testing import assert_allclose, assert_array_equal
from problems import BUMP, HEATING, box, closed_box, gas, slabs, unstructured

TABLES = ("history", "boundaries", "probes", "lines", "surfaces")
SAMPLES = {
    "Output/Times": "0.6, 0, 0.5, 0.6, 7",
    # Inside, on a wall, in a corner, outside.
    "Output/Probes": "0.5, 0.5; 0.3, 0; 1, 1; 1.01, 0.5",
    "Output/Lines": "0, 0.2 : 2, 0.2; 0, 0 : 1, 1",
    "Output/Line points": 5,
    "Output/Surfaces": "ymin, XMAX",
}


def assert_same_tables(a: Run, b: Run) -> None:
    for name in TABLES:
        first, second = a.table(name), b.table(name)
        for title, column in first.items():
            if title == "boundary":
                assert_array_equal(column, second[title])
            elif not title.endswith("_iterations"):
                assert_allclose(column, second[title], atol=1e-8, err_msg=f"{name}: {title}")


class HeatedBox(unittest.TestCase):
    """Pressure and temperature are 1 + t everywhere."""

    result: Run

    @classmethod
    def setUpClass(cls) -> None:
        settings = {**SAMPLES, "Output/Slab fields": True, "Output/Slab meshes": True}
        cls.result = run(closed_box((4, 3), "SST") + HEATING, settings)

    def test_columns(self) -> None:
        sample = "x y pressure velocity_x velocity_y temperature density mach"
        expected = {
            "history": "time mass energy min_pressure max_pressure max_mach "
            "newton_iterations linear_iterations volume",
            "boundaries": "time boundary mass_flow force_x force_y heat_flow power "
            "total_pressure total_temperature",
            "probes": "time probe " + sample,
            "lines": "time line " + sample,
            "surfaces": "time boundary x y pressure shear_x shear_y heat_flux temperature",
        }
        for name, titles in expected.items():
            self.assertEqual(list(self.result.table(name)), titles.split())

    def test_history(self) -> None:
        history = self.result.table("history")
        assert_allclose(history["time"], [0, 0.25, 0.5, 0.75, 1])
        assert_allclose(history["mass"], 1)
        assert_allclose(history["energy"], 2.5 * (1 + history["time"]))
        assert_allclose(history["min_pressure"], 1 + history["time"])

    def test_forces_are_means_over_the_slab(self) -> None:
        wall = self.result.table("boundaries", boundary="xmin")
        assert_allclose(wall["time"], [0.25, 0.5, 0.75, 1])
        assert_allclose(wall["force_x"], -(1 + wall["time"] - 0.125))

    def test_probes(self) -> None:
        for number in range(3):
            probe = self.result.table("probes", probe=number)
            assert_allclose(probe["time"], [0, 0.25, 0.5, 0.6, 0.75, 1])
            assert_allclose(probe["temperature"], 1 + probe["time"])
            assert_allclose(probe["density"], 1)
        outside = self.result.table("probes", probe=3)
        assert_array_equal(outside["x"], [1.01] * 6)
        self.assertTrue(np.isnan(outside["pressure"]).all())
        self.assertEqual(self.result.stdout.count("Probe 3"), 1)

    def test_lines(self) -> None:
        assert_allclose(np.unique(self.result.table("lines")["time"]), [0, 0.5, 0.6, 1])
        line = self.result.table("lines", line=0, time=0.6)
        assert_allclose(line["x"], [0, 0.5, 1, 1.5, 2])
        assert_allclose(line["pressure"], [1.6, 1.6, 1.6, np.nan, np.nan])
        self.assertIn("Output times outside the run", self.result.stdout)

    def test_surfaces(self) -> None:
        rows = self.result.table("surfaces")
        assert_allclose(np.unique(rows["time"]), [0, 0.5, 0.6, 1])
        assert_allclose(rows["pressure"], 1 + rows["time"])
        wall = self.result.table("surfaces", boundary="xmax", time=1)
        assert_allclose(wall["y"], np.linspace(0, 1, 4))

    def test_fields(self) -> None:
        files = read_collection(self.result.folder)
        self.assertEqual(list(files), [0, 0.5, 0.6, 1])
        for time, file in files.items():
            arrays = read_vtu(file)
            assert_allclose(arrays["pressure"], 1 + time, rtol=1e-6)
            assert_array_equal(arrays["substeps"], 1)
            self.assertEqual(len(np.unique(arrays["points"], axis=0)), len(arrays["points"]))
            self.assertLessEqual({"velocity", "temperature", "density", "mach"}, set(arrays))
            corners = arrays["points"][arrays["connectivity"]].reshape(-1, 3, 3)[..., :2]
            areas = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 2
            self.assertAlmostEqual(areas.sum(), 1, places=5)

    def test_whole_slab_has_time_as_last_coordinate(self) -> None:
        arrays = read_vtu(self.result.folder / "slab-00002.vtu")
        assert_allclose(np.unique(arrays["points"][:, 2]), [0.5, 0.75])
        assert_allclose(arrays["pressure"], 1 + arrays["points"][:, 2], rtol=1e-6)

    def test_summary(self) -> None:
        summary = self.result.summary
        expected = {"status": "completed", "dimension": 2, "method": "SST", "ranks": 1, "slabs": 4}
        expected |= {"cells": 4 * 3 * 2 * 3, "unknowns": 5 * 4 * 2 * 4, "figures": {}}
        self.assertEqual({key: summary[key] for key in expected}, expected)
        steps = self.result.table("history")["newton_iterations"].sum()
        self.assertEqual(summary["newton_iterations"], steps)
        seconds = summary["seconds"]
        self.assertGreater(seconds["total"], seconds["assembly"] + seconds["solve"])
        self.assertGreater(summary["peak_memory_mb"], 1)

    def test_unstructured_run_reports_slices(self) -> None:
        walls = conditions(box_sides(2), Type="wall")
        mesh = unstructured(self.result.folder / "slab-00000/minf")
        result = run(gas(2) + HEATING + mesh + walls, {"Output/Interval": 0.1}, ranks=2)
        history, wall = result.table("history"), result.table("boundaries", boundary="xmax")
        assert_allclose(history["time"], [0, 0.1, 0.2, 0.25])
        assert_allclose(history["max_pressure"], 1 + history["time"])
        # A node's flow is a mean over its facets, and so over a part of the slab's time.
        assert_allclose(wall["time"], history["time"])
        self.assertTrue((np.diff(wall["force_x"]) > 0).all())
        assert_allclose(wall["force_x"][[0, -1]].mean(), 1.125, rtol=1e-6)


class Ranks(unittest.TestCase):
    def test_rerun_on_three_ranks_gives_the_same_files(self) -> None:
        settings = {**SAMPLES, **BUMP, "Boundary conditions/ymin/Temperature": 1.1}
        serial = run(closed_box((6, 4), "SST"), settings)
        parallel = run(serial.folder / "parameters.prm", ranks=3)
        assert_same_tables(serial, parallel)
        self.assertEqual(serial.summary["unknowns"], parallel.summary["unknowns"])

        one, three = read_state(serial.folder), read_state(parallel.folder)
        assert_array_equal(one.points, three.points)
        assert_array_equal(one.cells, three.cells)
        assert_allclose(one.values, three.values, atol=1e-8)

        whole, pieces = (read_vtu(read_collection(r.folder)[0.6]) for r in (serial, parallel))
        at_corners = [np.sort(vtu["pressure"][vtu["connectivity"]]) for vtu in (whole, pieces)]
        assert_allclose(*at_corners, rtol=1e-6)

    def test_more_ranks_than_cells(self) -> None:
        settings = {"Output/Probes": 0.5, "Output/Surfaces": "xmax", "Output/Slab fields": True}
        result = run(closed_box((1,)) + HEATING, settings, ranks=3)
        assert_allclose(result.table("probes")["pressure"], [1.25, 1.5, 1.75, 2])
        assert_allclose(result.table("surfaces")["pressure"], [2])
        assert_allclose(read_vtu(read_collection(result.folder)[1])["pressure"], [2, 2])
        self.assertEqual(len(read_vtu(result.folder / "slab-00000.pvtu")["points"]), 4)


class Restart(unittest.TestCase):
    def test_two_halves_make_the_whole_run(self) -> None:
        problem = closed_box((6, 4))
        whole = run(problem, BUMP)
        first = run(problem, {**BUMP, "Time/End time": 0.5, "Time/Slabs": 2})
        rest = {"Initial condition/File": first.folder, "Time/Start time": 0.5, "Time/Slabs": 2}
        second = run(problem, rest, ranks=2, output=first.folder)
        assert_allclose(second.table("history")["time"], [0.5, 0.75, 1])
        expected = read_state(whole.folder).values
        assert_allclose(read_state(second.folder).values, expected, atol=1e-8)

    def test_version_1_file_on_another_mesh(self) -> None:
        """The file holds p = 1 + x + 2 y and T = 1 on the unit square, in eight triangles."""
        settings = {
            "Initial condition/File": Path(__file__).resolve().parent / "state_version_1",
            "Mesh/Upper corner": "1.2, 1",
            "Time/End time": 0.01,
            "Output/Times": 0,
            "Output/Lines": "0, 0.4 : 1.2, 0.4",
            "Output/Line points": 7,
        }
        result = run(closed_box((6, 5)), settings, ranks=2)
        line = result.table("lines", time=0)
        assert_allclose(line["pressure"], 1.8 + np.minimum(line["x"], 1), rtol=1e-9)
        self.assertEqual(result.stdout.count("outside the mesh of the initial state"), 1)

    def test_unusable_states_are_refused(self) -> None:
        good = (Path(__file__).parent / "state_version_1" / "state.bin").read_bytes()
        for content, dimension, reason in [
            (good[:-20], 2, "cut off"),
            (good[:24] + struct.pack("<Q", 10**9) + good[32:], 2, "cut off"),
            (good[:99] + bytes([good[99] ^ 1]) + good[100:], 2, "checksum"),
            (b"time,mass\n" * 9, 2, "not written by pentaflow"),
            (good, 1, "dimension 2"),
        ]:
            with self.subTest(reason):
                problem = closed_box((2,) * dimension)
                problem += "subsection Initial condition\n  set File = old\nend\n"
                result = run(problem, files={"old/state.bin": content}, status=2)
                self.assertIn(reason, result.stderr)
                self.assertFalse(result.folder.exists())


class Folder(unittest.TestCase):
    def test_only_earlier_results_are_removed(self) -> None:
        folder = scratch_folder()
        own = ("notes.txt", "solution-00099.vtu", "history.csv")
        for name in own:
            (folder / name).write_text(name)
        settings = {"Output/Interval": 0.25, "Output/Probes": 0.5, "Output/Slab meshes": True}
        run(closed_box((2,), "SST"), settings, output=folder)
        self.assertEqual(len(read_collection(folder)), 5)
        run(closed_box((2,)), {"Output/Fields": False}, output=folder)

        results = {"history.csv", "boundaries.csv", "summary.json", "parameters.prm"}
        results |= {"convergence.csv", "state.bin", "checkpoint.bin", ".pentaflow-files"}
        kept = {"notes.txt", "solution-00099.vtu", "history.csv.saved-1"}
        self.assertEqual({file.name for file in folder.iterdir()}, kept | results)
        self.assertEqual({(folder / name).read_text() for name in kept}, set(own))

    def test_unusable_folder_is_one_error(self) -> None:
        file = scratch_folder() / "file"
        file.touch()
        result = run(closed_box((4,)), output=file / "results", ranks=3, status=2)
        self.assertEqual(result.stderr.count("Cannot make the result folder"), 1)

    def test_write_failure_is_one_error(self) -> None:
        folder = scratch_folder()
        (folder / ".pentaflow-files" / "obstacle").mkdir(parents=True)
        result = run(closed_box((4,)), output=folder, ranks=3, status=1)
        self.assertEqual(result.stderr.count("Cannot write"), 1)

    def test_odd_names_stay_text(self) -> None:
        names = ["=1+1", "../a, <b>"]
        mesh = f"""$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n3\n1 1 "{names[0]}"\n1 2 "{names[1]}"\n2 3 "gas"
$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 1 2\n2 1 2 2 2 2 3\n3 1 2 2 2 3 1
4 2 2 3 1 1 2 3\n$EndElements
"""
        problem = gas(2) + slabs("FST", 1, 1) + conditions(names, Type="wall")
        problem += "subsection Mesh\n  set File = odd.msh\nend\n"
        result = run(problem, {"Output/Surfaces": '=1+1, "../a, <b>"'}, files={"odd.msh": mesh})
        for table in ("boundaries", "surfaces"):
            self.assertEqual(set(result.table(table)["boundary"]), {"'=1+1", "../a, <b>"})
        beside = {file.name for file in result.folder.parent.iterdir()}
        self.assertEqual(beside, {"case.prm", "odd.msh", "results"})


class Steady(unittest.TestCase):
    def test_couette_flow_has_one_set_of_rows(self) -> None:
        """The walls share the heat of friction, mu U^2 / H."""
        sides = box_sides(2)
        profile = {"Velocity": "0.5*y; 0", "Temperature": "1 + 0.71*0.25*y*(1 - y)/7"}
        problem = gas(2) + box((4, 16)) + "subsection Time\n  set Method = steady\nend\n"
        problem += conditions(sides[:2], Type="prescribed", Pressure=1, **profile)
        problem += conditions(sides[2:], Type="wall", **profile)
        result = run(problem, {"Output/Surfaces": "ymin, ymax"}, ranks=2)

        assert_array_equal(result.table("history")["time"], [0])
        assert_array_equal(result.table("boundaries")["time"], [0] * 4)
        self.assertEqual(list(read_collection(result.folder)), [0])
        for name, sign in (("ymin", 1), ("ymax", -1)):
            wall = result.table("surfaces", boundary=name, x=0.5)
            assert_allclose(wall["shear_x"], [sign * 0.01 * 0.5], rtol=0.01)
            assert_allclose(wall["heat_flux"], [0.01 * 0.25 / 2], rtol=0.02)
            assert_array_equal(wall["shear_y"], [0])
