"""Cuts a mesh of tetrahedra by a plane normal to a coordinate axis."""

from dataclasses import dataclass

import numpy as np

from .frame import Array, Frame, PlotError

# With its vertices sorted by height, and the first n below the plane: the
# triangles that a tetrahedron yields, by the edges that their corners lie on.
TRIANGLES = {
    1: [[(0, 1), (0, 2), (0, 3)]],
    2: [[(0, 2), (0, 3), (1, 3)], [(0, 2), (1, 3), (1, 2)]],
    3: [[(0, 3), (1, 3), (2, 3)]],
}


@dataclass(frozen=True)
class Plane:
    axis: str
    position: float

    def __str__(self) -> str:
        return f"{self.axis} = {self.position:g}"


def middle_plane(frame: Frame, axis: str = "") -> Plane:
    """Halves the mesh; by default across its shortest extent, or else z."""
    lower, upper = frame.bounds()
    axis = axis or "zyx"[np.argmin((upper - lower)[::-1])]
    return Plane(axis, float((lower + upper)["xyz".index(axis)] / 2))


def cut(frame: Frame, plane: Plane) -> Frame:
    normal = "xyz".index(plane.axis)
    heights = (frame.points[..., normal] - np.float32(plane.position)).astype(float)
    if heights.max() <= 0:
        heights = -heights  # So that the upper side of the mesh can be drawn too.
    n_below = np.count_nonzero(heights <= 0, axis=1)

    cell_list, edge_list = [], []
    for n, triangles in TRIANGLES.items():
        crossed = np.flatnonzero(n_below == n)
        order = np.argsort(heights[crossed], axis=1)
        cell_list += [crossed] * len(triangles)
        edge_list += [order[:, np.array(triangle)] for triangle in triangles]
    cells = np.concatenate(cell_list)[:, np.newaxis]
    low, high = np.concatenate(edge_list).transpose(2, 0, 1)
    if len(cells) == 0:
        lower, upper = frame.bounds()[:, normal]
        raise PlotError(
            f"The plane {plane} misses the gas, where {plane.axis} runs from "
            f"{lower:g} to {upper:g}. Choose another with --plane."
        )
    share = heights[cells, low] / (heights[cells, low] - heights[cells, high])

    def interpolate(values: Array) -> Array:
        result: Array = (1 - share) * values[cells, low] + share * values[cells, high]
        return result.astype(np.float32)

    coordinates = "xyz".replace(plane.axis, "")
    points = [interpolate(frame.points[..., "xyz".index(c)]) for c in coordinates]
    fields = {name: interpolate(values) for name, values in frame.fields.items()}
    return Frame(frame.time, np.stack(points, axis=2), fields, coordinates)
