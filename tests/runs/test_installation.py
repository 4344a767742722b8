"""An installation that has been moved: its examples, its plotter and the case template."""

import json
import platform
import shutil
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import PROGRAM, ROOT, Run, run, scratch_folder
from installation import build, call, prefix


class Installation(unittest.TestCase):
    prefix: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.prefix = prefix()

    def test_example_runs_anywhere_and_leaves_the_installation_alone(self) -> None:
        program = self.prefix / "bin/pentaflow"
        self.assertIn(f"libpentaflow.so => {self.prefix}", call("ldd", program))

        before, work = set(self.prefix.rglob("*")), scratch_folder()
        example = self.prefix / "share/pentaflow/parameter_files/sod.prm"
        call(program, example, "--set", "Mesh/Subdivisions=40", cwd=work)
        call(self.prefix / "bin/pentaflow-plot", "output/sod", cwd=work)
        self.assertTrue(list(work.glob("output/sod/pictures/*.png")))
        self.assertEqual(set(self.prefix.rglob("*")), before)

    @unittest.skipUnless(
        platform.machine() == "x86_64" and shutil.which("qemu-x86_64"), "no emulator"
    )
    def test_older_processor_runs_it_or_is_told_why_not(self) -> None:
        command = ["qemu-x86_64", "-cpu", "Nehalem", self.prefix / "bin/pentaflow", "--version"]
        done = subprocess.run(command, cwd=scratch_folder(), capture_output=True, text=True)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        self.assertRegex(done.stdout + done.stderr, "pentaflow [0-9]|this processor lacks: avx")

    def test_case_template(self) -> None:
        work = scratch_folder() / "nozzle"
        shutil.copytree(self.prefix / "share/pentaflow/case_template", work)
        build(work)
        call(self.prefix / "bin/pentaflow", "nozzle.prm", cwd=work)
        coefficient = Run(work / "output/nozzle", "", "").figures["discharge coefficient"]
        print(f"The nozzle's discharge coefficient is {coefficient:.4f}")
        self.assertAlmostEqual(coefficient, 1, delta=0.01)


class Reference(unittest.TestCase):
    def test_parameters_as_json_and_xml(self) -> None:
        listing = json.loads(call(PROGRAM, "--print-parameters", "--json"))
        self.assertEqual(listing["Solver"]["Tolerance"]["default_value"], "1e-6")
        tree = ElementTree.fromstring(call(PROGRAM, "--print-parameters", "--xml"))
        self.assertEqual(tree.findtext("Solver/Tolerance/default_value"), "1e-6")

    def test_manual_lists_the_present_parameters(self) -> None:
        self.assertEqual(
            (ROOT / "doc/reference/parameters.md").read_text(),
            call(PROGRAM, "--print-parameters", "--markdown"),
            "run: build/pentaflow --print-parameters --markdown > doc/reference/parameters.md",
        )

    def test_missing_library_is_refused(self) -> None:
        result = run("set Libraries = absent.so\n", status=2)
        self.assertIn("absent.so", result.stderr)
