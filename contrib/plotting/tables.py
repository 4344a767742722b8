"""Graphs of the CSV files."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from . import style
from .frame import Array, PlotError
from .style import Scale

Table = dict[str, Array]
Pictures = Iterator[tuple[str, Figure]]

COORDINATES = ("x", "y", "z")
NAMES = ("boundary", "body")
KEYS = ("time", "value", *NAMES, "probe", "line", "distance", *COORDINATES)
MOST_TIMES = 6
ROUND_OFF = 1e-8


@dataclass(frozen=True)
class Curve:
    label: str
    rows: Table
    color: object


def read_table(file: Path) -> Table:
    """Empty if there are no rows. Values outside the gas become NaN."""
    if not file.exists():
        return {}
    with file.open(newline="", encoding="utf-8", errors="replace") as stream:
        header, *rows = list(csv.reader(stream)) or [[]]
    # The last row of a run that is still going may be unfinished.
    columns = zip(*(row for row in rows if len(row) == len(header)))
    try:
        return {
            name: np.array(
                column if name in NAMES else [float(v or "nan") for v in column]
            )
            for name, column in zip(header, columns)
        }
    except ValueError as error:
        raise PlotError(f"{file} is damaged: {error}") from error


def split(table: Table, key: str) -> Iterator[tuple[str, Table]]:
    """The rows of each boundary, body, probe or line, with its name."""
    for value in np.unique(table[key]):
        name = value if key in NAMES else f"{key} {value:.0f}"
        yield name, select(table, table[key] == value)


def select(table: Table, rows: Array) -> Table:
    return {name: column[rows] for name, column in table.items()}


def draw_curves(curves: Sequence[Curve], abscissa: str, joined: bool = True) -> Figure:
    """A graph for each quantity in the curves' rows."""

    def everything(name: str) -> Array:
        return np.concatenate([curve.rows[name] for curve in curves])

    quantities = [name for name in curves[0].rows if name not in KEYS]
    figure, graphs = style.graph_grid(len(quantities))
    x_scale = Scale.fitting(everything(abscissa))
    for graph, name in zip(graphs, quantities):
        values = everything(name)
        scale = Scale.fitting(values)
        graph.set(xlabel=x_scale.label(abscissa), ylabel=scale.label(name))
        for curve in curves:
            x, y = curve.rows[abscissa] / x_scale.unit, curve.rows[name] / scale.unit
            marks = "." if not joined else "o-" if len(x) < 12 else "-"
            graph.plot(x, y, marks, color=curve.color, label=curve.label)

        finite = values[np.isfinite(values)] / scale.unit
        if len(finite) > 0 and np.ptp(finite) <= ROUND_OFF * np.abs(finite).max():
            graph.set_ylim(style.padded_range(finite.min(), finite.max(), ROUND_OFF))
    style.add_legend(figure)
    return figure


def draw_bars(table: Table, key: str) -> Figure:
    """For a table with a single time."""
    names = [name for name, _ in split(table, key)]
    table = select(table, np.unique(table[key], return_index=True)[1])
    quantities = [name for name in table if name not in KEYS]
    figure, graphs = style.graph_grid(len(quantities))
    for graph, quantity in zip(graphs, quantities):
        scale = Scale.fitting(table[quantity])
        graph.barh(names, np.nan_to_num(table[quantity]) / scale.unit)
        graph.set_xlabel(scale.label(quantity))
        graph.invert_yaxis()
    return figure


def draw_over_time(table: Table, key: str) -> Figure:
    if np.ptp(table["time"]) == 0:
        return draw_bars(table, key)
    return draw_curves(curves_by_name(table, key), "time")


def curves_by_name(table: Table, key: str) -> list[Curve]:
    groups = enumerate(split(table, key))
    return [Curve(name, rows, f"C{i}") for i, (name, rows) in groups]


def without_zeros(table: Table) -> Table:
    """Without the quantities that are zero throughout. Empty if none is left."""
    kept = {name: rows for name, rows in table.items() if name in KEYS or rows.any()}
    return kept if set(kept) - set(KEYS) else {}


def draw_sweep(table: Table) -> Figure:
    table = select(table, np.argsort(table["value"], kind="stable"))
    return draw_curves(curves_by_name(table, "boundary"), "value")


def curves_by_time(table: Table, wanted: Sequence[float]) -> list[Curve]:
    times = style.choose_times(list(np.unique(table["time"])), wanted, MOST_TIMES)
    scale = Scale.fitting(np.array(times))
    labels = [""] if times == [0] else [f"t = {scale.quantity(t)}" for t in times]
    return [
        Curve(label, select(table, table["time"] == t), color)
        for t, label, color in zip(times, labels, style.time_colors(len(times)))
    ]


def draw_line(table: Table, times: Sequence[float]) -> Figure:
    """Over the coordinate that varies, or the distance if several do."""
    varying = [c for c in COORDINATES if c in table and np.ptp(table[c]) > 0]
    offsets = [table[c] - table[c][0] for c in COORDINATES if c in table]
    table = {**table, "distance": np.linalg.norm(offsets, axis=0)}
    abscissa = varying[0] if len(varying) == 1 else "distance"
    return draw_curves(curves_by_time(table, times), abscissa)


def draw_surface(table: Table, times: Sequence[float]) -> Figure:
    """A dot for each node, over the coordinate that varies most."""
    extents = {c: float(np.ptp(table[c])) for c in COORDINATES if c in table}
    if len(extents) == 1:
        return draw_over_time(table, "boundary")
    abscissa = max(extents, key=lambda c: extents[c])
    return draw_curves(curves_by_time(table, times), abscissa, joined=False)


def table_pictures(folder: Path, times: Sequence[float]) -> Pictures:
    history = read_table(folder / "history.csv")
    if history and len(history["time"]) > 1:
        yield "history", draw_curves([Curve("", history, "C0")], "time")

    for stem, key in ("boundaries", "boundary"), ("probes", "probe"):
        if table := read_table(folder / f"{stem}.csv"):
            yield stem, draw_over_time(table, key)

    for stem, key in ("bodies", "body"), ("plenums", "boundary"):
        if table := without_zeros(read_table(folder / f"{stem}.csv")):
            yield stem, draw_over_time(table, key)

    if table := without_zeros(read_table(folder / "sweep.csv")):
        yield "sweep", draw_sweep(table)

    for stem, key, draw in (
        ("lines", "line", draw_line),
        ("surfaces", "boundary", draw_surface),
    ):
        if table := read_table(folder / f"{stem}.csv"):
            for name, rows in split(table, key):
                title = name if key == "line" else f"surface {name}"
                figure = draw(rows, times)
                figure.suptitle(title, parse_math=False)
                yield re.sub(r"\W+", "-", title), figure
