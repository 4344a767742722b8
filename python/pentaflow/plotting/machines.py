"""The curves by which valves and compressors are judged."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..result import Result, Sweep
from ..table import Array, Table
from . import style
from .style import Drawing, Scale
from .tables import curves_by_name, draw_curves, without_zeros

OPENINGS = ("reservoir", "outlet", "plenum", "mass flow", "prescribed", "far field")
FLOW_COEFFICIENTS = ("Kv", "discharge coefficient")

# A valve changes the volume of the gas too, but by less than this part.
LEAST_STROKE = 0.2

# Within this part of its stroke, a valve is at an end of it.
ON_SEAT = 1e-3

Series = tuple[str, Array]


def names_of(result: Result, types: Sequence[str]) -> list[str]:
    return [each["name"] for each in result.summary.get("boundaries", []) if each["type"] in types]


def bodies_of(result: Result) -> list[str]:
    return [each["name"] for each in result.summary.get("boundaries", []) if each["body"]]


def vectors(rows: Table, prefix: str) -> Array:
    return np.column_stack([rows[name] for name in rows if name[:-1] == prefix])


def draw_against(abscissa: Series, graphs: dict[str, list[Series]], marks: str) -> Figure:
    """A graph for each quantity, with its labelled curves."""
    figure, axes = style.graph_grid(len(graphs))
    x_name, x = abscissa
    x_scale = Scale.fitting(x)
    for graph, (quantity, curves) in zip(axes, graphs.items()):
        scale = Scale.fitting(np.concatenate([values[np.isfinite(x)] for _, values in curves]))
        graph.set(xlabel=x_scale.plain_label(x_name), ylabel=scale.label(quantity))
        for label, values in curves:
            graph.plot(x / x_scale.unit, values / scale.unit, marks, label=style.literal(label))
        if any(label for label, _ in curves):
            graph.legend()
    return figure


def last_period(result: Result) -> tuple[float, float]:
    """The times between which the last whole period lies; failing that, the whole run."""
    times = result.history["time"]
    if not (result.has_rows("periods") and "period" in result.summary):
        return times[0], times[-1]
    count, period = result.periods["period"][-1], result.summary["period"]
    return times[0] + (count - 1) * period, times[0] + count * period


def slab_means(times: Array, values: Array, ends: Array) -> tuple[Array, Array]:
    """Of values at time levels, over the slabs that have these ends; and the slabs' middles."""
    top = np.searchsorted(times, ends).clip(1, len(times) - 1)
    return (values[top - 1] + values[top]) / 2, (times[top - 1] + times[top]) / 2


def piston_of(result: Result) -> str | None:
    """The boundary that exchanges the most work, if the gas's volume changes much."""
    volume = result.history.get("volume", np.ones(1))
    if np.ptp(volume) <= LEAST_STROKE * volume.max():
        return None
    times = result.history["time"]
    work = {
        name: float(np.abs(rows["power"]) @ np.diff(rows["time"], prepend=times[0]))
        for name, rows in result.boundaries.groups("boundary")
    }
    return str(max(work, key=lambda name: work[name])) if any(work.values()) else None


def add_arrow(graph: Axes, x: Array, y: Array) -> None:
    """On the curve's longest step, to show which way it runs."""
    i = np.hypot(np.diff(x) / np.ptp(x), np.diff(y) / (np.ptp(y) or 1)).argmax()
    middle = (x[i] + x[i + 1]) / 2, (y[i] + y[i + 1]) / 2
    arrow = {"arrowstyle": "->", "color": "C0", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 20}
    graph.annotate("", middle, (x[i], y[i]), arrowprops=arrow)


def indicator_diagram(result: Result, piston: str) -> Iterator[Drawing]:
    history, rows = result.history, result.boundaries.where(boundary=piston)
    volume, times = slab_means(history["time"], history["volume"], rows["time"])
    start, end = last_period(result)
    last = np.flatnonzero((start < times) & (times < end))
    if len(last) < 2:
        return
    pressure = rows["total_pressure"]
    x_scale, y_scale = Scale.fitting(volume), Scale.fitting(pressure)
    x, y = volume / x_scale.unit, pressure / y_scale.unit

    figure, (graph,) = style.graph_grid(1)
    figure.set_size_inches(6.4, 4)
    caption = f"The pressure on '{piston}' against the volume of all the gas."
    count = result.periods["period"][-1] if result.has_rows("periods") else 0
    if count:
        if len(last) < len(x):
            graph.plot(x, y, color="0.75", linewidth=1, label="the other periods")
        last = np.append(last, last[0])
        graph.fill(x[last], y[last], color="C0", alpha=0.12)
        work = result.periods.where(boundary=piston)["work"][-1]
        caption += f" In period {count:g} it does the work {-work:.4g} on the gas."
    graph.plot(x[last], y[last], color="C0", label=f"period {count:g}" if count else "")
    add_arrow(graph, x[last], y[last])
    graph.set(xlabel=x_scale.label("volume"), ylabel=y_scale.label("pressure"))
    graph.set(xlim=(0, None), ylim=(0, None))
    if count:
        graph.legend()
    yield Drawing("p-V", figure, caption)


def stroke_of(motion: Table, loads: Table) -> tuple[Series, Series] | None:
    """A body's place along its longest way, and its load in that direction."""
    ways = vectors(motion, "displacement_")
    ways -= ways[0]
    if ways.any():
        longest = ways[np.linalg.norm(ways, axis=1).argmax()]
        direction = longest / np.linalg.norm(longest)
        return ("lift", ways @ direction), ("force", vectors(loads, "force_") @ direction)
    if np.ptp(motion["angle"]) and "torque_z" in loads and "torque_x" not in loads:
        return ("angle", motion["angle"]), ("torque", loads["torque_z"])
    return None


def opening_sign(places: Array, flows: Array) -> int:
    """The seat is at that end of the stroke where the flow comes nearest to rest."""
    near = ON_SEAT * np.ptp(places)
    at_low, at_high = flows[places <= places.min() + near], flows[places >= places.max() - near]
    return 1 if at_low.min() <= at_high.min() else -1


def stroke_drawing(result: Result, body: str) -> Iterator[Drawing]:
    motion, loads = result.bodies.where(body=body), result.boundaries.where(boundary=body)
    if not (stroke := stroke_of(motion, loads)):
        return
    (x_name, levels), (load_name, load) = stroke
    places, times = slab_means(motion["time"], levels, loads["time"])
    openings = names_of(result, OPENINGS)
    flows = [(name, result.boundaries.where(boundary=name)["mass_flow"]) for name in openings]
    sign = opening_sign(places, np.sum([np.abs(flow) for _, flow in flows], axis=0))
    lift = sign * places - (sign * levels).min()

    # The load on a shut valve would dwarf the rest.
    start, end = last_period(result)
    shown = (start < times) & (times < end) & (lift > ON_SEAT * lift.max())
    if shown.any():
        graphs = {"mass flow out of the gas": flows, f"opening {load_name}": [("", sign * load)]}
        figure = draw_against((x_name, np.where(shown, lift, np.nan)), graphs, ".-")
        caption = f"The flows, and the gas's {load_name} on '{body}', against its {x_name}."
        yield Drawing(f"lift {body}", figure, f"{caption} Each dot is a time step.")


def machine_drawings(result: Result) -> Iterator[Drawing]:
    """Those of an unsteady run that has ended."""
    if result.is_steady or not (result.summary and result.has_rows("boundaries")):
        return
    piston = piston_of(result)
    if piston:
        yield from indicator_diagram(result, piston)
    if is_valve(result) and result.has_rows("bodies"):
        for body in bodies_of(result):
            if body != piston:
                yield from stroke_drawing(result, body)
    if result.has_rows("periods") and result.periods["period"].max() > 1:
        if table := without_zeros(result.periods):
            figure = draw_curves(curves_by_name(table, "boundary"), "period")
            for graph in figure.axes:
                graph.locator_params("x", integer=True)
            yield Drawing("periods", figure, "What leaves the gas in each period.")


def is_valve(result: Result) -> bool:
    """Gas passes through it, and does not stream around it."""
    return len(names_of(result, OPENINGS)) > 1 and "reference" not in result.summary


def characteristic(sweep: Sweep) -> Iterator[Drawing]:
    """A valve's flow and forces against the constant of a sweep, which is mostly its lift."""
    done = [i for i in np.argsort(sweep.values) if sweep.runs[i].status == "completed"]
    runs = [sweep.runs[i] for i in done]
    coefficients = {n: [("", f[done])] for n, f in sweep.figures.items() if n in FLOW_COEFFICIENTS}
    if not runs or not (coefficients or is_valve(runs[0]) and bodies_of(runs[0])):
        return

    def column(name: str, boundary: str) -> Array:
        tables = (run.boundaries.last() for run in runs)
        return np.array([rows[name][rows["boundary"] == boundary].sum() for rows in tables])

    outflows = [column("mass_flow", name).clip(min=0) for name in names_of(runs[0], OPENINGS)]
    solids = bodies_of(runs[0]) or names_of(runs[0], ["wall"])
    forces = [
        (f"{solid}, {name[-1]}", values)
        for solid in solids
        for name in runs[0].boundaries
        if name.startswith("force_") and (values := column(name, solid)).any()
    ]
    graphs = {"mass flow": [("", np.sum(outflows, axis=0))], "force": forces, **coefficients}
    graphs = {quantity: curves for quantity, curves in graphs.items() if curves}
    figure = draw_against((sweep.constant, sweep.values[done]), graphs, "o-")
    yield Drawing("characteristic", figure, f"The flow and the forces against {sweep.constant}.")


def period_totals(sweep: Sweep) -> Iterator[Drawing]:
    """What passes in the last period of each run."""
    parts = []
    for number in np.argsort(sweep.values):
        value, run = sweep.values[number], sweep.runs[number]
        if run.status == "completed" and run.has_rows("periods"):
            rows = run.periods.last()
            parts.append({**rows, "value": np.full(rows.n_rows, value)})
    columns = {name: np.concatenate([p[name] for p in parts]) for name in next(iter(parts), {})}
    if table := without_zeros(Table(columns)):
        figure = draw_curves(curves_by_name(table, "boundary"), "value", x_name=sweep.constant)
        yield Drawing("periods", figure, "What leaves the gas in the last period of each run.")
