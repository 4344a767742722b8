#!/usr/bin/env python3
"""Draw a result folder of pentaflow into its subfolder `pictures`."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

NEEDED = ("numpy", "matplotlib", "PIL")


def switch_to_capable_python() -> None:
    """The first python3 on the path may not see the system's packages."""
    if all(find_spec(module) for module in NEEDED):
        return
    for folder in [*os.get_exec_path(), "/usr/bin"]:
        python = str(Path(folder, "python3"))
        probe = [python, "-c", "import " + ", ".join(NEEDED)]
        if os.access(python, os.X_OK):
            if subprocess.run(probe, capture_output=True).returncode == 0:
                os.execv(python, [python, *sys.argv])
    sys.exit(
        "No python3 here has numpy and matplotlib. On Debian, install the "
        "packages python3-numpy and python3-matplotlib."
    )


if __name__ == "__main__":
    switch_to_capable_python()
    from plotting.command import main

    sys.exit(main())
