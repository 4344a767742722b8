"""The regulator and the compressor of the tutorials, against lumped models."""

import lumped
import numpy as np
from figures import FigureTest, example
from package import pentaflow
from test_bodies import mass_defect

QUIET = {"Output/Fields": False}


class Machines(FigureTest):
    def test_regulator_locks_up_and_opens_again(self):
        result = example("regulator", QUIET)
        tank, lift = result.table("plenums"), -result.table("bodies")["displacement_x"]
        times, pressures = lumped.regulator()
        errors = tank["pressure"] / np.interp(tank["time"], times, pressures) - 1
        self.below("largest error of the tank's pressure", np.abs(errors).max(), 0.05)

        locked = (tank["time"] > 0.07) & (tank["time"] < 0.0901)
        self.near("lock-up pressure", tank["pressure"][locked][-1], pressures.max(), 0.03)
        flows = -result.table("boundaries", boundary="supply")["mass_flow"]
        self.below("leak", np.abs(flows[locked[1:]]).max() / flows.max(), 1e-3)

        opening = np.flatnonzero((tank["time"] > 0.09) & (lift > 1e-6))[0]
        self.near("pressure at which it opens again", tank["pressure"][opening], 3e5, 0.02)
        self.near("pressure under the draw", tank["pressure"][-1], pressures[-1], 0.03)
        choked = np.pi * (2e-3**2 - 1e-3**2) * lumped.nozzle_flux(6e5, 293, 1e5)
        self.below("largest flow over the choked one", flows.max() / choked, 1)
        self.assertIn("lift-poppet.png", pentaflow.plot(result.folder).read_text())

    def test_compressor_becomes_periodic(self):
        result = example("compressor", QUIET)
        self.below("periods", result.figures["periods"], 6)
        self.below("change of the last", result.figures["period change"], 1e-3)
        self.below("defect of the mass", mass_defect(result), 1e-6)

        last = pentaflow.load(result.folder).periods.last()
        (mass,) = last.where(boundary="discharge")["mass"]
        (work,) = -last.where(boundary="piston")["work"]
        self.near("mass taken in", -last.where(boundary="suction")["mass"][0], mass, 3e-3)
        self.below("energy that stays", abs((last["heat"] + last["work"]).sum()) / work, 0.01)
        for label, value, expected in zip(("mass", "work"), (mass, work), lumped.compressor()):
            self.near(f"{label} in a period", value, expected, 0.03)

        ideal_mass, ideal_work = lumped.ideal_compressor()
        self.below("mass over the ideal cycle's", mass / ideal_mass, 1)
        self.below("isentropic efficiency", ideal_work / ideal_mass * mass / work, 1)
        report = pentaflow.plot(result.folder).read_text()
        for name in "p-V", "lift-suction-valve", "lift-discharge-valve":
            self.assertIn(f"{name}.png", report)
