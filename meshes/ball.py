#!/usr/bin/env python3
"""Writes ball.stl, a ball of radius 1 about the origin."""

import math
from pathlib import Path

from poppet import write_solid

STATIONS = 24

if __name__ == "__main__":
    angles = [math.pi * i / STATIONS for i in range(1, STATIONS)]
    profile = [(-1.0, 0.0), *((-math.cos(a), math.sin(a)) for a in angles), (1.0, 0.0)]
    write_solid(Path(__file__).with_suffix(".stl"), profile, "A ball, written by ball.py")
