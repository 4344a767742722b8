"""Installs the program, and builds users' projects against that."""

import functools
import os
import subprocess
import sys
from pathlib import Path

from harness import PROGRAM, scratch_folder


def call(*command: object, cwd: Path | None = None) -> str:
    """With Python's caches on, as users have them."""
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{words}\n{done.stdout}\n{done.stderr}"
    return done.stdout


@functools.cache
def prefix() -> Path:
    """Of an installation that has been moved."""
    first = scratch_folder() / "first"
    call("cmake", "--install", PROGRAM.parent, "--prefix", first)
    return first.rename(scratch_folder() / "moved here")


def build(project: Path) -> Path:
    call("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix()}", cwd=project)
    call("cmake", "--build", "build", cwd=project)
    return project
