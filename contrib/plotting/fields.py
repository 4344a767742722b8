"""Pictures of fields: colour maps in two dimensions, and graphs in one."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Union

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
from .scene import Scene
from .style import Scale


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

    def draw(self, frame: Frame, color: object = "k", label: str = "") -> list[Artist]:
        x = frame.points[..., 0] / self.length.unit
        y = frame.fields[self.field] / self.scale.unit
        cells = np.stack([x, y], axis=2)
        curve = LineCollection(cells, colors=[color], label=label, capstyle="round")
        return [self.axes.add_collection(curve)]


class Maps:
    """Panels with one colour bar, that show one field of plane frames."""

    def __init__(self, scene: Scene, panels: list[Axes], field: str, side: str):
        self.panels, self.field, self.length = panels, field, scene.length
        limits, clipped = scene.color_limits(field)
        self.scale = Scale.fitting(limits)
        norm = Normalize(*limits / self.scale.unit)
        self.colors = ScalarMappable(norm, style.color_map(field))

        (left, bottom), (right, top) = scene.window / self.length.unit
        x, y = map(self.length.label, scene.frames[0].coordinates)
        for axes in panels:
            axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=x, ylabel=y)
            axes.set_facecolor(style.SOLID_COLOR)
            axes.set_box_aspect(panel_shape(scene.window))

        place = [1.025, 0, 0.025, 1]
        if side == "top":
            shape = panel_shape(scene.window)
            place = [0, 1 + 0.035 / shape, 1, 0.03 / shape]
        bar = panels[0].figure.colorbar(
            self.colors,
            cax=panels[0].inset_axes(place),
            orientation="horizontal" if side == "top" else "vertical",
            ticklocation=side,
            ticks=MaxNLocator(5, steps=[1, 2, 5, 10]),
            extend=clipped,
        )
        bar.set_label(self.scale.label(field))

    def draw(self, frame: Frame, panel: int = 0) -> list[Artist]:
        axes = self.panels[panel]
        x, y = frame.points.reshape(-1, 2).T / self.length.unit
        # Matplotlib widens slivers into spikes: paint the thicker cells over them.
        lengths = np.ptp(frame.points, axis=1).max(axis=1)
        order = np.argsort(frame.cell_sizes() / np.where(lengths > 0, lengths, 1))
        colors = axes.tripcolor(
            x,
            y,
            np.arange(len(x)).reshape(-1, 3)[order],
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
    panels: Sequence[Union[Graph, Maps]]
    if scene.frames[0].dimension == 1:
        figure, graphs = style.graph_grid(len(fields))
        panels = [Graph(scene, axes, f) for axes, f in zip(graphs, fields)]
    else:
        stacked = panel_shape(scene.window) < 0.5
        rows, columns = (len(fields), 1) if stacked else (1, len(fields))
        figure, grid = map_grid(scene.window, rows, columns)
        side = "right" if stacked else "top"
        panels = [Maps(scene, [a], f, side) for a, f in zip(grid.flat, fields)]
        for axes in grid.flat:
            axes.label_outer()

    palette = style.gif_palette(fields if scene.frames[0].dimension > 1 else [])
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
