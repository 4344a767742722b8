"""What has entered and left the gas, against what it has gained."""

from dataclasses import dataclass

import numpy as np

from .result import Result


@dataclass(frozen=True)
class Balance:
    """Amounts over the whole run; for a steady run, in unit time."""

    quantity: str
    entered: float
    left: float
    gained: float
    usual: float
    """The most that the gas has held; in a steady run, what streams through the reference area."""

    @property
    def remainder(self) -> float:
        """What the sources have added, and the error."""
        return self.gained - self.entered + self.left

    @property
    def share(self) -> float:
        """The remainder, as a fraction of the largest amount. NaN if it is the only one."""
        if not (self.usual or min(self.entered, self.left)):
            return np.nan
        return abs(self.remainder) / max(self.entered, self.left, self.usual)


def reference_mass_flow(result: Result) -> float:
    state = result.summary.get("reference", {})
    speed = np.linalg.norm(state.get("velocity", [0]))
    return float(state.get("density", 0) * speed * state.get("area", 0))


def balances(result: Result) -> list[Balance]:
    """Of mass and of energy. There are none if the run has written no flows."""
    if not (result.has_rows("boundaries") and result.has_rows("history")):
        return []
    history, flows = result.history, result.boundaries
    durations = np.ones(flows.n_rows)
    if not result.is_steady:
        # In a run that still goes, one table may be a slab ahead of the other.
        history = history.rows(history["time"] <= flows["time"].max())
        flows = flows.rows(flows["time"] <= history["time"].max())
        lengths = np.diff(history["time"], prepend=history["time"][0])
        durations = lengths[np.searchsorted(history["time"], flows["time"])]

    found = []
    outflows = {"mass": flows["mass_flow"], "energy": flows["heat_flow"] + flows["power"]}
    for quantity, outflow in outflows.items():
        amounts = outflow * durations
        entered, left = np.abs(amounts[amounts < 0]).sum(), amounts[amounts > 0].sum()
        totals = history[quantity]
        gained, usual = totals[-1] - totals[0], np.abs(totals).max()
        if result.is_steady:
            gained, usual = 0.0, usual / history["mass"][-1] * reference_mass_flow(result)
        found.append(Balance(quantity, entered, left, gained, usual))
    return found
