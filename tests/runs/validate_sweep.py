"""A hundred generated steady flows. PENTAFLOW_FIRST_SEED chooses another hundred."""

import os
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from figures import FigureTest
from sweep import judge


class Sweep(FigureTest):
    def test_hundred_flows(self):
        first = int(os.environ.get("PENTAFLOW_FIRST_SEED", 0))
        with ThreadPoolExecutor(2) as pool:
            verdicts = list(pool.map(judge, range(first, first + 100)))

        failed = [verdict.name for verdict in verdicts if verdict.failures]
        print("Failed from at least one guess:", failed)
        self.below("flows that fail", len(failed), 0)
        for guess, label in enumerate(("rest", "a stream")):
            steps = median(verdict.steps[guess] for verdict in verdicts)
            self.below(f"median of the Newton steps from {label}", steps, 16)
        self.assertEqual([str(verdict) for verdict in verdicts if verdict.faults], [])
