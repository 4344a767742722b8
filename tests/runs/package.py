"""The Python package of this checkout, set to use the program under test."""

import os
import sys

from harness import PROGRAM, ROOT

os.environ["PENTAFLOW"] = str(PROGRAM)
sys.path.insert(0, str(ROOT / "python"))
import pentaflow  # noqa: E402
from pentaflow.plotting import style  # noqa: E402

__all__ = ["pentaflow", "style"]
