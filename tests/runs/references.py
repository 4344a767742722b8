"""Values from elsewhere that results are held against. doc/validation has the sources."""

import numpy as np

# Mach 3 plate by OpenFOAM v1912's rhoCentralFoam on a graded 280x160 grid.
PLATE_X = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
PLATE = {
    "Cp": (0.150292, 0.125051, 0.109207, 0.0980399, 0.0895901, 0.0828471),
    "Cf": (0.0626998, 0.0493333, 0.0415862, 0.0364268, 0.0327063, 0.0298937),
    "Ch": (-0.00556286, -0.0044223, -0.00375207, -0.00330214, -0.00297569, -0.00272695),
}

# Carter's corner (NASA TR R-385): x and p/p_inf, read from a plot to about 3 %.
CORNER = np.array([
    (0.3592, 1.1833), (0.4456, 1.1581), (0.5365, 1.1517), (0.6181, 1.1707), (0.6956, 1.2340),
    (0.7910, 1.3479), (0.8774, 1.4618), (0.9545, 1.5376), (0.9955, 1.5693), (1.0864, 1.6577),
    (1.1681, 1.7526), (1.2590, 1.8474), (1.3454, 1.9107), (1.4273, 1.9675), (1.5182, 2.0056),
    (1.5954, 2.0307), (1.6773, 2.0498), (1.7682, 2.0814), (1.8547, 2.0879), (1.9862, 2.1004),
])

# The deforming cylinder of the High-Fidelity CFD Verification Workshop 2024.
IMPULSE, WORK = -0.591592, -0.306315


def pulse_pressure(x):
    """The exact p - p0 of the paper's pulse, once it has travelled its own length."""
    start = np.linspace(0, 3, 30001)
    excess = (1 - np.cos(2 * np.pi * start)) * (abs(start - 1.5) < 0.5) / (24 * np.pi)
    return np.interp(x, start + 1 + 6 * excess, 1e5 * ((1 + excess) ** 7 - 1))


def pitot_ratio(mach, gamma=1.4):
    """Rayleigh's stagnation pressure behind a normal shock, by the stream's static pressure."""
    square = mach**2
    isentropic = (gamma + 1) ** 2 * square / (4 * gamma * square - 2 * (gamma - 1))
    return isentropic ** (gamma / (gamma - 1)) * (2 * gamma * square - gamma + 1) / (gamma + 1)


def fay_riddell(mach, pressure, temperature, wall_temperature, radius):
    """The heat flux at the nose of a cylinder in the default air."""

    def viscosity(t):
        return 21.7e-6 * (t / 373.15) ** 1.5 * (373.15 + 120) / (t + 120)

    edge_pressure = pressure * pitot_ratio(mach)
    total = temperature * (1 + 0.2 * mach**2)
    edge, wall = (edge_pressure / (287 * t) * viscosity(t) for t in (total, wall_temperature))
    strain = np.sqrt(2 * (1 - pressure / edge_pressure) * 287 * total) / radius
    heat = 1004.5 * (total - wall_temperature)
    return 0.57 * 0.71**-0.6 * edge**0.4 * wall**0.1 * np.sqrt(strain) * heat
