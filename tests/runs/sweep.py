"""Runs generated steady flows, each from two guesses, and judges them."""

from dataclasses import dataclass, field

from flow_laws import disagreement, violations
from generated_flows import generate
from harness import run


@dataclass
class Verdict:
    name: str
    steps: list = field(default_factory=list)
    # Runs that have said that they failed, and laws that completed runs break.
    failures: list = field(default_factory=list)
    faults: list = field(default_factory=list)

    def __str__(self):
        return "; ".join([f"{self.name}: {self.steps} steps", *self.failures, *self.faults])


def judge(seed, ranks=1):
    flow = generate(seed)
    verdict, completed = Verdict(flow.name), []
    for guess in flow.guesses:
        result = run(flow.text, guess, ranks, status=(0, 3), files=flow.files)
        verdict.steps.append(result.summary["newton_iterations"])
        if result.summary["status"] == "completed":
            completed.append(result)
            verdict.faults += violations(flow, result)
        else:
            verdict.failures.append(result.stderr.strip())
    if len(completed) == 2 and not (gap := disagreement(flow, *completed)) < 1e-3:
        verdict.faults.append(f"the two guesses give results that differ by {gap:.3g}")
    print(verdict, flush=True)
    return verdict
