"""Tables in the formulas of whole runs."""

import gzip
import unittest

import numpy as np
from harness import box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import box, gas, slabs


def table(name, **values):
    lines = "".join(f"    set {key} = {value}\n" for key, value in values.items())
    return f"subsection Tables\n  subsection {name}\n{lines}  end\nend\n"


def notes(result):
    return [line for line in result.stdout.splitlines() if line.startswith("Note: Tables")]


TUBE = gas(1) + box([12]) + conditions(box_sides(1), Type="slip") + slabs("FST", 4, 1)
HEATER = "Heater, rig 2\r\n\r\nTime [s];Power [W/m³]\r\n0,25;2\r\n0;0\r\n;\r\n1;0,5\r\n"
FILES = {"data/heater.csv": HEATER.encode("utf-16"), "ramp.csv": "0,1\n0.75,2.5\n"}
FILES["cut.gz"] = gzip.compress(b"0,1\n1,2\n")[:-6]
TABLES = table("power", File="data/heater.csv", Arguments="Time", Value="Power")
TABLES += table("ramp", File="ramp.csv")


class Tables(unittest.TestCase):
    def test_a_heater_gives_the_area_under_its_curve_and_reruns(self):
        settings = {"Source/Energy": "power(t)", "Time/Slabs": 3, "Time/Accuracy": 1e-2}
        result = run(TUBE + TABLES, settings, files=FILES)
        history = result.table("history")
        assert_allclose(history["energy"][-1] - history["energy"][0], 0.25 + 0.75 * 1.25, 1e-8)
        self.assertLess(np.abs(history["time"] - 0.25).min(), 1e-9)
        self.assertEqual(notes(result), [])
        again = run(result.folder / "parameters.prm")
        assert_allclose(again.table("history")["energy"], history["energy"], 1e-12)

    def test_one_note_whichever_rank_leaves_the_rows(self):
        for formula, count in ("ramp(x)", 1), ("ramp(1 - x)", 1), ("if(x < 0.7, ramp(x), 1)", 0):
            result = run(TUBE + TABLES, {"Source/Energy": formula}, ranks=3, files=FILES)
            self.assertEqual(len(notes(result)), count, formula)
            for note in notes(result):
                self.assertRegex(note, r"ramp\.csv.*from 0 to 0\.75")

    def test_in_constants_of_a_sweep_and_in_the_gas(self):
        settings = {
            "Constants": "a = 0, p0 = ramp(a)",
            "Initial condition/Pressure": "p0",
            "Gas/Heat capacity": "3*ramp(T/2)",
            "Gas/Viscosity": "0.01*ramp(T/2)",
            "Sweep/Constant": "a",
            "Sweep/Values": "0.25, 0.5",
        }
        result = run(TUBE + TABLES, settings, files=FILES)
        assert_allclose(result.table("0/history")["mass"], 1.5)
        assert_allclose(result.table("1/history")["mass"], 2)
        self.assertEqual(notes(result), [])

    def test_refusals_name_the_file_and_the_cause(self):
        for settings, words in [
            ({"Tables/power/Value": "Heat"}, r"heater\.csv.*'Heat'.*Power"),
            ({"Tables/ramp/File": "absent.csv"}, r"no file.*absent\.csv"),
            ({"Tables/ramp/File": "cut.gz"}, "damaged or cut off"),
            ({"Source/Energy": "ramp(x, t)"}, "takes 1 argument"),
            ({"Source/Energy": "2*ramp"}, "is a table"),
            ({"Constants": "ramp = 1"}, "'ramp' is taken"),
        ]:
            self.assertRegex(run(TUBE + TABLES, settings, files=FILES, status=2).stderr, words)
