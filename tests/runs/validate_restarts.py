"""Runs that are killed or stopped at any moment."""

import random
import signal
import time
import unittest

from formats import read_state
from harness import box_sides, conditions, run, scratch_folder
from numpy.testing import assert_allclose
from problems import STEADY, box, gas
from restarts import difference, modified, moving_box, start, wait_for

RESUME = ["--resume"]


class Interruptions(unittest.TestCase):
    def test_fifty_kills(self) -> None:
        """Each strikes soon after the program opens the folder. A run takes several."""
        problem = moving_box(6, 100)
        whole = run(problem)
        duration = whole.summary["seconds"]["total"]
        chance = random.Random(8)
        n_kills, errors = 0, []
        while n_kills < 50:
            folder = scratch_folder()
            status = None
            while status != 0:
                before = modified(folder / "parameters.prm")
                process = start(problem, folder, RESUME)
                wait_for(folder / "parameters.prm", process, before)
                time.sleep(chance.random() ** 2 * duration / 2)
                process.kill()
                message, status = process.communicate()[1], process.returncode
                self.assertIn(status, (0, -signal.SIGKILL), message)
                n_kills += status != 0
            errors.append(difference(whole, run(problem, args=RESUME, output=folder)))
        print(f"{n_kills} kills in {len(errors)} runs: they differ by up to {max(errors):.1e}")
        self.assertLess(max(errors), 1e-8)

    def test_signals(self) -> None:
        problem = moving_box(16, 100)
        whole = run(problem)
        for number, ranks in ((signal.SIGINT, 1), (signal.SIGUSR1, 2), (signal.SIGTERM, 2)):
            folder = scratch_folder()
            # Long enough to outlast mpirun, which takes a second to pass SIGTERM on.
            longer = ["Time/End time=100", "Time/Slabs=10000", "Output/Checkpoint interval=0"]
            process = start(problem, folder, [f"--set={item}" for item in longer], ranks)
            wait_for(folder / "history.csv", process)
            process.send_signal(number)
            process.communicate()
            print(f"{number.name} on {ranks} ranks: exit status {process.returncode}")
            self.assertTrue((folder / "checkpoint.bin").exists())
            if (number, ranks) != (signal.SIGTERM, 2):
                self.assertEqual(process.returncode, 4)
                self.assertLess(difference(whole, run(problem, args=RESUME, output=folder)), 1e-8)

    def test_steady_run_keeps_its_iterate(self) -> None:
        problem = gas(2) + box((48, 48)) + STEADY
        problem += conditions(box_sides(2)[:3], Type="wall", Temperature=1)
        stream = {"Pressure": 1, "Velocity": "0.3; 0", "Temperature": 1}
        problem += conditions(["ymax"], Type="far field", **stream)
        folder = scratch_folder()
        process = start(problem, folder)
        wait_for(folder / "parameters.prm", process)
        process.terminate()
        process.communicate()
        self.assertEqual(process.returncode, 4)
        run(problem, ranks=2, args=RESUME, output=folder)
        expected = read_state(run(problem).folder).values
        assert_allclose(read_state(folder).values, expected, atol=1e-8)
