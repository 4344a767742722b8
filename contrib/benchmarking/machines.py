"""The regulator and the compressor of the tutorials, whose valves the gas moves."""

from collections.abc import Mapping, Sequence

from .bench import Bench


def _time(bench: Bench, file: str, settings: Mapping[str, object], walls: Sequence[str]) -> None:
    """As the file is, and then with turbulence and friction on its walls."""
    turbulent: dict[str, object] = {f"Boundary conditions/{wall}/Type": "wall" for wall in walls}
    turbulent["Turbulence/Model"] = "spalart allmaras"
    variants: dict[str, Mapping[str, object]] = {
        "as it is": settings,
        "turbulent": {**settings, **turbulent},
    }
    for label, variant in variants.items():
        runs = [bench.run(file, file, variant) for _ in range(bench.repeats)]
        best = min(runs, key=lambda run: run.seconds)
        print(
            f"  {label}: {best.seconds:.1f} s, {best.summary['slabs']} slabs,"
            f" {best.summary['newton_iterations']} Newton steps, {best.summary['nodes']} nodes",
            flush=True,
        )


def regulator(bench: Bench) -> None:
    """a pressure regulator from its start to lock-up and on to a new draw, 0.15 s"""
    _time(bench, "regulator", {}, ["housing", "poppet"])


def compressor(bench: Bench) -> None:
    """one cycle of a piston compressor with self-acting valves"""
    walls = ["housing", "piston", "suction valve", "discharge valve"]
    _time(bench, "compressor", {"Time/End time": "period"}, walls)
