"""Output/Average from, against exact histories, and across restarts."""

import csv
import shutil
from pathlib import Path

import numpy as np
from figures import FigureTest
from formats import read_collection, read_vtu
from harness import conditions, run, scratch_folder
from numpy.testing import assert_allclose
from problems import HEATING, STEADY, closed_box
from restarts import moving_box

RESUME = ["--resume"]

# In a closed box, it makes the pressure 1 + 0.01 sin(2 pi t).
SWINGING = "subsection Source\n  set Energy = 2.5*0.01*2*pi*cos(2*pi*t)\nend\n"

PLUNGER = conditions(["plunger"], Type="slip") + """
subsection Bodies
  subsection plunger
    set Shape       = x - 0.063
    set Translation = 0.3*t; 0
  end
end
"""


def fields(result, time=1):
    """Sorted by place, and each point once."""
    arrays = read_vtu(read_collection(result.folder)[time])
    _, order = np.unique(arrays["points"], axis=0, return_index=True)
    return {key: a[order] for key, a in arrays.items() if key.startswith(("mean", "rms", "pre"))}


def averages(result):
    with open(result.folder / "averages.csv", newline="") as file:
        return {tuple(row[:3]): [float(x) for x in row[3:]] for row in list(csv.reader(file))[1:]}


class Averages(FigureTest):
    def test_a_swing(self):
        settings = {"Time/Slabs": 48, "Time/End time": 1.5, "Output/Average from": 0.5}
        result = run(closed_box((3, 2)) + SWINGING, settings | {"Output/Probes": "0.3, 0.3"})
        found = fields(result, 1.5)
        assert_allclose(found["mean_pressure"], 1, atol=1e-6)
        assert_allclose(found["rms_pressure"], 0.01 / np.sqrt(2), rtol=5e-3)
        assert_allclose(found["rms_velocity"], 0, atol=1e-9)
        table = averages(result)
        assert_allclose(table["probes", "0", "pressure"], [1, 0.01 / np.sqrt(2), 1], rtol=5e-3)
        force = table["boundaries", "xmax", "force_x"]
        assert_allclose(force, [1, 0.01 / np.sqrt(2), 1], rtol=1e-2)

    def test_start_and_output_inside_slabs(self):
        for method in "FST", "SST":
            settings = {"Output/Average from": 0.1, "Output/Times": "0.05, 0.6"}
            result = run(closed_box((3, 3), method) + HEATING, settings, ranks=2)
            assert_allclose(fields(result)["mean_pressure"], 1.55, rtol=1e-6)
            assert_allclose(fields(result, 0.6)["mean_pressure"], 1.3, rtol=1e-6)
            assert_allclose(fields(result, 0.05)["mean_pressure"], 1.05, rtol=1e-6)
            assert_allclose(averages(result)["history", "", "max_pressure"][::2], [1.55, 0.9])

    def test_they_survive_a_restart_on_other_ranks(self):
        for label, problem in {
            "moving mesh": moving_box(5, 10),
            "body": closed_box((8, 3), "SST") + PLUNGER + "subsection Time\n set Slabs = 10\nend\n",
        }.items():
            settings = {"Output/Average from": 0.25}
            whole = run(problem, settings)
            first = run(problem, settings | {"Time/End time": 0.5, "Time/Slabs": 5}, ranks=3)
            resumed = run(problem, settings, 2, RESUME, output=first.folder)
            self.assertGreater(fields(whole)["rms_pressure"].max(), 1e-3, label)
            for key, expected in fields(whole).items():
                assert_allclose(fields(resumed)[key], expected, atol=1e-6, err_msg=label)
            for key, expected in averages(whole).items():
                if "total" not in key[2]:
                    assert_allclose(averages(resumed)[key], expected, atol=1e-6, err_msg=str(key))

    def test_a_resumed_run_cannot_go_back(self):
        problem = closed_box((4,)) + HEATING
        first = run(problem, {"Time/End time": 0.5, "Time/Slabs": 2})
        resumed = run(problem, {"Output/Average from": 0}, args=RESUME, output=first.folder)
        self.assertIn("they start now, at t = 0.5", resumed.stdout)
        assert_allclose(fields(resumed)["mean_pressure"], 1.75, rtol=1e-6)
        assert_allclose(averages(resumed)["history", "", "max_pressure"][::2], [1.75, 0.5])

    def test_stored_checkpoint_of_version_4(self):
        """The folder holds the first half of this run, with a note."""
        folder = scratch_folder() / "results"
        shutil.copytree(Path(__file__).parent / "version_4", folder)
        settings = {"Output/Average from": 0.25}
        result = run(closed_box((4,)) + HEATING, settings, 2, RESUME, output=folder)
        assert_allclose(fields(result)["mean_pressure"], 1.625, rtol=1e-6)
        self.assertIn("Probe 0 at (2) is outside", result.summary["notes"][0])

    def test_a_steady_run_has_none(self):
        result = run(closed_box((4,)) + STEADY, {"Output/Average from": 0})
        self.assertIn("is ignored", result.summary["notes"][0])
        self.assertFalse((result.folder / "averages.csv").exists())
