"""What the tests of adaptation share."""

import numpy as np
from harness import conditions
from problems import box, gas, slabs

HOT_SPOT = "1 + 4*exp(-100*((x - 0.4)^2 + (y - 0.3)^2))"

BLAST = (
    gas(2)
    + box((6, 6))
    + slabs("FST", 52, 0.4)
    + conditions(["walls"], Part_of="xmin, xmax, ymin, ymax", Type="slip")
    + f"""
subsection Gas
  set Viscosity law = inviscid
end
subsection Initial condition
  set Pressure    = {HOT_SPOT}
  set Temperature = {HOT_SPOT}
end
subsection Solver
  set Tolerance = 1e-9
end
subsection Adaptation
  set Nodes = 200
end
"""
)


def nodes(count, **others):
    values = {"Nodes": count, **others}
    return {f"Adaptation/{key.replace('_', ' ')}": value for key, value in values.items()}


def drift(result):
    """The largest relative change of the mass or the energy."""
    history = result.table("history")
    return max(np.abs(history[key] / history[key][0] - 1).max() for key in ("mass", "energy"))


def found(result, name):
    """A value of the last cycle, and the estimate of its error."""
    last = result.summary["cycles"][-1]
    return last["values"][name], last["errors"][name]


def volumes(state):
    corners = state.points[state.cells]
    edges = corners[:, 1:] - corners[:, :1]
    return np.abs(np.linalg.det(edges)) / [1, 2, 6][edges.shape[1] - 1]
