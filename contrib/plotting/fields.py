"""Pictures of fields: colour maps in two dimensions, and graphs in one."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Optional, Union

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from . import style
from .frame import Array, Frame
from .style import Scale

SINGLE_PRECISION_NOISE = 1e-6


class Painter:
    """Draws any of some frames, all with the same scales."""

    def __init__(self, frames: Sequence[Frame], window: Optional[Array], title: str):
        self.frames = frames
        self.title = title
        corners = np.concatenate([frame.bounds() for frame in frames])
        whole = np.array([corners.min(axis=0), corners.max(axis=0)])
        self.window = whole if window is None else window
        self.length = Scale.fitting(self.window)
        self.time = Scale.fitting(np.array([frame.time for frame in frames]))

    def time_label(self, frame: Frame) -> str:
        return f"t = {self.time.quantity(frame.time)}"

    def visible_values(self, frame: Frame, field: str) -> Array:
        reaches = (frame.points.max(axis=1) >= self.window[0]).all(axis=1)
        reaches &= (frame.points.min(axis=1) <= self.window[1]).all(axis=1)
        values: Array = frame.fields[field][reaches]
        return values if values.size else frame.fields[field]

    def limits(self, field: str) -> tuple[Scale, Array]:
        """The field's scale, and its range in those units."""
        values = [self.visible_values(frame, field) for frame in self.frames]
        lowest, highest = style.padded_range(
            min(float(v.min()) for v in values),
            max(float(v.max()) for v in values),
            SINGLE_PRECISION_NOISE,
        )
        limits = np.array([lowest, highest])
        scale = Scale.fitting(limits)
        return scale, limits / scale.unit


class Graph:
    """A panel that shows one field of one-dimensional frames."""

    def __init__(self, painter: Painter, axes: Axes, field: str):
        self.axes, self.field, self.length = axes, field, painter.length
        self.scale, (lowest, highest) = painter.limits(field)
        margin = 0.05 * (highest - lowest)
        axes.set_xlim(painter.window[:, 0] / self.length.unit)
        axes.set_ylim(lowest - margin, highest + margin)
        axes.set(xlabel=self.length.label("x"), ylabel=self.scale.label(field))

    def draw(self, frame: Frame, color: object = "C0", label: str = "") -> list[Artist]:
        x = frame.points[..., 0] / self.length.unit
        y = frame.fields[self.field] / self.scale.unit
        cells = np.stack([x, y], axis=2)
        curve = LineCollection(cells, colors=[color], label=label, capstyle="round")
        return [self.axes.add_collection(curve)]


class Maps:
    """Panels with one colour bar, that show one field of plane frames."""

    def __init__(self, painter: Painter, panels: list[Axes], field: str, side: str):
        self.panels, self.field, self.length = panels, field, painter.length
        self.scale, limits = painter.limits(field)
        if field.startswith("velocity"):
            limits = np.abs(limits).max() * np.array([-1, 1])
        self.colors = ScalarMappable(Normalize(*limits), style.color_map(field))

        (left, bottom), (right, top) = painter.window / self.length.unit
        x, y = map(self.length.label, painter.frames[0].coordinates)
        for axes in panels:
            axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=x, ylabel=y)
            axes.set_facecolor(style.SOLID_COLOR)
            axes.set_box_aspect(panel_shape(painter.window))

        place = [1.025, 0, 0.025, 1]
        if side == "top":
            shape = panel_shape(painter.window)
            place = [0, 1 + 0.035 / shape, 1, 0.03 / shape]
        bar = panels[0].figure.colorbar(
            self.colors,
            cax=panels[0].inset_axes(place),
            orientation="horizontal" if side == "top" else "vertical",
            ticklocation=side,
            ticks=MaxNLocator(5),
        )
        bar.set_label(self.scale.label(field))

    def draw(self, frame: Frame, panel: int = 0) -> list[Artist]:
        axes = self.panels[panel]
        x, y = frame.points.reshape(-1, 2).T / self.length.unit
        colors = axes.tripcolor(
            x,
            y,
            np.arange(len(x)).reshape(-1, 3),
            frame.fields[self.field].ravel() / self.scale.unit,
            shading="gouraud",
            cmap=self.colors.cmap,
            norm=self.colors.norm,
        )
        walls = frame.outline() / self.length.unit
        outline = LineCollection(walls, colors="0.1", linewidths=0.6)
        return [colors, axes.add_collection(outline)]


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


def overview(painter: Painter, fields: Sequence[str]) -> Figure:
    """A column for each field, and a row, or in 1D a curve, for each time."""
    frames = painter.frames
    if frames[0].dimension == 1:
        figure, graphs = style.graph_grid(len(fields))
        for axes, field in zip(graphs, fields):
            graph = Graph(painter, axes, field)
            for frame, color in zip(frames, style.time_colors(len(frames))):
                graph.draw(frame, color, painter.time_label(frame))
        style.add_legend(figure)
        return figure

    figure, grid = map_grid(painter.window, len(frames), len(fields))
    for column, field in zip(grid.T, fields):
        maps = Maps(painter, list(column), field, "top")
        for row, frame in enumerate(frames):
            maps.draw(frame, row)
    for axes in grid.flat:
        axes.label_outer()
    for axes, frame in zip(grid[:, -1], frames):
        if len(frames) > 1 or frame.time != 0:
            text = painter.time_label(frame)
            axes.text(1.02, 0.5, text, transform=axes.transAxes, va="center")
    if painter.title:
        figure.suptitle(painter.title)
    return figure


def animation_frames(painter: Painter, fields: Sequence[str]) -> Iterator[Image.Image]:
    panels: Sequence[Union[Graph, Maps]]
    if painter.frames[0].dimension == 1:
        figure, graphs = style.graph_grid(len(fields))
        panels = [Graph(painter, axes, f) for axes, f in zip(graphs, fields)]
    else:
        stacked = panel_shape(painter.window) < 0.5
        rows, columns = (len(fields), 1) if stacked else (1, len(fields))
        figure, grid = map_grid(painter.window, rows, columns)
        side = "right" if stacked else "top"
        panels = [Maps(painter, [a], f, side) for a, f in zip(grid.flat, fields)]
        for axes in grid.flat:
            axes.label_outer()

    for frame in painter.frames:
        artists = [artist for panel in panels for artist in panel.draw(frame)]
        figure.suptitle(f"{painter.title}    {painter.time_label(frame)}".strip())
        figure.canvas.draw()
        figure.set_layout_engine("none")  # Nothing may shift between frames.
        image = Image.fromarray(np.asarray(figure.canvas.buffer_rgba()))
        yield image.convert("RGB").quantize()
        for artist in artists:
            artist.remove()


def save_animation(painter: Painter, fields: Sequence[str], file: Path) -> None:
    first, *others = animation_frames(painter, fields)
    milliseconds = int(np.clip(5000 / len(painter.frames), 60, 500))
    first.save(file, save_all=True, append_images=others, duration=milliseconds, loop=0)
