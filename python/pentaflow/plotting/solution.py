"""The fields of a run as the pictures show them: framed, and in 3D cut by a plane."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..fields import Fields
from ..result import Result
from ..table import Array
from . import style
from .choices import Choices
from .framing import extent, find_focus, stream_direction, symmetry_plane
from .scene import Scene


@dataclass(frozen=True)
class Plane:
    axis: str
    position: float

    def __str__(self) -> str:
        return f"{self.axis} = {self.position:g}"

    def flattened(self, box: Array) -> Array:
        return np.delete(box, "xyz".index(self.axis), axis=1)


class Solution:
    def __init__(self, result: Result, choices: Choices):
        self.result = result
        self.last = self.with_cp(result.fields())
        self.dimension = self.last.dimension
        self.focus = find_focus(result, self.last.bounds(), choices.whole)
        self.symmetry = self.find_symmetry()
        self.plane = self.chosen_plane(choices) if self.dimension == 3 else None
        self.window = to_window(choices, min(self.dimension, 2))
        self.is_framed = self.window is None and self.frame_on(self.plane) is not None
        if self.is_framed:
            self.window = self.frame_on(self.plane)

    def frame_on(self, plane: Plane | None) -> Array | None:
        if self.focus is None or self.focus.window is None:
            return None
        return plane.flattened(self.focus.window) if plane else self.focus.window

    def with_cp(self, fields: Fields) -> Fields:
        state = self.result.summary.get("reference", {})
        dynamic = 0.5 * state.get("density", 0) * np.square(state.get("velocity", 0)).sum()
        if not dynamic:
            return fields
        return fields.with_arrays(cp=(fields["pressure"] - state["pressure"]) / dynamic)

    def find_symmetry(self) -> Plane | None:
        """The middle of a half model. That of a wing tells less than a cut half way out."""
        if self.focus is None or self.dimension < 3:
            return None
        found = symmetry_plane(self.result, self.focus.body, self.last.bounds())
        span = "xyz"[extent(self.focus.body).argmax()]
        return Plane(*found) if found and found[0] != span else None

    def middle_plane(self, axis: str) -> Plane:
        """Through the body, or else the domain."""
        if self.symmetry and self.symmetry.axis == axis:
            return self.symmetry
        box = self.focus.body if self.focus else self.last.bounds()
        number = "xyz".index(axis)
        # The nodes of a round body do not lie quite evenly about its center.
        step = 10 ** np.floor(np.log10(extent(box).max()))
        middle = box[:, number].mean()
        rounded = np.round(middle / step * 10) * step / 10 + 0
        return Plane(axis, float(np.clip(rounded, *box[:, number]) if self.focus else middle))

    def chosen_plane(self, choices: Choices) -> Plane:
        """By default along the stream: across a wing's span, or the domain's shortest extent."""
        if choices.position is not None:
            return Plane(choices.axis, choices.position)
        if self.symmetry and not choices.axis:
            return self.symmetry
        merit = extent(self.focus.body) if self.focus else 1 / extent(self.last.bounds())
        merit = np.where(np.abs(stream_direction(self.result, 3)) > 0.7, 0, merit)
        best = np.flatnonzero(merit > 0.95 * merit.max())[-1]
        return self.middle_plane(choices.axis or "xyz"[best])

    def section(self, fields: Fields) -> Fields:
        flat = fields.slice(self.plane.axis, self.plane.position) if self.plane else fields
        return flat if "schlieren" in flat else flat.with_arrays(schlieren=schlieren(flat))

    def at(self, time: float) -> Fields:
        return self.last if time == self.last.time else self.with_cp(self.result.fields(time))

    def scene(self, wanted_times: list[float], most: int) -> Scene:
        times = style.choose_times(self.result.times.tolist(), wanted_times, most)
        frames = [self.section(self.at(time)) for time in times]
        return Scene(frames, self.window, str(self.plane or ""))


def to_window(choices: Choices, dimension: int) -> Array | None:
    limits = choices.window
    if limits is None:
        return None
    if len(limits) != 2 * dimension or not all(np.diff(limits)[::2] > 0):
        raise InputError(
            f"--window needs {2 * dimension} numbers here: the lower and then "
            "the upper limit of each axis."
        )
    return np.array(limits, dtype=float).reshape(dimension, 2).T


def schlieren(frame: Fields) -> Array:
    """The size of the density's gradient in the plane. Cells count by size, and slivers little."""
    corners, density = frame.points[frame.cells].astype(float), frame["density"][frame.cells]
    sides, rises = corners[:, 1:] - corners[:, :1], density[:, 1:] - density[:, :1]
    if frame.dimension == 1:
        sizes, gradients = sides[:, 0, 0], rises
    else:
        sizes = np.linalg.det(sides)
        gradients = rises[:, :1] * sides[:, 1] - rises[:, 1:] * sides[:, 0]
    sums = np.zeros((len(frame.points), frame.dimension + 1))
    weighted = np.column_stack([np.abs(sizes), gradients * np.sign(sizes)[:, None]])
    np.add.at(sums, frame.cells, weighted[:, None])
    return np.array(np.linalg.norm(sums[:, 1:], axis=1) / np.maximum(sums[:, 0], 1e-300))
