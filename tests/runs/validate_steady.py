"""Steady flows that take long: a hypersonic nose, and the meshes of SU2's tutorials."""

import re
import subprocess

import numpy as np
from figures import FigureTest, example
from harness import SHARED, needs_shared, run, scratch_folder
from references import fay_riddell

REST = {"Initial condition/Velocity": "0; 0"}


class Hypersonic(FigureTest):
    def test_heat_flux_behind_a_bow_shock(self):
        wall = example("cylinder_mach_8").table("surfaces")
        angle = np.degrees(np.arctan2(wall["y"], -wall["x"]))
        order = np.argsort(angle)
        angle, flux = angle[order], wall["heat_flux"][order]
        nose = np.interp(0, angle, flux)
        self.near("heat flux at the nose", nose, fay_riddell(8, 500, 120, 300, 0.01), 0.03)
        self.below("its largest, by that", flux.max() / nose, 1.02)
        kinks = np.diff(flux[np.abs(angle) < 80], 2)
        self.below("its largest second difference, by that", np.abs(kinks).max() / nose, 0.005)


@needs_shared
class Tutorials(FigureTest):
    def prepare(self, name):
        """The file with default solver settings, and a function that gives a run's Cd."""
        folder = scratch_folder()
        command = [SHARED / "tools" / "su2", "inputs", name, folder]
        wall, force, degrees = subprocess.check_output(command, text=True).split()[-3:]
        file = folder / "case.prm"
        file.write_text(re.sub(".*Shock capturing.*\n", "", file.read_text()))

        def drag(result):
            print(f"{name}: {result.summary['newton_iterations']} Newton steps")
            flows, attack = result.table("boundaries", boundary=wall), np.radians(float(degrees))
            along = flows["force_x"][0] * np.cos(attack) + flows["force_y"][0] * np.sin(attack)
            return along / float(force)

        return file, drag

    def test_transonic_airfoil_from_three_guesses(self):
        file, drag = self.prepare("naca")
        first = run(file)
        expected = drag(first)
        self.near("Cd at Mach 0.8", expected, 0.0215, 0.01)
        self.near("from rest", drag(run(file, REST, ranks=2)), expected, 2e-6)
        file.write_text(re.sub(r"(?s)subsection Initial condition.*?\nend\n", "", file.read_text()))
        again = run(file, {"Initial condition/File": first.folder})
        self.near("from its own result", drag(again), expected, 2e-6)

    def test_subsonic_airfoil_has_no_drag(self):
        file, drag = self.prepare("naca")
        slower = re.sub(r"(Velocity = )(.*); (.*)", r"\1\2*5/8; \3*5/8", file.read_text())
        file.write_text(slower)
        self.below("Cd at Mach 0.5", abs(drag(run(file))) * (8 / 5) ** 2, 5e-4)

    def test_plate_from_rest(self):
        file, drag = self.prepare("plate")
        result = run(file, REST)
        self.below("Newton steps from rest", result.summary["newton_iterations"], 80)
        self.near("Cd from rest", drag(result), drag(run(file)), 1e-4)
