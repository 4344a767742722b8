"""Odd paths, long settings, runs at the same time, and steady runs that go astray."""

import os
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
from figures import FigureTest
from formats import read_state
from harness import conditions, run, scratch_folder
from numpy.testing import assert_allclose
from package import pentaflow
from problems import HEATING, STEADY, air_at_rest, box, closed_box, gas

# It ends with a pressure and a temperature of 2.
HEATED = closed_box((4,)) + HEATING


def file_with(text):
    file = scratch_folder() / "case.prm"
    file.write_text(text)
    return file


class Paths(FigureTest):
    def test_quotes_and_a_hash_sign(self):
        folder = scratch_folder() / """a "b" #1, it's ''"""
        first = run(HEATED, output=folder / "first")
        second = pentaflow.run(
            file_with(HEATED), {"Initial condition/File": first.folder}, output=folder / "second"
        )
        (second.folder / "history.csv").unlink()
        again = pentaflow.run(second.folder / "parameters.prm")
        self.assertEqual(again.folder, second.folder)
        assert_allclose(again.history["max_pressure"][[0, -1]], [2, 3])
        self.assertEqual(again.parameters, second.parameters)

    def test_colon_with_romio(self):
        with mock.patch.dict(os.environ, OMPI_MCA_io="^ompio"):
            result = run(HEATED, ranks=2, output=scratch_folder() / "12:30")
        assert_allclose(read_state(result.folder).values, [[2, 0, 2]] * 5, atol=1e-9)

    def test_runs_at_once_with_files_of_one_name(self):
        def pressures(heat):
            settings = {"Source/Energy": heat, "Time/Slabs": 20, "Output/Checkpoint interval": 1}
            return read_state(run(HEATED, settings, ranks=2).folder).values[:, 0]

        with ThreadPoolExecutor() as pool:
            assert_allclose(list(pool.map(pressures, [2.5, 5])), [[2] * 5, [3] * 5])


class LongSettings(FigureTest):
    def test_thousands_of_probes(self):
        points = np.random.default_rng(0).random((4000, 2))
        settings = {"Output/Probes": points, "Initial condition/Pressure": "1 + 0.1*x\n+ 0.2*y"}
        settings |= {"Output/Times": 0, "Time/Slabs": 1}
        file = file_with(closed_box((2, 2)))
        result = pentaflow.run(file, settings, ranks=2, output=file.parent / "results")
        assert_allclose(result.probes.where(time=0)["pressure"], 1 + points @ [0.1, 0.2])

    def test_thousands_of_sweep_values_reach_the_program(self):
        file = file_with(HEATED + "set Constants = a = 1\n")
        values = [-1 / 3, *np.linspace(1, 2, 8000)]
        with self.assertRaisesRegex(pentaflow.InputError, "For a = -0.333333 of the Sweep"):
            pentaflow.sweep(file, "a", values, {"Gas/Gas constant": "a"}, output=file.parent / "r")

    def test_refusals(self):
        self.assertIn("finds nothing", run(HEATED, args=["--set", "-"], ranks=2, status=2).stderr)
        with self.assertRaisesRegex(pentaflow.InputError, "limit of 900 kB"):
            pentaflow.run(file_with(HEATED), {"Output/Probes": [[1 / 3]] * 50_000})


class SteadyRuns(FigureTest):
    def test_failed_run_has_its_last_forces_and_their_scatter(self):
        """Couette's flow, cut off when its friction is all but settled."""
        problem = (
            gas(2)
            + box((3, 8))
            + STEADY
            + conditions(["xmin"], Type="periodic", Partner="xmax")
            + conditions(["ymin"], Type="wall", Temperature=1)
            + conditions(["ymax"], Type="wall", Temperature=1, Velocity="0.1; 0")
        )
        reference = {"Pressure": 1, "Velocity": 0.1, "Temperature": 1, "Boundaries": "ymin"}
        settings = {f"Reference/{name}": value for name, value in reference.items()}
        needed = run(problem, settings).summary["newton_iterations"]
        settings |= {"Solver/Maximum Newton steps": needed - 1}
        file = file_with(problem)
        with self.assertRaisesRegex(pentaflow.SolverError, "not converged") as caught:
            pentaflow.run(file, settings, output=file.parent / "results")

        result = caught.exception.result
        self.assertEqual((result.status, result.figures), ("failed", {}))
        self.near("friction", result.unconverged["ymin/force_x"]["last"], 0.01 * 0.1, 1e-3)
        drags = result.convergence.where(accepted=1)["drag"][-20:]
        found = result.unconverged["drag coefficient"]
        assert_allclose(list(found.values()), [drags[-1], drags.mean(), drags.std()])

        pentaflow.plot(result)
        page = (result.folder / "report.html").read_text()
        self.assertRegex(page, "(?s)Not converged</h2>.*drag coefficient</td>")

    def test_notes_of_a_rough_cycle_are_kept(self):
        """Heat cannot leave this tube, so the run fails on every mesh."""
        problem = air_at_rest(1) + box((8,)) + STEADY + conditions(["xmax"], Type="wall")
        problem += conditions(["xmin"], Type="wall", Heat_flux=1000)
        result = run(problem, {"Adaptation/Nodes": 20}, status=3)
        notes = [note[:26] for note in result.summary["notes"]]
        self.assertEqual(notes[:1], ["Cycle 0 has not converged,"])
