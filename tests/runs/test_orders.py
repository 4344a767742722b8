"""Orders of accuracy on exact solutions. validate_orders.py has the long runs."""

from figures import example
from harness import PARAMETER_FILES
from orders import OrderTest


class Orders(OrderTest):
    def test_manufactured_1d(self):
        self.manufactured(1, (32, 64))

    def test_manufactured_2d(self):
        self.manufactured(2, (16, 32), ("steady", "FST", "SST"))

    def test_vortex(self):
        boxes = [{"Mesh/Subdivisions": f"{n}, {n}", "Time/Slabs": n // 10} for n in (40, 80)]
        self.vortex("boxes", PARAMETER_FILES / "isentropic_vortex.prm", boxes)

    def test_viscous_shock(self):
        for capturing in (False, True):
            common = {"Solver/Shock capturing": capturing}
            runs = [
                example("viscous_shock", {**common, "Mesh/Subdivisions": 3 * n, "Time/Slabs": n})
                for n in (80, 160)
            ]
            with self.subTest(capturing=capturing):
                self.second_order(f"Becker's shock, capturing {capturing}", *runs)

    def test_shaken_pentatopes(self):
        """With longer time steps the pressure needs finer meshes to reach its order."""
        self.shaken_pentatopes(0.25, (4, 8))
