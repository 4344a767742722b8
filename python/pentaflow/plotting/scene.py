"""Some frames that are drawn together, and the scales that they share."""

from collections.abc import Sequence

import numpy as np

from ..fields import Fields
from ..table import Array
from . import style
from .style import Scale

SINGLE_NOISE, DOUBLE_NOISE = 1e-6, 1e-11
SPIKE_SHARE = 0.005


class Scene:
    """`window` holds the corners of the part that is shown; by default all."""

    def __init__(self, frames: Sequence[Fields], window: Array | None, title: str):
        self.title = title
        corners = np.concatenate([frame.bounds() for frame in frames])
        whole = np.array([corners.min(axis=0), corners.max(axis=0)])
        self.window = whole if window is None else window
        self.frames = [frame if window is None else cropped(frame, window) for frame in frames]
        self.length = Scale.fitting(self.window)
        self.time = Scale.fitting(np.array([frame.time for frame in frames]))
        self.sizes = np.concatenate([frame.cell_sizes() for frame in self.frames])

    def time_label(self, frame: Fields) -> str:
        return f"t = {self.time.quantity(frame.time)}"

    def limits(self, field: str, ignored: float = 0) -> Array:
        """The field's range, less its extremes in the `ignored` share of the gas."""
        values = np.concatenate([scalar(frame, field)[frame.cells] for frame in self.frames])
        known = np.isfinite(values).all(axis=1)
        if not known.any():
            return np.array([0.0, 1.0])
        lowest = lowest_after(values[known].min(axis=1), self.sizes[known], ignored)
        highest = -lowest_after(-values[known].max(axis=1), self.sizes[known], ignored)
        is_double = all(frame[field].dtype == np.float64 for frame in self.frames)
        noise = DOUBLE_NOISE if is_double else SINGLE_NOISE
        return np.array(style.padded_range(lowest, highest, noise))

    def color_limits(self, field: str) -> tuple[Array, str]:
        """Clips spikes that would take the colours from all else, and says which."""
        if field == "schlieren":
            return np.array([0, self.limits(field, 4 * SPIKE_SHARE)[1]]), "max"
        whole, bulk = self.limits(field), self.limits(field, SPIKE_SHARE)
        below, above = np.abs(whole - bulk) > 0.25 * np.ptp(bulk)
        clipped = [["neither", "max"], ["min", "both"]][int(below)][int(above)]
        limits = np.where([below, above], bulk, whole)
        if style.colors_of(self.frames[0], field) == style.SIGNED:
            limits = np.abs(limits).max() * np.array([-1, 1])
        return limits, clipped


def scalar(frame: Fields, field: str) -> Array:
    """A vector is shown by its size."""
    values = frame[field]
    return values if values.ndim == 1 else np.array(np.linalg.norm(values, axis=1))


def cropped(frame: Fields, window: Array) -> Fields:
    """The cells that reach into the window, or all if none does."""
    corners = frame.points[frame.cells]
    reaches = ((corners.max(axis=1) >= window[0]) & (corners.min(axis=1) <= window[1])).all(axis=1)
    return frame.part(reaches) if reaches.any() else frame


def lowest_after(values: Array, weights: Array, share: float) -> float:
    """The lowest value, once the lowest `share` of the weight is dropped."""
    order = np.argsort(values)
    place = np.searchsorted(np.cumsum(weights[order]), share * weights.sum())
    return float(values[order[place]])
