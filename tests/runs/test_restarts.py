"""Checkpoints and --resume. validate_restarts.py has the kills at random moments."""

import shutil
import signal
import unittest
from collections.abc import Mapping
from pathlib import Path

from formats import read_state
from harness import Run, box_sides, conditions, run, scratch_folder
from numpy.testing import assert_allclose
from problems import HEATING, closed_box, gas, unstructured
from restarts import SLOSHING, WOBBLE, difference, moving_box, start, wait_for
from test_input import assert_one_message, contents

RESUME = ["--resume"]
WHOLE = {"Time/End time": 1, "Time/Slabs": 10}
HALF = {"Time/End time": 0.5, "Time/Slabs": 5}


def copy_of(folder: Path) -> Path:
    return Path(shutil.copytree(folder, scratch_folder() / "results"))


class Halves(unittest.TestCase):
    def assert_halves_make_whole(
        self,
        label: str,
        problem: str,
        settings: Mapping[str, object],
        ranks: tuple[int, int],
        half: Mapping[str, object] = HALF,
    ) -> None:
        whole = run(problem, settings)
        first = run(problem, {**settings, **half}, ranks[0])
        second = run(problem, settings, ranks[1], RESUME, output=first.folder)
        self.assertIn("Resuming", second.stdout)
        error = difference(whole, second)
        print(f"{label}, {ranks[0]} then {ranks[1]} ranks: differs by {error:.1e}")
        self.assertLess(error, 1e-8)

    def test_moving_mesh(self) -> None:
        settings = {**WHOLE, "Mesh/Mapping": WOBBLE}
        self.assert_halves_make_whole("moving", closed_box((6, 6)) + SLOSHING, settings, (1, 3))

    def test_moving_body_with_automatic_substeps(self) -> None:
        problem = closed_box((8, 8), "SST") + SLOSHING + conditions(["disc"], Type="wall")
        settings = {
            **WHOLE,
            "Time/Substeps": "automatic",
            "Time/Maximum substeps": 3,
            "Bodies/disc/Shape": "sqrt((x - 0.45)^2 + (y - 0.6)^2) - 0.21",
            "Bodies/disc/Translation": "0.2*t^2; 0",
        }
        self.assert_halves_make_whole("SST, body, automatic", problem, settings, (2, 1))

    def test_list_of_unstructured_slabs(self) -> None:
        settings = {"Time/Slabs": 2, "Time/Substeps": "1 + (x > t)", "Output/Slab meshes": True}
        source = run(closed_box((4, 4), "SST"), settings).folder
        files = [f'"{source}/slab-0000{i}/minf"' for i in range(2)]
        problem = gas(2) + unstructured("") + conditions(box_sides(2), Type="wall") + SLOSHING
        settings = {"Mesh/File": ", ".join(files)}
        self.assert_halves_make_whole("UST", problem, settings, (1, 2), {"Mesh/File": files[0]})

    def test_another_number_of_slabs(self) -> None:
        problem = closed_box((4,)) + HEATING
        first = run(problem, {"Time/End time": 0.5, "Time/Slabs": 2})
        settings = {"Time/End time": 1.2, "Time/Slabs": 3}
        history = run(problem, settings, 1, RESUME, output=first.folder).table("history")
        assert_allclose(history["time"], [0, 0.25, 0.5, 0.8, 1.2])
        assert_allclose(history["max_pressure"], 1 + history["time"], rtol=1e-9)

    def test_checkpoint_inside_a_halved_slab(self) -> None:
        """The mesh turns so fast that the planned slab would have inverted cells."""
        problem = closed_box((4, 4), "SST") + SLOSHING
        settings = {
            "Time/Slabs": 1,
            "Time/End time": 80,
            "Constants": "w = 8.5/80",
            "Mesh/Mapping": "x*cos(w*t) - y*sin(w*t); x*sin(w*t) + y*cos(w*t)",
            "Output/Checkpoint interval": 5,
        }
        whole = run(problem, settings)
        self.assertEqual(whole.summary["slabs"], 8)

        folder = copy_of(whole.folder)
        (folder / "checkpoint.bin").unlink()
        resumed = run(problem, settings, args=RESUME, output=folder)
        self.assertIn("at t = 50\n", resumed.stdout)
        self.assertLess(difference(whole, resumed), 1e-8)

    def test_run_that_has_overwritten_its_initial_state(self) -> None:
        problem = closed_box((4,)) + HEATING
        folder = run(problem).folder
        settings = {"Initial condition/File": folder}
        run(problem, settings, output=folder)
        (folder / "checkpoint.bin").unlink()
        history = run(problem, settings, args=RESUME, output=folder).table("history")
        assert_allclose(history["max_pressure"], [2, 2.25, 2.5, 2.75, 3], rtol=1e-9)

    def test_long_folder_name_on_several_ranks(self) -> None:
        folder = scratch_folder() / ("a" * 200) / ("b" * 200)
        result = run(closed_box((4,)) + HEATING, ranks=2, output=folder)
        assert_allclose(read_state(result.folder).values[:, 0], 2, rtol=1e-9)

    def test_version_1(self) -> None:
        """The folder holds the first half of this run, which must stay readable."""
        folder = copy_of(Path(__file__).parent / "checkpoint_version_1")
        result = run(closed_box((4,)) + HEATING, args=RESUME, output=folder)
        self.assertIn("at t = 0.5\n", result.stdout)
        assert_allclose(result.table("history")["max_pressure"], [1, 1.25, 1.5, 1.75, 2], rtol=1e-9)

    def test_failed_run_goes_on_with_other_settings(self) -> None:
        problem = closed_box((4,)) + "subsection Source\n  set Energy = if(t > 0.5, 9*x, 0)\nend\n"
        failed = run(problem, {"Solver/Maximum Newton steps": 1}, status=3)
        resumed = run(problem, args=RESUME, output=failed.folder)
        self.assertLess(difference(run(problem), resumed), 1e-8)


class Accidents(unittest.TestCase):
    problem = moving_box(6, 100)
    whole: Run

    @classmethod
    def setUpClass(cls) -> None:
        cls.whole = run(cls.problem)

    def assert_resumes(self, folder: Path, label: str) -> Run:
        resumed = run(self.problem, args=RESUME, output=folder)
        error = difference(self.whole, resumed)
        print(f"{label}: differs by {error:.1e}")
        self.assertLess(error, 1e-8)
        return resumed

    def test_signal_and_then_a_new_run(self) -> None:
        folder = scratch_folder()
        process = start(self.problem, folder, ["--set", "Output/Checkpoint interval=0"])
        wait_for(folder / "solution-00001.vtu", process)
        process.send_signal(signal.SIGTERM)
        self.assertEqual((process.communicate()[1], process.returncode), ("", 4))
        self.assertEqual(Run(folder, "", "").summary["status"], "stopped")

        self.assertIn("unfinished-1", run(closed_box((2,)), output=folder).stdout)
        self.assertIn("Resuming", self.assert_resumes(folder / "unfinished-1", "SIGTERM").stdout)

    def test_full_disk(self) -> None:
        folder = scratch_folder()
        process = start(self.problem, folder, file_limit=20_000)
        self.assertIn("Cannot write", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        self.assertIn("Resuming", self.assert_resumes(folder, "full disk").stdout)

    def test_newest_checkpoint_cut_off(self) -> None:
        folder = copy_of(self.whole.folder)
        (folder / "checkpoint.bin").write_bytes((folder / "checkpoint.bin").read_bytes()[:900])
        self.assertIn("at t = 0.99\n", self.assert_resumes(folder, "cut-off checkpoint").stdout)

    def test_table_that_lost_rows(self) -> None:
        folder = copy_of(self.whole.folder)
        table = folder / "probes.csv"
        table.write_bytes(table.read_bytes()[:-30])
        self.assertIn("at t = 0.99\n", self.assert_resumes(folder, "cut-off table").stdout)

        table.write_bytes(table.read_bytes()[:100])
        assert_one_message(run(self.problem, args=RESUME, status=2, output=folder), "probes.csv")

    def test_completed_run_stays_as_it_is(self) -> None:
        folder = copy_of(self.whole.folder)
        self.assertIn("which is the end", self.assert_resumes(folder, "completed").stdout)

    def test_another_mesh_or_gas_is_refused(self) -> None:
        folder = copy_of(self.whole.folder)
        before = contents(folder)
        for settings, reason, ranks in [
            ({"Mesh/Subdivisions": "6, 7"}, "another mesh", 3),
            ({"Mesh/Upper corner": "1, 1.0001"}, "another mesh", 1),
            ({"Gas/Heat capacity ratio": 1.3}, "Gas/Heat capacity ratio", 1),
            ({"Time/End time": 0.9}, "ends at 0.9", 1),
        ]:
            assert_one_message(run(self.problem, settings, ranks, RESUME, 2, output=folder), reason)
            self.assertEqual(contents(folder), before)
        self.assertEqual(read_state(folder).time, 1)
