"""A named gas is the real one. All reference values here are CoolProp 7.1.0's."""

import math
import struct
import zlib

import numpy as np
from figures import FigureTest, example
from gas_states import COOLPROP_NAMES, properties
from harness import ROOT, box_sides, conditions, run
from numpy.testing import assert_allclose
from problems import STEADY, air_at_rest, box, closed_box, slabs

# p, T, and then the density, the speed of sound, the viscosity and the conductivity.
STATES = [
    ("air", 1e5, 300, 1.1616, 347.32, 1.8537e-05, 0.026384),
    ("air", 3e7, 250, 390.82, 465.14, 2.9086e-05, 0.04781),
    ("nitrogen", 1e5, 80, 4.3794, 178.31, 5.6228e-06, 0.007443),
    ("nitrogen", 5e6, 140, 234.95, 208.84, 1.5455e-05, 0.031411),
    ("oxygen", 1e5, 1500, 0.25652, 710.4, 6.3972e-05, 0.098188),
    ("oxygen", 2e7, 290, 284.13, 364.1, 2.703e-05, 0.038162),
    ("hydrogen", 1e5, 25, 1.0249, 404.54, 1.2662e-06, 0.020742),
    ("hydrogen", 7e7, 288.15, 40.172, 1904.8, 1.0944e-05, 0.24578),
    ("helium", 1e5, 4.5, 14.243, 108.68, 1.2924e-06, 0.0094307),
    ("helium", 1e8, 400, 91.385, 1496.5, 2.6187e-05, 0.23148),
    ("argon", 1e3, 90, 0.0534, 176.66, 7.3493e-06, 0.0057056),
    ("argon", 3e7, 200, 863.04, 489.48, 5.6866e-05, 0.053699),
    ("methane", 7e6, 280, 56.398, 418.43, 1.2295e-05, 0.038794),
    ("methane", 1e8, 600, 214.28, 1018.4, 3.4148e-05, 0.13036),
    ("carbon dioxide", 5.5e6, 293, 173.58, 202.48, 1.7261e-05, 0.03058),
    ("carbon dioxide", 8e6, 308, 436.24, 180.43, 3.0303e-05, 0.088561),
    ("steam", 101325, 374.15, 0.59588, 472.92, 1.2271e-05, 0.024653),
    ("steam", 2.5e7, 700, 125.09, 514.91, 2.8646e-05, 0.11855),
]

METHANE = (ROOT / "source/physics/tables/methane.gas").read_bytes()


def vessel(cells=2):
    return air_at_rest(1) + box((cells,)) + conditions(box_sides(1), Type="slip")


BRIEF = vessel() + slabs("FST", 1, 1)


def state(name, p, T):
    return {"Gas/Name": name, "Initial condition/Pressure": p, "Initial condition/Temperature": T}


class Properties(FigureTest):
    def test_against_coolprop(self):
        for name, p, T, *exact in STATES:
            is_critical = (name, T) == ("carbon dioxide", 308)
            found = properties([(p, T)], Name=name)[0, :4]
            assert_allclose(found, exact, rtol=2e-2 if is_critical else 2e-3, err_msg=name)

    def test_any_state_is_that_of_a_stable_gas(self):
        """Newton's method may pass through these."""
        random = np.random.default_rng(0)
        states = np.exp(random.uniform(np.log([1e-3, 1]), np.log([1e11, 1e5]), (5000, 2)))
        for name in COOLPROP_NAMES:
            found = properties(states, Name=name)
            self.assertTrue(np.isfinite(found).all(), name)
            self.assertTrue((np.delete(found, 4, axis=1) > 0).all(), name)

    def test_what_is_given_wins(self):
        def dense(**settings):
            return properties([(3e7, 250)], Name="air", **settings)[0]

        rho, _, mu, _, _, cp, _ = dense()
        assert_allclose(dense(Prandtl_number=2)[[0, 2, 3]], [rho, mu, mu * cp / 2])
        assert_allclose(dense(Conductivity=5)[[0, 2, 3]], [rho, mu, 5])
        assert_allclose(dense(Viscosity="1e-7*T")[[0, 2]], [rho, 2.5e-5])
        constant = dense(Viscosity_law="constant", Reference_viscosity=3)
        assert_allclose(constant[[0, 2, 3]], [rho, 3, 3 * cp / 0.706])
        assert_allclose(dense(Viscosity_law="inviscid")[[0, 2, 3]], [rho, 0, 0])
        assert_allclose(dense(Gas_constant=300)[0], 400)
        assert_allclose(dense(Heat_capacity_ratio=2)[1], math.sqrt(2 * 287.047 * 250))


class Flows(FigureTest):
    def test_choked_nozzles(self):
        for name, p, T, flux in ("carbon dioxide", 1e7, 380, 28380), ("hydrogen", 7e7, 300, 39775):
            result = example("dense_nozzle", {"Gas/Name": name}, {"p0": p, "T0": T})
            flow = result.table("boundaries", boundary="xmax")["mass_flow"][0]
            self.near(f"{name}, choked mass flow", flow, flux * math.pi * 1e-6, 1e-3)

    def test_slow_piston_follows_the_isentrope(self):
        settings = {**state("hydrogen", 3e7, 300), "Mesh/Mapping": "x*(0.75 + 0.25*cos(pi*t))"}
        history = run(vessel(8) + slabs("FST", 40, 1), settings).table("history")
        self.near("pressure", history["max_pressure"][-1], 106.983e6, 1e-3)
        self.below("mass drift", abs(history["mass"][-1] / history["mass"][0] - 1), 1e-7)

    def test_shear_and_heat_flux_in_a_dense_gas(self):
        problem = air_at_rest(2) + box((2, 4)) + STEADY
        problem += conditions(["xmin"], Type="periodic", Partner="xmax")
        problem += conditions(["ymin"], Type="wall", Temperature=299.5)
        problem += conditions(["ymax"], Type="wall", Temperature=300.5, Velocity="0.01; 0")
        flows = run(problem, state("nitrogen", 2e7, 300)).table("boundaries", boundary="ymin")
        self.near("shear", flows["force_x"][0], 0.01 * 2.3184e-5, 1e-3)
        self.near("heat flux", flows["heat_flow"][0], 0.037483, 1e-3)

    def test_heat_takes_carbon_dioxide_across_its_pseudo_critical_point(self):
        problem = air_at_rest(1) + box((50,)) + STEADY
        problem += conditions(["xmin"], Type="mass flow", Mass_flow=500, Temperature=305)
        problem += conditions(["xmax"], Type="outlet", Pressure=8e6)
        settings = {"Source/Energy": "500*150e3", "Output/Probes": 1}
        probes = run(problem, {**settings, **state("carbon dioxide", 8e6, 305)}).table("probes")
        self.near("temperature", probes["temperature"][0], 326.94, 1e-3)


class Ranges(FigureTest):
    def test_a_liquid_is_refused(self):
        for liquid in ("argon", 1e5, 80), ("steam", 101325, 372), ("carbon dioxide", 1e7, 300):
            result = run(BRIEF, state(*liquid), status=2)
            self.assertIn("pentaflow has no liquids", result.stderr)
            self.assertFalse(result.folder.exists())
        inlet = {"Boundary conditions/xmin/Temperature": 300}
        self.assertIn("'xmin' has the pressure", example("dense_nozzle", inlet, status=2).stderr)

    def test_steam_at_its_boiling_point_is_not(self):
        for equation in "reference", "ideal":
            settings = {**state("steam", 101325, 373.1), "Gas/Equation of state": equation}
            self.assertNotIn("Note", run(BRIEF, settings).stdout)

    def test_a_supercooled_jet_goes_on_with_one_note(self):
        for ranks in 1, 3:
            result = example("dense_nozzle", constants={"p0": 6e6, "T0": 305}, ranks=ranks)
            (note,) = result.summary["notes"]
            self.assertRegex(note, r"At \(0.01, .*\), the gas has .* colder than its dew point")

    def test_a_state_beyond_the_data_gets_one_note(self):
        for given, words in (("air", 1e5, 3000), "hotter"), (("nitrogen", 1, 50), "colder"):
            notes = run(vessel() + slabs("FST", 3, 1), state(*given)).summary["notes"]
            self.assertEqual(sum(f"{words} than its data reach" in note for note in notes), 1)


class IdealGases(FigureTest):
    def test_note_tells_by_how_much_the_real_gas_differs(self):
        """Air at 100 bar and 300 K has a density of 116.93, and sound goes at 369.45."""
        for args in [], ["--check"]:
            printed = run(BRIEF, {"Initial condition/Pressure": 1e7}, args=args).stdout
            self.assertIn("air differs by +0.7 % in density and by +6.4 % in the speed", printed)
        ideal = {**state("hydrogen", 7e7, 288.15), "Gas/Equation of state": "ideal"}
        self.assertIn("hydrogen differs by -31.8 % in density", run(BRIEF, ideal).stdout)

    def test_note_comes_once_when_the_flow_gets_there(self):
        settings = {"Initial condition/Pressure": 1e6, "Mesh/Mapping": "x*(1 - 0.8*t)"}
        (note,) = run(vessel() + slabs("FST", 20, 1), settings, ranks=3).summary["notes"]
        self.assertRegex(note, r"and time 0\.[5-9].* real air differs")

    def test_no_note_for_thin_air_or_made_up_units(self):
        unit_state = {"Initial condition/Pressure": 1, "Initial condition/Temperature": 1}
        for problem, settings in (BRIEF, {}), (BRIEF, unit_state), (closed_box((2,)), {}):
            self.assertNotIn("real air", run(problem, settings).stdout)


class Input(FigureTest):
    def test_a_table_from_a_file(self):
        settings = {**state("", 7e6, 280), "Gas/Table": "fuel.gas"}
        first = run(BRIEF, settings, files={"fuel.gas": METHANE})
        self.near("density", first.table("history")["mass"][-1], 56.398, 1e-4)
        again = run(first.folder / "parameters.prm").table("history")
        assert_allclose(again["energy"], first.table("history")["energy"], rtol=1e-12)

    def test_a_bad_table_gets_one_error(self):
        head = b"pentaflow gas table 1\nzeros\n"
        for content, words in [
            (b"p,T,rho\n1,2,3\n", "is no table of a gas"),
            (METHANE[:30], "damaged or cut off"),
            (METHANE[:-1], "damaged or cut off"),
            (METHANE[:5000] + b"?" + METHANE[5001:], "damaged or cut off"),
            (head + struct.pack("<Q", 9) + zlib.compress(bytes(72)), "damaged or cut off"),
        ]:
            options = {"files": {"bad.gas": content}, "status": 2, "ranks": 2}
            message = run(BRIEF, {"Gas/Table": "bad.gas"}, **options).stderr
            self.assertEqual(message.count(words), 1, message)

    def test_settings_that_contradict_each_other(self):
        reference = {"Name": "air", "Equation of state": "reference"}
        for settings, words in [
            ({"Equation of state": "reference"}, "needs a Name or a Table"),
            ({"Viscosity law": "reference"}, "needs the Equation of state"),
            ({"Name": "air", "Table": "a.gas"}, "Remove one of the two"),
            ({"Table": "a.gas"}, "no file"),
            ({"Name": "air", "Covolume": 1e-3}, "Choose the Equation of state"),
            ({**reference, "Gas constant": 287}, "takes that from its table"),
        ]:
            given = {f"Gas/{name}": value for name, value in settings.items()}
            self.assertIn(words, run(BRIEF, given, status=2).stderr)

    def test_only_the_same_gas_resumes(self):
        first = run(BRIEF, {"Gas/Name": "air"})
        options = {"args": ["--resume"], "output": first.folder}
        longer = {"Gas/Name": "air", "Time/End time": 2, "Time/Slabs": 2}
        for other in {"Gas/Name": "nitrogen"}, {"Gas/Equation of state": "ideal"}:
            refused = run(BRIEF, {**longer, **other}, status=2, **options)
            self.assertIn("Cannot resume", refused.stderr)
        self.assertEqual(run(BRIEF, longer, **options).table("history")["time"][-1], 2)
