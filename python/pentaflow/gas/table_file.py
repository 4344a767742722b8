"""The file of a table, which source/physics/gas_table.cc reads.

It has two lines of text, the count of its numbers in 8 bytes, and then those numbers, packed by
zlib. They make lists, each of which begins with its length. Each is a double whose 64 bits, taken
as an integer, are less those of the one before. The lowest bytes of all come first, and so on.
"""

import struct
import zlib

import numpy as np

from .fitting import GasTable
from .fluid import Array


def rounded(values: Array, bits: int) -> Array:
    """Zeros in place of the last bits halve the file."""
    mantissas, exponents = np.frexp(values)
    return np.asarray(np.ldexp(np.round(np.ldexp(mantissas, bits)), exponents - bits))


def encoded(table: GasTable, name: str) -> bytes:
    fluid = table.fluid
    constants = [
        fluid.R,
        fluid.R * table.cv,
        fluid.coldest,
        fluid.hottest,
        table.highest_pressure,
        table.has_transport,
    ]
    by_Z, energy, entropy, mu, kappa = table.coefficients.reshape(5, -1)
    lists = [
        np.array(constants),
        fluid.dew_temperatures,
        fluid.dew_pressures,
        table.x.knots,
        table.y.knots,
        # The equations take the slopes of the first two, over steps of 3e-4.
        rounded(by_Z, 27),
        rounded(energy, 27),
        rounded(mu, 13),
        rounded(kappa, 13),
        rounded(entropy, 27),
    ]
    numbers = np.concatenate([[len(part), *part] for part in lists]).astype("<f8")
    head = f"pentaflow gas table 1\n{' '.join(name.split())}, from {fluid.source}\n"
    planes = np.diff(numbers.view("<i8"), prepend=0).view(np.uint8).reshape(-1, 8).T
    return head.encode() + struct.pack("<Q", len(numbers)) + zlib.compress(planes.tobytes(), 9)
