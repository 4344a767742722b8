"""Streamlines, the mesh, and slices."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ..errors import ResultError
from ..fields import Fields, in_space
from . import style
from .maps import Maps, add_layer, draw_outline, frame_panel, map_grid, panel_shape
from .scene import Scene
from .solution import Solution

SAMPLES = 400
LINES_ACROSS = 30  # Matplotlib's, at a density of 1.


def add_streamlines(scene: Scene, axes: Axes) -> None:
    from ..vtk_grids import Grid, sample_evenly

    frame, shape = scene.frames[-1], panel_shape(scene.window)
    counts = [round(SAMPLES * min(1, 1 / shape)), round(SAMPLES * min(1, 2 * shape))]
    x, y = (np.linspace(a, b, count) for (a, b), count in zip(scene.window.T, counts))
    along = {axis: frame[f"velocity_{axis}"] for axis in frame.coordinates}
    samples = sample_evenly(Grid(in_space(frame.points), frame.cells, along), x, y)
    u, v = (samples[axis] for axis in along)
    density = np.array([min(1, 1 / shape), min(1, shape)]) * 1.7
    axes.streamplot(
        x / scene.length.unit,
        y / scene.length.unit,
        u,
        v,
        density=np.maximum(density, 14 / LINES_ACROSS),
        color="0.1",
        linewidth=0.6,
        arrowsize=0.7,
        minlength=0.03,
    )


def draw_streamlines(scene: Scene) -> Figure:
    figure, grid = map_grid(scene.window, 1, 1)
    Maps(scene, [grid[0, 0]], "speed", "top", "coolwarm").draw(scene.frames[-1])
    add_streamlines(scene, grid[0, 0])
    frame_panel(scene, grid[0, 0])
    if scene.title:
        figure.suptitle(scene.title)
    return figure


def draw_mesh(scenes: Sequence[Scene]) -> Figure:
    """A panel for the last frame of each scene."""
    figure, grid = map_grid(scenes[0].window, 1, 1)
    if len(scenes) > 1:
        figure = style.new_figure(11, 1.2 + 6.5 * min(1, panel_shape(scenes[0].window)))
        grid = figure.subplots(1, 2, squeeze=False, width_ratios=[2, 1])
    for scene, axes in zip(scenes, grid.flat):
        frame = scene.frames[-1]
        frame_panel(scene, axes)
        width = float(np.clip(20 / np.sqrt(len(frame.cells)), 0.12, 0.6))
        corners = frame.points[frame.cells] / scene.length.unit
        add_layer(axes, PolyCollection(corners, fc="white", ec="#1f4e79", lw=width))
        draw_outline(axes, frame, scene.length)
    if scenes[0].title:
        figure.suptitle(scenes[0].title)
    return figure


def draw_slices(solution: Solution, fields: Fields, field: str) -> Figure | None:
    """Across each axis, with the same colours. None if all three planes miss the gas."""
    scenes = []
    for axis in "zyx":
        is_main = solution.plane and solution.plane.axis == axis
        plane = solution.plane if solution.plane and is_main else solution.middle_plane(axis)
        try:
            frame = fields.slice(axis, plane.position)
        except ResultError:
            continue
        scenes.append(Scene([frame], solution.frame_on(plane), str(plane)))
    if not scenes:
        return None

    widths = [1 / panel_shape(scene.window) for scene in scenes]
    figure = style.new_figure(12, 1.6 + min(5, 10 / sum(widths)))
    panels = figure.subplots(1, len(scenes), squeeze=False, width_ratios=widths)[0]
    together = Scene([scene.frames[0] for scene in scenes], None, "")
    maps = Maps(together, list(panels), field, "bottom")
    for number, (scene, axes) in enumerate(zip(scenes, panels)):
        maps.length = scene.length
        frame_panel(scene, axes)
        maps.draw(scene.frames[0], number)
        axes.set_title(scene.title)
    return figure
