"""Meshes that a mapping moves."""

import unittest

import numpy as np
from formats import read_collection, read_state, read_vtu
from harness import box_sides, run
from numpy.testing import assert_allclose
from problems import box, closed_box, slabs, stream_error, uniform_stream

WOBBLE = (
    "x + 0.08*sin(3*t)*sin(4*y + 2*z + 3*x)",
    "y + 0.08*sin(5*t)*cos(3*x - z)",
    "z*(1 + 0.2*t*x) + 0.05*t^2*y",
)


class DeformingMesh(unittest.TestCase):
    def assert_uniform(self, dimension: int, method: str, substeps: str = "1") -> None:
        problem = uniform_stream(dimension, box_sides(dimension))
        problem += box((4,) * dimension) + slabs(method, 3, 0.6)
        settings = {"Mesh/Mapping": "; ".join(WOBBLE[:dimension]), "Time/Substeps": substeps}
        result = run(problem, settings, ranks=2 if dimension == 2 else 1)
        x = read_state(result.folder).points[:, 0]
        self.assertGreater(np.abs(x - np.round(4 * x) / 4).max(), 0.05, "the mesh has not moved")
        self.assertLess(stream_error(result, f"{method} in {dimension}D"), 1e-11)

    def test_stream_stays_uniform(self) -> None:
        for dimension in (1, 2, 3):
            for method in ("FST", "SST"):
                with self.subTest(dimension=dimension, method=method):
                    self.assert_uniform(dimension, method)

    def test_stream_stays_uniform_with_irregular_substeps(self) -> None:
        self.assert_uniform(3, "SST", "1 + 3*abs(sin(1234*x + 567*y + 89*z))")


class Piston(unittest.TestCase):
    def test_slow_piston_compresses_isentropically(self) -> None:
        settings = {
            "Mesh/Mapping": "x*(0.75 + 0.25*cos(pi*t/100))",
            "Time/End time": 100,
            "Time/Slabs": 40,
            "Output/Times": "0, 51",
            "Output/Probes": "0.25; 0.76",
        }
        for method in ("FST", "SST"):
            with self.subTest(method):
                result = run(closed_box((8,), method), settings)
                history = result.table("history")
                assert_allclose(history["mass"], 1, rtol=1e-9)
                assert_allclose(history["max_pressure"][-1], 2**1.4, rtol=2e-3)
                work = 2.5 * result.table("boundaries", boundary="xmax")["power"].sum()
                assert_allclose(history["energy"][-1] - history["energy"][0], -work, rtol=1e-7)

                # Probes stay where they are, and the piston passes the second.
                passed = result.table("probes", probe=1)
                self.assertEqual(list(np.isnan(passed["pressure"])), list(passed["time"] > 49))
                files = read_collection(result.folder)
                ends = [read_vtu(file)["points"].max() for file in files.values()]
                assert_allclose(ends, 0.75 + 0.25 * np.cos(np.pi * np.array([0, 0.51, 1])), 1e-4)
