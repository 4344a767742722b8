"""Runs programs and times them."""

import csv
import json
import os
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
DEFAULT_SCHEME = {"Solver/Formulation": "conservative", "Solver/Stabilization": "all speed"}
MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


class Seconds(NamedTuple):
    cpu: float
    wall: float


def timed(
    command: Sequence[str], log: Path, environment: Mapping[str, str], may_fail: bool = False
) -> Seconds:
    """The time of a command, with all the processes that it starts."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with open(log, "w") as file:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=file, stderr=file, env=os.environ | environment)
        _, child.returncode, usage = os.wait4(child.pid, 0)
    if child.returncode != 0 and not may_fail:
        raise RuntimeError(f"{command[0]} failed; see {log}")
    return Seconds(usage.ru_utime + usage.ru_stime, time.perf_counter() - start)


@dataclass(frozen=True)
class Result:
    folder: Path
    seconds: float
    wall_seconds: float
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
    su2_meshes: Path | None

    def run(
        self,
        label: str,
        file: str | Path,
        settings: Mapping[str, object],
        ranks: int = 1,
        environment: Mapping[str, str] | None = None,
        may_fail: bool = False,
    ) -> Result:
        """Runs a file, or the one of that name in parameter_files, into the folder LABEL."""
        folder = self.work / label
        if isinstance(file, str):
            file = ROOT / "parameter_files" / f"{file}.prm"
        command = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        command += [str(self.build / "pentaflow"), str(file), "--output", str(folder)]
        for name, value in settings.items():
            command += ["--set", f"{name}={value}"]
        log = self.work / f"{label}.log"
        seconds = timed(command, log, {**MPI_SETTINGS, **(environment or {})}, may_fail)
        return Result(folder, *seconds, json.loads((folder / "summary.json").read_text()))

    def load(self) -> float:
        """The seconds that the program takes to start and do nothing."""
        return timed([str(self.build / "pentaflow"), "--version"], self.work / "load.log", {}).cpu

    def best(self, *measurements: Callable[[], Sequence[float]]) -> list[list[float]]:
        """Takes the measurements in turn, and the least of each of their figures."""
        rounds = [[measure() for measure in measurements] for _ in range(self.repeats)]
        return [[min(values) for values in zip(*repeated)] for repeated in zip(*rounds)]
