"""Writes, runs and reads OpenFOAM cases on plane tensor grids."""

import re
import shutil
import subprocess
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, product
from pathlib import Path

from .bench import timed

R, CP = 287.0, 1004.5
Lines = Sequence[float]
State = tuple[float, float, float]

# What a patch does with p, U and T. An empty entry means no gradient.
Conditions = Mapping[str, Sequence[str]]


def fixed(value: object) -> str:
    return f"type fixedValue; value uniform {value};"


def _environment() -> dict[str, str]:
    listing = subprocess.run(["dpkg", "-L", "openfoam"], capture_output=True, text=True).stdout
    homes = [line for line in listing.splitlines() if line.endswith("share/openfoam")]
    if not homes:
        raise RuntimeError("OpenFOAM is missing: apt-get install openfoam")
    # Without these limits, its temporary fields spend much time in page faults.
    limit = str(1 << 30)
    return {
        "WM_PROJECT_DIR": homes[0],
        "MALLOC_TRIM_THRESHOLD_": limit,
        "MALLOC_MMAP_THRESHOLD_": limit,
    }


def _grading(lines: Lines) -> str:
    widths = [b - a for a, b in pairwise(lines)]
    if max(widths) < min(widths) * (1 + 1e-6):
        return "1"
    return "(" + " ".join(f"({width / sum(widths)} 1 1)" for width in widths) + ")"


class Case:
    """`centers` are those of the cells, in OpenFOAM's order."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.centers: list[tuple[float, float]] = []
        self.depth = 1.0
        shutil.rmtree(folder, ignore_errors=True)

    def write(self, name: str, text: str, kind: str = "dictionary") -> None:
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        header = f"FoamFile {{version 2.0; format ascii; class {kind}; object {file.name};}}"
        file.write_text(f"{header}\n{text}\n")

    def run(self, program: str) -> float:
        command = [program, "-case", str(self.folder)]
        return timed(command, self.folder / f"{program}.log", _environment()).cpu

    def numerics(
        self,
        steps: int,
        step: float,
        time: str,
        convection: str,
        solution: str,
        limiter: str = "vanAlbada",
    ) -> None:
        self.write(
            "system/controlDict",
            f"startFrom startTime; startTime 0; stopAt endTime; endTime {steps * step};"
            f"deltaT {step}; writeControl timeStep; writeInterval {steps}; writePrecision 12;"
            "runTimeModifiable no; maxCo 0.5; maxDeltaT 1; rDeltaTSmoothingCoeff 1000;",
        )
        self.write(
            "system/fvSchemes",
            f"ddtSchemes {{default {time};}} gradSchemes {{default Gauss linear;}}"
            f"divSchemes {{default {convection}; div(tauMC) Gauss linear;"
            "  div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;}"
            "laplacianSchemes {default Gauss linear orthogonal;}"
            "snGradSchemes {default orthogonal;} fluxScheme Kurganov;"
            f"interpolationSchemes {{default linear; reconstruct(rho) {limiter};"
            f"  reconstruct(U) {limiter}V; reconstruct(T) {limiter};}}",
        )
        self.write("system/fvSolution", solution)

    def air(self, sutherland: tuple[float, float] | None, enthalpy: bool = False) -> None:
        law, values = "const", "mu 0; Pr 1;"
        if sutherland:
            law, values = "sutherland", f"As {sutherland[0]}; Ts {sutherland[1]};"
        energy = "hConst; energy sensibleEnthalpy"
        if not enthalpy:
            energy = "eConst; energy sensibleInternalEnergy"
        self.write("constant/turbulenceProperties", "simulationType laminar;")
        self.write(
            "constant/thermophysicalProperties",
            "thermoType {type hePsiThermo; mixture pureMixture; equationOfState perfectGas;"
            f"  specie specie; transport {law}; thermo {energy};}}"
            f"mixture {{specie {{molWeight {8314.47 / R};}} transport {{{values}}}"
            f"  thermodynamics {{Cp {CP}; Cv {CP - R}; Hf 0;}}}}",
        )

    def mesh(
        self,
        columns: Sequence[Lines],
        rows: Sequence[Lines],
        patches: Mapping[tuple[int, int], Sequence[str]],
    ) -> None:
        """`patches` lists the blocks, with the names of their outer sides: S, E, N and W."""
        xs, ys = ([part[0] for part in parts] + [parts[-1][-1]] for parts in (columns, rows))
        self.depth = ys[-1] - ys[0]
        vertices = [f"({x} {y} {z})" for z, y, x in product((0, self.depth), ys, xs)]
        layer = len(xs) * len(ys)
        blocks = []
        faces: dict[str, str] = {}
        for (i, j), names in patches.items():
            first = j * len(xs) + i
            ring = [first, first + 1, first + 1 + len(xs), first + len(xs)]
            x, y = columns[i], rows[j]
            blocks.append(
                f"hex ({' '.join(map(str, ring + [v + layer for v in ring]))})"
                f" ({len(x) - 1} {len(y) - 1} 1) simpleGrading ({_grading(x)} {_grading(y)} 1)"
            )
            self.centers += [(sum(a) / 2, sum(b) / 2) for b, a in product(pairwise(y), pairwise(x))]
            for name, (a, b) in zip(names, pairwise(ring + ring[:1])):
                if name:
                    faces[name] = faces.get(name, "") + f"({a} {b} {b + layer} {a + layer})"
        boundary = [
            f"{name} {{type {'symmetryPlane' if name == 'symmetry' else 'patch'}; faces ({text});}}"
            for name, text in faces.items()
        ]
        self.write(
            "system/blockMeshDict",
            f"vertices ({' '.join(vertices)}); blocks ({' '.join(blocks)});"
            f"boundary ({' '.join(boundary)}); defaultPatch {{name sides; type empty;}}",
        )
        self.run("blockMesh")

    def start_from(self, state: Callable[[float], State], conditions: Conditions) -> None:
        """`state` gives p, u and T at x."""
        units = {"p": "1 -1 -2 0", "U": "0 1 -1 0", "T": "0 0 0 1"}
        states = [state(x) for x, _ in self.centers]
        for k, name in enumerate(units):
            kind, form = ("vector", "({} 0 0)") if name == "U" else ("scalar", "{}")
            values = " ".join(form.format(cell[k]) for cell in states)
            patches = [f"{b} {{{c[k] or 'type zeroGradient;'}}}" for b, c in conditions.items()]
            self.write(
                f"0/{name}",
                f"dimensions [{units[name]} 0 0 0];"
                f"internalField nonuniform List<{kind}> {len(states)} ({values});"
                f"boundaryField {{sides {{type empty;}} {' '.join(patches)}}}",
                f"vol{kind.title()}Field",
            )

    def last_values(self, name: str, part: str = "internalField") -> list[float]:
        """Of a scalar field, inside or on a patch."""
        last = max((d for d in self.folder.iterdir() if d.name[0].isdigit()), key=_time_of)
        found = re.search(rf"\b{part}\b[^(]*\(([^)]*)\)", (last / name).read_text())
        if not found:
            raise RuntimeError(f"{last / name} has no values for {part}")
        return [float(word) for word in found[1].split()]


def _time_of(folder: Path) -> float:
    return float(folder.name)
