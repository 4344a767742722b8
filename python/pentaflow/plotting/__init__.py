"""Pictures of a result, and its report. Matplotlib is loaded only when something is drawn."""

import os
from collections.abc import Sequence
from pathlib import Path

from ..result import PathLike, Result, load
from .choices import USUAL_FIELDS, Choices, parse_plane

__all__ = ["USUAL_FIELDS", "parse_plane", "plot", "shortened"]


def plot(
    result: Result | PathLike,
    *,
    times: Sequence[float] = (),
    fields: Sequence[str] = USUAL_FIELDS,
    plane: str = "",
    window: Sequence[float] | None = None,
    whole: bool = False,
    each: bool = False,
    animation: bool = True,
    quiet: bool = True,
) -> Path:
    """Draws a result into its subfolder `pictures`, and returns the report.html that it writes.

    The options are those of pentaflow-plot, such as `plane="z=0"`.
    """
    from .album import draw_with_report

    names = [fields] if isinstance(fields, str) else list(fields)
    choices = Choices(list(times), names, *parse_plane(plane), window, whole, each, animation)
    result = result if isinstance(result, Result) else load(result)
    report, files, remarks = draw_with_report(result, choices)
    if not quiet:
        for remark in remarks:
            print(f"Note: {remark}")
        if files:
            print(f"Pictures in {shortened(files[0].parent)}: {', '.join(f.name for f in files)}")
    return report


def shortened(path: Path) -> str:
    """For the screen, where any byte of a name must be fit to print."""
    short = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
    return os.fsencode(short).decode("utf-8", "replace")
