"""The Python package: runs, their errors, tables and fields."""

import os
import shutil
import signal
import subprocess
import sys
import time
import unittest
from unittest import mock

import numpy as np
from harness import ROOT, Run, scratch_folder
from numpy.testing import assert_allclose, assert_array_equal
from package import pentaflow
from problems import BUMP, closed_box

LINEAR = {"Initial condition/Pressure": "1 + 0.1*x + 0.2*y", "Output/Times": 0}


class InAFolder(unittest.TestCase):
    def setUp(self):
        self.addCleanup(os.chdir, os.getcwd())
        self.folder = scratch_folder()
        os.chdir(self.folder)

    def file(self, text, name="case.prm", encoding="utf-8"):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding)
        return name


class Runs(InAFolder):
    def test_settings_of_each_kind_and_the_tables(self):
        settings = BUMP | {
            "Time/Slabs": np.int64(3),
            "Mesh/Subdivisions": (6, 4),
            "Initial condition/Velocity": np.array([0.0, 0.01]),
            "Output/Probes": [(0.5, 0.5), (2, 2)],
            "Output/Fields": False,
        }
        result = pentaflow.run(self.file(closed_box((2, 2))), settings, ranks=2)
        self.assertEqual((result.status, result.summary["ranks"]), ("completed", 2))
        self.assertEqual((result.summary["slabs"], len(result.times)), (3, 0))
        self.assertEqual(result.parameters["Mesh/Subdivisions"], "6, 4")

        loaded, plain = pentaflow.load("output/case"), Run(self.folder / "output/case", "", "")
        for name in "history", "boundaries", "probes", "convergence":
            for title, column in plain.table(name).items():
                assert_array_equal(getattr(loaded, name)[title], column)
        self.assertTrue(np.isnan(loaded.probes.where(probe=1)["pressure"]).all())
        self.assertEqual(loaded.boundaries.where(boundary="xmin").last().n_rows, 1)
        with self.assertRaisesRegex(KeyError, "no column 'mas'. Choose among time, mass"):
            loaded.history["mas"]
        with self.assertRaisesRegex(pentaflow.ResultError, "There are xmax, xmin"):
            loaded.boundaries.where(boundary="left")
        with self.assertRaisesRegex(pentaflow.ResultError, "Output/Fields"):
            loaded.fields()

    def test_constants_and_folder_of_an_included_file_from_windows(self):
        common = "SET constants = a = 1, \\\r\n b = max(a, 2)*a # Ä\r\nsubsection output\r\n"
        self.file(common + "set Directory = 'my #1'\r\nend", "in/common.prm", "utf-16")
        file = self.file(closed_box((4,)) + "include in\\common.prm\n")
        settings = {"Initial condition/Pressure": "b"}
        results = [pentaflow.run(file, settings, constants={"a": a}) for a in (1, 3)]
        self.assertEqual(results[0].folder, self.folder / "in/my #1")
        assert_allclose([each.history["max_pressure"][-1] for each in results], [2, 9])
        with self.assertRaisesRegex(pentaflow.ResultError, "later run"):
            results[0].fields()
        with self.assertRaisesRegex(pentaflow.InputError, "no 'c' .* It has a, b"):
            pentaflow.run(file, constants={"c": 1})

    def test_errors_carry_the_programs_message(self):
        file = self.file(closed_box((4,)))
        for ranks in 1, 2:
            with self.assertRaisesRegex(pentaflow.InputError, r"\A--set: .*mean 'Slabs'\?\Z"):
                pentaflow.run(file, {"Time/Slab": 3}, ranks=ranks)
        with self.assertRaisesRegex(pentaflow.InputError, "absent.prm"):
            pentaflow.run("absent.prm", constants={"a": 1})
        with self.assertRaises(pentaflow.SolverError) as caught:
            pentaflow.run(file, {"Source/Energy": -12.5})
        self.assertEqual(caught.exception.result.status, "failed")
        self.assertEqual(str(caught.exception), caught.exception.result.summary["error"])

        broken = self.folder / "broken"
        broken.write_text("#!/bin/sh\necho 'Error: Out of memory.' >&2\nexit 1\n")
        broken.chmod(0o755)
        with mock.patch.dict(os.environ, PENTAFLOW=str(broken)):
            with self.assertRaisesRegex(pentaflow.Error, r"\AOut of memory.\Z") as caught:
                pentaflow.run(file)
        self.assertEqual(caught.exception.status, 1)

    def test_a_signal_stops_it_with_a_checkpoint(self):
        file, long = self.file(closed_box((4,))), BUMP | {"Time/Slabs": 100_000}
        started, popen = [], subprocess.Popen

        def start(*arguments, **options):
            started.append(popen(*arguments, **options))
            return started[-1]

        def stop(line, **_):
            if "Slab" in line:
                started[-1].send_signal(signal.SIGUSR1)

        with mock.patch("subprocess.Popen", start), mock.patch("builtins.print", stop):
            with self.assertRaisesRegex(pentaflow.Stopped, "checkpoint") as caught:
                pentaflow.run(file, long, quiet=False)
        reached = caught.exception.result.history["time"]
        resumed = pentaflow.run(file, BUMP, resume=True)
        assert_array_equal(resumed.history["time"][:2], reached[:2])

    def test_an_interrupted_script_leaves_no_run_behind(self):
        file = self.file(closed_box((4,)))
        script = f"import pentaflow; pentaflow.run({file!r}, {BUMP | {'Time/Slabs': 100_000}})"
        environment = os.environ | {"PYTHONPATH": str(ROOT / "python")}
        with subprocess.Popen(
            [sys.executable, "-c", script],
            env=environment,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as python:
            while python.poll() is None and not os.path.exists("output/case/boundaries.csv"):
                time.sleep(0.05)
            python.send_signal(signal.SIGINT)
            self.assertIn(b"KeyboardInterrupt", python.communicate()[1])
        self.assertEqual(pentaflow.load("output/case").status, "stopped")

    def test_sweeps_and_their_failures(self):
        file = self.file("set Constants = a = 1\n" + closed_box((4,)))
        settings = {"Source/Energy": "2.5*a", "Exact solution/Pressure": 1}
        with self.assertRaises(pentaflow.SolverError) as caught:
            pentaflow.sweep(file, "a", [1, -5, "max(1, 2)"], settings)
        failed = caught.exception.result
        self.assertEqual([run.status for run in failed.runs], ["completed", "failed", "completed"])
        assert_allclose(failed.values, [1, -5, 2])
        assert_allclose(failed.figures["pressure error"], [1, np.nan, 2], rtol=1e-5)

        (failed.runs[1].folder / "summary.json").unlink()
        killed = pentaflow.load(failed.folder)
        self.assertEqual((killed.status, list(killed.values)), ("unfinished", [1, -5]))

        shorter = pentaflow.sweep(file, "a", np.array([3.0]), settings)
        self.assertEqual((shorter.status, len(shorter.runs)), ("completed", 1))
        assert_allclose(shorter.sweep.where(boundary="xmax")["value"], [3])


class Fields(InAFolder):
    def test_any_ranks_give_the_same_arrays_and_exact_slices(self):
        file = self.file(closed_box((2, 2, 2)))
        one, fields = (pentaflow.run(file, LINEAR, ranks=n).fields(0) for n in (1, 2))
        assert_array_equal(fields.points, one.points)
        self.assertEqual(fields["velocity"].shape, (27, 3))
        assert_allclose(fields["pressure"], 1 + fields.points @ [0.1, 0.2, 0], rtol=1e-6)
        assert_allclose([fields.cell_sizes().sum(), fields.boundary.cell_sizes().sum()], [1, 6])
        samples = fields.sample([(0.3, 0.7, 0.1), (1, 1, 1), (2, 0, 0)])
        assert_allclose(samples["pressure"], [1.17, 1.3, np.nan], rtol=1e-6)

        for y in 0, 0.3, 0.5, 1:
            section = fields.slice("y", y)
            expected = 1 + 0.1 * section.points[:, 0] + 0.2 * y
            assert_allclose(section["pressure"], expected, rtol=1e-6)
            assert_allclose(section.cell_sizes().sum(), 1, rtol=1e-6)
            assert_allclose(section.boundary.cell_sizes().sum(), 4, rtol=1e-6)
        with self.assertRaisesRegex(pentaflow.ResultError, "misses the gas"):
            fields.slice("x", 2)

    def test_the_last_pressure_has_double_precision(self):
        faint = {"Source/Energy": 2.5e-9, "Solver/Tolerance": 1e-3}
        fields = pentaflow.run(self.file(closed_box((3, 3))), faint, ranks=2).fields()
        assert_allclose(fields["pressure"] - 1, 1e-9, rtol=0.01)

    def test_lines_surfaces_and_damage(self):
        line = pentaflow.run(self.file(closed_box((4,))), LINEAR).fields(0)
        assert_allclose(line.sample([0.1, 0.6])["pressure"], [1.01, 1.06], rtol=1e-6)

        settings = LINEAR | {"Output/Surfaces": ["ymax"]}
        result = pentaflow.run(self.file(closed_box((4, 4))), settings, ranks=2)
        top = result.surface(0)
        assert_allclose(top["pressure"], 1.2 + 0.1 * np.linspace(0, 1, 5), rtol=1e-6)
        with open(result.folder / "history.csv", "a") as file:
            file.write("2,1,1,1,1,1,1,1")
        assert_array_equal(pentaflow.load(result.folder).history["time"], result.history["time"])

        piece = result.folder / "solution-00000.1.vtu"
        piece.write_bytes(piece.read_bytes()[:900])
        with self.assertRaisesRegex(pentaflow.ResultError, "solution-00000.pvtu.*damaged"):
            result.fields(0)
        with self.assertRaisesRegex(pentaflow.ResultError, "holds no results"):
            pentaflow.load(self.folder)


class Pip(InAFolder):
    """Installs without a network, beside the system's packages."""

    def call(self, *command, **environment):
        clean = {k: v for k, v in os.environ.items() if k not in ("PENTAFLOW", "PYTHONPATH")}
        words = [str(word) for word in command]
        done = subprocess.run(words, env=clean | environment, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def succeed(self, *command, **environment):
        status, printed = self.call(*command, **environment)
        self.assertEqual(status, 0, printed)
        return printed

    def test_from_a_git_url_a_wheel_and_a_checkout(self):
        source = self.folder / "a checkout"
        shutil.copytree(ROOT / "python", source / "python", ignore=shutil.ignore_patterns("*info"))
        (source / "doc/guide").mkdir(parents=True)
        for name in "pyproject.toml", "LICENSE", "doc/guide/python.md":
            shutil.copy(ROOT / name, source / name)
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@localhost"]
        for words in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]:
            self.succeed(*git, *words)

        self.succeed(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")
        python, program = self.folder / "env/bin/python", pentaflow.find_program()
        pip = [python, "-m", "pip", "--isolated", "--no-cache-dir"]
        offline = ["--no-index", "--no-build-isolation"]
        self.succeed(*pip, "wheel", *offline, "--no-deps", source)
        version = self.succeed(program, "--version").split()[1]
        wheel = f"pentaflow-{version}-py3-none-any.whl"

        check = ["env/bin/pentaflow-run", self.file(closed_box((4,))), "--check"]
        bare = {"PATH": str(scratch_folder())}
        for origin in "git+" + source.as_uri(), wheel, source:
            self.succeed(*pip, "install", *offline, "--no-compile", origin)
            status, printed = self.call(*check, **bare)
            self.assertEqual(status, 1)
            self.assertRegex(printed, r"\AError: The program pentaflow is not .* contrib/run.sh")
            self.succeed(*check, PATH=f"{program.parent}:{os.environ['PATH']}")
            self.assertTrue(list(self.folder.glob("env/**/pentaflow/report.css")))
            if origin != source:
                for installed in self.folder.glob("env/lib/*/site-packages/pentaflow*"):
                    shutil.rmtree(installed)

        (source / "build").mkdir(exist_ok=True)
        (source / "build/pentaflow").symlink_to(program)
        found = self.succeed(python, "-c", "import pentaflow as p; print(p.find_program())", **bare)
        self.assertEqual(found.strip(), str(source / "build/pentaflow"))
