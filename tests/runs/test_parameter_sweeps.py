"""The section Sweep."""

import numpy as np
from figures import FigureTest
from harness import Run, conditions, run
from numpy.testing import assert_allclose
from problems import STEADY, box, closed_box, gas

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
        }.items():
            self.assertIn(
                text, run(COUETTE, settings | change, status=2, output=first.folder).stderr
            )
            self.assertEqual(list(np.unique(first.table("sweep")["value"])), [1, 2])
