"""The paper's cases on their finer meshes."""

from figures import FigureTest, example, time_integral
from harness import EXAMPLES, run
from references import IMPULSE, PLATE, WORK


class FinerMeshes(FigureTest):
    def test_plates(self):
        for name, tolerance in (("flat_plate_medium", 0.02), ("flat_plate_fine", 0.01)):
            result = example(name)
            for quantity, values in PLATE.items():
                computed = result.figures[f"{quantity}(0.2)"]
                limit = tolerance * (2 if quantity == "Ch" else 1)
                self.near(f"{name}, {quantity}(0.2)", computed, values[0], limit)
            print(f"{name}: {result.summary['peak_memory_mb']:.0f} MB")

    def test_deforming_cylinder_comes_closer(self):
        for method in ("SST", "FST"):
            coarse = {"Time/Method": method}
            fine = {**coarse, "Mesh/Refinements": 1, "Time/Slabs": 80}
            runs = [run(EXAMPLES / "deforming_cylinder.prm", s, ranks=2) for s in (coarse, fine)]
            for column, exact in (("force_y", IMPULSE), ("power", WORK)):
                before, after = (time_integral(result, column) for result in runs)
                self.near(f"{method}, refined, {column}", after, exact, abs(before / exact - 1))
