"""Rank counts, kernels and preconditioners do not change the answer."""

import numpy as np
from figures import DEFAULT_SCHEME, PAPER_SCHEME, FigureTest, example
from formats import read_state

VARIANTS = (
    (2, {}),
    (3, {}),
    (1, {"Solver/Kernel": "reference"}),
    (2, {"Solver/Preconditioner": "trilinos ilu"}),
    (2, {"Solver/Preconditioner": "trilinos amg"}),
    (2, {"Solver/Preconditioner": "direct"}),
)


class Agreement(FigureTest):
    def check(self, name, settings):
        def pressure(ranks, variant):
            tight = {"Solver/Tolerance": 1e-10, **settings, **variant}
            return read_state(example(name, tight, ranks=ranks).folder).values[:, 0]

        plain = pressure(1, {})
        differences = [np.abs(pressure(*variant) / plain - 1).max() for variant in VARIANTS]
        self.below(f"{name}, largest difference in pressure", max(differences), 3e-9)

    def test_steady_plate(self):
        self.check("flat_plate_graded", PAPER_SCHEME)

    def test_prisms(self):
        self.check("duct", {"Time/Slabs": 4, **DEFAULT_SCHEME})

    def test_pentatopes(self):
        self.check("blast", {"Mesh/Subdivisions": "4, 4, 4", **PAPER_SCHEME})
