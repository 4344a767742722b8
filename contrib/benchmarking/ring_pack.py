"""The paper's piston ring pack. All runs start from one state on a tenth of its mesh."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .bench import DEFAULT_SCHEME, Bench, Result

TENTH = 0.4
# Next to nothing flows through the lower gap.
UPPER_GAP = "if(x > 0, gap_substeps, 1)"
HALF_UPPER_GAP = "if(x > 0, gap_substeps/2, 1)"


def _ramp(bench: Bench) -> Path:
    """Ramps on a coarse mesh and lets that settle on the finer one. The result is kept."""
    summary = bench.work / "ramp" / "summary.json"
    if summary.exists() and json.loads(summary.read_text())["status"] == "completed":
        return summary.parent
    coarse = bench.run("coarse-ramp", "ring_pack_ramp", {"Ring pack/Resolution": 0.2})
    settling = {
        "Ring pack/Resolution": TENTH,
        "Initial condition/File": coarse.folder,
        "Time/End time": "ramp_time + crank_degree",
        "Time/Slabs": 10,
    }
    result = bench.run("ramp", "ring_pack_coarse_fst", settling)
    figures = result.summary["figures"]
    share = figures["upper gap mass flow"] / figures["choked mass flow"]
    print(f"  after the ramp, the upper gap passes {share:.0%} of choked")
    return result.folder


def settings(bench: Bench, slabs: int = 100, resolution: float = TENTH) -> dict[str, object]:
    """For the first `slabs` hundredths of a degree of crank angle."""
    return {
        "Ring pack/Resolution": resolution,
        "Initial condition/File": _ramp(bench),
        "Time/End time": f"ramp_time + {slabs}*crank_degree/100",
        "Time/Slabs": slabs,
    }


def two_ranks(bench: Bench) -> None:
    """ten SST slabs of the ring pack on two ranks, against one, and two runs at once"""
    start = settings(bench, 10)

    def run(label: str, ranks: int = 1) -> float:
        return bench.run(label, "ring_pack_sst", start, ranks).wall_seconds

    def side_by_side() -> float:
        with ThreadPoolExecutor() as pool:
            return max(pool.map(run, ("first", "second")))

    [[one, two, pair]] = bench.best(lambda: (run("first"), run("first", 2), side_by_side()))
    print(f"  {one:.1f} s on one rank, {two:.1f} s on two: {one / two:.2f} times")
    print(f"  two runs at once gain {2 * one / pair:.2f} times")
    print(f"  two ranks gain {pair / two / 2:.0%} of that")


def paper_size(bench: Bench) -> None:
    """three SST slabs of the ring pack at the paper's size, by its scheme and by the default one"""
    schemes: dict[str, dict[str, str]] = {
        "paper's scheme": {},
        "default scheme": DEFAULT_SCHEME,
        "that without shock capturing": {**DEFAULT_SCHEME, "Solver/Shock capturing": "false"},
    }
    for label, scheme in schemes.items():
        result = bench.run("paper-size", "ring_pack_sst", {**settings(bench, 3, 1), **scheme})
        summary = result.summary
        print(
            f"  {label}, {summary['cells']} pentatopes: {result.seconds / 3:.1f} s a slab,"
            f" with the set-up; {summary['peak_memory_mb'] / 1e3:.2f} GB",
            flush=True,
        )


def _pressure_below_gap(result: Result) -> list[float]:
    """On the liner, along the second land, within 5 mm of the upper gap."""
    rows = result.rows("surfaces")
    return [
        float(row["pressure"])
        for row in rows
        if row["time"] == rows[-1]["time"]
        and math.hypot(float(row["x"]) - 0.05, float(row["y"])) < 5e-3
        and 4.2e-3 <= float(row["z"]) <= 8.2e-3
    ]


def time_steps(bench: Bench) -> None:
    """one degree of crank angle by the paper's three variants, and by prisms with substeps"""
    start = settings(bench)
    prisms: dict[str, object] = {"Time/Method": "FST"}
    upper_gap: dict[str, object] = {**prisms, "Time/Substeps": UPPER_GAP}
    variants: dict[str, tuple[str, dict[str, object]]] = {
        "fine-fst": ("ring_pack_fine_fst", {"Time/Slabs": 400}),
        "coarse-fst": ("ring_pack_coarse_fst", {}),
        "sst": ("ring_pack_sst", {}),
        "prisms": ("ring_pack_sst", prisms),
        "upper-gap": ("ring_pack_sst", upper_gap),
        "narrow": ("ring_pack_sst", {**upper_gap, "Ring pack/Refined arc": 0.7e-3}),
        "two-steps": ("ring_pack_sst", {**prisms, "Time/Substeps": HALF_UPPER_GAP}),
        "automatic": ("ring_pack_sst", {**prisms, "Time/Substeps": "automatic"}),
    }
    print("  variant        cells  unknowns  assembly  solve  total  share  rms Pa  max Pa")
    results: list[Result] = []
    for label, (file, extra) in variants.items():
        results.append(bench.run(label, file, {**start, **extra}))
        summary, fine = results[-1].summary, results[0]
        pairs = zip(_pressure_below_gap(results[-1]), _pressure_below_gap(fine), strict=True)
        errors = [abs(a - b) for a, b in pairs]
        seconds = summary["seconds"]
        print(
            f"  {label:11} {summary['cells']:8} {summary['unknowns']:9} {seconds['assembly']:9.1f}"
            f" {seconds['solve']:6.1f} {seconds['total']:6.1f}"
            f" {seconds['total'] / fine.summary['seconds']['total']:6.0%}"
            f" {math.hypot(*errors) / math.sqrt(len(errors)):7.1f} {max(errors):7.1f}",
            flush=True,
        )
