"""Real gases from their Helmholtz energy, by differences and bisection. It shares nothing with the
program, which has closed forms and Newton's method."""

import math
from dataclasses import dataclass

import numpy as np


def bisect(function, low, high):
    rises = function(high) > 0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if (function(middle) > 0) == rises else (middle, high)
    return (low + high) / 2


def slope(function, x):
    return (function(x * (1 + 1e-5)) - function(x * (1 - 1e-5))) / (2e-5 * x)


@dataclass
class RealGas:
    """cp = cp0 + cp1 T. `critical` has the pressure, the temperature and the acentric factor."""

    R: float
    cp0: float
    cp1: float
    covolume: float = 0
    critical: tuple | None = None

    def __post_init__(self):
        if self.critical:
            self.covolume = 0.077796 * self.R * self.critical[1] / self.critical[0]

    @property
    def settings(self):
        values = {"Name": "", "Gas constant": self.R, "Heat capacity": f"{self.cp0} + {self.cp1}*T"}
        values["Equation of state"] = "ideal"
        if self.critical:
            names = ("Critical pressure", "Critical temperature", "Acentric factor")
            values |= {"Equation of state": "peng robinson", **dict(zip(names, self.critical))}
        elif self.covolume:
            values |= {"Equation of state": "noble abel", "Covolume": self.covolume}
        return {f"Gas/{name}": value for name, value in values.items()}

    def helmholtz(self, v, T):
        b = self.covolume
        energy = (self.cp0 - self.R) * T * (1 - math.log(T)) - self.cp1 * T**2 / 2
        energy -= self.R * T * math.log(v - b)
        if self.critical:
            pc, Tc, omega = self.critical
            m = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
            a = 0.457236 * (self.R * Tc) ** 2 / pc * (1 + m * (1 - math.sqrt(T / Tc))) ** 2
            energy -= a / (math.sqrt(2) * b) * math.atanh(math.sqrt(2) * b / (v + b))
        return energy

    def pressure(self, v, T):
        return -slope(lambda w: self.helmholtz(w, T), v)

    def entropy(self, v, T):
        return -slope(lambda t: self.helmholtz(v, t), T)

    def energy(self, v, T):
        return self.helmholtz(v, T) + T * self.entropy(v, T)

    def enthalpy(self, v, T):
        return self.energy(v, T) + self.pressure(v, T) * v

    def volume(self, p, T):
        free = self.R * T / p
        return bisect(lambda v: self.pressure(v, T) - p, self.covolume + free / 5, 5 * free)

    def isentrope(self, p, T, widest):
        """Volumes, pressures and enthalpies, up to `widest` times the first volume."""
        volumes = self.volume(p, T) * np.geomspace(1, widest, 200)
        s = self.entropy(volumes[0], T)
        states = [(v, bisect(lambda t: self.entropy(v, t) - s, T / 3, 2 * T)) for v in volumes]
        pressures = np.array([self.pressure(*state) for state in states])
        return volumes, pressures, np.array([self.enthalpy(*state) for state in states])

    def choked_flux(self, p, T):
        """The largest mass flux of gas from rest."""
        volumes, _, enthalpies = self.isentrope(p, T, 1.9)
        return (np.sqrt(2 * (enthalpies[0] - enthalpies)) / volumes).max()

    def shock_tube(self, p_left, p_right, T):
        """The pressure, the speed and the density behind the shock, and the shock's speed."""
        volumes, pressures, _ = self.isentrope(p_left, T, 3)
        speeds = np.cumsum([0, *np.sqrt(-np.diff(pressures) * np.diff(volumes))])
        v1 = self.volume(p_right, T)

        def behind(v):
            def hugoniot(t):
                work = (self.pressure(v, t) + p_right) * (v1 - v) / 2
                return self.energy(v, t) - self.energy(v1, T) - work

            p = self.pressure(v, bisect(hugoniot, T, 2.5 * T))
            return p, math.sqrt((p - p_right) * (v1 - v))

        def mismatch(v):
            p, u = behind(v)
            return u - np.interp(-p, -pressures, speeds)

        v = bisect(mismatch, self.covolume + 0.4 * (v1 - self.covolume), 0.99 * v1)
        p, u = behind(v)
        return p, u, 1 / v, u * v1 / (v1 - v)


CARBON_DIOXIDE = RealGas(188.92, 560, 0.95, critical=(7.3773e6, 304.13, 0.2239))

# Each with a pressure and a temperature at which it is far from a perfect gas.
GASES = {
    "varying cp": (RealGas(518.3, 1200, 3.4), 1e6, 600),
    "Noble-Abel": (RealGas(4124.5, 14300, 0, covolume=7.691e-3), 70e6, 300),
    "Peng-Robinson": (CARBON_DIOXIDE, 10e6, 380),
}
