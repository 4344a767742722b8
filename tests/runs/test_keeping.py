"""No result is lost, mixed with another, or left stale."""

import os
import signal
import unittest
from pathlib import Path
from unittest.mock import patch

import numpy as np
from harness import EXAMPLES, PROGRAM, run, scratch_folder
from problems import closed_box
from restarts import difference, moving_box, start, wait_for
from test_input import assert_one_message, contents

RESUME = ["--resume"]


class Resuming(unittest.TestCase):
    def test_finished_steady_run_solves_again(self) -> None:
        duct = EXAMPLES / "hard" / "duct_from_rest.prm"
        folder = run(duct).folder
        for pressure, ranks in ((1.02e5, 3), (1.02e5, 1), (1.1e5, 1)):
            inlet = {"Boundary conditions/xmin/Pressure": pressure}
            result = run(duct, inlet, ranks, RESUME, output=folder)
            self.assertIn("Solving again", result.stdout)
            (speed,) = result.table("probes")["velocity_x"]
            exact = np.sqrt(2 * 1004.5 * 300 * (1 - (1e5 / pressure) ** (2 / 7)))
            self.assertAlmostEqual(speed / exact, 1, delta=1e-6)

    def test_closed_domain_takes_the_new_mass(self) -> None:
        gap = EXAMPLES / "hard" / "conduction.prm"
        denser = {"Initial condition/Pressure": 2e5}
        result = run(gap, denser, args=RESUME, output=run(gap).folder)
        self.assertAlmostEqual(result.table("history")["mass"][0], 2e6 / (287 * 300), delta=1e-8)

    def test_formula_that_goes_wrong_half_way(self) -> None:
        problem = closed_box((4, 4))
        for name, good, bad, ranks in (
            ("Boundary conditions/xmin/Temperature", "1 + t", "-1", 1),
            ("Boundary conditions/xmin/Heat flux", "t", "sqrt(-t)", 3),
            ("Source/Energy", "x", "log(-t)", 1),
            ("Mesh/Mapping", "x", "sqrt(-t)", 3),
        ):
            with self.subTest(name):
                rest = "; y" if name == "Mesh/Mapping" else ""
                failed = run(problem, {name: f"if(t > 0.6, {bad}, {good}){rest}"}, ranks, status=3)
                assert_one_message(failed, name.split("/")[-1], "--resume")
                self.assertEqual(list(failed.table("history")["time"][:3]), [0, 0.25, 0.5])
                self.assertEqual(failed.summary["status"], "failed")

                mended = run(problem, {name: good + rest}, args=RESUME, output=failed.folder)
                whole = run(problem, {name: good + rest})
                after, expected = mended.table("history"), whole.table("history")
                self.assertLessEqual(set(expected["time"]), set(after["time"]))
                self.assertAlmostEqual(after["energy"][-1], expected["energy"][-1], delta=1e-8)


class Lock(unittest.TestCase):
    def test_second_run_is_refused_until_the_first_is_killed(self) -> None:
        problem, folder = moving_box(6, 100), scratch_folder()
        first = start(problem, folder)
        wait_for(folder / "checkpoint.bin", first)
        first.send_signal(signal.SIGSTOP)
        try:
            os.waitpid(first.pid, os.WUNTRACED)
            before = contents(folder)
            for ranks, args in ((1, []), (3, RESUME)):
                assert_one_message(run(problem, {}, ranks, args, 2, output=folder), "Another run")
            self.assertEqual(contents(folder), before)
        finally:
            first.kill()
            first.communicate()
        self.assertLess(difference(run(problem), run(problem, args=RESUME, output=folder)), 1e-8)


class Disk(unittest.TestCase):
    """The library of faulty_disk.cc logs and spoils the program's calls."""

    def run_on(self, fault: str, status: int) -> tuple[str, list[list[str]]]:
        log = scratch_folder() / "calls"
        library = PROGRAM.parent / "tests" / "runs" / "libfaulty_disk.so"
        with patch.dict(os.environ, LD_PRELOAD=str(library), DISK_LOG=str(log), DISK_FAULT=fault):
            result = run(closed_box((4,)), {"Output/Checkpoint interval": 1}, status=status)
        calls = [line.split(" ", 1) for line in log.read_text().splitlines()]
        return result.stderr, [[call, Path(file).name] for call, file in calls]

    def test_checkpoint_is_synced_before_the_old_one_goes(self) -> None:
        calls = [call for call in self.run_on("none", 0)[1] if call[0] != "close"]
        goes = calls.index(["rename", "checkpoint.bin"])
        (_, draft), folder = calls[goes - 2 : goes]
        self.assertEqual(calls[goes - 2 : goes + 3], [
            ["fsync", draft], folder, ["rename", "checkpoint.bin"], ["rename", draft], folder,
        ])
        self.assertEqual(folder, ["fsync", "results"])
        self.assertIn(["fsync", "history.csv"], calls[:goes])

    def test_errors_are_reported(self) -> None:
        for call, file in (
            ("close", "history.csv"),
            ("close", "solution-00001.vtu"),
            ("close", "checkpoint.bin"),
            ("fsync", "boundaries.csv"),
            ("fsync", "state.bin"),
        ):
            with self.subTest(call=call, file=file):
                message = self.run_on(f"{call} {file}", 1)[0]
                self.assertRegex(message, f"^Error: Cannot write .*{file}.*Input/output error")
