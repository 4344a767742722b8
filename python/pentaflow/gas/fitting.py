"""The bicubic B-splines of a table."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .continuation import Continuation
from .fluid import Array, Fluid

Mask = NDArray[np.bool_]

# Away from the critical point, each step between knots is longer than the last by this share.
GROWTH = 0.09

# The steps at that point. There the dew line has dx/dy = 5, or about that.
FINEST_X, FINEST_Y = 1.5e-3, 3e-4


def steps_from(finest: float, longest: float, length: float, beyond: float = 0) -> list[float]:
    """Distances that grow to a length, and then more quickly for some way beyond."""
    distances = [finest / 2]
    while distances[-1] < length + beyond:
        distance = distances[-1]
        # The ridge of cp is as wide as this power of its distance from the critical point.
        step = finest + GROWTH * distance * min(1, math.sqrt(distance / (200 * finest)))
        distances.append(distance + min(step, longest + 0.3 * max(0, distance - length), 0.6))
    return distances


def sites_round(center: float, below: list[float], above: list[float]) -> Array:
    return center + np.array([*(-distance for distance in below[::-1]), *above])


def refined(ys: Array, jump: float) -> Array:
    """With steps that shrink towards a jump, which a spline would else spread and overshoot."""
    step = np.diff(ys)[np.searchsorted(ys, jump) - 1]
    distances = list(np.geomspace(FINEST_Y / 2, 2 * step, 14))
    kept = ys[abs(ys - jump) > 2.5 * step]
    return np.sort([*kept, *sites_round(jump, distances, distances)]) if step > 0.01 else ys


class Axis:
    """Its sites are its knots, but for two more at each end."""

    def __init__(self, sites: Array) -> None:
        self.sites = sites
        first, last = np.diff(sites)[[0, -1]]
        self.knots: Array = np.concatenate(
            [sites[0] - first * np.array([2, 1]), sites, sites[-1] + last * np.array([1, 2])]
        )

    def basis(self, points: Array, degree: int = 3, slopes: bool = False) -> Array:
        """By point and B-spline, from Cox and de Boor's recursion."""
        t, x = self.knots, points[:, None]
        if degree == 0:
            return ((t[:-1] <= x) & (x < t[1:])).astype(float)
        lower = self.basis(points, degree - 1) / (t[degree:] - t[:-degree])
        if slopes:
            return np.asarray(degree * (lower[:, :-1] - lower[:, 1:]))
        rising, falling = x - t[: -degree - 1], t[degree + 1 :] - x
        return np.asarray(rising * lower[:, :-1] + falling * lower[:, 1:])

    def interpolation(self) -> Array:
        """Takes values at the sites to coefficients."""
        matrix = self.basis(self.sites)
        matrix[[0, -1]] = np.eye(len(matrix))[[0, -1]]
        return np.linalg.inv(matrix)

    def probes(self, count: int) -> Array:
        """So many points round each site, within the spline's range."""
        last = len(self.sites) - 1
        places = (np.arange((last + 1) * count) + 0.5) / count - 0.5
        return np.interp(np.clip(places, 1, last - 1), np.arange(last + 1), self.sites)


@dataclass(frozen=True)
class GasTable:
    fluid: Fluid
    cv: float  # over R
    highest_pressure: float
    has_transport: bool
    x: Axis
    y: Axis
    coefficients: Array  # by field, x and y


def flat_at_edges(coefficients: Array) -> Array:
    """So that the program may hold the fields constant outside the table."""
    return np.pad(coefficients[:, 2:-2, 2:-2], ((0, 0), (2, 2), (2, 2)), mode="edge")


def unstable_sites(x: Axis, y: Axis, coefficients: Array, cv: float) -> Mask:
    """Those round which the splines are no stable gas that expands when it is heated."""
    count = 5
    xs, ys = x.probes(count), y.probes(count)
    along, across = x.basis(xs), y.basis(ys).T
    w = along @ coefficients[0] @ across
    w_x, u_x = x.basis(xs, slopes=True) @ coefficients[:2] @ across
    w_y, u_y = along @ coefficients[:2] @ y.basis(ys, slopes=True).T
    T = np.exp(ys)
    # The slopes of ln rho by ln p, and of ln v by ln T.
    squeezing, swelling = 1 + w_x / w, 1 + (w_x - w_y) / w
    cp = cv + (u_y - u_x) / T + swelling / w
    own_cv = cv + (u_y - u_x * w_y / (w * squeezing)) / T
    is_stable = (w > 0) & (np.minimum(squeezing, swelling) > 0.005) & (np.minimum(cp, own_cv) > 0.3)
    return np.asarray(~is_stable.reshape(len(x.sites), count, len(y.sites), count).all(axis=(1, 3)))


def widened(share: Array) -> Array:
    """Each site takes most of its neighbours' share, so that no share ends abruptly."""
    for _ in range(4):
        around = np.lib.stride_tricks.sliding_window_view(np.pad(share, 1), (3, 3))
        share = np.maximum(share, around.max(axis=(2, 3)) - 0.25)
    return share


def blurred(values: Array) -> Array:
    neighbours = sum(np.roll(values, shift, axis) for shift in (-1, 1) for axis in (1, 2))
    return values / 2 + neighbours / 8


def fit(x: Axis, y: Axis, values: Array, faults_of: Callable[[Array], Mask]) -> Array:
    """Interpolates the values, except where that would overshoot so far as to make a fault.

    No knots resolve the critical point. There the values themselves serve as coefficients, which
    smooths them and makes no new extremes (Schoenberg's approximation). If need be, they are
    blurred too.
    """
    exact = x.interpolation() @ values @ y.interpolation().T
    share = np.zeros(values.shape[1:])
    for _ in range(40):
        coefficients = flat_at_edges(exact + share * (values - exact))
        faults = faults_of(coefficients)
        if not faults.any():
            return coefficients
        values = values + widened(1.0 * (faults & (share == 1))) * (blurred(values) - values)
        share = widened(np.minimum(1, share + 0.25 * faults))
    i, j = np.argwhere(faults)[0]
    raise InputError(
        f"CoolProp's fluid is unstable near {math.exp(x.sites[i] + y.sites[j]):.3g} Pa and "
        f"{math.exp(y.sites[j]):.4g} K, so it has no table."
    )


def fill_holes(values: Array, xs: Array, ys: Array) -> bool:
    """Bridges the states at which CoolProp's transport fails. False if it has none."""
    if np.isnan(values).all():
        values[:] = 1
        return False
    for field in values:
        for lines, places in (field.T, xs), (field, ys):
            for line in lines:
                if (holds := np.isfinite(line)).any():
                    line[:] = np.interp(places, places[holds], line[holds])
    return True


def tabulate(fluid: Fluid) -> GasTable:
    gas = Continuation(fluid)
    densest = math.log(gas.highest_pressure) - gas.top_y - gas.top_x
    # At a millionth of the critical pressure, any gas is ideal.
    xs = sites_round(
        gas.top_x, steps_from(FINEST_X, 0.3, 6, 9), steps_from(FINEST_X, 0.12, densest, 1)
    )
    ys = sites_round(
        gas.top_y,
        steps_from(FINEST_Y, 0.035, gas.top_y - gas.cold_y, 2.5),
        steps_from(FINEST_Y, 0.08, gas.hot_y - gas.top_y, 2),
    )
    if (jump := fluid.viscosity_jump()) is not None:
        ys = refined(ys, math.log(jump))
    x, y = Axis(xs), Axis(ys)
    values = gas.fields(xs, ys)
    state, transport = values[:3], values[3:]
    has_transport = fill_holes(transport, xs, ys)
    least = flat_at_edges(transport) / 2
    coefficients = [
        *fit(x, y, state, lambda trial: unstable_sites(x, y, trial, gas.cv)),
        *fit(x, y, transport, lambda trial: np.asarray((trial < least).any(axis=0))),
    ]
    highest_pressure = min(gas.highest_pressure, fluid.highest_pressure)
    return GasTable(fluid, gas.cv, highest_pressure, has_transport, x, y, np.array(coefficients))
