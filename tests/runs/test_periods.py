"""Time/Period and periods.csv, against exact cycles and across restarts."""

import numpy as np
from figures import FigureTest
from harness import conditions, run
from numpy.testing import assert_allclose
from package import pentaflow
from problems import HEATING, STEADY, box, gas

RESUME = ["--resume"]
TIME = "subsection Time\n  set Period = 1\n  set End time = 60\nend\n"

# A heater that is on for a part of each period, between two cold walls.
HEATER = f"""{gas(1)}{box((8,))}{TIME}
set Constants = heat = 0.01
subsection Gas
  set Reference viscosity = 0.1
end
subsection Source
  set Energy = heat*(1 - cos(2*pi*t))
end
subsection Output
  set Surfaces = xmin
  set Lines    = 0 : 1
end
{conditions(["xmin", "xmax"], Type="wall", Temperature=1)}
"""
EQUAL_SLABS = {"Time/Slabs": 600}

# A slow piston pumps gas in and out of an open tube.
PUMP = f"""{gas(1)}{box((8,))}
subsection Time
  set Start time = 5
  set Period     = 40
  set End time   = 805
end
subsection Mesh
  set Mapping = x*(1 + 0.25*(cos(2*pi*(t - 5)/40) - 1))
end
{conditions(["xmin"], Type="far field", Pressure=1, Velocity=0, Temperature=1)}
{conditions(["xmax"], Type="slip")}
"""


class Periods(FigureTest):
    def test_waits_for_waves_to_reach_a_boundary(self):
        far = {"Mesh/Mapping": "10*x", "Mesh/Subdivisions": 100, "Time/End time": 3}
        far |= {"Source/Energy": "0.1*sin(2*pi*t)*exp(-25*(x - 5)^2)", "Output/Lines": ""}
        result = run(HEATER, {**far, "Gas/Reference viscosity": 1e-3})
        self.assertEqual(result.figures["periods"], 3)

    def test_averages_a_whole_period(self):
        self.assertEqual(run(HEATER, {"Output/Average from": 40}).figures["periods"], 41)

    def test_walls_take_the_heat_of_a_period(self):
        for settings in {}, EQUAL_SLABS:
            result = run(HEATER, settings)
            count, rows = result.figures["periods"], result.table("periods", boundary="xmax")
            self.assertNotIn("End time", result.stdout)
            self.assertTrue(3 < count < 20, count)
            self.assertEqual(list(rows["period"]), list(range(1, int(count) + 1)))
            self.assertAlmostEqual(result.summary["time"], count)
            self.below("change", result.figures["period change"], 1e-3)
            self.near("heat into one wall", rows["heat"][-1], 0.005, 3e-3)

            energy = result.table("history")["energy"]
            left = 0.01 * count - (energy[-1] - energy[0])
            self.near("heat of all periods", result.table("periods")["heat"].sum(), left, 1e-3)
            loaded = pentaflow.load(result.folder)
            for times in loaded.surfaces["time"], loaded.lines["time"], loaded.times:
                self.assertAlmostEqual(times[-1], count)

    def test_piston_does_the_work_that_the_sound_carries_off(self):
        result = pentaflow.load(run(PUMP).folder)
        speed = 0.25 * 2 * np.pi / 40
        work = result.periods.last().where(boundary="xmax")["work"][0]
        self.near("work", -work, np.sqrt(1.4) * speed**2 / 2 * 40, 0.02)
        self.assertLess(result.figures["periods"], 10)
        exact = 1 + 0.25 * (np.cos(2 * np.pi * (result.history["time"] - 5) / 40) - 1)
        assert_allclose(result.history["volume"], exact, rtol=1e-12)
        report = pentaflow.plot(result, animation=False).read_text()
        for part in "p-V.png", "periods.png", "Last period", f"does the work {-work:.4g}":
            self.assertIn(part, report)

    def test_drift_is_no_repetition_even_if_slabs_straddle_the_periods(self):
        settings = {"Time/End time": 3.5, "Time/Slabs": 10}
        walls = conditions(["xmin", "xmax"], Type="wall")
        result = run(gas(1) + box((4,)) + TIME + HEATING + walls, settings)
        self.assertEqual((result.summary["time"], result.figures["periods"]), (3.5, 3))
        self.assertIn("not periodic by the End time", result.stdout)

    def test_restart_inside_a_period_on_other_ranks(self):
        whole = run(HEATER, EQUAL_SLABS)
        half_way = {"Time/End time": whole.figures["periods"] - 0.5}
        half_way["Time/Slabs"] = round(10 * half_way["Time/End time"])
        # The first part need not have known the period.
        for period in 1, "", 0.5:
            folder = run(HEATER, half_way | {"Time/Period": period}, ranks=2).folder
            resumed = run(HEATER, EQUAL_SLABS, 3, RESUME, output=folder)
            for name in "period", "heat":
                assert_allclose(resumed.table("periods")[name], whole.table("periods")[name], 1e-6)
            self.near("change", *(r.figures["period change"] for r in (resumed, whole)), 1e-2)

    def test_periodic_run_goes_on_only_after_a_change(self):
        first = run(HEATER, EQUAL_SLABS)
        figures, table = first.figures, (first.folder / "periods.csv").read_text()
        again = run(HEATER, EQUAL_SLABS, args=RESUME, output=first.folder)
        self.assertIn("which is the end", again.stdout)
        self.assertEqual(again.figures, figures)
        self.assertEqual(len(again.table("periods")["heat"]), table.count("\n") - 1)

        settings = EQUAL_SLABS | {"Constants": "heat = 0.02"}
        hotter = run(HEATER, settings, 2, RESUME, output=first.folder)
        self.near("heat into one wall", hotter.table("periods")["heat"][-1], 0.01, 3e-3)

    def test_lost_table_leaves_its_periods_out(self):
        folder = run(HEATER, {"Time/End time": 1.5, "Time/Slabs": 15}).folder
        (folder / "boundaries.csv").unlink()
        resumed = run(HEATER, EQUAL_SLABS, args=RESUME, output=folder)
        self.assertEqual(resumed.table("periods")["period"][0], 3)

    def test_other_methods_and_refusals(self):
        self.assertFalse((run(HEATER + STEADY).folder / "periods.csv").exists())
        for text, settings in {
            "shorter than a slab": {"Time/Slabs": 30},
            "more than 10000000 periods": {"Time/Period": 1e-9},
            "UST run has no flows": {"Time/Method": "UST"},
        }.items():
            self.assertIn(text, run(HEATER, settings, status=2).stderr)
