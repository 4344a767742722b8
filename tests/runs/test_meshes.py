"""Whole runs on other people's meshes, refined boxes and unstructured pentatopes."""

import unittest

import numpy as np
from formats import read_state
from harness import SHARED, box_sides, conditions, needs_shared, run
from numpy.testing import assert_allclose
from problems import (
    BUMP,
    STREAM,
    box,
    gas,
    mesh_file,
    slabs,
    stream_error,
    uniform_stream,
    unstructured,
)

# The dimension and the boundaries of each file.
SPATIAL_MESHES = {
    "gmsh/bcube_cylinder_tri_41.msh": (2, "bottom right top left cylinder"),
    "gmsh/bcube_square_mixed_41.msh": (2, "xmin xmax ymin ymax"),
    "gmsh/libparanumal_cube_tet_22.msh": (3, "Inflow"),
    "gmsh/pyfr_vortex_quad_22.msh": (2, "periodic_0_r periodic_0_l periodic_1_r periodic_1_l"),
    "gmsh/quail_bump_quad9_22.msh": (2, "inflow top bottom outflow"),
    "mixd/tri_toy/minf": (2, "1 2 3 4"),
}
SPACE_TIME_MESHES = {
    "mfem4d/cube4d_24.MFEM": (3, "3"),
    "mixd/tri_toy/minf": (1, "2 4"),
}


class UniformStream(unittest.TestCase):
    @needs_shared
    def test_spatial_meshes(self) -> None:
        for number, (name, (dimension, boundaries)) in enumerate(SPATIAL_MESHES.items()):
            with self.subTest(name):
                problem = uniform_stream(dimension, boundaries.split())
                problem += mesh_file(SHARED / "meshes" / name)
                problem += slabs(("SST", "FST")[number % 2], 2, 0.1)
                self.assertLess(stream_error(run(problem), name), 1e-11)

    @needs_shared
    def test_space_time_meshes(self) -> None:
        for name, (dimension, boundaries) in SPACE_TIME_MESHES.items():
            with self.subTest(name):
                problem = uniform_stream(dimension, boundaries.split())
                problem += unstructured(SHARED / "meshes" / name)
                self.assertLess(stream_error(run(problem), name), 1e-11)

    @needs_shared
    def test_pentatopes_that_grow_from_a_point(self) -> None:
        problem = uniform_stream(3, ["1"])
        problem += unstructured(SHARED / "meshes/mixd/pent_two/values.minf")
        settings = {"Mesh/Refinements": 2, "Output/Times": 0.1, "Output/Probes": "0.25, 0.25, 0.25"}
        for ranks in (1, 3):
            probe = run(problem, settings, ranks).table("probes", time=0.1)
            names = ("pressure", "velocity_x", "velocity_y", "velocity_z", "temperature")
            assert_allclose([probe[name][0] for name in names], [1, *STREAM, 1], rtol=1e-11)

    def test_locally_refined_boxes(self) -> None:
        for dimension in (2, 3):
            with self.subTest(dimension=dimension):
                problem = uniform_stream(dimension, box_sides(dimension))
                problem += box((3,) * dimension) + slabs("SST", 1, 0.1)
                result = run(problem, {"Mesh/Refinements": "if(x + y + z < 0.7, 2, 0)"}, ranks=2)
                self.assertGreater(len(read_state(result.folder).points), 4**dimension + 10)
                assert_allclose(result.table("history")["mass"], 1, rtol=1e-12)
                self.assertLess(stream_error(result, f"refined box in {dimension}D"), 1e-11)

    def test_irregular_substeps(self) -> None:
        substeps = "1 + 4*abs(sin(1234*x + 567*y + 89*z + 1000*t))"
        for dimension in (1, 2, 3):
            with self.subTest(dimension=dimension):
                problem = uniform_stream(dimension, box_sides(dimension))
                problem += box((3,) * dimension) + slabs("SST", 2, 0.2)
                result = run(problem, {"Time/Substeps": substeps}, ranks=dimension)
                self.assertGreater(result.summary["unknowns"], 3 * (dimension + 2) * 4**dimension)
                self.assertLess(stream_error(result, f"substeps in {dimension}D"), 1e-11)


class Pentatopes(unittest.TestCase):
    def test_sst_slab_read_back_as_ust(self) -> None:
        problem = gas(3) + box((3, 3, 3)) + slabs("SST", 1, 0.1)
        problem += conditions(box_sides(3), Type="wall")
        settings = {**BUMP, "Time/Substeps": "if(x < 0.5, 2, 1)", "Output/Slab meshes": True}
        sst = run(problem, settings, ranks=2)

        problem = gas(3) + unstructured(sst.folder / "slab-00000/minf")
        ust = run(problem + conditions(box_sides(3), Type="wall"), BUMP)
        self.assertEqual(sst.summary["cells"], ust.summary["cells"])

        states = [read_state(result.folder) for result in (sst, ust)]
        first, second = (state.values[np.lexsort(state.points.T)] for state in states)
        print(f"SST and UST differ by {np.abs(first - second).max():.1e}")
        self.assertGreater(np.abs(first[:, 1]).max(), 1e-3)
        assert_allclose(first, second, atol=1e-9)
