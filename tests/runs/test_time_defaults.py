"""What a run does if the file says little of time, and how it judges its slabs."""

import numpy as np
from figures import FigureTest, example
from formats import read_state
from harness import conditions, run
from problems import BUMP, air_at_rest, box, closed_box

SOUND_SPEED = 347.19
ENDS = conditions(["xmin", "xmax"], Type="slip")
RING = conditions(["xmin"], Type="periodic", Partner="xmax")


def tube(cells, ends=ENDS):
    return air_at_rest(1) + box((cells,)) + ends


def time_notes(result):
    return [note for note in result.summary["notes"] if "slabs are too long" in note]


class OnlyAnEndTime(FigureTest):
    def test_a_pulse_of_sound(self):
        pulse = {"Initial condition/Pressure": "1e5 + 1000*exp(-((x - 0.3)/0.05)^2)"}
        result = run(tube(200), pulse | {"Time/End time": 1e-3})
        self.near("height", read_state(result.folder).values[:, 0].max() - 1e5, 500, 0.02)
        self.assertEqual(result.summary["notes"], [])

    def test_a_faint_warm_spot_in_a_stream(self):
        spot = {"Initial condition/Temperature": "300 + 0.5*exp(-((x - 0.3)/0.05)^2)"}
        spot |= {"Initial condition/Velocity": 10, "Gas/Viscosity law": "inviscid"}
        result = run(tube(200, RING), spot | {"Time/End time": 0.04})
        self.near("height", read_state(result.folder).values[:, 2].max() - 300, 0.5, 0.03)

    def test_the_papers_pulse(self):
        self.below("L2 error", example("pulse", {"Time/Slabs": ""}).figures["error"], 0.02)

    def test_sods_tube(self):
        result = example("sod", {"Time/Slabs": ""})
        rows = result.table("lines", time=0.2)
        self.near("density", np.interp(0.78, rows["x"], rows["density"]), 0.26557, 0.02)
        self.near("speed", np.interp(0.78, rows["x"], rows["velocity_x"]), 0.92745, 0.02)
        self.assertEqual(result.summary["notes"], [])

    def test_substeps_take_prisms_and_go_on_from_simplices(self):
        problem, settings = closed_box((6,), "SST"), BUMP | {"Time/Substeps": "1 + (x < 0.5)"}
        first = run(problem, settings | {"Time/End time": 0.5, "Time/Slabs": 2})
        second = run(problem, settings | {"Time/Method": ""}, 1, ["--resume"], output=first.folder)
        self.assertEqual((second.summary["method"], second.summary["slabs"]), ("FST", 4))
        self.below("change of the mass", np.ptp(second.table("history")["mass"]), 1e-10)


class TimeError(FigureTest):
    """A tone swings ten times in a tube. Its energy goes with the square of its height."""

    TONE = {
        "Initial condition/Pressure": "1e5 + cos(pi*x)",
        "Gas/Viscosity law": "inviscid",
        "Time/End time": 20 / SOUND_SPEED,
    }

    def test_it_is_the_energy_that_a_tone_loses(self):
        for count, substeps in (120, 1), (30, 4), (400, 1), ("", 1):
            result = run(tube(50), self.TONE | {"Time/Slabs": count, "Time/Substeps": substeps})
            p, u, _ = read_state(result.folder).values.T
            energy = np.abs(p - 1e5).max() ** 2 + (1.4e5 / SOUND_SPEED * np.abs(u).max()) ** 2
            self.near(f"{count} slabs", result.summary["time error"], 1 - energy, 0.5)
            self.assertEqual(len(time_notes(result)), int(energy < 0.95))
        self.below("loss in slabs that choose their length", 1 - energy, 0.02)

    def test_it_survives_a_restart(self):
        settings = self.TONE | {"Time/Slabs": 160}
        half = run(tube(50), settings | {"Time/Slabs": 80, "Time/End time": 10 / SOUND_SPEED})
        resumed = run(tube(50), settings, 2, ["--resume"], output=half.folder)
        whole = run(tube(50), settings)
        self.near("resumed", resumed.summary["time error"], whole.summary["time error"], 1e-4)
        self.assertEqual(resumed.figures, whole.figures)


class FirstRow(FigureTest):
    def test_fields_that_differ_across_a_seam(self):
        problem = closed_box((6, 4)).replace("subsection xmax", "subsection xmin") + RING
        for method, ranks in ("FST", 1), ("SST", 3):
            settings = {"Initial condition/Pressure": "1 + x/2", "Time/Method": method}
            history = run(problem, settings, ranks).table("history")
            for column, total in ("mass", 1.25), ("energy", 2.5 * 1.25):
                self.below(column, np.abs(history[column] - total).max(), 1e-9)
