"""The residual, and the forces, as Newton's method goes."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..result import Result
from ..table import Array, Table
from . import style
from .style import Drawing, Scale


def positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)


def make_logarithmic(graph: Axes, label: str) -> None:
    graph.set(yscale="log", ylabel=label)
    lowest, highest = np.log10(graph.get_ylim())
    graph.set_ylim(10 ** np.floor(lowest), 10 ** np.ceil(highest))
    graph.yaxis.set_major_formatter(lambda size, _: style.power_of_ten(round(np.log10(size))))
    graph.minorticks_off()
    graph.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=3, borderaxespad=0, columnspacing=1)


def draw_steady(table: Table) -> Figure:
    forces = [name for name in ("drag", "lift") if np.isfinite(table.get(name, np.nan)).any()]
    figure, (errors, *others) = style.graph_grid(1 + len(forces))
    steps, kept = np.arange(1, table.n_rows + 1), table["accepted"] > 0
    marks = ".-" if table.n_rows < 80 else "-"
    for name in "residual", "update":
        errors.plot(steps, positive(table[name]), marks, label=name)
    if not kept.all():
        errors.plot(steps[~kept], positive(table["residual"])[~kept], "kx", label="taken back")
    make_logarithmic(errors, "relative size")
    for graph, name in zip(others, forces):
        graph.plot(steps[kept], table[name][kept], marks, color="C2")
        graph.set(ylabel=style.LABELS[name])
    for graph in figure.axes:
        graph.set(xlabel="Newton step")
        graph.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def draw_unsteady(table: Table) -> Figure:
    ends = table.rows(np.r_[table["step"][1:] <= table["step"][:-1], True])
    figure, (errors, steps) = style.graph_grid(2)
    time = Scale.fitting(ends["time"])
    for name in "residual", "update":
        errors.plot(ends["time"] / time.unit, positive(ends[name]), ".", label=name)
    errors.set(xlabel=time.label("time"))
    make_logarithmic(errors, "in a slab's last step")
    steps.plot(ends["time"] / time.unit, ends["step"], ".")
    steps.set(xlabel=time.label("time"), ylabel="Newton steps", ylim=(0, ends["step"].max() + 1))
    steps.yaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def convergence_drawings(result: Result) -> Iterator[Drawing]:
    if result.has_rows("convergence"):
        figure = (draw_steady if result.is_steady else draw_unsteady)(result.convergence)
        yield Drawing("convergence", figure, "How Newton's method has converged.")
