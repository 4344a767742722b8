"""Public airfoils and a wing, by pentaflow's default settings and SU2's fastest known ones.

Each program converges once. It is then timed up to the step from which its drag and lift stay
within 0.1 % of their last values. Loading and reading the mesh are included.
"""

import gzip

from .bench import Bench
from .su2 import (
    Flow,
    Options,
    converge,
    implicit,
    our_settings,
    run_su2,
    steps_to_settle,
    their_options,
)

GREEN_GAUSS: Options = {"NUM_METHOD_GRAD": "GREEN_GAUSS"}
JST: Options = {"CONV_NUM_METHOD_FLOW": "JST", "MUSCL_FLOW": "NO", **GREEN_GAUSS}
LIMITED_ROE: Options = {"SLOPE_LIMITER_FLOW": "VAN_ALBADA_EDGE", **GREEN_GAUSS}


def _growing(first: float, factor: float, most: float) -> Options:
    return {"CFL_ADAPT": "YES", "CFL_ADAPT_PARAM": (0.5, factor, first, most, 0.5)}


RAE_2822 = Flow(
    "AIRFOIL",
    0.729,
    {**JST, **implicit(20, 0.05, 10, CENTRAL_JACOBIAN_FIX_FACTOR=2), **_growing(20, 1.2, 1000)},
    6.5e6,
    degrees=2.31,
    is_turbulent=True,
    far_field="FARFIELD",
)
NACA_0012 = Flow(
    "airfoil",
    0.15,
    {**LIMITED_ROE, **implicit(10, 0.1, 10), **_growing(10, 1.05, 1000)},
    6e6,
    temperature=300,
    degrees=10,
    is_turbulent=True,
)
ONERA_M6 = Flow(
    "wing",
    0.8395,
    {**JST, **implicit(1000, 0.2, 8, CENTRAL_JACOBIAN_FIX_FACTOR=1.6)},
    area=0.7532,
    degrees=3.06,
    is_wing=True,
)


def _compare(bench: Bench, name: str, flow: Flow) -> None:
    if not bench.su2_meshes:
        raise RuntimeError(f"give --su2-meshes, a folder with {name}.su2.gz")
    folder = bench.work / f"su2-{name}"
    folder.mkdir(parents=True, exist_ok=True)
    mesh, empty = folder / "mesh.su2", folder / "empty.prm"
    mesh.write_bytes(gzip.decompress((bench.su2_meshes / f"{name}.su2.gz").read_bytes()))
    empty.write_text("")

    strict = their_options(flow, mesh) | {"CONV_CAUCHY_EPS": 1e-7 if flow.is_wing else 1e-8}
    theirs, options = converge(folder, strict, "CD", "CL")
    settings = our_settings(flow, 3 if flow.is_wing else 2, mesh) | {"Reference/Area": flow.area}
    if flow.is_wing:
        settings["Reference/Lift direction"] = "0, 0, 1"
    whole = bench.run(name, empty, settings)
    history = [[float(row[key]) for row in whole.rows("convergence")] for key in ("drag", "lift")]
    settings["Solver/Maximum Newton steps"] = steps = max(map(steps_to_settle, history))

    (we,), (they,) = bench.best(
        lambda: [bench.run(f"{name}-stopped", empty, settings, may_fail=True).seconds],
        lambda: [run_su2(folder, options)],
    )
    line = "    {:9} {:7.2f} s, {:3} steps; Cd {:.5g}, Cl {:.5g}"
    print(f"  {name}, {whole.summary['nodes']} nodes")
    print(line.format("pentaflow", we, steps, *(values[-1] for values in history)))
    print(line.format("SU2", they, options["ITER"], *theirs))
    print(f"    ratio {they / we:.1f}; pentaflow converges in {whole.seconds:.2f} s", flush=True)


def airfoils(bench: Bench) -> None:
    """the RAE 2822 and the NACA 0012, both turbulent"""
    _compare(bench, "rae2822", RAE_2822)
    _compare(bench, "naca0012", NACA_0012)


def wing(bench: Bench) -> None:
    """the ONERA M6, inviscid"""
    _compare(bench, "onera_m6", ONERA_M6)
