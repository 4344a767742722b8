#!/usr/bin/env python3
"""Usage: launch.py gas|plot|run [ARGUMENT]...

Starts a command of the package beside this file, which pip need not have installed.
"""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

NEEDED = ("numpy", "matplotlib", "PIL")


def switch_to_python_with(modules: tuple[str, ...]) -> bool:
    """The first python3 on the path may not see the system's packages. False if none does."""
    if all(find_spec(module) for module in modules):
        return True
    probe = f"from importlib.util import find_spec; assert all(map(find_spec, {modules}))"
    for folder in [*os.get_exec_path(), "/usr/bin"]:
        python = str(Path(folder, "python3"))
        if os.access(python, os.X_OK):
            if subprocess.run([python, "-c", probe], capture_output=True).returncode == 0:
                os.execv(python, [python, *sys.argv])
    return False


if __name__ == "__main__":
    command = sys.argv[1]
    wanted = "CoolProp" if command == "gas" else "vtkmodules"
    if not (switch_to_python_with((*NEEDED, wanted)) or switch_to_python_with(NEEDED)):
        sys.exit(
            "No python3 here has numpy and matplotlib. On Debian, install the packages "
            "python3-numpy, python3-matplotlib and python3-vtk9."
        )
    from pentaflow import commands
    from pentaflow.gas.command import main as gas

    del sys.argv[1]
    sys.exit({"gas": gas, "plot": commands.plot, "run": commands.run}[command]())
