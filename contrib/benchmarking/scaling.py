"""The kernels against the machine, and the solver against its own reference and size."""

import json
import math
import re
from collections.abc import Mapping
from functools import partial

from . import ring_pack
from .bench import DEFAULT_SCHEME, Bench, timed

SPARK_REACH = "sqrt(x^2 + y^2) < 3*radius + 400*(t + slab)"


def kernels(bench: Bench) -> None:
    """the rates of the kernels, by those of the machine"""
    report = bench.work / "kernels.json"
    command = [
        str(bench.build / "benchmarks" / "pentaflow_benchmarks"),
        "--benchmark_filter=pentatopes|product|ilu_sweep.*fill:0|peak|bandwidth",
        f"--benchmark_repetitions={max(bench.repeats, 2)}",
        "--benchmark_enable_random_interleaving",
        f"--benchmark_out={report}",
    ]
    timed(command, bench.work / "kernels.log", {})
    runs = json.loads(report.read_text())["benchmarks"]
    medians = {run["run_name"]: run for run in runs if run.get("aggregate_name") == "median"}

    peak, bandwidth = medians["peak_arithmetic"]["flops"], medians["memory_bandwidth"]["bytes"]
    plain, tuned, direct = (
        medians[f"assembly/pentatopes/tuned:{k}/direct:{a}"]
        for k, a in ((0, 0), (1, 0), (1, 1))
    )
    print(f"  peaks: {peak / 1e9:.0f} GFlop/s, {bandwidth / 1e9:.1f} GB/s")
    print(
        f"  pentatopes: {1e6 / tuned['cells']:.2f} us and {tuned['flops'] / tuned['cells']:.0f}"
        f" operations each, {tuned['flops'] / peak:.0%} of the peak,"
        f" {tuned['cells'] / plain['cells']:.1f} times the reference kernel,"
        f" {tuned['cells'] / direct['cells']:.1f} times the direct tau"
    )
    for name in sorted(name for name in medians if "block" in name):
        print(f"  {name}: {medians[name]['bytes'] / bandwidth:.0%} of the bandwidth")


def blast(bench: Bench) -> None:
    """a viscous blast on pentatopes, tuned against reference with Trilinos' ILU"""

    def measure(settings: dict[str, str]) -> tuple[float, float]:
        # Both kernels share the shock capturing, which would only dilute their ratio.
        common = {"Time/Slabs": "2", "Time/End time": "2*dt", "Solver/Shock capturing": "false"}
        result = bench.run("blast", "blast", {**common, **settings})
        return result.solver_seconds, float(result.rows("history")[-1]["max_pressure"])

    slow = {"Solver/Kernel": "reference", "Solver/Preconditioner": "trilinos ilu"}
    tuned, plain = bench.best(partial(measure, {}), partial(measure, slow))
    print(f"  assembly and solve: {tuned[0]:.2f} s against {plain[0]:.1f} s")
    print(f"  ratio {plain[0] / tuned[0]:.1f}")
    print(f"  the largest pressures differ by {abs(tuned[1] / plain[1] - 1):.1e}")


def size(bench: Bench) -> None:
    """the blast on 15^3 and 33^3 cells, for four slabs at the same CFL number"""

    def measure(cells: int) -> tuple[float, float]:
        constants = f"L = 1e-4, cells = {cells}, dt = 2*L/cells/347"
        result = bench.run("size", "blast", {"Constants": constants})
        unknowns = result.summary["unknowns"]
        return 1e6 * result.seconds / unknowns, 1e3 * result.summary["peak_memory_mb"] / unknowns

    small, large = bench.best(partial(measure, 15), partial(measure, 33))
    for unit, before, after in zip(("us", "kB"), small, large):
        ratio = after / before
        print(f"  {unit} per unknown: {before:.1f}, then {after:.1f}: {ratio:.2f}")


def spark(bench: Bench) -> None:
    """a spark in a large box: local steps on prisms, against short steps everywhere"""

    def pressures(settings: Mapping[str, object]) -> tuple[float, list[float]]:
        result = bench.run("spark", "spark", {"Output/Fields": "false", **settings})
        rows = result.rows("lines")
        return result.seconds, [float(r["pressure"]) for r in rows if r["time"] == rows[-1]["time"]]

    _, exact = pressures({"Time/Substeps": 1, "Time/Slabs": 192})

    def measure(settings: Mapping[str, object]) -> tuple[float, float]:
        seconds, found = pressures(settings)
        return seconds, math.dist(found, exact) / math.dist(exact, [1e5] * len(exact))

    for steps in (8, 16):
        variants: dict[str, Mapping[str, object]] = {
            "fine": {"Time/Substeps": 1, "Time/Slabs": 4 * steps},
            "coarse": {"Time/Substeps": 1},
            "given": {"Time/Substeps": f"if({SPARK_REACH}, {steps}, 1)"},
            "automatic": {"Time/Substeps": "automatic", "Time/Maximum substeps": steps},
        }
        print(f"  {steps} short steps to a long one")
        results = bench.best(*(partial(measure, settings) for settings in variants.values()))
        for label, (seconds, error) in zip(variants, results):
            share = seconds / results[0][0]
            print(f"    {label:10} {seconds:6.2f} s, {share:4.0%}, error {error:.2e}")


def traffic(bench: Bench) -> None:
    """what a rank sends, by Open MPI's monitoring, in a blast with 6^3 cells for each rank"""
    print("  ranks  iterations  most messages  most MB  mean messages  mean MB")
    for per_side in (1, 2, 4):
        ranks, counts = per_side**3, bench.work / f"traffic-{per_side}"
        counts.mkdir(parents=True, exist_ok=True)
        monitoring = {
            "OMPI_MCA_pml": "ob1,monitoring",
            "OMPI_MCA_pml_monitoring_enable": "1",
            "OMPI_MCA_pml_monitoring_enable_output": "3",
            "OMPI_MCA_pml_monitoring_filename": str(counts / "rank"),
        }
        settings = {"Constants": f"L = 1e-4, cells = {6 * per_side}, dt = 2*L/cells/347"}
        result = bench.run("traffic", "blast", settings, ranks, monitoring)
        sent = [
            re.findall(r"^E\t.*?(\d+) bytes\t(\d+) msgs", file.read_text(), re.MULTILINE)
            for file in counts.glob("rank.*")
        ]
        volumes, messages = ([sum(int(row[k]) for row in rows) for rows in sent] for k in (0, 1))
        print(
            f"  {ranks:5} {result.summary['linear_iterations']:11} {max(messages, default=0):14}"
            f" {max(volumes, default=0) / 1e6:8.2f} {sum(messages) / ranks:14.0f}"
            f" {sum(volumes) / ranks / 1e6:8.2f}",
            flush=True,
        )


def sixteen_ranks(bench: Bench) -> None:
    """GMRES iterations on 16 ranks and on one"""
    cases: dict[str, Mapping[str, object]] = {
        "flat_plate_medium": DEFAULT_SCHEME,
        "ring_pack_sst": ring_pack.settings(bench, 3),
    }
    for file, settings in cases.items():
        one, many = (
            bench.run("ranks", file, settings, ranks).summary["linear_iterations"]
            for ranks in (1, 16)
        )
        print(f"  {file}: {many} against {one}, ratio {many / one:.2f}")
