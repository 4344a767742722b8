"""The worked extensions, built against an installation and held against exact answers."""

import shutil

import numpy as np
from figures import FigureTest
from formats import read_collection, read_vtu
from harness import MPIEXEC, run, scratch_folder
from installation import build, call, prefix


class Extensions(FigureTest):
    @classmethod
    def setUpClass(cls):
        source = prefix() / "share/pentaflow/extensions"
        cls.folder = build(shutil.copytree(source, scratch_folder() / "extensions"))

    def test_screen(self):
        for ranks in (1, 3):
            probe = run(self.folder / "screen.prm", ranks=ranks).table("probes")
            pressure, speed, density = (probe[n][0] for n in ("pressure", "velocity_x", "density"))
            self.near("loss of the screen", pressure - 1e5, 3 * density * speed**2 / 2, 1e-5)
            exact = np.sqrt(2 * 1004.5 * 300 * (1 - (pressure / 1.01e5) ** (2 / 7)))
            self.near("speed", speed, exact, 1e-5)

    def test_porous_medium(self):
        """The temperature stays as it is, so the square of the pressure falls linearly."""
        viscosity = 21.7e-6 * (300 / 373.15) ** 1.5 * 493.15 / 420
        exact = 0.1 * (1.01e5**2 - 1e10) / (2 * 287 * 300 * viscosity * 1e10)
        for ranks in (1, 3):
            result = run(self.folder / "porous.prm", ranks=ranks)
            flow = result.table("boundaries", boundary="xmax")["mass_flow"][0]
            self.near("Darcy's flow", flow, exact, 1e-5)

    def test_dissipation_is_the_shafts_power(self):
        exact = 4 * np.pi * 1.8e-5 * 10**2 / (1 - 1 / 4)
        for ranks in (1, 3):
            result = run(self.folder / "dissipation.prm", ranks=ranks)
            self.near("dissipation", result.figures["total dissipation"], exact, 0.005)
            arrays = read_vtu(read_collection(result.folder)[0])
            radii = np.linalg.norm(arrays["points"], axis=1)
            middle = np.isclose(radii, 1.5e-3)
            local = exact * 1e-6 / (np.pi * (1 - 1 / 4) * 1.5e-3**4)
            self.near("in the middle", arrays["dissipation"][middle].mean(), local, 0.03)

    def test_program_finds_the_inlet_pressure(self):
        # 50 kg/s per square metre is p u/(R T), with T = 300 - u^2/(2 cp).
        speed = max(np.roots([50 * 287 / 2009, 1e5, -50 * 287 * 300]))
        exact = 1e5 * (1 - speed**2 / (2009 * 300)) ** -3.5
        for launcher in ((), (MPIEXEC, "-np", 2)):
            said = call(*launcher, "build/find_inlet_pressure", cwd=self.folder)
            self.assertEqual(said.count("\n"), 1, said)
            self.near("excess of the inlet", float(said.split()[-1]) - 1e5, exact - 1e5, 1e-4)
