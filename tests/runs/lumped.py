"""The regulator and the compressor of the tutorials as well-mixed volumes and point masses."""

from dataclasses import dataclass
from math import cos, pi, sqrt

import numpy as np

R, GAMMA = 287, 1.4
CP = GAMMA * R / (GAMMA - 1)
MM = 1e-3


def nozzle_flux(pressure, temperature, back_pressure):
    """Saint-Venant and Wantzel's, up to the choked one."""
    ratio = max(back_pressure / pressure, (2 / (GAMMA + 1)) ** (GAMMA / (GAMMA - 1)))
    speed = sqrt(2 * CP * temperature * (1 - ratio ** (1 - 1 / GAMMA)))
    return pressure / (R * temperature) * ratio ** (1 / GAMMA) * speed


@dataclass
class Volume:
    pressure: float
    temperature: float
    size: float

    def change(self, passages, size):
        """Takes in each (mass, total temperature), and then grows without loss."""
        mass = self.pressure * self.size / (R * self.temperature) + sum(m for m, _ in passages)
        self.pressure += GAMMA * R * sum(m * t for m, t in passages) / self.size
        self.pressure *= (self.size / size) ** GAMMA
        self.size, self.temperature = size, self.pressure * size / (R * mass)

    def inflow(self, area, pressure, temperature):
        """From a reservoir, with its total temperature. It is negative if gas leaves."""
        if pressure > self.pressure:
            return area * nozzle_flux(pressure, temperature, self.pressure), temperature
        return -area * nozzle_flux(self.pressure, self.temperature, pressure), self.temperature


@dataclass
class Valve:
    mass: float
    spring: float
    damper: float
    full_lift: float
    lift: float = 0
    speed: float = 0

    def move(self, force, step):
        force -= self.spring * self.lift + self.damper * self.speed
        self.speed += step * force / self.mass
        self.lift += step * self.speed
        if not 0 < self.lift < self.full_lift:
            self.lift, self.speed = min(max(self.lift, 0), self.full_lift), 0


def regulator(discharge_coefficient=0.85, step=1e-5):
    """The times and the tank's pressures."""
    tank, poppet = Volume(1e5, 293, 2.5e-4), Valve(0.02, 1e4, 40, MM)
    # The land of the seat bears the mean of the pressures on its two sides.
    area = pi * (10**2 - 2.5**2) * MM**2
    times, pressures = np.arange(0, 0.15, step), []
    for time in times:
        poppet.move((3e5 - tank.pressure) * area, step)
        throat = min(2 * pi * 2 * MM * poppet.lift, pi * (2**2 - 1) * MM**2)
        draw = (-4e-3 * step * (time > 0.09), tank.temperature)
        tank.change([tank.inflow(discharge_coefficient * throat * step, 6e5, 293), draw], tank.size)
        pressures.append(tank.pressure)
    return times, np.array(pressures)


# The cylinder with the discharge port, less the suction valve.
CLEARANCE = pi * (25**2 * 6 + 8**2 * 3 - 2 * 18 * 7 * 2.5) * MM**3
SWEPT = pi * 25**2 * 60 * MM**3


def compressor(discharge_coefficient=0.7, steps=10_000):
    """The mass that is delivered, and the work that is done, in the fourth period."""
    cylinder, step = Volume(1e5, 293, CLEARANCE + SWEPT), 0.04 / steps
    suction, discharge = Valve(2e-3, 1000, 2, 1.2 * MM), Valve(2e-3, 1500, 2, 2.5 * MM)
    for _ in range(4):
        mass = work = 0
        for n in range(1, steps + 1):
            suction.move((1e5 - cylinder.pressure) * 2 * pi * 18 * 5.5 * MM**2 - 0.5, step)
            discharge.move((cylinder.pressure - 3e5) * pi * (9 * MM) ** 2 - 1, step)
            rim = discharge_coefficient * 2 * pi * MM * step
            taken = cylinder.inflow(rim * (16 + 20) * suction.lift, 1e5, 293)
            given = cylinder.inflow(rim * 8 * discharge.lift, 3e5, 401)
            size = CLEARANCE + SWEPT * (1 + cos(2 * pi * n / steps)) / 2
            mass -= given[0]
            work -= cylinder.pressure * (size - cylinder.size)
            cylinder.change([taken, given], size)
    return mass, work


def ideal_compressor():
    """The same for valves that cost no pressure."""
    intake = SWEPT - CLEARANCE * (3 ** (1 / GAMMA) - 1)
    mass = 1e5 * intake / (R * 293)
    return mass, mass * CP * 293 * (3 ** (1 - 1 / GAMMA) - 1)
