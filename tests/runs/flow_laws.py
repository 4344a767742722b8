"""What must hold for any steady flow, checked on a finished run of a generated one."""

import itertools
import math
from collections import Counter

import numpy as np
from formats import read_state


def boundary_faces(state):
    """The points of each face of the boundary, and its outward normal times its area."""
    dimension = state.points.shape[1]
    cells = state.cells.tolist()
    faces = [(face, cell) for cell in cells for face in itertools.combinations(cell, dimension)]
    uses = Counter(face for face, _ in faces)
    for face, cell in faces:
        if uses[face] == 1:
            (inner,) = set(cell) - set(face)
            edges = state.points[list(face)] - state.points[inner]
            volume = abs(np.linalg.det(edges)) / math.factorial(dimension)
            yield list(face), dimension * volume * np.linalg.solve(edges, np.ones(dimension))


def gain_on_the_way(flow, state, quantity):
    """The mass flow, and how much more of a quantity per mass leaves than enters."""
    density = state.values[:, 0] / (flow.gas_constant * state.values[:, -1])
    momentum = density[:, None] * state.values[:, 1:-1]
    sums = np.zeros((2, 2))
    for face, normal in boundary_faces(state):
        mass = momentum[face] @ normal / len(face)
        sums[int(mass.sum() > 0)] += mass.sum(), mass @ quantity[face]
    (_, entering), (_, leaving) = sums / sums[:, :1]
    return sums[1, 0], leaving - entering


def entropy_and_enthalpy(flow, state):
    """Per mass. The enthalpy is the total one."""
    cp = flow.gas_constant * flow.gamma / (flow.gamma - 1)
    pressure, temperature = state.values[:, 0], state.values[:, -1]
    entropy = cp * np.log(temperature / flow.temperature)
    entropy -= flow.gas_constant * np.log(pressure / flow.pressure)
    return entropy, cp * temperature + (state.values[:, 1:-1] ** 2).sum(axis=1) / 2


def lost_work(flow, result, state):
    """The entropy that a viscous flow produces, times its temperature.

    The balance of energy is taken off, or its error would swamp a slow flow.
    """
    loss = 0
    for name, temperature in flow.wall_temperatures.items():
        wall = result.table("boundaries", boundary=name)
        loss -= wall["power"][0]
        if temperature:
            loss += wall["heat_flow"][0] * (flow.temperature / temperature - 1)
    if "cavity" not in flow.name:
        entropy, enthalpy = entropy_and_enthalpy(flow, state)
        loss += math.prod(gain_on_the_way(flow, state, flow.temperature * entropy - enthalpy))
    return loss


def violations(flow, result):
    """Yields a line for each law that the result breaks."""
    state = read_state(result.folder)
    flows = result.table("boundaries")
    energy = flows["heat_flow"] + flows["power"]
    gross = np.abs(flows["heat_flow"]).sum() + np.abs(flows["power"]).sum()
    for name, net, limit in (
        ("mass", flows["mass_flow"].sum(), 1e-5 * np.abs(flows["mass_flow"]).sum()),
        # Weight does a little work in the discrete equations, which the table does not show.
        ("energy", energy.sum(), (1e-3 if "Gravity" in flow.text else 1e-5) * gross),
    ):
        if not abs(net) <= limit:
            yield f"{name} is out of balance by {net:.3g}, against a limit of {limit:.3g}"

    if flow.total_temperature:
        entropy, enthalpy = entropy_and_enthalpy(flow, state)
        cp = flow.gas_constant * flow.gamma / (flow.gamma - 1)
        kinetic = (state.values[:, 1:-1] ** 2).sum(axis=1).max() / 2
        # In a very slow flow, the default tolerance of the temperature exceeds all else.
        slack = 1e-6 * cp * flow.temperature
        error = (np.abs(enthalpy - cp * flow.total_temperature).mean() - slack) / kinetic
        if not error < 0.01:
            yield f"total enthalpy is off by {error:.3g} of the kinetic energy, on average"
        # Without a shock none is produced, and the error of the mesh has either sign.
        gain = (gain_on_the_way(flow, state, entropy)[1] * flow.temperature + slack) / flow.speed**2
        if not gain > -2e-3:
            yield f"entropy falls by {-gain:.3g} U^2/T"
    elif not lost_work(flow, result, state) > 0:
        yield "friction and conduction destroy entropy"

    for label, measure, exact, tolerance in flow.exact:
        if not abs(measure(result) / exact - 1) <= tolerance:
            yield f"the {label} is {measure(result):.6g}, not {exact:.6g}"


def disagreement(flow, first, second):
    """The largest difference of two results, by the flow's own scales."""
    one, other = read_state(first.folder).values, read_state(second.folder).values
    speed = np.abs(one[:, 1:-1]).max()
    dynamic = flow.pressure / (flow.gas_constant * flow.temperature) * speed**2
    scales = [max(np.ptp(one[:, 0]), dynamic), *[speed] * (one.shape[1] - 2), flow.temperature]
    # In a closed domain the level of the pressure follows the temperature, and its tolerance.
    difference = one - other
    level = difference[:, 0].mean()
    difference[:, 0] -= level
    return max((np.abs(difference) / scales).max(), abs(level) / flow.pressure)
