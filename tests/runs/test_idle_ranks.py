"""Every method with ranks that have no gas, or no cells, against the same run on one rank."""

import shutil
from collections.abc import Mapping

import numpy as np
from figures import FigureTest
from formats import read_state
from harness import Run, conditions, run, scratch_folder
from problems import box, gas, slabs, unstructured
from restarts import TABLES

Settings = Mapping[str, object]

STEADY: Settings = {"Time/Method": "steady"}
TURBULENT: Settings = {"Turbulence/Model": "spalart allmaras", "Gas/Reference viscosity": 1e-3}
SUBSTEPS: Settings = {"Time/Substeps": "1 + 3*(x < 0.3)"}
OUTPUT = """
subsection Output
  set Probes      = 0.3, 0.1; 0.9, 0.9
  set Lines       = 0, 0.1 : 1, 0.9
  set Line points = 5
  set Surfaces    = xmin, ymin
  set Quantities  = vorticity, total pressure
end
subsection Reference
  set Pressure    = 1
  set Velocity    = 0.1
  set Temperature = 1
end
subsection Exact solution
  set Pressure = 1
end
"""
IN_TIME: Settings = {"Output/Times": "0, 0.13", "Output/Slab fields": True}


def boundary(name: str, **values: object) -> Settings:
    """Gives a side another condition."""
    fields: dict[str, object] = {"Pressure": "", "Temperature": "", **values}
    return {f"Boundary conditions/{name}/{k.replace('_', ' ')}": v for k, v in fields.items()}


def channel(subdivisions: tuple[int, int], method: str) -> str:
    return (
        gas(2)
        + box(subdivisions)
        + slabs(method, 2, 0.2)
        + conditions(["xmin"], Type="reservoir", Pressure=1.02, Temperature=1)
        + conditions(["xmax"], Type="outlet", Pressure=1)
        + conditions(["ymin", "ymax"], Type="wall")
        + OUTPUT
    )


class WithoutCells(FigureTest):
    """Two cells on three ranks leave the root with none."""

    problem = channel((1, 2), "FST")
    ranks = 3
    ring: Settings = {"Mesh/Subdivisions": "2, 1"}

    def assert_same(self, alone: Run, shared: Run, limit: float = 1e-6) -> None:
        pairs = [(read_state(alone.folder).values, read_state(shared.folder).values)]
        for name in (*TABLES, "coefficients"):
            if (alone.folder / f"{name}.csv").exists():
                found = shared.table(name)
                pairs += [
                    (column, found[title])
                    for title, column in alone.table(name).items()
                    if column.dtype == float and "iterations" not in title
                ]
        pairs += [(value, shared.figures[name]) for name, value in alone.figures.items()]
        for expected, values in pairs:
            np.testing.assert_allclose(values, expected, rtol=limit, atol=limit)

    def compare(self, settings: Settings, limit: float = 1e-6) -> Run:
        shared = run(self.problem, settings, self.ranks)
        self.assert_same(run(self.problem, settings), shared, limit)
        return shared

    def test_steady(self):
        self.compare(STEADY)

    def test_steady_from_a_far_guess(self):
        self.compare({**STEADY, "Initial condition/Velocity": "-1; 0.3"})

    def test_steady_closed_and_heated(self):
        hot, cold = (boundary(s, Type="wall", Temperature=t) for s, t in (("xmin", 2), ("xmax", 1)))
        self.compare({**STEADY, **hot, **cold, "Source/Gravity": "0; -0.1"})

    def test_steady_turbulent_stream_about_an_axis(self):
        stream = boundary("xmin", Type="far field", Pressure=1, Temperature=1, Velocity="0.1; 0")
        axis = {"Geometry": "axisymmetric", **boundary("ymin", Type="axis")}
        self.compare({**STEADY, **TURBULENT, **stream, **axis})

    def test_steady_mass_flow_of_a_real_gas(self):
        feed = boundary("xmin", Type="mass flow", Mass_flow=0.01, Temperature=1)
        dense = {"Gas/Equation of state": "noble abel", "Gas/Covolume": 0.1}
        self.compare({**STEADY, **feed, **dense, "Solver/Preconditioner": "trilinos ilu"})

    def test_steady_failure(self):
        settings = {**STEADY, "Solver/Maximum Newton steps": 3, "Solver/Preconditioner": "direct"}
        alone, shared = (run(self.problem, settings, n, status=3) for n in (1, self.ranks))
        flows = [r.summary["unconverged"]["xmax/mass_flow"]["last"] for r in (alone, shared)]
        self.near("the last flow", flows[1], flows[0], 1e-6)

    def test_steady_adaptation(self):
        self.compare({**STEADY, "Adaptation/Nodes": 100, "Adaptation/Cycles": 1})

    def test_steady_sweep(self):
        settings = {
            **STEADY,
            "Constants": "p = 1",
            "Sweep/Constant": "p",
            "Sweep/Values": "1, 0.99",
            "Boundary conditions/xmax/Pressure": "p",
        }
        alone, shared = (run(self.problem, settings, n).folder / "1" for n in (1, self.ranks))
        self.assert_same(Run(alone, "", ""), Run(shared, "", ""))

    def test_moving_mesh_with_averages(self):
        mapping = {"Mesh/Mapping": "x*(1 + 0.1*t); y", "Source/Energy": "x*t"}
        self.compare({**IN_TIME, **mapping, "Output/Average from": 0})

    def test_substeps_and_a_plenum(self):
        tank = boundary("xmin", Type="plenum", Volume=0.1, Pressure=1.1, Temperature=1)
        self.compare({**IN_TIME, **SUBSTEPS, **tank})

    def test_simplices_with_substeps_and_a_shock(self):
        jump = {"Initial condition/Pressure": "1 + (x < 0.4)", "Output/Slab meshes": True}
        self.compare({**IN_TIME, **SUBSTEPS, **jump, "Time/Method": "SST"})

    def test_slabs_that_choose_their_length_and_substeps(self):
        feed = boundary("xmin", Type="mass flow", Mass_flow="0.01*t", Temperature=1)
        self.compare({**feed, "Time/Accuracy": 1e-2, "Time/Substeps": "automatic"}, 1e-5)

    def test_periodic_and_turbulent(self):
        ends = boundary("xmin", Type="periodic", Partner="xmax")
        ends = {**ends, **boundary("xmax", Type="periodic", Partner="xmin")}
        self.compare({**TURBULENT, **ends, "Source/Force": "0.1; 0", **self.ring})

    def test_adaptation_in_time(self):
        self.compare({"Adaptation/Nodes": 100, "Adaptation/Interval": 1, "Output/Average from": 0})

    def test_restart_and_start_from_a_result(self):
        settings = {**TURBULENT, "Output/Average from": 0}
        first = run(self.problem, settings, self.ranks)
        copy = scratch_folder() / "copy"
        shutil.copytree(first.folder, copy)
        self.compare({**settings, "Initial condition/File": copy})
        later = {**settings, "Time/End time": 0.4, "Time/Slabs": 4}
        self.assert_same(
            run(self.problem, later, args=["--resume"], output=copy),
            run(self.problem, later, self.ranks, ["--resume"], output=first.folder),
        )

    def test_check(self):
        alone, shared = (run(self.problem, ranks=n, args=["--check"]) for n in (1, self.ranks))
        sizes = [[s for s in r.stdout.splitlines() if "First slab" in s] for r in (alone, shared)]
        self.assertEqual((len(sizes[0]), sizes[1]), (1, sizes[0]))


class WithoutGas(WithoutCells):
    """A body covers all cells of the root."""

    problem = (
        channel((8, 8), "SST")
        + conditions(["lid"], Type="wall")
        + "subsection Bodies\n subsection lid\n  set Shape = y - 0.7\n end\nend\n"
    )
    ranks = 2
    ring = {}

    def test_steady_with_the_last_rank_covered(self):
        self.compare({**STEADY, "Bodies/lid/Shape": "0.3 - y"})

    def test_slab_that_fails(self):
        self.assert_same(
            *(run(self.problem, {"Source/Energy": -30}, n, status=3) for n in (1, 2)), limit=1e-2
        )

    def test_driven_body(self):
        self.compare({**IN_TIME, "Bodies/lid/Translation": "0; -0.1*t", "Output/Average from": 0})

    def test_body_that_uncovers_a_rank_and_covers_it_again(self):
        motion = {"Bodies/lid/Translation": "0; -0.3*sin(t)^2"}
        self.compare({**motion, "Time/End time": 3, "Time/Slabs": 8})

    def test_free_body_on_a_plenum(self):
        tank = boundary("xmin", Type="plenum", Volume=0.1, Pressure=1.1, Temperature=1)
        free = {"Mass": 0.1, "Moves along": "0, 1", "Hidden pressure": 1, "Upper stop": 0.002}
        self.compare({**tank, **{f"Bodies/lid/{key}": value for key, value in free.items()}}, 1e-5)


class OtherMeshes(FigureTest):
    def test_unstructured_slab_of_fewer_cells_than_ranks(self):
        tube = gas(1) + conditions(["xmin"], Type="reservoir", Pressure=1.1, Temperature=1)
        tube += conditions(["xmax"], Type="wall")
        made = run(tube + box((1,)) + slabs("SST", 1, 0.1), {"Output/Slab meshes": True})
        (mesh,) = made.folder.glob("slab-*/minf")
        settings = {"Time/Slabs": 2, "Output/Probes": 0.5, "Output/Times": 0.05}
        alone, shared = (run(tube + unstructured(mesh), settings, n) for n in (1, 5))
        WithoutCells().assert_same(alone, shared)

    def test_free_piston_on_fewer_cells_than_ranks(self):
        tube = gas(1) + box((3,)) + slabs("SST", 3, 0.3)
        tube += conditions(["xmin", "xmax", "piston"], Type="slip")
        piston = {"Shape": "0.5 - x", "Mass": 1, "Hidden pressure": 0.9}
        settings = {f"Bodies/piston/{key}": value for key, value in piston.items()}
        WithoutCells().assert_same(run(tube, settings), run(tube, settings, 5))
