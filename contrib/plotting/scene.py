"""Some frames that are drawn together, and the scales that they share."""

from collections.abc import Sequence
from typing import Optional

import numpy as np

from . import style
from .frame import Array, Frame
from .style import Scale

NOISE = 1e-6  # Of single precision.
SPIKE_SHARE = 0.005


class Scene:
    """`window` holds the corners of the part that is shown; by default all."""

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

    def visible_cells(self, frame: Frame) -> Array:
        reaches: Array = (frame.points.max(axis=1) >= self.window[0]).all(axis=1)
        reaches &= (frame.points.min(axis=1) <= self.window[1]).all(axis=1)
        return reaches if reaches.any() else ~reaches

    def limits(self, field: str, ignored: float = 0) -> Array:
        """The field's range, less its extremes in the `ignored` share of the gas."""
        shown = [(frame, self.visible_cells(frame)) for frame in self.frames]
        values = np.concatenate([frame.fields[field][cells] for frame, cells in shown])
        sizes = np.concatenate([frame.cell_sizes()[cells] for frame, cells in shown])
        lowest = lowest_after(values.min(axis=1), sizes, ignored)
        highest = -lowest_after(-values.max(axis=1), sizes, ignored)
        return np.array(style.padded_range(lowest, highest, NOISE))

    def color_limits(self, field: str) -> tuple[Array, str]:
        """Clips spikes that would take the colours from all else, and says which."""
        whole, bulk = self.limits(field), self.limits(field, SPIKE_SHARE)
        below, above = np.abs(whole - bulk) > 0.25 * np.ptp(bulk)
        clipped = [["neither", "max"], ["min", "both"]][int(below)][int(above)]
        limits = np.where([below, above], bulk, whole)
        if field.startswith("velocity"):
            limits = np.abs(limits).max() * np.array([-1, 1])
        return limits, clipped


def lowest_after(values: Array, weights: Array, share: float) -> float:
    """The lowest value, once the lowest `share` of the weight is dropped."""
    order = np.argsort(values)
    place = np.searchsorted(np.cumsum(weights[order]), share * weights.sum())
    return float(values[order[place]])
