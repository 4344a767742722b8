"""Refinement studies that the short and the long tests share."""

from figures import DEFAULT_SCHEME, PAPER_SCHEME, FigureTest, example
from formats import shaken_pentatopes
from harness import run
from problems import unstructured


class OrderTest(FigureTest):
    def manufactured(self, dimension, sizes, methods=("FST", "SST"), ranks=1):
        for method in methods:
            for scheme in (PAPER_SCHEME, DEFAULT_SCHEME):
                settings = {"Dimension": dimension, "Time/Method": method, **scheme}
                runs = [
                    example(
                        "manufactured", {**settings, "Manufactured solution/Cells": n}, ranks=ranks
                    )
                    for n in sizes
                ]
                label = f"{dimension}D {method} {scheme['Solver/Formulation']}"
                with self.subTest(label):
                    self.second_order(label, *runs, ratio=sizes[1] / sizes[0])

    def vortex(self, label, parameters, meshes, ranks=1):
        for capturing in (False, True):
            common = {"Solver/Shock capturing": capturing, "Time/End time": 2}
            runs = [run(parameters, {**common, **mesh}, ranks=ranks) for mesh in meshes]
            with self.subTest(capturing=capturing):
                self.second_order(f"vortex on {label}, capturing {capturing}", *runs)

    def shaken_pentatopes(self, duration, sizes, ranks=1):
        problem = "set Case = manufactured solution\nset Dimension = 3\n" + unstructured("minf")
        runs = [run(problem, files=shaken_pentatopes(n, duration), ranks=ranks) for n in sizes]
        self.second_order(f"shaken pentatopes to t = {duration}", *runs, ratio=sizes[1] / sizes[0])
