"""The walls of a three-dimensional flow, lit and coloured. It needs no display and no OpenGL."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..fields import Fields
from ..table import Array
from . import style
from .framing import extent
from .maps import add_color_bar, add_triangles
from .scene import Scene
from .solution import Solution

SHARP_EDGE = np.cos(np.radians(40))


def unit(vectors: Array) -> Array:
    return np.array(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def shown_faces(solution: Solution, fields: Fields) -> Fields:
    """Those of the body if there is one, and else all that enclose the gas."""
    skin = fields.boundary
    if solution.focus is None:
        return skin
    corners, body, domain = skin.points[skin.cells], solution.focus.body, fields.bounds()
    lower, upper = body + np.array([[-0.2], [0.2]]) * extent(body).max()
    near = ((corners >= lower) & (corners <= upper)).all(axis=(1, 2))
    on_a_side = (corners[:, :, None] == domain).all(axis=1).any(axis=(1, 2))
    return skin.part(next((c for c in (near & ~on_a_side, near) if c.any()), ~near))


def area_vectors(faces: Fields) -> Array:
    a, b, c = faces.points[faces.cells].astype(float).transpose(1, 0, 2)
    return np.array(np.cross(b - a, c - a))


def corner_normals(faces: Fields) -> Array:
    """Smooth, but for the sharp edges. The slivers of a cut body count by their size."""
    areas, sums = area_vectors(faces), np.zeros(faces.points.shape)
    np.add.at(sums, faces.cells, areas[:, None])
    smooth, flat = unit(sums)[faces.cells], unit(areas)[:, None]
    return np.where((smooth * flat).sum(axis=2, keepdims=True) > SHARP_EDGE, smooth, flat)


def cameras(faces: Fields, across: str) -> list[Array]:
    """From upstream and from downstream. Rows: to the right, upward, and to the eye."""
    up = np.eye(3)[2 if across == "y" else 1]
    side = np.cross([1, 0, 0], up)
    areas = area_vectors(faces)

    def visible(eye: Array) -> float:
        return float(np.maximum(areas @ eye, 0).sum())

    views = []
    for along in -0.6, 0.6:
        eyes = [[along, 0, 0] + s * side + u * up for u in (0.4, -0.4) for s in (1, -1)]
        # A half model is open to one side, and a bump to below.
        eye = unit(next(e for e in eyes if visible(e) >= 0.9 * max(map(visible, eyes))))
        right = unit(np.cross(up, eye))
        views.append(np.array([right, np.cross(eye, right), eye]))
    return views


def paint(axes: Axes, faces: Fields, colors: Array, camera: Array) -> None:
    """Far faces first. One that turns its back hides nothing, which opens a housing to the eye."""
    places = (faces.points - faces.bounds().mean(axis=0)) @ camera.T / extent(faces.bounds()).max()
    seen = np.flatnonzero(area_vectors(faces) @ camera[2] > 0)
    seen = seen[np.argsort(places[faces.cells[seen], 2].mean(axis=1))]
    light = unit(np.array([-0.35, 0.5, 1]) @ camera)
    brightness = 0.35 + 0.65 * np.clip(corner_normals(faces)[seen] @ light, 0, 1)
    shades = colors[faces.cells[seen]]
    shades[..., :3] *= brightness[..., None]
    axes.set(aspect="equal")
    axes.set_axis_off()
    if len(seen) > 0:
        add_triangles(axes, places[faces.cells[seen], :2], shades)

    lower, upper = places[:, :2].min(axis=0), places[:, :2].max(axis=0)
    origin = lower - 0.07
    for name, tip in zip("xyz", 0.1 * camera[:2].T):
        axes.plot(*np.column_stack([origin, origin + tip]), color="0.3", linewidth=1)
        axes.text(*(origin + tip + 0.025 * unit(tip)), name, ha="center", va="center")
    axes.set(xlim=(lower[0] - 0.2, upper[0] + 0.02), ylim=(lower[1] - 0.17, upper[1] + 0.05))


def draw_shaded(solution: Solution, fields: Fields, field: str) -> Figure:
    faces = shown_faces(solution, fields)
    figure = style.new_figure(11, 5.2)
    panels = figure.subplots(1, 2)
    layout = {"ax": panels, "location": "bottom", "shrink": 0.5, "aspect": 40}
    colors = add_color_bar(figure, Scene([faces], None, ""), field, "Spectral_r", layout)
    for axes, camera in zip(panels, cameras(faces, solution.plane.axis if solution.plane else "")):
        paint(axes, faces, colors.to_rgba(faces[field]), camera)
    return figure
