"""Draws the pictures of the manual into doc/pictures.

    draw.py slabs             the three kinds of slab
    draw.py validation        runs the cases, in about a minute
    draw.py ring-pack [WORK]  after contrib/benchmark time-steps
    draw.py axisymmetry | turbulence | gases | tutorials
    draw.py adaptation [DIR OF double_mach.prm]
    draw.py cookbooks [PAGE]...  those that the tutorials' own commands give
    draw.py relief-valve [DIR [DIR OF THE LONG PIPE]] | check-valve [DIR]
"""

import sys
from pathlib import Path

import draw_physics
import draw_tutorials
import draw_valves
import numpy as np
from figures import DEFAULT_SCHEME, PAPER_SCHEME, example
from harness import ROOT, Run
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation
from references import CORNER, PLATE, PLATE_X, pulse_pressure

PICTURES = ROOT / "doc" / "pictures"
EXACT = {"color": "black", "linestyle": "--", "linewidth": 1, "label": "exact"}
MARKS = {"color": "black", "linestyle": "none", "marker": "o", "markersize": 3}


def pulse(graph):
    for name in ("pulse", "pulse_sst"):
        result = example(name)
        line = result.table("lines")
        graph.plot(line["x"], line["pressure"] - 1e5, label=result.summary["method"])
    graph.plot(line["x"], pulse_pressure(line["x"]), **EXACT)
    graph.set(title="Pressure pulse", xlabel="x", ylabel="p - p0", xlim=(1.8, 3.2))


def plate(graph):
    for name, label in (("flat_plate", "Coarse"), ("flat_plate_graded", "graded 70x40")):
        wall = example(name, {"Output/Surfaces": "plate"}).table("surfaces")
        graph.plot(wall["x"], 2 * (wall["pressure"] / 0.07937 - 1) * 287 * 2.769e-4, label=label)
    graph.plot(PLATE_X, PLATE["Cp"], label="OpenFOAM", **MARKS)
    graph.set(title="Flat plate, Mach 3", xlabel="x", ylabel="Cp", ylim=(0, 0.4))


def sod(graph):
    for label, scheme in (("conservative", DEFAULT_SCHEME), ("reduced", PAPER_SCHEME)):
        line = example("sod", scheme).table("lines")
        graph.plot(line["x"], line["density"], label=label)
    places = (0.4859, 0.6855, 0.6855, 0.8504, 0.8504, 1)
    graph.plot(places, np.repeat((0.42632, 0.26557, 0.125), 2), **EXACT)
    graph.set(title="Sod's tube", xlabel="x", ylabel="density")


def strong_shock(graph):
    line = example("shock_mach_10").table("lines")
    graph.plot(line["x"], line["pressure"], label="pentaflow")
    graph.plot((0, 0.9, 0.9, 1), (116.5, 116.5, 1, 1), **EXACT)
    graph.set(title="Mach 10 shock", xlabel="x", ylabel="pressure")


def wedge(graph):
    line = example("wedge").table("lines")
    shock = 0.25 + 0.4 / np.tan(np.radians(39.31))
    graph.plot(line["x"], line["pressure"], label="pentaflow")
    graph.plot((0, shock, shock, 1.5), (1, 1, 1.7066, 1.7066), **EXACT)
    graph.set(title="Wedge, Mach 2, along y = 0.4", xlabel="x", ylabel="pressure")


def corner(graph):
    wall = example("carter_corner").table("surfaces")
    graph.plot(wall["x"], wall["pressure"] * 1.4 * 9, label="pentaflow")
    graph.plot(*CORNER.T, label="Carter", **MARKS)
    graph.set(title="Carter's corner", xlabel="x", ylabel="p / p_inf", ylim=(1, 2.3))


def validation():
    figure = Figure(figsize=(12, 6.5), constrained_layout=True)
    for graph, draw in zip(
        figure.subplots(2, 3).flat, (pulse, plate, sod, strong_shock, wedge, corner)
    ):
        draw(graph)
        graph.legend(frameon=False)
    figure.savefig(PICTURES / "validation.png", dpi=90)


def ring_pack(work=ROOT / "output" / "benchmark"):
    figure = Figure(figsize=(12, 5), constrained_layout=True)
    graphs = figure.subplots(2, 4, sharex=True, sharey=True)
    fine = None
    for (above, below), name in zip(graphs.T, ("fine-fst", "coarse-fst", "sst", "upper-gap")):
        liner = Run(Path(work) / name, "", "").table("surfaces")
        near = (liner["x"] > 0) & (abs(liner["y"]) < 5e-3) & (abs(liner["z"] - 6.2e-3) < 2.001e-3)
        y, z, pressure = (1e3 * liner["y"][near], 1e3 * liner["z"][near], liner["pressure"][near])
        fine = pressure if fine is None else fine
        levels = np.linspace(*np.percentile(fine, (1, 99)), 21)
        values = above.tricontourf(y, z, pressure, levels, extend="both")
        errors = below.tricontourf(
            y, z, pressure - fine, np.linspace(-1e4, 1e4, 20), cmap="RdBu_r", extend="both"
        )
        above.set(title=name)
        below.set(xlabel="y / mm")
    for graph in graphs[:, 0]:
        graph.set(ylabel="z / mm")
    figure.colorbar(values, ax=graphs[0], label="pressure / Pa", format="%.0f")
    figure.colorbar(errors, ax=graphs[1], label="less fine FST / Pa", format="%.0f")
    figure.savefig(PICTURES / "ring_pack.png", dpi=90)


def slabs():
    figure = Figure(figsize=(12, 3), constrained_layout=True)
    flat, simplex, unstructured = graphs = figure.subplots(1, 3, sharey=True)
    lines = {"color": "tab:blue", "linewidth": 1}
    flat.vlines(range(9), 0, 1, **lines)
    flat.hlines((0, 1), 0, 8, **lines)

    substeps = (1, 1, 1, 2, 4, 4, 2, 1, 1)
    nodes = [(x, k / n) for x, n in enumerate(substeps) for k in range(n + 1)]
    simplex.triplot(*np.transpose(nodes), **lines)

    # A valve shuts the middle of the line, and opens it again.
    x, t = np.meshgrid(np.linspace(0, 8, 13), np.linspace(0, 1, 7))
    x[1::2, 1:-1] += 1 / 3
    distance = np.hypot((x - 4) / 1.4, (t - 0.5) / 0.3)
    around = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    x = np.append(x[distance > 1.3], 4 + 1.4 * np.cos(around))
    t = np.append(t[distance > 1.3], 0.5 + 0.3 * np.sin(around))
    cells = Triangulation(x, 4 * t).triangles
    unstructured.triplot(x, t, cells[cells.min(axis=1) < len(x) - len(around)], **lines)
    unstructured.text(4, 0.5, "shut valve", ha="center", va="center")

    titles = ("FST: prisms", "SST: simplices, with substeps", "UST: any mesh of space and time")
    for graph, title in zip(graphs, titles):
        graph.set(title=title, xlabel="space", xticks=(), yticks=(), frame_on=False)
    flat.set(ylabel="time")
    figure.savefig(PICTURES / "slabs.png", dpi=90)


if __name__ == "__main__":
    pictures = {"slabs": slabs, "validation": validation, "ring-pack": ring_pack}
    for name in ("axisymmetry", "turbulence", "gases", "tutorials", "adaptation"):
        pictures[name] = getattr(draw_physics, name)
    pictures["cookbooks"] = draw_tutorials.cookbooks
    pictures |= {"relief-valve": draw_valves.relief_valve, "check-valve": draw_valves.check_valve}
    if len(sys.argv) < 2 or sys.argv[1] not in pictures:
        sys.exit(__doc__)
    pictures[sys.argv[1]](*sys.argv[2:])
