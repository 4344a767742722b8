"""The look that all pictures share: labels, scales, colours and layout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..fields import Fields
from ..table import Array

SETTINGS = {
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.edgecolor": "0.35",
    "axes.linewidth": 0.7,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "grid.color": "0.9",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "savefig.dpi": 130,
    "savefig.bbox": "tight",
}

SOLID_COLOR = "0.8"
SIGNED = "RdBu_r"
COLOR_MAPS = {
    "temperature": "inferno",
    "density": "cividis",
    "mach": "turbo",
    "speed": "turbo",
    "velocity": SIGNED,
    "vorticity": SIGNED,
    "q": SIGNED,
    "schlieren": "Greys",
    "substeps": "YlGnBu",
}
LABELS = {
    "mach": "Mach number",
    "max_mach": "largest Mach number",
    "min_pressure": "lowest pressure",
    "max_pressure": "highest pressure",
    "newton_iterations": "Newton iterations",
    "schlieren": "size of the density's gradient",
    "cp": "pressure coefficient Cp",
    "cf": "friction coefficient Cf",
    "drag": "drag coefficient",
    "lift": "lift coefficient",
    "side": "side force coefficient",
    "moment": "moment coefficient",
}


def color_map(field: str) -> str:
    return COLOR_MAPS.get(field.removeprefix("mean_").split("_")[0], "viridis")


def colors_of(frame: Fields, field: str) -> str:
    return color_map("speed" if frame[field].ndim == 2 else field)


def power_of_ten(exponent: int) -> str:
    """As plain text, since Matplotlib's formulas would take a third of the time."""
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def literal(name: str) -> str:
    """Matplotlib takes text between dollar signs for a formula, and hides labels like `_a`."""
    shown = name if len(name) <= 40 else name[:38] + ".."
    return " " * shown.startswith("_") + shown.replace("$", r"\$")


def time_colors(count: int) -> Array:
    """From light to dark, so that the last time stands out."""
    return np.array(matplotlib.colormaps["viridis"](np.linspace(0, 0.85, count)[::-1]))


def gif_palette(color_maps: Sequence[str]) -> Image.Image:
    """Greys and these colour maps: one palette keeps a film from flickering."""
    maps = sorted(set(color_maps))
    shares = {"gray": 16, **{name: 240 // len(maps) for name in maps}}
    colors = [
        matplotlib.colormaps[name](np.linspace(0, 1, count), bytes=True)[:, :3]
        for name, count in shares.items()
    ]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.concatenate(colors).tobytes())
    return palette


@dataclass(frozen=True)
class Drawing:
    """A picture before it is saved. Its file is named after the title."""

    title: str
    figure: Figure
    caption: str
    is_detail: bool = False


@dataclass(frozen=True)
class Scale:
    """A power of 1000 that keeps the numbers on an axis short."""

    exponent: int

    @staticmethod
    def fitting(values: Array) -> "Scale":
        largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
        if largest == 0 or 1e-2 <= largest < 1e4:
            return Scale(0)
        return Scale(3 * math.floor(math.log10(largest) / 3 + 1e-6))

    @property
    def unit(self) -> float:
        return 10.0**self.exponent

    def label(self, name: str, origin: float = 0) -> str:
        text = LABELS.get(name, literal(name.replace("_", " ")))
        if origin:
            text = f"({text} − {origin:.12g})" if self.exponent else f"{text} − {origin:.12g}"
        return f"{text} / {power_of_ten(self.exponent)}" if self.exponent else text

    def plain_label(self, name: str) -> str:
        """For a name that is no column's, such as a valve's lift."""
        return literal(name) + f" / {power_of_ten(self.exponent)}" * bool(self.exponent)

    def quantity(self, value: float) -> str:
        power = f" × {power_of_ten(self.exponent)}" if self.exponent and value else ""
        return f"{value / self.unit:.5g}{power}"


def padded_range(lowest: float, highest: float, noise: float) -> tuple[float, float]:
    """Widens a range so narrow that it would show only relative `noise`."""
    size = max(abs(lowest), abs(highest))
    if highest - lowest > noise * size:
        return lowest, highest
    margin = 1e-3 * size or 1
    return lowest - margin, highest + margin


def choose_times(
    available: Sequence[float], wanted: Sequence[float], most: int
) -> list[float]:
    """Those nearest to the wanted ones, or else evenly spaced up to the last."""
    if wanted:
        nearest = np.abs(np.subtract.outer(wanted, available)).argmin(axis=1)
        return [available[i] for i in np.unique(nearest)]
    stride = max(1, math.ceil((len(available) - 1) / most))
    return list(available[::-stride][:most][::-1])


def new_figure(width: float, height: float) -> Figure:
    figure = Figure(figsize=(width, height), constrained_layout=True)
    FigureCanvasAgg(figure)
    return figure


def graph_grid(count: int) -> tuple[Figure, list[Axes]]:
    """A figure with `count` empty graphs."""
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure = new_figure(4.2 * columns + 0.8, 2.7 * rows + 0.3)
    graphs = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for graph in graphs:
        graph.grid(True)
        graph.set_axisbelow(True)
        graph.spines[["top", "right"]].set_visible(False)
    return figure, graphs


def add_legend(figure: Figure) -> None:
    """One legend, beside all graphs. Pictures are cropped to hold it."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if labels:
        figure.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 0.97))
