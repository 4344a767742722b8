"""The examples with bodies, at full size."""

import re
import unittest
from pathlib import Path

import numpy as np
from formats import State, read_state
from harness import PARAMETER_FILES, ROOT, Column, run
from numpy.testing import assert_allclose
from test_bodies import mass_defect, slab_share


def connected_parts(state: State) -> Column:
    """For each cell, the lowest point that it is connected to."""
    labels = np.arange(len(state.points))
    while True:
        before = labels.copy()
        np.minimum.at(labels, state.cells, labels[state.cells].min(axis=1, keepdims=True))
        if np.array_equal(before, labels):
            return np.array(labels[state.cells[:, 0]])


def mass_beyond_poppet(folder: Path) -> float:
    """Expects the gas to be in two parts. Integrates with the solver's rule of degree two."""
    state = read_state(folder)
    parts = connected_parts(state)
    assert len(set(parts)) == 2, "the valve is not shut"
    cells = state.cells[parts == parts[state.points[state.cells[:, 0], 0].argmax()]]
    corners = state.points[cells]
    assert corners[..., 0].min() > 0.99e-3, "the part reaches into the port"

    volumes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
    a = (1 - 5**-0.5) / 4
    values = (a + (1 - 4 * a) * np.eye(4)) @ state.values[cells]
    return float(volumes @ (values[..., 0] / (287 * values[..., -1])).mean(axis=1))


class Poppet(unittest.TestCase):
    def test_cycle(self) -> None:
        result = run(PARAMETER_FILES / "poppet.prm", ranks=2)
        flows = result.table("boundaries", boundary="outlet")
        shut = flows["mass_flow"][np.isclose(flows["time"], 0.7e-3)][0]
        seconds, share = result.summary["seconds"]["total"], slab_share(result)
        print(f"Poppet: {seconds:.0f} s, {share:.0f} % of it for slabs; mass flow {shut:.1e} shut,")
        print(f"{flows['mass_flow'][-1]:.2e} open; mass defect {mass_defect(result):.1e}")
        self.assertLess(abs(shut), 1e-3 * flows["mass_flow"][-1])

    def test_closed_side_keeps_its_mass(self) -> None:
        """The outlet is walled up, and the supply pressure doubles while the valve is shut."""
        text = (PARAMETER_FILES / "poppet.prm").read_text().replace("../", f"{ROOT}/")
        text = re.sub(r"= outlet\n.*\n", "= wall\n", text)
        settings: dict[str, object] = {
            "Boundary conditions/inlet/Pressure": "1e5 + 1e6*t + 5e8*max(0, t - 0.5*ms)",
            "Output/Fields": False,
        }
        masses = []
        for start, end, n_slabs in ((0.35e-3, 0.5e-3, 3), (0.35e-3, 0.7e-3, 7)):
            settings |= {"Time/Start time": start, "Time/End time": end, "Time/Slabs": n_slabs}
            masses.append(mass_beyond_poppet(run(text, settings, ranks=2).folder))
        drift = abs(masses[1] / masses[0] - 1)
        print(f"Shut poppet: the mass of the closed side drifts by {drift:.1e}")
        self.assertLess(drift, 1e-8)


class Cylinder(unittest.TestCase):
    def test_drag_in_the_channel(self) -> None:
        result = run(PARAMETER_FILES / "cylinder_body.prm")
        drag = 500 * result.table("boundaries", boundary="cylinder")["force_x"][0]
        print(f"Channel cylinder: Cd = {drag:.4f}, on {result.summary['cells']} triangles")
        assert_allclose(drag, 5.58, rtol=0.02)

    def test_towed_feels_the_drag_of_a_stream(self) -> None:
        text = (PARAMETER_FILES / "towed_cylinder.prm").read_text()
        towed, resting = (
            run(text.replace("Constants = towed = 1", f"Constants = towed = {flag}")).table(
                "boundaries", boundary="cylinder"
            )
            for flag in (1, 0)
        )
        ratios = (towed["force_x"] / resting["force_x"])[towed["time"] > 1]
        print(f"Towed drag: {ratios.min():.4f} to {ratios.max():.4f} of that in a stream")
        assert_allclose(ratios, 1, atol=0.03)


class NarrowGaps(unittest.TestCase):
    def test_vane_sweeps_past_an_adiabatic_wall(self) -> None:
        result = run(PARAMETER_FILES / "vane.prm", {"Output/Fields": False})
        steps = result.table("history")["newton_iterations"][1:]
        print(f"Vane: {steps.mean():.1f} Newton steps a slab, at most {steps.max():.0f};")
        print(f"{len(steps)} slabs; mass drift {mass_defect(result):.1e}")
        self.assertEqual(len(steps), 100, "a slab was shortened")
        self.assertLessEqual(steps.max(), 8)

    def test_square_valve_gets_through_its_cycle(self) -> None:
        result = run(PARAMETER_FILES / "valve_square.prm")
        history = result.table("history")
        flow = result.table("boundaries", boundary="xmax")["mass_flow"][-1]
        print(f"Square valve: mass flow {flow:.4e}, in {len(history['time']) - 1} slabs of at most")
        print(f"{history['newton_iterations'].max():.0f} Newton steps")
        assert_allclose(flow, 1.205e-4, rtol=0.025)
