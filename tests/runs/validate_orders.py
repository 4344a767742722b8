"""Orders of accuracy that take long to measure."""

from harness import SHARED, conditions, needs_shared
from orders import OrderTest
from problems import mesh_file


class Orders(OrderTest):
    def test_manufactured_3d(self):
        self.manufactured(3, (8, 14), ranks=2)

    @needs_shared
    def test_vortex_on_quadrilaterals(self):
        problem = "set Case = isentropic vortex\n"
        problem += mesh_file(SHARED / "meshes" / "gmsh" / "pyfr_vortex_quad_22.msh")
        for pair in ("periodic_0", "periodic_1"):
            problem += conditions([f"{pair}_l"], Type="periodic", Partner=f"{pair}_r")
        meshes = [{"Mesh/Refinements": level, "Time/Slabs": 2 << level} for level in (1, 2)]
        self.vortex("PyFR's mesh", problem, meshes, ranks=2)

    def test_shaken_pentatopes(self):
        self.shaken_pentatopes(0.5, (8, 14), ranks=2)
