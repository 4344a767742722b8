"""The fields at one time, on a mesh of simplices."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]


class PlotError(Exception):
    """A fault in the input, worded for the user."""


@dataclass(frozen=True)
class Frame:
    """Each cell has its own points, so every array begins (cell, vertex)."""

    time: float
    points: Array
    fields: dict[str, Array]

    # The names of the last axis of `points`.
    coordinates: str

    @property
    def dimension(self) -> int:
        return len(self.coordinates)

    def bounds(self) -> Array:
        """The lower and the upper corner."""
        return np.array([self.points.min(axis=(0, 1)), self.points.max(axis=(0, 1))])

    def cell_sizes(self) -> Array:
        """Proportional to their lengths, areas or volumes."""
        sides = (self.points[:, 1:] - self.points[:, :1]).astype(float)
        return np.array(np.abs(np.linalg.det(sides)))

    def outline(self) -> Array:
        """The ends of the edges that belong to a single triangle."""
        keys = self.points[..., 0] + 1j * self.points[..., 1]
        places, numbers = np.unique(keys.ravel(), return_inverse=True)
        a, b, c = np.sort(numbers.reshape(-1, 3), axis=1).T
        n = len(places)
        edges = np.stack([a * n + b, b * n + c, a * n + c])[:, (a < b) & (b < c)]
        edges, counts = np.unique(edges, return_counts=True)
        ends = places[np.stack(np.divmod(edges[counts == 1], n), axis=1)]
        return np.stack([ends.real, ends.imag], axis=2)
