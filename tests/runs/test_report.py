"""report.html, as a real browser shows it."""

import os
import shutil
import subprocess
import sys
import unittest

from figures import example
from harness import ROOT, conditions, run, scratch_folder
from package import pentaflow
from problems import HEATING, closed_box

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    webdriver = None

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage"
).split()
NAME = "=<b id=odd>$\\a$ &amp; <i>弁"


@unittest.skipUnless(webdriver and shutil.which("chromedriver"), "no Selenium, or no chromedriver")
class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in *FLAGS, *as_root, f"--user-data-dir={scratch_folder()}":
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        service = Service(shutil.which("chromedriver"))
        cls.browser = webdriver.Chrome(service=service, options=options)
        cls.addClassCleanup(cls.browser.quit)

    def show(self, report):
        """Away from its folder, since it must hold all that it needs."""
        alone = shutil.copy(report, scratch_folder())
        self.browser.get(f"file://{alone}")
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.all("script, link[rel=stylesheet], #odd, i", "e.tagName"), [])
        self.assertTrue(all(self.all("img", "e.naturalWidth > 300 && e.src.startsWith('data:')")))
        self.assertTrue(all(self.all("nav a", "!!document.querySelector(e.hash)")))

    def all(self, selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return self.browser.execute_script(script, selector)

    def rows(self, section):
        cells = self.all(f"#{section} tr", "[...e.cells].map(c => c.textContent)")
        return {first: others for first, *others in cells}

    def test_a_run_with_odd_names(self):
        body = f"subsection Bodies\n subsection {NAME}\n set Shape = 0.5 - x\n end\nend\n"
        text = closed_box((5,), "SST") + HEATING + body + conditions([NAME], Type="wall")
        settings = {"Output/Interval": 0.5, "Output/Probes": 7, "Exact solution/Pressure": 0}
        folder = run(text, settings, output=scratch_folder() / "<i>run").folder
        (folder / "report.html").write_text("mine")
        self.show(pentaflow.plot(folder))
        self.assertEqual((folder / "report.html.saved-1").read_text(), "mine")

        self.assertEqual(self.all("h1"), ["<i>run"])
        self.assertIn("completed", self.all(".status")[0])
        self.assertIn(NAME, self.rows("boundaries"))
        self.assertEqual(self.rows("settings")[f"Bodies / {NAME} / Shape"], ["0.5 - x"])
        self.assertIn("probe", self.all("#notes")[0].lower())
        self.assertEqual(self.rows("figures")["pressure error"], [f"{2 * 0.5**0.5:.6g}"])
        self.assertEqual(self.rows("balances")["energy"][2:4], ["1.25", "1.25"])
        self.assertLess(abs(float(self.rows("balances")["mass"][3])), 1e-9)
        self.assertIn("animation.gif", self.all("img", "e.alt"))

        self.assertEqual(self.all("img[alt='density.png']", "e.checkVisibility()"), [False])
        self.browser.find_element("css selector", "#pictures summary").click()
        self.assertEqual(self.all("img[alt='density.png']", "e.checkVisibility()"), [True])
        self.browser.set_window_size(500, 800)
        self.assertEqual(self.all("html", "e.scrollWidth <= e.clientWidth"), [True])

    def test_the_cycles_of_an_adapted_run(self):
        result = example("adapted_plate", {"Adaptation/Nodes": 600, "Output/Fields": False})
        self.show(pentaflow.plot(result.folder))
        last = result.summary["cycles"][-1]
        expected = [f"{last[key]['plate/force_x']:.6g}" for key in ("values", "errors")]
        self.assertEqual(self.rows("cycles")["plate/force_x"][-2:], expected)

    def test_a_sweep_with_a_failed_run(self):
        work = scratch_folder()
        (work / "box.prm").write_text("set Constants = a = 1\n" + closed_box((4,)))
        settings = ["Sweep/Constant=a", "Sweep/Values=1, -5", "Source/Energy=2.5*a"]
        settings += ["Output/Fields=no"]
        command = [sys.executable, ROOT / "python/launch.py", "run", "box.prm", "--each"]
        command += [word for setting in settings for word in ("--set", setting)]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True)
        self.assertEqual(done.returncode, 3, done.stderr)
        self.assertRegex(done.stderr, r"\AError: The solver has failed for a = -5.*\n\Z")

        self.show(work / "output/box/report.html")
        self.assertEqual(self.rows("figures")["0"], ["1", "completed"])
        self.assertEqual(self.rows("figures")["1"], ["-5", "failed"])
        self.show(work / "output/box/1/report.html")
        error = pentaflow.load(work / "output/box/1").summary["error"]
        self.assertIn(error, self.all(".status")[0])

    def test_the_balance_counts_what_a_boundary_lets_in(self):
        inlet = {"Type": "mass flow", "Mass flow": "0.1*t", "Temperature": 1}
        settings = {f"Boundary conditions/xmin/{key}": value for key, value in inlet.items()}
        folder = run(closed_box((8,)), settings | {"Output/Fields": False}).folder
        self.show(pentaflow.plot(folder))
        entered, left, gained, _, share = map(float, self.rows("balances")["mass"])
        self.assertEqual((entered, gained), (0.05, 0.05))
        self.assertLess(max(left, share, float(self.rows("balances")["energy"][4])), 1e-8)
