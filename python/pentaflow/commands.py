"""The commands pentaflow-plot and pentaflow-run."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from . import plotting, running
from .errors import Error
from .result import Result, load

INTERRUPTED = 130


def numbers(text: str) -> list[float]:
    return [float(word) for word in text.split(",")]


def assignment(text: str) -> tuple[str, str]:
    """Splits at the first '=' that no quotes enclose."""
    for place, letter in enumerate(text):
        if letter == "=" and text[:place].count('"') % 2 == 0:
            return text[:place].strip(), text[place + 1 :].strip()
    raise argparse.ArgumentTypeError(f"write '{text}' as NAME=VALUE")


def plane(text: str) -> str:
    try:
        plotting.parse_plane(text)
    except Error as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    return text


def add_picture_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("pictures").add_argument
    add(
        "--times",
        type=numbers,
        default=[],
        metavar="T,T,..",
        help="draw the output times nearest to these (default: a few up to the end)",
    )
    add(
        "--fields",
        type=lambda text: text.split(","),
        default=plotting.USUAL_FIELDS,
        metavar="NAME,NAME,..",
        help=f"of the overview and the animation (default: {','.join(plotting.USUAL_FIELDS)})",
    )
    add(
        "--plane",
        type=plane,
        default="",
        metavar="AXIS[=POSITION]",
        help="where to cut in 3D (default: through the body, or the middle of the shortest extent)",
    )
    add(
        "--window",
        type=numbers,
        metavar="LEFT,RIGHT[,BOTTOM,TOP]",
        help="zoom in on the fields; write --window=-1,.. if LEFT is negative",
    )
    add("--whole", action="store_true", help="show the whole domain, also round a small body")
    add("--each", action="store_true", help="also draw each run of a sweep")
    add("--no-animation", action="store_true")


def draw(result: Result, options: argparse.Namespace) -> None:
    report = plotting.plot(
        result,
        times=options.times,
        fields=options.fields,
        plane=options.plane,
        window=options.window,
        whole=options.whole,
        each=options.each,
        animation=not options.no_animation,
        quiet=False,
    )
    print(f"Report: {plotting.shortened(report)}")


def status_of(action: Callable[[], None]) -> int:
    try:
        action()
    except (Error, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return error.status if isinstance(error, Error) else 2
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def plot() -> int:
    parser = argparse.ArgumentParser(
        prog="pentaflow-plot",
        description="Draws a result folder of pentaflow into DIR/pictures, "
        "and writes DIR/report.html.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path)
    add_picture_options(parser)
    options = parser.parse_args()
    return status_of(lambda: draw(load(options.folder), options))


def solve_and_draw(options: argparse.Namespace) -> None:
    given = options.file, dict(options.set), dict(options.constant), options.ranks, options.output
    command, folder = running.command_for(*given)
    try:
        flags = ["--resume"] * options.resume + ["--check"] * options.check
        running.execute(command + flags, quiet=False)
    except running.SolverError:
        # The last state shows where it went wrong.
        status_of(lambda: draw(load(folder), options))
        raise
    if not options.check:
        draw(load(folder), options)


def run() -> int:
    parser = argparse.ArgumentParser(
        prog="pentaflow-run",
        description="Solves a parameter file with pentaflow, draws the results, "
        "and writes their report.",
    )
    add = parser.add_argument
    add("file", metavar="FILE.prm", type=Path)
    add("--ranks", type=int, default=1, metavar="N", help="run on N cores, with mpirun")
    add("--output", metavar="DIR", help="the result folder (default: output/ and the file's stem)")
    for flag, meaning in (
        ("--set", "override a parameter, as in --set 'Time/Slabs=100'"),
        ("--constant", "change one of the file's Constants, as in --constant alpha=4"),
    ):
        add(flag, type=assignment, action="append", default=[], metavar="NAME=VALUE", help=meaning)
    add("--resume", action="store_true", help="go on from the newest checkpoint")
    add("--check", action="store_true", help="read everything, describe the mesh, and stop")
    add_picture_options(parser)
    options = parser.parse_args()
    return status_of(lambda: solve_and_draw(options))
