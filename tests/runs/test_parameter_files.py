"""The files in parameter_files/ pass --check. validate_parameter_files.py has the large ones."""

import unittest

from harness import PARAMETER_FILES, run

LARGE = {
    file for pattern in ("ring_pack_*", "flat_plate_*") for file in PARAMETER_FILES.glob(pattern)
}


class ParameterFiles(unittest.TestCase):
    def test_small_ones_pass_the_check(self) -> None:
        files = sorted(set(PARAMETER_FILES.glob("*.prm")) - LARGE)
        for file in files:
            with self.subTest(file.name):
                self.assertIn("The input is in order", run(file, args=["--check"]).stdout)
        print(f"{len(files)} files were checked")
