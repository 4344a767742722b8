"""A test case that prints each figure as it checks it, so that a test run is a report too."""

import re
import unittest

import numpy as np
from harness import PARAMETER_FILES, run

DEFAULT_SCHEME = {"Solver/Formulation": "conservative", "Solver/Stabilization": "all speed"}
PAPER_SCHEME = {"Solver/Formulation": "reduced", "Solver/Stabilization": "direct"}


def example(name, settings=None, constants=None, **options):
    """Runs parameter_files/NAME.prm. `constants` replace some of its own."""
    file = PARAMETER_FILES / f"{name}.prm"
    if constants:
        line = re.search(r"set Constants *=(.*)", file.read_text().replace("\\\n", ""))[1]
        for key, value in constants.items():
            line, count = re.subn(rf"\b{key} = [^,]*", f"{key} = {value}", line)
            assert count == 1, key
        settings = {"Constants": line, **(settings or {})}
    return run(file, settings, **options)


def time_integral(result, column, **where):
    """Of a column of boundaries.csv, summed over the chosen boundaries."""
    levels = result.table("history")["time"]
    flows = result.table("boundaries", **where)
    return float(flows[column] @ np.diff(levels)[np.searchsorted(levels, flows["time"]) - 1])


class FigureTest(unittest.TestCase):
    def below(self, label, value, limit):
        print(f"{label}: {value:.4g} (limit {limit:.4g})", flush=True)
        self.assertLessEqual(value, limit, label)

    def near(self, label, value, expected, tolerance):
        """`tolerance` is relative."""
        error = value / expected - 1
        miss = f"{100 * error:+.3g} % from {expected:.6g} (limit {100 * tolerance:.3g} %)"
        print(f"{label}: {value:.6g}, {miss}", flush=True)
        self.assertLessEqual(abs(error), tolerance, label)

    def second_order(self, label, coarse, fine, ratio=2):
        """Of each figure of two runs whose cells differ in size by `ratio`."""
        self.assertTrue(coarse.figures)
        for name, error in coarse.figures.items():
            order = np.log(error / fine.figures[name]) / np.log(ratio)
            print(f"{label}, {name}: {fine.figures[name]:.3g}, order {order:.2f}", flush=True)
            self.assertGreaterEqual(order, 1.8, f"{label}, {name}")
