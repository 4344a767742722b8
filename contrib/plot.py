#!/usr/bin/env python3
"""Draw a result folder of pentaflow into its subfolder `pictures`, and write its report."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    launcher = Path(__file__).resolve().parents[1] / "python" / "launch.py"
    os.execv(sys.executable, [sys.executable, str(launcher), "plot", *sys.argv[1:]])
