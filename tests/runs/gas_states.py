"""Asks the library what it knows of a gas, through the program gas_states."""

import subprocess

import numpy as np
from harness import PROGRAM

COOLPROP_NAMES = {
    "air": "Air",
    "nitrogen": "Nitrogen",
    "oxygen": "Oxygen",
    "hydrogen": "Hydrogen",
    "helium": "Helium",
    "argon": "Argon",
    "methane": "Methane",
    "carbon dioxide": "CarbonDioxide",
    "steam": "Water",
}


def properties(states, **settings):
    """For each pressure and temperature: rho, c, mu, k, h, cp and cv."""
    text = "\n".join(f"set {key.replace('_', ' ')} = {value}" for key, value in settings.items())
    printed = subprocess.run(
        [PROGRAM.parent / "tests/runs/gas_states", text],
        input="\n".join(f"{p:.17g} {T:.17g}" for p, T in states),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    return np.array(printed.split(), dtype=float).reshape(len(states), -1)
