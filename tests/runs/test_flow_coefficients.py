"""The section Flow coefficient, against ideal nozzles, Poiseuille's flow and IEC 60534."""

import numpy as np
from figures import FigureTest
from harness import conditions, run
from lumped import nozzle_flux
from numpy.testing import assert_allclose
from package import pentaflow
from problems import STEADY, air_at_rest, box

THROAT = np.pi * 2e-3**2
SECTION = "subsection Flow coefficient\n  set Inlet = xmin\n  set Outlet = xmax\nend\n"

# From a radius of 10 mm to one of 2 mm, with a straight end.
NOZZLE = f"""
set Geometry = axisymmetric
set Constants = p1 = 1e5, p2 = 0.9e5
{air_at_rest(2)}{box((48, 4))}{STEADY}{SECTION}
subsection Mesh
  set Mapping = 0.08*x; y*(2e-3 + 8e-3*(1 - x)^3*(1 + 3*x))
end
subsection Gas
  set Viscosity law = inviscid
end
subsection Initial condition
  set Pressure = p1
end
subsection Flow coefficient
  set Area = {THROAT}
end
{conditions(["xmin"], Type="reservoir", Pressure="p1", Temperature=300)}
{conditions(["xmax"], Type="outlet", Pressure="p2", Temperature=300)}
{conditions(["ymax"], Type="slip")}
"""

# Half of a slit that is 0.1 mm wide and 20 mm long.
SLIT = f"""
set Constants = drop = 100, lift = 1
{air_at_rest(2)}{box((8, 16))}{STEADY}{SECTION}
subsection Mesh
  set Mapping = 0.02*x; 5e-5*y
end
subsection Gas
  set Viscosity law       = constant
  set Reference viscosity = 2e-5
end
subsection Flow coefficient
  set Area = 5e-5*lift
end
{conditions(["xmin"], Type="reservoir", Pressure="1e5 + drop", Temperature=300)}
{conditions(["xmax"], Type="outlet", Pressure=1e5, Temperature=300)}
{conditions(["ymin"], Type="slip")}
{conditions(["ymax"], Type="wall", Temperature=300)}
"""

GATE = conditions(["gate"], Type="wall") + """
subsection Bodies
  subsection gate
    set Shape       = max(abs(x - 0.01) - 0.004, -1e-6 - y)
    set Translation = 0; 4e-5*lift
  end
end
"""


def iec_kv(mass_flow, p1, p2, density, x_t):
    """The standard's equation for the mass flow of air, in kg/h and kPa."""
    x = min(1 - p2 / p1, x_t)
    return 3600 * mass_flow / (3.16 * (1 - x / (3 * x_t)) * np.sqrt(x * p1 / 1e3 * density))


class FlowCoefficients(FigureTest):
    def test_ideal_nozzle_from_slow_to_choked(self):
        values = "0.999e5, 0.9e5, 0.7e5, 0.55e5, 0.3e5"
        result = run(NOZZLE, {"Sweep/Constant": "p2", "Sweep/Values": values})
        rows = result.table("sweep", boundary="xmax")
        # The throat passes water at sqrt(2 dp / rho).
        water = 3600 * THROAT * np.sqrt(2e5 / 999.1)
        for i, p2 in enumerate(rows["value"]):
            share = rows["mass_flow"][i] / (THROAT * nozzle_flux(1e5, 300, p2))
            self.near("discharge coefficient", rows["discharge_coefficient"][i], share, 1e-4)
            self.near(f"Kv at {p2:g}", rows["Kv"][i], water, 0.01)
            standard = iec_kv(rows["mass_flow"][i], 1e5, p2, 1e5 / 287 / 300, 0.527)
            self.near("by IEC 60534", rows["Kv"][i], standard, 0.025)
        gallon, psi = 3.785411784e-3, 6894.757
        assert_allclose(rows["Cv"], rows["Kv"] / 60 / gallon * np.sqrt(psi / 1e5), rtol=2e-4)
        assert_allclose(pentaflow.load(result.folder).figures["Kv"], rows["Kv"])

    def test_dense_gas_has_the_same(self):
        settings = {"Gas/Name": "methane", "Constants": "p1 = 200e5, p2 = 60e5"}
        figures = run(NOZZLE, settings, ranks=3).figures
        self.near("choked methane at 200 bar", figures["discharge coefficient"], 1, 0.01)
        self.near("its Kv", figures["Kv"], 3600 * THROAT * np.sqrt(2e5 / 999.1), 0.01)

    def test_loss_of_a_slit_either_way(self):
        density, speed = 1e5 / 287 / 300, 100 * 1e-4**2 / (12 * 2e-5 * 0.02)
        exact = 96 / (density * speed * 2e-4 / 2e-5) * 0.02 / 2e-4
        for drop in 100, -100:
            result = run(SLIT, {"Constants": f"drop = {drop}, lift = 1"})
            self.near("loss coefficient", result.figures["loss coefficient"], exact, 0.01)
            self.near("Kv", result.figures["Kv"], 3600 * 5e-5 * np.sqrt(200.2 / exact), 0.01)
            self.assertEqual("from the Outlet to the Inlet" in result.stdout, drop < 0)

    def test_still_gas_has_none(self):
        result = run(SLIT, {"Constants": "drop = 0, lift = 1"})
        self.assertEqual(result.figures, {})
        self.assertIn("There is no Kv", result.stdout)

    def test_characteristic_down_to_the_shut_valve(self):
        result = run(SLIT + GATE, {"Sweep/Constant": "lift", "Sweep/Values": "1, 0.5, 0"})
        rows = result.table("sweep", boundary="gate")
        self.assertTrue(rows["Kv"][0] > rows["Kv"][1] > 1e6 * rows["Kv"][2] >= 0)
        self.assertEqual(list(np.isnan(rows["loss_coefficient"])), [False, False, True])
        self.assertIn("characteristic.png", pentaflow.plot(result.folder).read_text())

    def test_refusals(self):
        for text, (name, value) in {
            "needs an Inlet and an Outlet": ("Outlet", ""),
            "xmin, xmax": ("Inlet", "inlet"),
            "whose type is wall": ("Outlet", "ymax"),
            "is the Inlet too": ("Outlet", "xmax, xmin"),
            "cannot be negative": ("Area", -1),
        }.items():
            refused = run(SLIT, {f"Flow coefficient/{name}": value}, args=["--check"], status=2)
            self.assertIn(f"Flow coefficient/{name}", refused.stderr)
            self.assertIn(text, refused.stderr)
