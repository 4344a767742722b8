"""Pictures that compare the runs of a sweep."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.figure import Figure

from ..result import Sweep
from ..table import Table
from . import style
from .machines import characteristic, period_totals
from .maps import Maps, map_grid
from .scene import Scene
from .solution import Solution
from .style import Drawing
from .tables import Curve, curves_by_name, draw_curves, without_zeros
from .walls import CAPTIONS, Wall, draw_walls, find_walls

MOST_RUNS = 6


def compared_runs(sweep: Sweep) -> dict[str, int]:
    """The label and the number of a few completed runs, evenly spaced by value."""
    done = [i for i in np.argsort(sweep.values) if sweep.runs[i].status == "completed"]
    places = np.linspace(0, len(done) - 1, min(len(done), MOST_RUNS)).round().astype(int)
    return {f"{sweep.constant} = {sweep.values[done[i]]:g}": done[i] for i in places}


def draw_polar(sweep: Sweep) -> Figure:
    order = np.argsort(sweep.values)
    values = sweep.values[order]
    lift, drag = (sweep.figures[f"{name} coefficient"][order] for name in ("lift", "drag"))
    figure, graphs = style.graph_grid(3)
    names = style.literal(sweep.constant), style.LABELS["lift"], style.LABELS["drag"]
    columns = values, lift, drag
    for graph, (x, y) in zip(graphs, [(0, 1), (0, 2), (2, 1)]):
        graph.plot(columns[x], columns[y], "o-")
        graph.set(xlabel=names[x], ylabel=names[y])
    return figure


def draw_side_by_side(solutions: Mapping[str, Solution], field: str) -> Figure:
    first = next(iter(solutions.values()))
    frames = [solution.section(solution.last) for solution in solutions.values()]
    scene = Scene(frames, first.window, "")
    columns = 2 if len(frames) == 4 else min(len(frames), 3)
    figure, grid = map_grid(scene.window, -(-len(frames) // columns), columns)
    for spare in grid.flat[len(frames) :]:
        spare.remove()
    maps = Maps(scene, list(grid.flat[: len(frames)]), field, "bottom")
    for number, label in enumerate(solutions):
        maps.draw(scene.frames[number], number)
        grid.flat[number].set_title(style.literal(label))
    return figure


def sweep_drawings(
    sweep: Sweep, solutions: Mapping[str, Solution], field: str
) -> Iterator[Drawing]:
    """`solutions` are those of the compared runs, as far as they have fields."""
    yield from characteristic(sweep)
    yield from period_totals(sweep)
    figures = sweep.figures
    if {"lift coefficient", "drag coefficient"} <= set(figures):
        yield Drawing("polar", draw_polar(sweep), "Lift and drag.")
    if others := {n: f for n, f in figures.items() if n.split()[0] not in ("lift", "drag")}:
        rows = Table({"value": sweep.values, **others}).rows(np.argsort(sweep.values))
        figure = draw_curves([Curve("", rows, "C0")], "value", x_name=sweep.constant)
        yield Drawing("figures", figure, "The figures of each run.")

    # The flow coefficients are among the figures, and belong to no boundary.
    columns = sweep.sweep.items() if sweep.has_rows("sweep") else []
    own = {name: c for name, c in columns if name.replace("_", " ") not in figures}
    if table := without_zeros(Table(own)):
        curves = curves_by_name(table.rows(np.argsort(table["value"], kind="stable")), "boundary")
        figure = draw_curves(curves, "value", x_name=sweep.constant)
        yield Drawing("sweep", figure, "What passes each boundary at the end of each run.")

    runs = compared_runs(sweep)
    walls = [
        (Wall(label, wall.line), color)
        for (label, number), color in zip(runs.items(), style.time_colors(len(runs)))
        for wall in find_walls(sweep.runs[number], solutions.get(label), [])
    ]
    if walls:
        figure = draw_walls([wall for wall, _ in walls], "cp", [color for _, color in walls])
        yield Drawing("cp", figure, CAPTIONS["cp"])
    if solutions and all(solution.dimension > 1 for solution in solutions.values()):
        yield Drawing("runs", draw_side_by_side(solutions, field), "The flow of some of the runs.")
