#!/usr/bin/env python3
"""Writes capsule.stl, a blunt capsule 100 mm wide whose nose is at the origin and faces -x."""

import math
from pathlib import Path

from poppet import write_solid

# The shield is a cap of a sphere, and a cone follows its rim.
RADIUS, RIM = 100, math.asin(0.5)
SHIELD = [(RADIUS * (1 - math.cos(RIM * i / 8)), RADIUS * math.sin(RIM * i / 8)) for i in range(9)]
PROFILE = [*SHIELD, (20, 50), (80, 18), (80, 0)]

if __name__ == "__main__":
    write_solid(Path(__file__).with_suffix(".stl"), PROFILE, "A capsule, written by capsule.py")
