"""Tanks that fill and empty, against the balances of an adiabatic vessel."""

import numpy as np
from figures import FigureTest, example, time_integral
from harness import conditions, run
from problems import STEADY, air_at_rest, box, gas, slabs


def tank(name, pressure, volume=1, temperature=1, **values):
    return conditions(
        [name], Type="plenum", Volume=volume, Pressure=pressure, Temperature=temperature, **values
    )


class Plenums(FigureTest):
    def test_blowdown(self):
        result = example("blowdown")
        rows, history = result.table("plenums"), result.table("history")
        self.near("last pressure", rows["pressure"][-1], 3.201e5, 0.005)
        self.below("slabs", result.summary["slabs"], 300)
        mass = rows["mass"] + history["mass"]
        lost = np.cumsum(
            result.table("boundaries", boundary="xmax")["mass_flow"] * np.diff(rows["time"])
        )
        self.below("defect of the mass", np.abs(mass[1:] + lost - mass[0]).max() / mass[0], 1e-8)

    def test_filling_warms_the_gas(self):
        """Each unit of mass brings cp T, which raises p V by 1.4 R T. The mesh holds little."""
        problem = (
            air_at_rest(1) + box((4,)) + slabs("FST", 5, 10) + conditions(["xmax"], Type="slip")
        )
        rows = run(problem + tank("xmin", 1e5, 1e5, 300, Inflow="2e3*t")).table("plenums")
        self.near("pressure", rows["pressure"][-1], 1e5 + 1.4 * 287 * 300 * 1e5 / 1e5, 2e-5)
        self.near("mass", rows["mass"][-1] - rows["mass"][0], 1e5, 2e-5)

    def test_two_tanks_even_out(self):
        """The energy is p V/0.4, so the last pressure is the mean by volume.

        Each of the equal slabs is 30,000 times as long as the small tank takes to fill.
        """
        problem = gas(2) + box((6, 2)) + conditions(["ymin", "ymax"], Type="slip")
        problem += tank("xmax", 1, 0.01) + slabs("FST", 8, 2000)
        for pressure, pace in (1.001, {}), (1.5, {"Time/Accuracy": 1e-2}):
            settings = {"Solver/Tolerance": 1e-7} | pace
            result = run(problem + tank("xmin", pressure, 2), settings)
            rows = result.table("plenums", time=2000)
            for last in rows["pressure"]:
                self.near("rise of the pressure", last - 1, (pressure - 1) * 2 / 3.01, 1e-3)
            self.below("warmest tank", rows["temperature"].max(), pressure)
            mass = rows["mass"].sum() + result.table("history")["mass"][-1]
            self.near("mass", mass, 2 * pressure + 1.01, 1e-8)

    def test_helmholtz_resonance(self):
        """A neck of length 1 on a volume of 4 has k tan k = 1/4, so k = 0.480094."""
        problem = gas(1) + box((20,)) + slabs("FST", 200, 22) + tank("xmin", 1.0001, 4)
        problem += conditions(["xmax"], Type="outlet", Pressure=1)
        settings = {
            "Gas/Viscosity law": "inviscid",
            "Initial condition/Pressure": "1.0001 - 1e-4*x",
        }
        rows = run(problem, settings).table("plenums")
        excess = rows["pressure"] - 1
        (before,) = np.nonzero(excess[:-1] * excess[1:] < 0)
        zeros = rows["time"][before] + 0.11 * excess[before] / (excess[before] - excess[before + 1])
        self.near("k", np.pi / np.diff(zeros).mean() / 1.4**0.5, 0.480094, 0.003)

    def test_dense_gas(self):
        problem = air_at_rest(1) + box((10,)) + slabs("FST", 10, 1) + tank("xmin", 1e7, 200, 350)
        problem += conditions(["xmax"], Type="mass flow", Mass_flow="-6000*t")
        settings = {"Gas/Name": "carbon dioxide", "Gas/Equation of state": "peng robinson"}
        settings |= {"Initial condition/Pressure": 1e7, "Initial condition/Temperature": 350}
        result = run(problem, settings | {"Gas/Viscosity law": "inviscid"})
        rows = result.table("plenums")
        self.near("Z", 1e7 * 200 / (rows["mass"][0] * 188.92 * 350), 0.651, 0.003)
        self.near(
            "mass",
            rows["mass"][0] - rows["mass"][-1],
            -time_integral(result, "mass_flow", boundary="xmin"),
            1e-9,
        )
        self.assertLess(rows["temperature"][-1], 345)

    def test_steady_runs_and_refusals(self):
        problem = gas(1) + box((4,)) + conditions(["xmax"], Type="slip")
        self.assertIn("keeps its Pressure", run(problem + STEADY + tank("xmin", 1)).stdout)
        problem += slabs("FST", 4, 4)
        self.assertIn("Volume = 0", run(problem + tank("xmin", 1, 0), status=2).stderr)
        self.assertIn("Inflow = x", run(problem + tank("xmin", 1, Inflow="x"), status=2).stderr)
        self.assertIn(
            "drawn the plenum 'xmin' empty",
            run(problem + tank("xmin", 1, Inflow=-0.7), status=3).stderr,
        )
