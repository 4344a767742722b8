"""Part of and Where."""

import unittest

from harness import conditions, run
from numpy.testing import assert_allclose
from problems import STEADY, box, closed_box, gas, slabs


def part(name, parents, where="", **values):
    return conditions([name], Part_of=parents, Where=where, **({"Type": "wall"} | values))


def forces(result, axis):
    """With a pressure of 1, they are the areas."""
    table = result.table("boundaries", time=1)
    return dict(zip(table["boundary"], abs(table[f"force_{axis}"]).round(9)))


class Parts(unittest.TestCase):
    def test_faces_go_by_their_centers(self):
        parts = part("a", "ymin", "x > 0.68") + part("b", "YMIN, ymax", "x < 0.22")
        for ranks in 1, 3:
            found = forces(run(closed_box((10, 3)) + parts, ranks=ranks), "y")
            areas = [found[name] for name in ("a", "b", "ymin", "ymax")]
            self.assertEqual(areas, [0.3, 0, 0.5, 0.8])

    def test_where_sees_mapped_coordinates(self):
        problem = closed_box((4, 2, 2), "SST") + part("a", "zmax", "x > 1")
        self.assertEqual(forces(run(problem, {"Mesh/Mapping": "4*x^2; y; z"}), "z")["a"], 3)

    def test_a_parent_without_faces_needs_no_condition(self):
        problem = gas(2) + box((4, 4)) + slabs("FST", 1, 1) + part("lid", "ymax")
        result = run(problem + part("rest", "xmin, xmax, ymin"))
        self.assertEqual(forces(result, "y"), {"lid": 1, "rest": 1})

    def test_a_part_of_a_space_time_mesh_may_last_a_while(self):
        problem = gas(1) + box((4, 4)) + "subsection Time\n set Method = UST\nend\n"
        problem += conditions(["xmin", "xmax"], Type="wall")
        result = run(problem + part("hot", "xmin", "t > 0.5", Heat_flux=0.1))
        assert_allclose(result.table("history")["energy"][-1], 2.5 + 0.05, rtol=1e-3)

    def test_a_plate_behind_a_plane_of_symmetry(self):
        problem = (
            gas(2, (0.3, 0))
            + box((10, 10))
            + STEADY
            + part("far", "xmin, xmax, ymax", Type="far field", Pressure=1, Temperature=1)
            + conditions(["far"], Velocity="0.3; 0")
            + conditions(["ymin"], Type="slip")
            + part("plate", "ymin", "x > 0.5")
        )
        result = run(problem, {"Output/Probes": "0.1, 0; 0.8, 0"})
        ahead, behind = result.table("probes")["velocity_x"]
        self.assertTrue(ahead > 0.2 and behind == 0)
        self.assertEqual(result.table("surfaces")["x"].min(), 0.5)

    def test_refusals(self):
        for parts, reason in [
            (part("a", "ymin", "x > 0.4") + part("b", "ymin", "x < 0.7"), "(0.625, 0) is also in"),
            (part("a", "ymin", "x > 2"), "No face of ymin"),
            (part("a", "ymn", "x > 0"), "Did you mean 'ymin'"),
            (part("xmin", "ymin", "x > 0"), "new name"),
            (part("a", "ymin", "x > t"), "cannot depend on t"),
            (part("a", "ymin", "sqrt(x - 0.5)"), "not a number at"),
            (part("a", "", "x > 0"), "'Part of'"),
            (part("a", "ymin", "x > 0", Type="periodic", Partner="b"), "cannot be periodic"),
        ]:
            self.assertIn(reason, run(closed_box((4, 2)) + parts, ranks=2, status=2).stderr)
