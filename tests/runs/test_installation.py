"""An installation that has been moved: its examples, its plotter and the case template."""

import os
import platform
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, Run, run, scratch_folder


def call(*command: object, cwd: Path | None = None) -> str:
    """With Python's caches on, as users have them."""
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{words}\n{done.stdout}\n{done.stderr}"
    return done.stdout


class Installation(unittest.TestCase):
    prefix: Path

    @classmethod
    def setUpClass(cls) -> None:
        first = scratch_folder() / "first"
        call("cmake", "--install", PROGRAM.parent, "--prefix", first)
        cls.prefix = first.rename(scratch_folder() / "moved here")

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
        call("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}", cwd=work)
        call("cmake", "--build", "build", cwd=work)
        call(self.prefix / "bin/pentaflow", "nozzle.prm", cwd=work)
        coefficient = Run(work / "output/nozzle", "", "").figures["discharge coefficient"]
        print(f"The nozzle's discharge coefficient is {coefficient:.4f}")
        self.assertAlmostEqual(coefficient, 1, delta=0.01)


class Reference(unittest.TestCase):
    def test_manual_lists_the_present_parameters(self) -> None:
        self.assertEqual(
            (ROOT / "doc/parameters.md").read_text(),
            call(PROGRAM, "--print-parameters", "--markdown"),
            "run: build/pentaflow --print-parameters --markdown > doc/parameters.md",
        )

    def test_missing_library_is_refused(self) -> None:
        result = run("set Libraries = absent.so\n", status=2)
        self.assertIn("absent.so", result.stderr)
