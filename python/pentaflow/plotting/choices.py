"""What the user asks of the pictures."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError

USUAL_FIELDS = ("pressure", "temperature", "mach")


@dataclass(frozen=True)
class Choices:
    times: Sequence[float]
    fields: Sequence[str]
    axis: str
    position: float | None
    window: Sequence[float] | None
    whole: bool
    each: bool
    animation: bool


def parse_plane(text: str) -> tuple[str, float | None]:
    """The axis and the position of "z=0". Either may be left out."""
    axis, _, position = text.replace(" ", "").partition("=")
    try:
        if axis in ("x", "y", "z") or not text:
            return axis, float(position) if position else None
    except ValueError:
        pass
    raise InputError(f"'{text}' is no plane. Write x, y or z, with a position if you like: z=0.5")
