"""Runs programs and times them."""

import csv
import json
import os
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DEFAULT_SCHEME = {"Solver/Formulation": "conservative", "Solver/Stabilization": "all speed"}
MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


def timed(command: Sequence[str], log: Path, environment: Mapping[str, str]) -> float:
    """The wall time of a command that must succeed."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with open(log, "w") as file:
        start = time.perf_counter()
        done = subprocess.run(command, stdout=file, stderr=file, env={**os.environ, **environment})
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed; see {log}")
    return seconds


@dataclass(frozen=True)
class Result:
    folder: Path
    seconds: float
    summary: dict[str, Any]

    def rows(self, table: str) -> list[dict[str, str]]:
        with open(self.folder / f"{table}.csv", newline="") as file:
            return list(csv.DictReader(file))

    @property
    def solver_seconds(self) -> float:
        return float(self.summary["seconds"]["assembly"] + self.summary["seconds"]["solve"])


@dataclass(frozen=True)
class Bench:
    build: Path
    work: Path
    repeats: int

    def run(self, label: str, file: str, settings: Mapping[str, object], ranks: int = 1) -> Result:
        """Runs parameter_files/FILE.prm into the folder LABEL."""
        folder = self.work / label
        command = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        command += [str(self.build / "pentaflow"), str(ROOT / "parameter_files" / f"{file}.prm")]
        command += ["--output", str(folder)]
        for name, value in settings.items():
            command += ["--set", f"{name}={value}"]
        seconds = timed(command, self.work / f"{label}.log", MPI_SETTINGS)
        return Result(folder, seconds, json.loads((folder / "summary.json").read_text()))

    def medians(self, *measurements: Callable[[], Sequence[float]]) -> list[list[float]]:
        """Takes the measurements in turn, and the median of each of their figures."""
        rounds = [[measure() for measure in measurements] for _ in range(self.repeats)]
        return [[median(values) for values in zip(*repeated)] for repeated in zip(*rounds)]
