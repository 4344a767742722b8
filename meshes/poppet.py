#!/usr/bin/env python3
"""Writes poppet.stl, a solid of revolution about the x axis, in mm and shut."""

import math
import struct
from collections.abc import Sequence
from pathlib import Path

# (x, radius) along the stem, the cone that covers the seat, and the head.
PROFILE = [(-0.6, 0), (-0.6, 0.2), (0.57, 0.2), (1.11, 0.74), (1.36, 0.74), (1.5, 0.4), (1.5, 0)]
SECTORS = 32


def write_solid(file: Path, profile: Sequence[tuple[float, float]], title: str) -> None:
    def corner(station: int, sector: int) -> tuple[float, float, float]:
        x, radius = profile[station]
        angle = 2 * math.pi * (sector % SECTORS) / SECTORS
        return x, radius * math.cos(angle), radius * math.sin(angle)

    records = []
    for i in range(len(profile) - 1):
        for j in range(SECTORS):
            a, b, c, d = corner(i, j), corner(i, j + 1), corner(i + 1, j + 1), corner(i + 1, j)
            for p, q, r in ((a, b, c), (a, c, d)):
                if len({p, q, r}) == 3:
                    records.append(struct.pack("<12fH", 0, 0, 0, *p, *q, *r, 0))
    header = struct.pack("<80sI", title.encode(), len(records))
    file.write_bytes(header + b"".join(records))


if __name__ == "__main__":
    write_solid(Path(__file__).with_suffix(".stl"), PROFILE, "A poppet, written by poppet.py")
