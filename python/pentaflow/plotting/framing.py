"""Finds the part of the domain that matters: the body, and not the far field round it."""

from dataclasses import dataclass

import numpy as np

from ..result import Result
from ..table import Array

WALLS = ("wall", "slip")
INLETS = ("reservoir", "plenum", "mass flow")


@dataclass(frozen=True)
class Focus:
    """Boxes are given by their lower and their upper corner."""

    body: Array
    window: Array | None
    """None if it would show most of the domain anyway."""


def boundary_types(result: Result) -> dict[str, str]:
    types = {
        setting.path[1]: setting.value.lower()
        for setting in result.settings
        if setting.path[0] == "Boundary conditions" and setting.path[2:] == ("Type",)
    }
    return types | {each["name"]: each["type"] for each in result.summary.get("boundaries", [])}


def wall_boxes(result: Result, dimension: int) -> dict[str, Array]:
    """Older results tell only of the walls in surfaces.csv."""
    boxes = {}
    if result.has_rows("surfaces"):
        for name, rows in result.surfaces.groups("boundary"):
            points = np.column_stack([rows[axis] for axis in "xyz"[:dimension]])
            boxes[name] = np.array([points.min(axis=0), points.max(axis=0)])
    for each in result.summary.get("boundaries", []):
        corners = np.array([each.get("lower", []), each.get("upper", [])], dtype=float)
        if corners.shape[1] >= dimension and (corners[0] <= corners[1]).all():
            boxes.setdefault(each["name"], corners[:, :dimension])

    if result.has_rows("bodies"):
        for name, rows in result.bodies.groups("body"):
            if name in boxes:
                travel = [np.ptp(rows[f"displacement_{axis}"]) for axis in "xyz"[:dimension]]
                boxes[name] = boxes[name] + np.outer([-1, 1], travel)
    types = boundary_types(result)
    return {name: box for name, box in boxes.items() if types.get(name) in WALLS}


def extent(box: Array) -> Array:
    sides: Array = box[1] - box[0]
    return sides


def stream_direction(result: Result, dimension: int) -> Array:
    """A unit vector, or zero if there is no reference state."""
    velocity = np.array(result.summary.get("reference", {}).get("velocity", []), dtype=float)
    velocity = np.r_[velocity, np.zeros(3)][:dimension]
    return np.array(velocity / (np.linalg.norm(velocity) or 1))


def obstacles(result: Result, domain: Array) -> dict[str, Array]:
    """The walls that are small beside the domain, but no planes of symmetry or parts of a duct."""
    types, size = boundary_types(result), extent(domain).max()
    boxes = wall_boxes(result, domain.shape[1])
    small = {name: box for name, box in boxes.items() if extent(box).max() < 0.4 * size}
    counted = result.summary.get("reference", {}).get("boundaries") or types
    is_duct = "far field" not in types.values() and any(
        kind == "wall" and name not in small for name, kind in types.items()
    )

    def is_obstacle(name: str, box: Array) -> bool:
        if is_duct:
            return not touched_sides(box, domain).any()
        return types[name] == "wall" or bool(extent(box).min() > 1e-9 * size)

    return {name: box for name, box in small.items() if name in counted and is_obstacle(name, box)}


def touched_sides(box: Array, domain: Array) -> Array:
    """Whether it reaches the lower and the upper side of the domain, along each axis."""
    return np.array(np.abs(box - domain) < 1e-6 * extent(domain).max())


def symmetry_plane(result: Result, body: Array, domain: Array) -> tuple[str, float] | None:
    """The slip side of the domain on which a half model sits."""
    types = boundary_types(result)
    for name, box in wall_boxes(result, 3).items():
        holds = touched_sides(body, domain) & touched_sides(box, domain) & (extent(box) == 0)
        if types[name] == "slip" and holds.any():
            side, axis = np.argwhere(holds)[0]
            return "xyz"[axis], float(domain[side, axis])
    return None


def find_focus(result: Result, domain: Array, whole: bool) -> Focus | None:
    """None for a flow inside something, and if there is no body."""
    dimension = domain.shape[1]
    stream = stream_direction(result, dimension)
    boxes = list(obstacles(result, domain).values())
    is_fed = any(kind in INLETS for kind in boundary_types(result).values())
    if dimension == 1 or not boxes or (is_fed and not stream.any()):
        return None

    body = np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))])
    # A blunt body disturbs more of the flow than a slender one, and most of all downstream.
    length, thickness = extent(body).max(), extent(body).min()
    margin = max(0.5 * length, 1.2 * thickness)
    wake = (stream if stream.any() else np.eye(dimension)[0]) * thickness
    wake *= 2 if result.is_steady else 6
    window = body + [np.minimum(wake, 0) - margin, np.maximum(wake, 0) + margin]
    is_near_a_side = (window - domain) * [[1], [-1]] < 0.3 * margin
    window = np.where(is_near_a_side, domain, window)
    is_closer = extent(window).max() < 0.6 * extent(domain).max() and extent(window).min() > 0
    return Focus(body, window if is_closer and not whole else None)
