"""The tables of real gases: their cost, and their accuracy if this Python has CoolProp."""

import math
import os
import subprocess
import sys
import unittest
from importlib.util import find_spec

import numpy as np
from figures import FigureTest, example
from gas_states import COOLPROP_NAMES, properties
from harness import ROOT, box_sides, conditions, run, scratch_folder
from problems import air_at_rest, box, slabs

QUANTITIES = ("density", "speed of sound", "viscosity", "conductivity")
LIMITS, CRITICAL_LIMITS = (0.2, 0.2, 1, 1), (2, 2, 10, 10)


def random_states(fluid, count=1000):
    """Rows of p, T and the four quantities, and which are near the critical point.

    A third each has pressures even up to 1000 bar, even in their logarithm from 10 mbar, and
    round the critical point. The others' temperatures cover the equation's whole range.
    """
    from CoolProp import CoolProp as coolprop

    state = coolprop.AbstractState("HEOS", fluid)
    pc, Tc, most = state.p_critical(), state.T_critical(), min(1e8, 1.25 * state.pmax())
    gaseous = (
        coolprop.iphase_gas,
        coolprop.iphase_supercritical_gas,
        coolprop.iphase_supercritical,
    )
    random, rows = np.random.default_rng(0), []
    while len(rows) < count:
        T = math.exp(random.uniform(math.log(state.Tmin()), math.log(state.Tmax())))
        p, T = [
            (random.uniform(0, most), T),
            (1e3 * (most / 1e3) ** random.uniform(), T),
            (pc * random.uniform(0.3, 3), Tc * random.uniform(0.8, 1.3)),
        ][len(rows) % 3]
        try:
            state.update(coolprop.PT_INPUTS, p, T)
            row = (p, T, state.rhomass(), state.speed_sound())
            row += (state.viscosity(), state.conductivity())
        except ValueError:
            continue
        # CoolProp does not tell when helium is solid.
        if fluid == "Helium" and p > 1e7 and T < state.melting_line(coolprop.iT, coolprop.iP, p):
            continue
        if state.phase() in gaseous and np.isfinite(row).all():
            rows.append(row)
    p, T = np.array(rows)[:, :2].T
    return np.array(rows), (abs(T / Tc - 1) < 0.15) & (p > pc / 2) & (p < 2 * pc)


def made_table(fluid):
    file = scratch_folder() / "made.gas"
    command = [sys.executable, ROOT / "python/launch.py", "gas", fluid, "--output", file]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return file


@unittest.skipUnless(find_spec("CoolProp"), "CoolProp is not installed")
class Tables(FigureTest):
    def compare(self, label, fluid, **settings):
        rows, is_critical = random_states(fluid)
        errors = 100 * abs(properties(rows[:, :2], **settings)[:, :4] / rows[:, 2:] - 1)
        if fluid == "Helium":
            # There CoolProp's conductivity has poles, between which it has no value.
            errors[(abs(rows[:, 0] - 3.1e5) < 0.6e5) & (abs(rows[:, 1] - 5.7) < 0.4), 3] = 0
        for where, chosen, limits in (
            ("", ~is_critical, LIMITS),
            (" near the critical point", is_critical, CRITICAL_LIMITS),
        ):
            for quantity, error, limit in zip(QUANTITIES, errors[chosen].max(axis=0), limits):
                with self.subTest(f"{label}, {quantity}{where}"):
                    self.below(f"{label}, {quantity}{where}, in %", error, limit)

    def test_named_gases(self):
        for name, fluid in COOLPROP_NAMES.items():
            self.compare(name, fluid, Name=name)

    def test_a_refrigerant(self):
        self.compare("R134a", "R134a", Table=made_table("R134a"))

    def test_a_mixture(self):
        from CoolProp.CoolProp import PropsSI

        fluid = "Methane[0.9]&Ethane[0.1]"
        states = [(1e5, 200), (5e6, 250), (1e7, 288), (2.5e7, 350)]
        # CoolProp's conductivity has spikes where pure ethane would be at its spinodal.
        limits = (*LIMITS[:3], 2)
        for (p, T), found in zip(states, properties(states, Table=made_table(fluid))):
            for quantity, key, value, limit in zip(QUANTITIES, "DAVL", found, limits):
                exact = PropsSI(key, "P", p, "T", T, fluid)
                self.near(f"natural gas, {quantity}", value, exact, limit / 100)

    def test_a_fluid_without_a_viscosity_asks_for_one(self):
        problem = f"""
            set Dimension = 1
            subsection Gas
              set Table = {made_table("Neon")}
            end"""
        message = run(problem + box((2,)) + slabs("FST", 1, 1), status=2).stderr
        self.assertIn("Give a Viscosity and a Prandtl number", message)


class Cost(FigureTest):
    def compare(self, label, solve):
        """The least CPU time of three runs each, taken in turns."""
        seconds = {"": [], "air": []}
        for name in [*seconds] * 3:
            before = sum(os.times()[2:4])
            solve({"Gas/Name": name})
            seconds[name].append(sum(os.times()[2:4]) - before)
        perfect, real = min(seconds[""]), min(seconds["air"])
        self.below(f"{label}: real air over {perfect:.1f} s", real / perfect, 1.3)

    def test_blast_in_a_box(self):
        blast = {"Initial condition/Pressure": "1e5*(1 + exp(-30*(x^2 + y^2 + z^2)))"}
        for cells, count in ((96, 96), 30), ((16, 16, 16), 10):
            problem = air_at_rest(len(cells)) + box(cells) + slabs("FST", count, 1e-3)
            problem += conditions(box_sides(len(cells)), Type="wall")
            self.compare(f"blast in {len(cells)}D", lambda gas: run(problem, {**blast, **gas}))

    def test_turbulent_valve(self):
        brief = {"Time/End time": 1e-3, "Time/Slabs": 20}
        self.compare("round valve", lambda gas: example("round_valve", {**brief, **gas}))
