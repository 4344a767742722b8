"""The long runs that judge the default Accuracy, and the estimate of the error in time."""

import numpy as np
from figures import FigureTest, example
from harness import conditions, run
from problems import air_at_rest, box
from validate_valves import QUIET, reseating_pressure, seat_events

# A pulse of sound passes a chamber that is four times as wide as its pipe.
MUFFLER = (
    air_at_rest(2)
    + box((100, 1))
    + conditions(["ymin", "ymax"], Type="slip")
    + conditions(["xmin", "xmax"], Type="far field", Pressure=1e5, Velocity="0; 0", Temperature=300)
    + """
subsection Gas
  set Viscosity law = inviscid
end
subsection Mesh
  set Mapping = x; 0.01*y*if(abs(x - 0.6) < 0.205, 4, 1)
end
subsection Time
  set End time = 0.04
end
subsection Initial condition
  set Pressure = 1e5 + 100*exp(-((x - 0.2)/0.05)^2)
end
subsection Output
  set Probes   = 0.95, 0.005
  set Interval = 2e-5
end
"""
)


class Muffler(FigureTest):
    def passed_energy(self, slabs):
        result = run(MUFFLER, QUIET | {"Time/Slabs": slabs})
        rows = result.table("probes")
        return np.trapz((rows["pressure"] - 1e5) ** 2, rows["time"]), result.summary

    def test_time_error_is_of_the_size_of_the_energy_lost(self):
        reference, _ = self.passed_energy(4000)
        for slabs in 200, 400, 800:
            energy, summary = self.passed_energy(slabs)
            lost, estimate = 1 - energy / reference, summary["time error"]
            print(f"{summary['slabs']} slabs: lost {lost:.3g}, estimated {estimate:.3g}")
            self.below("factor between them", max(lost / estimate, estimate / lost), 3)
            self.assertIn("slabs are too long", summary["notes"][0])
        self.near("in slabs that choose their length", self.passed_energy("")[0], reference, 0.02)


class ReliefValve(FigureTest):
    def test_with_only_an_end_time(self):
        result = example("relief_valve", QUIET | {"Time/Slabs": "", "Time/Accuracy": ""})
        print({key: result.summary[key] for key in ("slabs", "time error", "notes", "seconds")})
        (opening,), _ = seat_events(result)
        pressure = result.table("plenums")["pressure"][opening]
        self.near("opening pressure above the ambient", pressure - 1e5, 9e5, 0.02)
        self.near("reseating pressure", reseating_pressure(result), 8.150e5, 0.02)
