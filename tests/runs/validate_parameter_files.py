"""The large files in parameter_files/ pass --check."""

import unittest

from harness import PARAMETER_FILES, run
from test_parameter_files import LARGE


class ParameterFiles(unittest.TestCase):
    def test_large_ones_pass_the_check(self) -> None:
        # A small run stands in for the ramp, from whose result others start.
        small = {"Time/Slabs": 1, "Time/End time": 1e-6, "Output/Fields": False}
        ramp = run(PARAMETER_FILES / "ring_pack_small.prm", small).folder
        followers = {"ring_pack_coarse_fst", "ring_pack_fine_fst", "ring_pack_sst"}

        for file in sorted(LARGE):
            with self.subTest(file.name):
                settings = {"Initial condition/File": ramp} if file.stem in followers else {}
                self.assertIn("The input is in order", run(file, settings, args=["--check"]).stdout)
        print(f"{len(LARGE)} files were checked")
