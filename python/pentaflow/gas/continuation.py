"""A fluid's fields over x = ln(p/T) and y = ln T, also where it is no gas.

An equation of state ends a little beyond the dew line, at its spinodal. So a colder state takes
its departure from the ideal gas from one that has the same x, and is only a little supercooled.
Far beyond the dew line, the gas thus has a Z and a residual energy that depend on its density
alone. Such a gas is stable: its pressure rises with density, and its cv is the dilute gas's.
"""

import math

import numpy as np

from .fluid import Array, Fluid

# In y. Steam at 1 bar condenses in a nozzle when it is 0.1 below its dew point (Wilson's line).
MOST_SUPERCOOLING = 0.1

# The fields are CoolProp's up to these, and then level off within a few knots.
HIGHEST_PRESSURE = 2.5e8
HEAT_MARGIN = 1.6


def floored(value: float, floor: float, width: float) -> float:
    """The value, which levels off smoothly within a width below the floor."""
    return value if value >= floor else floor - width * math.tanh((floor - value) / width)


def capped(value: float, cap: float, width: float) -> float:
    return -floored(-value, -cap, width)


class Continuation:
    def __init__(self, fluid: Fluid) -> None:
        self.fluid = fluid
        self.dew_x = np.log(fluid.dew_pressures / fluid.dew_temperatures)
        # Of a pure fluid, this is the critical point.
        self.top_x = float(self.dew_x[-1])
        self.top_y = math.log(fluid.dew_temperatures[-1])
        self.hot_y = math.log(HEAT_MARGIN * fluid.hottest)
        self.cold_y = math.log(0.7 * fluid.coldest)
        self.highest_pressure = min(HIGHEST_PRESSURE, HEAT_MARGIN * fluid.highest_pressure)
        self.cv = self.dilute_cv(self.cold_y - 10)

    def dilute_cv(self, y: float) -> float:
        """Over R. A fit may fall below a point mass's outside its range."""
        T = math.exp(capped(floored(y, self.cold_y, 0.3), self.hot_y, 0.1))
        return max(1.5, self.fluid.dilute_cv(T))

    def dilute_fields(self, ys: Array) -> tuple[Array, Array]:
        """The integrals of its cv less the cold gas's, over T and over y."""
        # Gauss's rule with three points.
        nodes, weights = math.sqrt(0.6) * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 9
        halves = np.diff(ys)[:, None] / 2
        points = ys[:-1, None] + halves * (1 + nodes)
        cvs = np.array([[self.dilute_cv(y) for y in row] for row in points])
        parts = (cvs - self.cv) * halves * weights
        energy, entropy = (np.cumsum([0, *f.sum(axis=1)]) for f in (parts * np.exp(points), parts))
        return energy, entropy

    def edge(self, x: float) -> float:
        """The y at which the gas ends."""
        if x < self.top_x:
            # Clausius and Clapeyron's line also serves below the triple point.
            by_T = 1 / self.fluid.dew_temperatures
            slope = (by_T[5] - by_T[0]) / (self.dew_x[5] - self.dew_x[0])
            y = -math.log(np.interp(x, self.dew_x, by_T) + slope * min(0, x - self.dew_x[0]))
            return floored(y, self.cold_y, 0.1)
        y = self.top_y
        for _ in range(30):
            melting = self.fluid.melting_temperature(min(math.exp(x + y), self.highest_pressure))
            # The margin keeps the edge some knots away from the true fluid.
            y = max(self.top_y, math.log(0.8 * melting + 1e-9))
        return y

    def reach(self, x: float, edge: float) -> float:
        """How far below the edge the equation is followed: at most 2/3 of the way to a spinodal."""
        step = 1e-5
        here, warmer = (max(1e-9, self.stiffness(x, edge + rise)) for rise in (0, step))
        # Towards a spinodal, the square of the stiffness falls along a straight line.
        by_distance = 2 * abs(warmer - here) / (step * here)
        return 1 / (1.5 * by_distance + 1 / (MOST_SUPERCOOLING * math.tanh(4 * here)))

    def floors(self, xs: Array) -> list[tuple[float, float]]:
        """The edges and reaches. A reach is cut where the cold gas would not get denser with x."""
        floors = []
        denser_x, denser = math.inf, math.inf
        for x in xs[::-1]:
            edge = self.edge(x)
            reach = self.reach(x, edge)
            # A vapour is softer than the ideal gas, and a liquid may be ten times as stiff.
            slope = 0.5 if x < self.top_x else 0.05
            most = denser * math.exp(slope * (x - denser_x)) if x < self.top_x + 1 else math.inf
            while (density := self.density(x, edge - reach)) > most and reach > 1e-6:
                reach *= 0.9
            floors.append((edge, reach))
            denser_x, denser = x, density
        return floors[::-1]

    def density(self, x: float, y: float) -> float:
        p = min(math.exp(x + y), self.highest_pressure)
        return self.fluid.density(p, math.exp(y), self.thin_density(x))

    def stiffness(self, x: float, y: float) -> float:
        return self.fluid.stiffness(self.density(x, y), math.exp(y))[1]

    def thin_density(self, x: float) -> float:
        """From here Newton's method finds the vapour, if there is one."""
        return math.exp(min(x, self.top_x)) / self.fluid.R

    def column(self, x: float, edge: float, reach: float, ys: Array) -> Array:
        """For each y: 1/Z, residual energy and entropy, viscosity, conductivity, cooling."""
        rows = []
        # Each density is sought from that of the next hotter state, which is on the same branch.
        density = self.thin_density(x)
        for y in ys[::-1]:
            warm_y = floored(y, edge, reach)
            near_y = capped(warm_y, self.hot_y, 0.1)
            p = math.exp(capped(x + near_y, math.log(self.highest_pressure), 0.3))
            T = math.exp(near_y)
            density = self.fluid.density(p, T, density)
            own = self.fluid.residual(density, T)
            # A dilute gas's viscosity goes with a power of T, between 0.6 and 1.
            mu, kappa = np.array(self.fluid.transport(density, T)) * math.exp(0.8 * (y - near_y))
            rows.append((1 / own.Z, own.energy, own.entropy, mu, kappa, 1 - math.exp(y - warm_y)))
        return np.array(rows[::-1])

    def fields(self, xs: Array, ys: Array) -> Array:
        """Those of a GasTable in the program, by field, x and y."""
        columns = np.array([self.column(x, *floor, ys) for x, floor in zip(xs, self.floors(xs))])
        fields, cooling = columns[..., :-1].transpose(2, 0, 1), columns[..., -1]
        # The energy of repulsion must fade with the pressure, or cp would turn negative.
        coldest = fields[1, :, :1]
        fields[1] -= (coldest - np.minimum.accumulate(coldest)) * cooling
        energy, entropy = self.dilute_fields(ys)
        fields[1] += energy
        fields[2] += entropy
        return fields
