"""The command line, and the list of pictures."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Optional

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from . import style
from .cut import Plane, cut, middle_plane
from .fields import overview, save_animation
from .frame import Array, Frame, PlotError
from .scene import Scene
from .tables import table_pictures
from .vtu import read_collection, read_frame

OVERVIEW_TIMES = 4
ANIMATION_TIMES = 100
USUAL_FIELDS = ["pressure", "temperature", "mach"]


def numbers(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def plane(text: str) -> tuple[str, Optional[float]]:
    axis, _, position = text.replace(" ", "").partition("=")
    if axis not in ("x", "y", "z"):
        raise ValueError(text)
    return axis, float(position) if position else None


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Draws a result folder of pentaflow into DIR/pictures."
    )
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.add_argument(
        "--times",
        type=numbers,
        default=[],
        metavar="T,T,..",
        help="draw the output times nearest to these (default: a few up to the end)",
    )
    parser.add_argument(
        "--fields",
        type=lambda text: text.split(","),
        default=USUAL_FIELDS,
        metavar="NAME,NAME,..",
        help=f"of the overview and the animation (default: {','.join(USUAL_FIELDS)})",
    )
    parser.add_argument(
        "--plane",
        type=plane,
        default=("", None),
        metavar="AXIS[=POSITION]",
        help="where to cut in 3D (default: the middle of the shortest extent)",
    )
    parser.add_argument(
        "--window",
        type=numbers,
        metavar="LEFT,RIGHT[,BOTTOM,TOP]",
        help="zoom in on the fields; write --window=-1,.. if LEFT is negative",
    )
    parser.add_argument("--no-animation", action="store_true")
    return parser.parse_args()


class Solution:
    """The frames of a result folder; in 3D, their cuts."""

    def __init__(self, files: dict[float, Path], options: argparse.Namespace):
        self.files = files
        self.plane: Optional[Plane] = None
        last = read_frame(max(files), files[max(files)])
        if last.dimension == 3:
            axis, position = options.plane
            self.plane = (
                middle_plane(last, axis) if position is None else Plane(axis, position)
            )
        self.fields = list(last.fields)
        self.window = to_window(options.window, min(last.dimension, 2))

    def frame(self, time: float) -> Frame:
        frame = read_frame(time, self.files[time])
        return cut(frame, self.plane) if self.plane else frame

    def scene(self, wanted_times: list[float], most: int) -> Scene:
        times = style.choose_times(sorted(self.files), wanted_times, most)
        frames = [self.frame(time) for time in times]
        return Scene(frames, self.window, str(self.plane or ""))


def to_window(limits: Optional[list[float]], dimension: int) -> Optional[Array]:
    if limits is None:
        return None
    if len(limits) != 2 * dimension or not all(np.diff(limits)[::2] > 0):
        raise PlotError(
            f"--window needs {2 * dimension} numbers here: the lower and then "
            "the upper limit of each axis."
        )
    return np.reshape(limits, (dimension, 2)).T


def save(figure: Figure, folder: Path, stem: str) -> Path:
    folder.mkdir(exist_ok=True)
    figure.savefig(folder / f"{stem}.png")
    return folder / f"{stem}.png"


def draw_fields(options: argparse.Namespace, target: Path) -> Iterator[Path]:
    collection = options.folder / "solution.pvd"
    files = read_collection(collection) if collection.exists() else {}
    if not files:
        return
    solution = Solution(files, options)
    for field in options.fields:
        if field not in solution.fields:
            known = ", ".join(solution.fields)
            raise PlotError(f"There is no field '{field}'. Choose among {known}.")

    scene = solution.scene(options.times, OVERVIEW_TIMES)
    yield save(overview(scene, options.fields), target, "overview")

    last = Scene(scene.frames[-1:], solution.window, scene.title)
    for field in solution.fields:
        yield save(overview(last, [field]), target, field)

    if len(files) > 1 and not options.no_animation:
        file = target / "animation.gif"
        save_animation(solution.scene([], ANIMATION_TIMES), options.fields, file)
        yield file


def draw_all(options: argparse.Namespace) -> None:
    target = options.folder / "pictures"
    files = list(draw_fields(options, target))
    for stem, figure in table_pictures(options.folder, options.times):
        files.append(save(figure, target, stem))
    if not files:
        raise PlotError(
            f"{options.folder} holds no results. Name the folder that pentaflow "
            "wrote, such as output/valve."
        )
    print(f"Pictures in {target}: {', '.join(file.name for file in files)}")


def main() -> int:
    options = parse_options()
    matplotlib.rcParams.update(style.SETTINGS)
    try:
        draw_all(options)
    except (PlotError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    return 0
