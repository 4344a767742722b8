"""Coefficients, cp and cf, and the total state at boundaries, against exact flows."""

import numpy as np
from figures import FigureTest, example
from harness import Run, conditions, run
from numpy.testing import assert_allclose
from problems import BUMP, STEADY, box, closed_box, gas, slabs

# Behind the wedge of wedge.prm, the pressure ratio 1.7066 makes this, at Mach 2.
WEDGE_CP = 0.7066 / (0.7 * 4)
SLOPE = np.tan(np.radians(10))

COUETTE = (
    gas(2)
    + box((3, 6))
    + STEADY
    + conditions(["xmin"], Type="periodic", Partner="xmax")
    + conditions(["ymin"], Type="wall", Temperature=1)
    + conditions(["ymax"], Type="wall", Temperature=1, Velocity="0.01; 0")
    + """
subsection Reference
  set Pressure    = 1
  set Velocity    = 0.01
  set Temperature = 1
end
"""
)

# A ball in a stream, in millimetres and grams, with no initial condition.
BALL = """
set Dimension = 3
set Constants = U = 5e4, a = 0
subsection Gas
  set Gas constant        = 287e6
  set Viscosity law       = constant
  set Reference viscosity = 1e-2
end
subsection Mesh
  set Lower corner = -3, -3, -3
  set Upper corner = 3, 3, 3
  set Subdivisions = 9, 9, 9
end
subsection Bodies
  subsection ball
    set Shape = sqrt(x^2 + y^2 + z^2) - 1.1
  end
end
subsection Reference
  set Area = pi*1.1^2
end
subsection Boundary conditions
  subsection ball
    set Type = wall
  end
  subsection around
    set Part of     = xmin, xmax, ymin, ymax, zmin, zmax
    set Type        = far field
    set Pressure    = 1e5
    set Velocity    = U*cos(a); U*sin(a); 0
    set Temperature = 300
  end
end
"""


def reference(**values):
    return {f"Reference/{key.replace('_', ' ')}": value for key, value in values.items()}


class Coefficients(FigureTest):
    def test_wedge(self):
        settings = reference(Area=1.25, Length=2, Moment_center="0.25, 0")
        result = example("wedge", settings | {"Output/Surfaces": ""}, ranks=2)
        figures = result.figures
        self.near("drag", figures["drag coefficient"], WEDGE_CP * SLOPE, 0.01)
        self.near("lift", figures["lift coefficient"], -WEDGE_CP, 0.01)
        moment = -WEDGE_CP * 1.25 * (1 + SLOPE**2) / 2 / 2
        self.near("moment", figures["moment coefficient"], moment, 0.01)
        table = result.table("coefficients", boundary="ymin")
        self.assertEqual(list(table), ["time", "boundary", "drag", "lift", "moment"])
        assert_allclose(table["drag"], figures["drag coefficient"])

        wall = result.table("surfaces")
        assert_allclose(wall["cp"][wall["x"] > 0.6], WEDGE_CP, rtol=5e-3)
        assert_allclose(wall["cp"][wall["x"] < 0.1], 0, atol=1e-4)
        steps = result.table("convergence")
        self.assertAlmostEqual(steps["drag"][-1], figures["drag coefficient"], delta=1e-6)
        self.assertRegex(result.stdout, r"step +residual +update +drag +lift +moment")
        self.assertEqual(result.summary["reference"]["boundaries"], ["ymin"])
        self.assertEqual(result.summary["nodes"], 61 * 41)

        inlet = result.table("boundaries", boundary="xmin")
        self.near("total pressure", inlet["total_pressure"][0], 1.8**3.5, 1e-6)
        outlet = result.table("boundaries", boundary="xmax")
        self.near("total temperature", outlet["total_temperature"][0], 1.8, 1e-4)

    def test_friction_points_along_the_stream(self):
        result = run(COUETTE)
        for wall, cf in ("ymin", 2), ("ymax", -2):
            assert_allclose(result.table("surfaces", boundary=wall)["cf"], cf, rtol=1e-4)
            assert_allclose(result.table("coefficients", boundary=wall)["drag"], cf, rtol=1e-4)
        chosen = run(COUETTE, reference(Boundaries="ymax") | {"Output/Surfaces": "none"})
        self.near("drag of one wall", chosen.figures["drag coefficient"], -2, 1e-4)
        self.assertFalse((chosen.folder / "surfaces.csv").exists())

    def test_the_reference_pressure_exerts_no_force(self):
        given = reference(Pressure=1, Velocity="1; 2", Temperature=1, Moment_center="3, -1")
        for label, settings in {
            "local steps": {"Time/Substeps": "if(x < 0.5, 4, 1)"},
            "simplices": {"Time/Method": "SST", "Mesh/Mapping": "x + 0.2*y^2; y"},
            "a ring": {"Geometry": "axisymmetric", "Mesh/Lower corner": "0, 0.5"},
        }.items():
            table = run(closed_box((5, 4)), given | settings, ranks=2).table("coefficients")
            self.assertEqual(len(table["time"]), 16)
            worst = np.abs([table[key] for key in ("drag", "lift", "moment")]).max()
            self.below(label, worst, 1e-12)

    def test_coefficients_are_the_forces_in_the_axes_of_the_stream(self):
        given = reference(Pressure=1, Velocity="3; 4", Temperature=1, Area=2, Length=5)
        result = run(closed_box((5, 4)), given | BUMP)
        forces = result.table("boundaries", boundary="xmax")
        table = result.table("coefficients", boundary="xmax")
        load = np.array([forces["force_x"] - 1, forces["force_y"]]) / (12.5 * 2)
        assert_allclose(table["drag"], [0.6, 0.8] @ load, atol=1e-13)
        assert_allclose(table["lift"], [-0.8, 0.6] @ load, atol=1e-13)

    def test_a_polar_of_a_ball(self):
        result = run(BALL + STEADY, {"Sweep/Constant": "a", "Sweep/Values": "0, pi/2"})
        polar = result.table("sweep", boundary="ball")
        self.assertEqual(list(polar)[-4:], ["drag", "lift", "moment", "side"])
        self.near("drag, turned by a right angle", polar["drag"][1], polar["drag"][0], 1e-4)
        self.assertTrue(np.isnan(result.table("sweep", boundary="around")["drag"]).all())
        force = polar["force_x"][0] / (0.5 * 1e5 / (287e6 * 300) * 5e4**2 * np.pi * 1.1**2)
        self.near("drag by the force", polar["drag"][0], force, 1e-6)
        ball = Run(result.folder / "0", "", "").summary["boundaries"][-1]
        self.assertEqual((ball["name"], ball["type"], ball["body"]), ("ball", "wall", True))
        assert_allclose(ball["upper"], 1, atol=0.12)

    def test_a_plane_of_symmetry_does_not_count(self):
        half = {"Mesh/Lower corner": "-3, 0, -3", "Mesh/Subdivisions": "8, 4, 8"}
        half |= {"Boundary conditions/around/Part of": "xmin, xmax, ymax, zmin, zmax"}
        result = run(BALL + STEADY + conditions(["ymin"], Type="slip"), half)
        self.assertEqual(result.summary["reference"]["boundaries"], ["ball"])
        self.assertEqual(list(result.table("coefficients")["boundary"]), ["ymin", "ball"])

    def test_total_state_of_a_reservoir(self):
        duct = (
            gas(1)
            + box((10,))
            + conditions(["xmin"], Type="reservoir", Pressure=1.3, Temperature=1.2)
            + conditions(["xmax"], Type="outlet", Pressure=1)
        )
        result = run(duct + STEADY)
        assert_allclose(result.table("boundaries")["total_pressure"], 1.3, rtol=1e-8)
        assert_allclose(result.table("boundaries")["total_temperature"], 1.2, rtol=1e-8)
        self.assertIn("mass out", result.stdout)
        self.assertFalse((result.folder / "coefficients.csv").exists())

    def test_total_state_is_averaged_by_mass_flow(self):
        stream = "1.5 + y; 0"
        problem = (
            gas(2)
            + box((2, 40))
            + slabs("FST", 1, 0.01)
            + conditions(["xmin", "xmax"], Type="far field", Pressure=1, Temperature=1)
            + conditions(["xmin", "xmax"], Velocity=stream)
            + conditions(["ymin", "ymax"], Type="slip")
        )
        settings = {"Gas/Viscosity law": "inviscid", "Initial condition/Velocity": stream}
        found = run(problem, settings).table("boundaries", boundary="xmax")["total_temperature"]
        self.near("total temperature", found[0], 1 + (2.5**4 - 1.5**4) / 4 / 2 / 7, 1e-4)

    def test_refusals(self):
        for settings, reason in [
            (reference(Area=2), "Reference/Pressure is not set"),
            (reference(Pressure=1, Temperature=1, Velocity=0), "need a stream"),
            (reference(Pressure=1, Temperature=1, Velocity="y; 0"), "cannot depend"),
            (reference(Pressure=1, Temperature=1, Velocity=1, Boundaries="ymn"), "'ymin'?"),
            (reference(Pressure=1, Temperature=1, Velocity=1, Lift_direction="2, 0"), "across"),
        ]:
            self.assertIn(reason, run(closed_box((2, 2)), settings, status=2).stderr)
