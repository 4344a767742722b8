"""The boundary type `mass flow`."""

import math

import numpy as np
from figures import PAPER_SCHEME, FigureTest, example
from formats import shaken_pentatopes
from harness import box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import STEADY, box, gas, slabs, unstructured


def vessel(dimension, flow, method="FST"):
    inlet = conditions(["xmin"], Type="mass flow", Mass_flow=flow, Temperature=1.2)
    walls = conditions(box_sides(dimension)[1:], Type="wall")
    return gas(dimension) + box((4,) * dimension) + slabs(method, 5, 1) + inlet + walls


def duct(flow, settings=None, **options):
    """An inviscid stream through a line, towards the pressure 1."""
    inlet = conditions(["xmin"], Type="mass flow", Mass_flow=flow, Temperature=1)
    problem = gas(1) + box((20,)) + STEADY + inlet + conditions(["xmax"], Type="outlet", Pressure=1)
    common = {"Gas/Viscosity law": "inviscid", "Output/Probes": 0.5}
    return run(problem, {**common, **(settings or {})}, **options)


class MassFlow(FigureTest):
    def test_a_vessel_gains_the_integral_of_the_flow(self):
        piston = {"Bodies/rod/Shape": "0.8 - 0.3*t - y", "Boundary conditions/rod/Type": "wall"}
        for dimension, method, settings in [
            (1, "FST", {}),
            (2, "FST", {"Time/Substeps": "1 + 3*y", "Source/Gravity": "0; -0.1"}),
            (2, "SST", {"Mesh/Mapping": "x; y*(1 + 0.5*t)"}),
            (2, "SST", piston),
            (2, "FST", {"Geometry": "axisymmetric"}),
            (3, "SST", {}),
        ]:
            with self.subTest(dimension=dimension, method=method, **settings):
                result = run(
                    vessel(dimension, "0.1*sin(5*t)", method), settings, ranks=min(dimension, 2)
                )
                history = result.table("history")
                exact = 0.02 * (1 - np.cos(5 * history["time"]))
                assert_allclose(history["mass"] - history["mass"][0], exact, atol=1e-9)

    def test_sudden_suction_needs_no_temperature(self):
        settings = {"Boundary conditions/xmin/Temperature": ""}
        mass = run(vessel(2, "t > 0.5 ? -0.1 : 0"), settings).table("history")["mass"]
        assert_allclose(np.diff(mass)[[0, 1, 3, 4]], [0, 0, -0.02, -0.02], atol=1e-10)

    def test_flow_may_use_the_fields_of_a_case(self):
        inlet = "Boundary conditions/xmin/"
        settings = {
            inlet + "Type": "mass flow",
            inlet + "Mass flow": "exact_p",
            inlet + "Temperature": 1,
        }
        result = example("manufactured", {"Dimension": 1, "Time/Method": "FST", **settings})
        flows = result.table("boundaries", boundary="xmin")
        middles = flows["time"] - flows["time"][0] / 2
        assert_allclose(-flows["mass_flow"], 1 + 0.1 * np.sin(0.3 - 2 * middles), rtol=1e-3)

    def test_unstructured_slab(self):
        problem = vessel(3, 0.1).replace("set Lower corner", "#").replace("set Upper corner", "#")
        problem = problem.replace("set Subdivisions", "#") + unstructured("minf")
        settings = {"Time/Slabs": 1, "Time/End time": ""}
        mass = run(problem, settings, files=shaken_pentatopes(3, 0.5)).table("history")["mass"]
        assert_allclose(mass[-1] - mass[0], 0.05, rtol=1e-8)

    def test_gas_brings_the_enthalpy_of_its_total_temperature(self):
        energy = run(vessel(2, 0.2), {"Gas/Reference viscosity": 1e-9}).table("history")["energy"]
        self.near("energy gained", energy[-1] - energy[0], 0.2 * 3.5 * 1.2, 1e-6)

    def test_stream_has_its_total_temperature(self):
        for flow in (1e-4, 0.3, 1):
            for scheme in ({}, PAPER_SCHEME):
                probe = duct(flow, scheme).table("probes")
                u, T = probe["velocity_x"][0], probe["temperature"][0]
                self.near("mass flux", probe["density"][0] * u, flow, 1e-6)
                self.near("total temperature", T + u**2 / 7, 1, 1e-6)

    def test_too_much_for_a_diffuser_enters_at_the_speed_of_sound(self):
        problem = gas(2) + box((60, 4)) + STEADY + conditions(["ymin", "ymax"], Type="slip")
        problem += conditions(["xmin"], Type="mass flow", Mass_flow=10, Temperature=1)
        problem += conditions(["xmax"], Type="outlet", Pressure=1)
        settings = {"Gas/Viscosity law": "inviscid", "Mesh/Mapping": "20*x; y*(1 + x)"}
        probe = run(problem, {**settings, "Output/Probes": "19, 1"}).table("probes")
        M = probe["mach"][0]
        self.assertGreater(M, 1)
        self.near("area ratio", ((1 + 0.2 * M**2) / 1.2) ** 3 / M, 1.95, 0.01)

    def test_suction(self):
        probe = duct(-0.3, {"Boundary conditions/xmax/Temperature": 1}).table("probes")
        self.near("mass flux", probe["density"][0] * probe["velocity_x"][0], -0.3, 1e-6)

    def test_more_suction_than_a_duct_can_pass_fails(self):
        self.assertGreater(0.8, math.sqrt(1.4) / 1.2**3)
        duct(-0.8, {"Boundary conditions/xmax/Temperature": 1}, status=3)

    def test_flow_through_a_closed_duct_keeps_the_mass(self):
        problem = (
            gas(2)
            + box((10, 6))
            + STEADY
            + conditions(["ymin", "ymax"], Type="wall", Temperature=1)
        )
        problem += conditions(["xmin"], Type="mass flow", Mass_flow=0.05, Temperature=1)
        problem += conditions(["xmax"], Type="mass flow", Mass_flow=-0.05)
        assert_allclose(run(problem).table("history")["mass"], 1, rtol=1e-8)

    def test_bad_input(self):
        for settings, words in [
            ({"Boundary conditions/xmin/Mass flow": "y"}, "may use t"),
            ({"Boundary conditions/xmin/Temperature": ""}, "Temperature"),
            ({"Mesh/Subdivisions": "4, 1"}, "no node open"),
        ]:
            with self.subTest(words):
                self.assertIn(words, run(vessel(2, 0.1), settings, status=2).stderr)
