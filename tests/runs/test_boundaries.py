"""Drag, balances, and each type of boundary condition."""

import numpy as np
from figures import DEFAULT_SCHEME, PAPER_SCHEME, FigureTest, example, time_integral
from formats import read_state
from harness import EXAMPLES, box_sides, conditions, run
from problems import STEADY, box, gas, slabs

PERIODIC_IN_X = conditions(["xmin"], Type="periodic", Partner="xmax")


class Drag(FigureTest):
    def test_channel_cylinder_at_low_mach_numbers(self):
        for mach, pressure in ((0.03, 160), (0.003, 16000)):
            result = example("channel_cylinder", {"Constants": f"p0 = {pressure}, T0 = p0/287"})
            drag = 500 * result.table("boundaries", boundary="cylinder")["force_x"][0]
            self.near(f"Cd at Mach {mach}, {result.summary['cells']} triangles", drag, 5.58, 0.003)

    def test_naca_0012(self):
        drag = 4 * example("naca_0012").table("boundaries", boundary="airfoil")["force_x"][0]
        self.near("NACA 0012 Cd", drag, 0.05557, 0.001)


class Balances(FigureTest):
    def check(self, label, result):
        history = result.table("history")
        mass, energy = history["mass"], history["energy"]
        lost = time_integral(result, "mass_flow")
        self.below(f"{label}, mass balance", abs(mass[-1] - mass[0] + lost) / mass[0], 2e-12)
        lost = time_integral(result, "heat_flow") + time_integral(result, "power")
        self.below(f"{label}, energy balance", abs((energy[-1] - energy[0]) / lost + 1), 1e-10)

    def test_deforming_cylinder(self):
        result = example("deforming_cylinder", {"Solver/Tolerance": 1e-11})
        self.check("deforming cylinder", result)
        self.assertEqual(np.abs(result.table("boundaries")["mass_flow"]).max(), 0)
        self.below("heat through its wall", abs(time_integral(result, "heat_flow")), 1e-12)

    def test_duct(self):
        result = example("duct")
        self.check("duct", result)
        heat = result.table("boundaries", boundary="ymin")["heat_flow"][-1]
        self.near("heat through its heated wall", heat, -1e4 * 2e-4, 1e-9)

    def test_duct_with_the_papers_openings(self):
        settings = {
            "Time/Method": "SST",
            "Time/Substeps": "1 + 2*(x > 1e-4)",
            "Boundary conditions/xmin/Type": "prescribed",
            "Boundary conditions/xmin/Velocity": "free; 0",
            "Boundary conditions/xmax/Type": "prescribed",
            "Boundary conditions/xmax/Temperature": "",
        }
        self.check("duct with imposed pressures", example("duct", settings, ranks=2))


class GasAtRest(FigureTest):
    def test_stays_at_rest_under_every_type(self):
        state = {"Pressure": 1, "Temperature": 1}
        sides = box_sides(2)
        types = (
            conditions(sides, Type="prescribed", Pressure=1),
            conditions(sides, Type="wall"),
            conditions(sides, Type="slip"),
            conditions(sides, Type="far field", Velocity="0; 0", **state),
            conditions(sides, Type="reservoir", **state),
            conditions(sides, Type="outlet", **state),
            PERIODIC_IN_X + conditions(["ymin"], Type="periodic", Partner="ymax"),
        )
        variants = (
            (slabs("FST", 3, 1), PAPER_SCHEME),
            (slabs("SST", 3, 1), {}),
            (STEADY, {"Gas/Viscosity law": "inviscid"}),
        )
        departure = 0
        for boundaries in types:
            for time, settings in variants:
                sheared = {"Mesh/Mapping": "x + 0.3*y; y + 0.1*sin(2*pi*x)", **settings}
                result = run(gas(2) + box((5, 4)) + time + boundaries, sheared)
                values = read_state(result.folder).values
                departure = max(departure, np.abs(values - [1, 0, 0, 1]).max())
        self.below("gas at rest, largest departure", departure, 1e-13)

    def test_atmosphere_is_hydrostatic(self):
        problem = gas(1) + box((40,)) + STEADY
        problem += conditions(["xmin"], Type="prescribed", Pressure=1, Temperature=1)
        problem += conditions(["xmax"], Type="wall", Temperature=1)
        result = run(problem, {"Source/Gravity": -1})
        top = result.table("history")["min_pressure"][-1]
        self.near("pressure at the top", top, 1 / np.e, 1e-3)


class Openings(FigureTest):
    def test_far_field_lets_a_pulse_out(self):
        for scheme in (DEFAULT_SCHEME, PAPER_SCHEME):
            history = example("acoustic_pulse", scheme).table("history")
            left = max(history["max_pressure"][-1] - 1, 1 - history["min_pressure"][-1])
            self.below("reflected share", left / (history["max_pressure"][0] - 1), 4e-5)

    def test_backflow_converges(self):
        result = example("backflow")
        flows = [result.table("boundaries", boundary=b)["mass_flow"][0] for b in ("xmin", "xmax")]
        self.below("mass flow out of the outlet", flows[1], 0)
        self.near("that into the reservoir", flows[0], -flows[1], 1e-6)

    def test_reservoir_feeds_an_isentropic_stream(self):
        problem = gas(1) + box((10,)) + STEADY
        problem += conditions(["xmin"], Type="reservoir", Pressure=1.3, Temperature=1)
        problem += conditions(["xmax"], Type="outlet", Pressure=1, Temperature=1)
        for scheme in (DEFAULT_SCHEME, PAPER_SCHEME):
            history = run(problem, {"Gas/Viscosity law": "inviscid", **scheme}).table("history")
            self.near("Mach number", history["max_mach"][-1], np.sqrt(5 * (1.3**(2 / 7) - 1)), 1e-8)

    def test_back_pressure_drives_a_shock_into_a_supersonic_stream(self):
        line = run(EXAMPLES / "hard" / "back_pressure.prm").table("lines")
        behind = np.trapz(line["pressure"] - 1e5, line["x"]) / 6e5
        self.near("place of the shock", 1 - behind, 0.502, 0.008)

    def test_outlet_chokes(self):
        problem = gas(1) + box((100,)) + slabs("FST", 50, 0.4)
        problem += conditions(["xmin"], Type="slip")
        problem += conditions(["xmax"], Type="outlet", Pressure=0.01)
        result = run(problem, {"Gas/Viscosity law": "inviscid"})
        flow = result.table("boundaries", boundary="xmax")["mass_flow"][-1]
        self.near("sonic flow out of a tube", flow, np.sqrt(1.4) * (5 / 6) ** 6, 0.01)

    def test_far_field_refuses_a_velocity_that_is_no_number(self):
        state = {"Pressure": 1, "Velocity": "sqrt(x - 0.5)", "Temperature": 1}
        problem = gas(1) + box((4,)) + STEADY + conditions(box_sides(1), Type="far field", **state)
        self.assertIn("its velocity is", run(problem, ranks=2, status=2).stderr)


class Walls(FigureTest):
    def test_slow_decay_is_not_taken_for_convergence(self):
        problem = gas(2) + box((3, 100)) + STEADY + PERIODIC_IN_X
        problem += conditions(["ymin", "ymax"], Type="wall", Temperature=1, Velocity="1; 0")
        settings = {
            "Initial condition/Velocity": "1 + 5e-4*sin(pi*y); 0",
            "Gas/Reference viscosity": 5e-8,
            "Solver/Tolerance": 1e-6,
        }
        speed = read_state(run(problem, settings).folder).values[:, 1].max()
        self.near("speed between two walls that move alike", speed, 1, 1e-5)

    def test_couette_flow_heats_itself(self):
        problem = gas(2) + box((2, 32)) + STEADY + PERIODIC_IN_X
        problem += conditions(["ymin"], Type="wall", Temperature=1)
        problem += conditions(["ymax"], Type="wall", Temperature=1, Velocity="1; 0")
        for scheme in (DEFAULT_SCHEME, PAPER_SCHEME):
            result = run(problem, {"Gas/Viscosity law": "sutherland", **scheme})
            _, u, _, temperature = read_state(result.folder).values.T
            error = np.abs(temperature - 1 - 0.71 * u * (1 - u) / 7).max()
            self.below("Couette flow, error in T by its rise", error / (0.71 / 28), 0.01)
            flows = result.table("boundaries")
            self.near("heat that leaves", flows["heat_flow"].sum(), -flows["power"].sum(), 1e-3)
