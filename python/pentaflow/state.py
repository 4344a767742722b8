"""Takes the last pressure and temperature from state.bin, which has them in double precision."""

import struct
from pathlib import Path

import numpy as np

from .fields import Fields

HEADER = struct.Struct("<8sIIdQQ")


def sharpened(fields: Fields, file: Path) -> Fields:
    """A slow flow varies by less than single precision shows. Other states change nothing."""
    content = file.read_bytes() if file.is_file() else b""
    magic, _, dimension, time, count, _ = HEADER.unpack_from(content.ljust(HEADER.size))
    length = count * (2 * dimension + 2)
    if (magic, dimension, count) != (b"PFSTATE\n", fields.dimension, len(fields.points)):
        return fields
    if len(content) < HEADER.size + 8 * length or not np.isclose(time, fields.time, 1e-12, 0):
        return fields

    numbers = np.frombuffer(content, "<f8", length, HEADER.size)
    points, values = (part.reshape(count, -1) for part in np.split(numbers, [count * dimension]))
    values = values[np.lexsort(points.astype(np.float32).T[::-1])]
    exact = {"pressure": values[:, 0], "temperature": values[:, -1]}
    agrees = all(np.allclose(fields[name], exact[name], rtol=2e-7, atol=0) for name in exact)
    return fields.with_arrays(**exact) if agrees else fields
