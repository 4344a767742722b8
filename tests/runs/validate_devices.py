"""The longer runs of turbulent and axisymmetric flow."""

import math

from figures import FigureTest, example
from harness import conditions, run
from problems import STEADY, air_at_rest


def valve_flow(dimension, cells):
    """The mass flow of a laminar poppet valve, on a box with so many `cells` to its radius."""
    r = "y" if dimension == 2 else "sqrt(y^2 + z^2)"
    sides = conditions(["xmin"], Type="reservoir", Pressure=100005, Temperature=300)
    sides += conditions(["xmax"], Type="outlet", Pressure=1e5)
    sides += conditions(["ymin", "ymax", "zmin", "zmax"][: 2 * dimension - 2], Type="slip")
    sides += conditions(["pipe", "poppet"], Type="wall")
    head = f"max(({r} - x + 0.87*mm)/sqrt(2), {r} - 0.7*mm)"
    settings = {
        "Geometry": "axisymmetric" if dimension == 2 else "plane",
        "Constants": "mm = 1e-3",
        "Mesh/Lower corner": ", ".join("0" * dimension),
        "Mesh/Upper corner": "3*mm" + ", 1.03*mm" * (dimension - 1),
        "Mesh/Subdivisions": f"{3 * cells}" + f", {cells}" * (dimension - 1),
        "Bodies/pipe/Shape": f"min(mm - {r}, max(0.6*mm - {r}, x - 1.01*mm))",
        "Bodies/poppet/Shape": f"max(x - 1.91*mm, min({r} - 0.2*mm, {head}))",
        "Output/Fields": False,
    }
    result = run(air_at_rest(dimension) + STEADY + sides, settings, ranks=dimension - 1)
    print(f"{dimension}D: {result.summary['seconds']['total']:.2f} s")
    return result.table("boundaries", boundary="xmax")["mass_flow"][0] * (
        4 if dimension == 3 else 1
    )


class Devices(FigureTest):
    def test_airfoil(self):
        wall = example("naca_0012_turbulent", ranks=2).table("boundaries", boundary="airfoil")
        force = 2 * complex(wall["force_x"][0], wall["force_y"][0])
        along_stream = force / complex(math.cos(math.radians(10)), math.sin(math.radians(10)))
        self.near("Cl", along_stream.imag, 1.091, 0.02)
        self.near("Cd", along_stream.real, 0.01227, 0.1)

    def test_round_valve_against_three_dimensions(self):
        self.near("mass flow of the round valve", valve_flow(2, 24), valve_flow(3, 24), 0.03)
