#!/usr/bin/env python3
"""Run clang-tidy on C++ units, and skip those that have passed unchanged.

A pass is remembered under ${XDG_CACHE_HOME:-~/.cache}/pentaflow, by the content
of the unit and its headers, its flags, and clang-tidy's settings and version.
It holds for every checkout.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE_HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
CACHE = CACHE_HOME / "pentaflow" / "clang-tidy"

# Warnings and optimisation are the compiler's job, and Clang does not know all
# of GCC's flags for them.
KEPT_FLAGS = ("-D", "-U", "-I", "-std=", "-march", "-pthread")
KEPT_FLAGS_WITH_VALUE = ("-isystem", "-include")


@dataclass(frozen=True)
class Unit:
    file: Path
    compiler: str
    flags: list[str]


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True)


def parse_entry(entry: dict[str, str]) -> Unit:
    compiler, *words = shlex.split(entry["command"])
    flags = []
    for word, following in zip(words, words[1:]):
        if word in KEPT_FLAGS_WITH_VALUE:
            flags += [word, following]
        elif word.startswith(KEPT_FLAGS):
            flags.append(word)
    return Unit(Path(entry["directory"], entry["file"]).resolve(), compiler, flags)


def find_units(files: list[Path], database: Path) -> list[Unit]:
    """A file that CMake does not build gets the flags of the program."""
    entries = json.loads(database.read_text())
    known = {unit.file: unit for unit in map(parse_entry, reversed(entries))}
    program = known[ROOT / "source" / "main.cc"]
    return [known.get(file, replace(program, file=file)) for file in files]


def all_files() -> list[Path]:
    names = output_of(
        "git", "ls-files", "--cached", "--others", "--exclude-standard", "*.cc"
    )
    return [ROOT / name for name in names.splitlines()]


def members(unit: Unit) -> list[Path]:
    """The files that cmake/units.cmake has joined in a unit."""
    folders = [Path(flag[2:]) for flag in unit.flags if flag.startswith("-I")]
    return [
        next(folder / name for folder in folders if (folder / name).exists())
        for name in re.findall(r'#include "(.*)"', unit.file.read_text())
    ]


def as_built(files: list[Path], database: Path) -> list[Path]:
    """The largest unit with a file stands for it, and the largest come first."""
    units = map(parse_entry, json.loads(database.read_text()))
    joined = {unit.file: members(unit) for unit in units if unit.file.match("units/*/*.cc")}
    unit_of: dict[Path, Path] = {}
    for unit in sorted(joined, key=lambda unit: -len(joined[unit])):
        for file in joined[unit]:
            unit_of.setdefault(file, unit)
    alone = [file for file in files if file not in unit_of]
    return [*dict.fromkeys(unit_of.values()), *alone]


@functools.cache
def digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@functools.cache
def tidy_version() -> str:
    lines = output_of("clang-tidy", "--version").splitlines()
    return next(line for line in lines if "version" in line)


def fingerprint(unit: Unit) -> str:
    rule = output_of(unit.compiler, *unit.flags, "-M", "-MT", "unit", str(unit.file))
    inputs = [Path(name) for name in shlex.split(rule.replace("\\\n", " "))[1:]]
    inputs += [ROOT / ".clang-tidy", Path(__file__).resolve()]
    parts = [tidy_version(), *unit.flags]
    parts += [f"{file} {digest(file)}" for file in inputs]
    text = "\n".join(parts).replace(str(ROOT), "")
    return hashlib.sha256(text.encode()).hexdigest()


def check(unit: Unit) -> bool:
    """Print the findings, and return whether there are none."""
    name = os.path.relpath(unit.file, ROOT)
    try:
        stamp = CACHE / fingerprint(unit)
    except subprocess.CalledProcessError:
        print(f"{name}: cannot be preprocessed", flush=True)
        return False
    if stamp.exists():
        return True

    start = time.monotonic()
    settings = f"--config-file={ROOT / '.clang-tidy'}"
    result = subprocess.run(
        ["clang-tidy", "--quiet", settings, str(unit.file), "--", "-w", *unit.flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if result.returncode != 0:
        print(f"{name}: FAILED\n{result.stdout}", flush=True)
        return False
    print(f"{name}: clean, {time.monotonic() - start:.0f} s", flush=True)
    stamp.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: every .cc file")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("-j", "--jobs", type=int, default=2)
    options = parser.parse_args()

    database = options.build / "compile_commands.json"
    if not database.exists():
        parser.error(f"there is no {database}; run contrib/test.sh first")
    files = [file.resolve() for file in options.files]
    files = files or as_built(all_files(), database)
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        verdicts = list(pool.map(check, find_units(files, database)))
    print(f"clang-tidy: {sum(verdicts)} of {len(verdicts)} units are clean")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
