"""One generated flow of each family. validate_sweep.py has a hundred."""

import unittest

from generated_flows import FAMILIES
from sweep import judge


class Sweep(unittest.TestCase):
    def test_one_of_each_family(self):
        for seed in range(len(FAMILIES)):
            with self.subTest(seed):
                verdict = judge(seed, ranks=1 + seed % 2)
                self.assertEqual(verdict.failures + verdict.faults, [])

    def test_backflow_keeps_the_total_enthalpy(self):
        """Behind this nozzle's shock, gas comes back through an outlet with no Temperature."""
        verdict = judge(87, ranks=2)
        self.assertEqual(verdict.failures + verdict.faults, [])
