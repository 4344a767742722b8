"""Pictures of fields: colour maps in two dimensions, and graphs in one."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import Collection, LineCollection, TriMesh
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.tri import Triangulation
from PIL import Image

from ..fields import Fields
from ..table import Array
from . import style
from .scene import Scene, scalar
from .style import Scale

COLOR_STEP = 0.15
FINE_MESH = 50_000
QUARTERS = np.array([[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]])


class Graph:
    """A panel that shows one field of one-dimensional frames."""

    def __init__(self, scene: Scene, axes: Axes, field: str):
        self.axes, self.field, self.length = axes, field, scene.length
        limits = scene.limits(field)
        self.scale = Scale.fitting(limits)
        lowest, highest = limits / self.scale.unit
        margin = 0.05 * (highest - lowest)
        axes.set_xlim(scene.window[:, 0] / self.length.unit)
        axes.set_ylim(lowest - margin, highest + margin)
        axes.set(xlabel=self.length.label("x"), ylabel=self.scale.label(field))

    def draw(self, frame: Fields, color: object = "k", label: str = "") -> list[Artist]:
        x = frame.points[:, 0] / self.length.unit
        cells = np.column_stack([x, scalar(frame, self.field) / self.scale.unit])[frame.cells]
        curve = LineCollection(cells, colors=[color], label=label, capstyle="round")
        return [add_layer(self.axes, curve)]


class Maps:
    """Panels with one colour bar, that show one field of plane frames."""

    def __init__(self, scene: Scene, panels: list[Axes], field: str, side: str, cmap: str = ""):
        self.panels, self.field, self.length = panels, field, scene.length
        for axes in panels:
            frame_panel(scene, axes)

        shape = panel_shape(scene.window)
        places = {"right": [1.025, 0, 0.025, 1], "top": [0, 1 + 0.035 / shape, 1, 0.03 / shape]}
        layout = {"ax": panels, "shrink": 0.5, "aspect": 40, "location": "bottom"}
        if side in places:
            layout = {"cax": panels[0].inset_axes(places[side]), "ticklocation": side}
            layout["orientation"] = "horizontal" if side == "top" else "vertical"
        self.colors = add_color_bar(panels[0].figure, scene, field, cmap, layout)

    def draw(self, frame: Fields, panel: int = 0) -> list[Artist]:
        axes = self.panels[panel]
        table = np.column_stack([frame.points / self.length.unit, scalar(frame, self.field)])
        # Matplotlib widens slivers into spikes: paint the thicker cells over them.
        lengths = np.ptp(frame.points[frame.cells], axis=1).max(axis=1)
        order = np.argsort(frame.cell_sizes() / np.where(lengths > 0, lengths, 1))
        step = COLOR_STEP * (self.colors.norm.vmax - self.colors.norm.vmin)
        triangles = subdivided(table[frame.cells[order]], step)
        colors = add_triangles(axes, triangles[..., :2], self.colors.to_rgba(triangles[..., 2]))
        return [colors, draw_outline(axes, frame, self.length)]


def add_color_bar(
    figure: Figure, scene: Scene, field: str, cmap: str, layout: Mapping[str, object]
) -> ScalarMappable:
    """A narrow range is labelled by its distance from a round number."""
    limits, clipped = scene.color_limits(field)
    colors = ScalarMappable(Normalize(*limits), cmap or style.colors_of(scene.frames[0], field))
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10])
    origin = 0.0
    if np.ptp(limits) < 1e-3 * np.abs(limits).max():
        origin = float(min(ticks.tick_values(*limits), key=lambda tick: len(f"{tick:.12g}")))
    scale = Scale.fitting(limits - origin)
    numbers = FuncFormatter(lambda value, _: f"{round((value - origin) / scale.unit, 6) + 0:g}")
    bar = figure.colorbar(colors, ticks=ticks, format=numbers, extend=clipped, **layout)
    bar.set_label(scale.label(field, origin))
    return colors


def add_layer(axes: Axes, cells: Collection) -> Artist:
    """The panel keeps its limits, which spares Matplotlib a slow look at every cell."""
    cells.set_in_layout(False)
    return axes.add_collection(cells, autolim=False)


def add_triangles(axes: Axes, corners: Array, colors: Array) -> Artist:
    """Later ones cover earlier ones. Both arrays begin with the triangle and its corner."""
    x, y = corners.reshape(-1, 2).T
    mesh = TriMesh(Triangulation(x, y, np.arange(len(x)).reshape(-1, 3)))
    mesh.set_facecolor(colors.reshape(-1, 4))
    return add_layer(axes, mesh)


def subdivided(triangles: Array, step: float) -> Array:
    """Matplotlib blends colours and not values, so cells that span many colours are split.

    A triangle is three rows of x, y and the value. The order of the triangles stays.
    """
    for _ in range(3 if len(triangles) < FINE_MESH else 0):
        is_split = np.ptp(triangles[..., 2], axis=1) > step
        corners = triangles[is_split]
        nodes = np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2], axis=1)
        counts = np.where(is_split, 4, 1)
        triangles = np.repeat(triangles, counts, axis=0)
        triangles[np.repeat(is_split, counts)] = nodes[:, QUARTERS].reshape(-1, 3, 3)
    return triangles


def frame_panel(scene: Scene, axes: Axes) -> None:
    (left, bottom), (right, top) = scene.window / scene.length.unit
    x, y = map(scene.length.label, scene.frames[0].coordinates)
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=x, ylabel=y)
    axes.set_facecolor(style.SOLID_COLOR)
    axes.set_box_aspect(panel_shape(scene.window))


def draw_outline(axes: Axes, frame: Fields, length: Scale) -> Artist:
    walls = frame.boundary.points[frame.boundary.cells] / length.unit
    return add_layer(axes, LineCollection(walls, colors="0.1", linewidths=0.6))


def panel_shape(window: Array) -> float:
    """Height by width: true, unless that would leave only a sliver."""
    width, height = window[1] - window[0]
    return float(np.clip(height / width, 1 / 8, 3))


def map_grid(window: Array, rows: int, columns: int) -> tuple[Figure, Array]:
    shape = panel_shape(window)
    width = min(9 if columns == 1 else 4.6, (6.5 if rows == 1 else 3.6) / shape)
    figure = style.new_figure(
        columns * (width + 0.25) + 1, rows * (width * shape + 0.2) + 1.3
    )
    return figure, figure.subplots(rows, columns, squeeze=False)


def field_panels(scene: Scene, fields: Sequence[str]) -> tuple[Figure, list[Maps]]:
    """One for each field, side by side, or stacked if they are flat."""
    stacked = panel_shape(scene.window) < 0.45
    rows, columns = (len(fields), 1) if stacked else (1, len(fields))
    figure, grid = map_grid(scene.window, rows, columns)
    panels = [Maps(scene, [a], f, "right" if stacked else "top") for a, f in zip(grid.flat, fields)]
    for axes in grid.flat:
        axes.label_outer()
    return figure, panels


def overview(scene: Scene, fields: Sequence[str]) -> Figure:
    """A column for each field, and a row, or in 1D a curve, for each time."""
    frames = scene.frames
    if frames[0].dimension == 1:
        figure, graphs = style.graph_grid(len(fields))
        for axes, field in zip(graphs, fields):
            graph = Graph(scene, axes, field)
            for frame, color in zip(frames, style.time_colors(len(frames))):
                graph.draw(frame, color, scene.time_label(frame))
        style.add_legend(figure)
        return figure

    if len(frames) == 1 and len(fields) > 1:
        figure, panels = field_panels(scene, fields)
        for panel in panels:
            panel.draw(frames[0])
        when = scene.time_label(frames[0]) if frames[0].time else ""
        figure.suptitle(f"{scene.title}    {when}".strip())
        return figure

    figure, grid = map_grid(scene.window, len(frames), len(fields))
    for column, field in zip(grid.T, fields):
        maps = Maps(scene, list(column), field, "top")
        for row, frame in enumerate(frames):
            maps.draw(frame, row)
    for axes in grid.flat:
        axes.label_outer()
    for axes, frame in zip(grid[:, -1], frames):
        if len(frames) > 1 or frame.time != 0:
            text = scene.time_label(frame)
            axes.text(1.02, 0.5, text, transform=axes.transAxes, va="center")
    if scene.title:
        figure.suptitle(scene.title)
    return figure


def animation_frames(scene: Scene, fields: Sequence[str]) -> Iterator[Image.Image]:
    panels: Sequence[Graph | Maps]
    if scene.frames[0].dimension == 1:
        figure, graphs = style.graph_grid(len(fields))
        panels = [Graph(scene, axes, f) for axes, f in zip(graphs, fields)]
    else:
        figure, panels = field_panels(scene, fields)

    maps = [panel.colors.cmap.name for panel in panels if isinstance(panel, Maps)]
    palette = style.gif_palette(maps)
    for frame in scene.frames:
        artists = [artist for panel in panels for artist in panel.draw(frame)]
        figure.suptitle(f"{scene.title}    {scene.time_label(frame)}".strip())
        figure.canvas.draw()
        figure.set_layout_engine("none")  # Nothing may shift between frames.
        image = Image.fromarray(np.asarray(figure.canvas.buffer_rgba()))
        yield image.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE)
        for artist in artists:
            artist.remove()


def save_animation(scene: Scene, fields: Sequence[str], file: Path) -> None:
    first, *others = animation_frames(scene, fields)
    milliseconds = int(np.clip(5000 / len(scene.frames), 60, 500))
    first.save(file, save_all=True, append_images=others, duration=milliseconds, loop=0)
