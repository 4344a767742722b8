"""The section Sweep."""

import numpy as np
from figures import FigureTest
from harness import Run, conditions, run
from numpy.testing import assert_allclose
from package import pentaflow
from problems import STEADY, box, closed_box, gas
from restarts import modified, start, wait_for

SWEEP = {"Constants": "a = 1, b = 2*a", "Sweep/Constant": "a"}
COUETTE = (
    gas(2)
    + box((3, 8))
    + STEADY
    + conditions(["xmin"], Type="periodic", Partner="xmax")
    + conditions(["ymin"], Type="wall", Temperature=1)
    + conditions(["ymax"], Type="wall", Temperature=1, Velocity="0.01*b; 0")
)


class Sweeps(FigureTest):
    def test_shear_and_mass_follow_the_constant(self):
        """Each run starts from the last, but has the mass of its own initial condition."""
        settings = SWEEP | {"Sweep/Values": "1, 3, 5/2", "Initial condition/Pressure": "a"}
        result = run(COUETTE, settings, ranks=2)
        rows = result.table("sweep", boundary="ymin")
        assert_allclose(rows["value"], [1, 3, 2.5])
        assert_allclose(rows["force_x"], 0.01 * 0.02 * rows["value"], rtol=1e-4)

        last = Run(result.folder / "2", "", "")
        self.near("mass", last.table("history")["mass"][0], 2.5, 1e-8)
        again = run(last.folder / "parameters.prm").table("boundaries", boundary="ymin")
        self.near("a rerun", again["force_x"][0], rows["force_x"][2], 1e-8)

    def test_unsteady_runs_resume_and_outlast_a_failure(self):
        settings = SWEEP | {"Sweep/Values": "1, -5, 2", "Source/Energy": "2.5*a"}
        result = run(closed_box((4,)), settings, status=3)
        self.assertIn("a = -5", result.stderr)
        assert_allclose(result.table("sweep", boundary="xmax")["force_x"], [1.875, 2.75])

        settings |= {"Sweep/Values": "1", "Time/End time": 2, "Time/Slabs": 8}
        resumed = run(closed_box((4,)), settings, args=["--resume"], output=result.folder)
        self.assertIn("Resuming", resumed.stdout)
        assert_allclose(resumed.table("sweep", boundary="xmax")["force_x"], [2.875])

        settings |= {"Sweep/Values": "2"}
        other = run(closed_box((4,)), settings, args=["--resume"], output=result.folder)
        assert_allclose(other.table("sweep", boundary="xmax")["force_x"], [4.75])
        run(closed_box((4,)), settings | {"Sweep/Values": "-5"}, status=3, output=result.folder)
        self.assertFalse((result.folder / "sweep.csv").exists())

    def test_refusals_leave_results_alone(self):
        settings = SWEEP | {"Sweep/Values": "1, 2"}
        first = run(COUETTE, settings)
        for text, change in {
            "no such constant": {"Sweep/Constant": "c"},
            "Sweep/Values is not set": {"Sweep/Values": ""},
            "For a = -1 of the Sweep": {"Sweep/Values": "1, -1", "Gas/Gas constant": "a"},
            "The initial pressure": {"Sweep/Values": "-1, 1", "Initial condition/Pressure": "a+x"},
        }.items():
            self.assertIn(
                text, run(COUETTE, settings | change, status=2, output=first.folder).stderr
            )
            self.assertEqual(list(np.unique(first.table("sweep")["value"])), [1, 2])

    def test_value_that_is_refused_on_the_way_fails_alone(self):
        settings = SWEEP | {"Sweep/Values": "1, 2, 3", "Initial condition/Pressure": "a + 0*x"}
        folder = run(closed_box((4,)), settings).folder
        settings |= {"Sweep/Values": "4, -5, 6"}
        result = run(closed_box((4,)), settings, ranks=2, status=3, output=folder)
        assert_allclose(result.table("sweep", boundary="xmax")["force_x"], [4, 6])

        loaded = pentaflow.load(folder)
        self.assertEqual((loaded.status, list(loaded.values)), ("failed", [4, -5, 6]))
        self.assertIn("The initial pressure is -5", loaded.runs[1].summary["error"])
        self.assertEqual(loaded.runs[1].table_names, [])


def resting(temperature: float, slabs: int = 4) -> str:
    """A box whose mass is a/temperature."""
    return f"""{closed_box((4,))}
set Constants = a = 1
subsection Initial condition
  set Pressure    = a
  set Temperature = {temperature}
end
subsection Time
  set Slabs = {slabs}
end
"""


class NothingStale(FigureTest):
    VALUES = "subsection Sweep\n  set Constant = a\n  set Values = 1, 2, 3\nend\n"

    def assert_masses(self, folder, expected):
        assert_allclose([run.history["mass"][-1] for run in pentaflow.load(folder).runs], expected)

    def test_second_sweep_is_killed_in_its_first_value_and_resumed(self):
        folder = run(resting(1) + self.VALUES).folder
        written = modified(folder / "0" / "history.csv")
        with start(resting(2, slabs=10**6) + self.VALUES, folder) as process:
            wait_for(folder / "0" / "history.csv", process, written)
            process.kill()
        self.assertEqual(pentaflow.load(folder).status, "unfinished")
        self.assertEqual(list(folder.glob("[12]/*.*v")) + list(folder.glob("sweep.csv")), [])

        run(resting(2) + self.VALUES, {"Time/End time": 2}, args=["--resume"], output=folder)
        self.assert_masses(folder, [0.5, 1, 1.5])

    def test_completed_values_are_kept_only_for_the_same_problem(self):
        folder = run(resting(1) + self.VALUES).folder
        options = {"args": ["--resume"], "output": folder}
        same = run(resting(1) + self.VALUES, {"Solver/Tolerance": 1e-9}, **options)
        self.assertEqual(same.stdout.count("which is the end"), 3)
        run(resting(2) + self.VALUES, ranks=2, **options)
        self.assert_masses(folder, [0.5, 1, 1.5])

    def test_completed_run_does_not_pass_for_that_of_another_problem(self):
        folder = run(resting(1)).folder
        before = (folder / "parameters.prm").read_text()
        refused = run(resting(2), args=["--resume"], output=folder, status=2)
        self.assertIn("Initial condition/Temperature", refused.stderr)
        self.assertEqual((folder / "parameters.prm").read_text(), before)

    def test_state_that_the_sweep_starts_from_is_spared(self):
        folder = run(resting(1) + self.VALUES).folder
        run(resting(1) + self.VALUES, {"Initial condition/File": folder / "2"}, output=folder)
        self.assert_masses(folder, [3, 3, 3])
