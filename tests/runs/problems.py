"""Small problems that several files of tests share, as parameter text."""

from collections.abc import Sequence

import numpy as np
from formats import read_state
from harness import Run, box_sides, conditions


def box(subdivisions: Sequence[int]) -> str:
    """The unit box."""
    return f"""
subsection Mesh
  set Lower corner = {", ".join("0" for _ in subdivisions)}
  set Upper corner = {", ".join("1" for _ in subdivisions)}
  set Subdivisions = {", ".join(map(str, subdivisions))}
end
"""


def gas(dimension: int, velocity: Sequence[float] = (0, 0, 0)) -> str:
    """A viscous gas whose pressure, temperature and density are 1 at first."""
    return f"""
set Dimension = {dimension}
subsection Gas
  set Gas constant        = 1
  set Viscosity law       = constant
  set Reference viscosity = 0.01
end
subsection Initial condition
  set Pressure    = 1
  set Velocity    = {"; ".join(map(str, velocity[:dimension]))}
  set Temperature = 1
end
subsection Solver
  set Tolerance = 1e-10
end
"""


def air_at_rest(dimension: int) -> str:
    return f"""
set Dimension = {dimension}
subsection Initial condition
  set Pressure    = 1e5
  set Velocity    = {"; ".join("0" * dimension)}
  set Temperature = 300
end
"""


STEADY = "subsection Time\n  set Method = steady\nend\n"


def slabs(method: str, count: int, end_time: float) -> str:
    return f"""
subsection Time
  set Method   = {method}
  set Slabs    = {count}
  set End time = {end_time}
end
"""


def mesh_file(name: object) -> str:
    return f'subsection Mesh\n  set File = "{name}"\nend\n'


def unstructured(name: object) -> str:
    return mesh_file(name) + "subsection Time\n  set Method = UST\nend\n"


def closed_box(subdivisions: Sequence[int], method: str = "FST") -> str:
    """Gas at rest between adiabatic walls, in four slabs up to t = 1."""
    dimension = len(subdivisions)
    walls = conditions(box_sides(dimension), Type="wall")
    return gas(dimension) + box(subdivisions) + slabs(method, 4, 1) + walls


# In a closed box, it raises pressure and temperature to exactly 1 + t.
HEATING = "subsection Source\n  set Energy = 2.5\nend\n"

# Sets the gas in a closed box in motion.
BUMP = {"Initial condition/Pressure": "1 + 0.1*exp(-10*((x - 0.4)^2 + (y - 0.3)^2))"}

STREAM = (0.3, -0.2, 0.1)


def uniform_stream(dimension: int, boundaries: Sequence[str]) -> str:
    velocity = "; ".join(map(str, STREAM[:dimension]))
    state = conditions(boundaries, Type="prescribed", Pressure=1, Velocity=velocity, Temperature=1)
    return gas(dimension, STREAM) + state


def stream_error(result: Run, label: str) -> float:
    """The largest departure of the final state from the uniform stream, which it prints."""
    values = read_state(result.folder).values
    error = float(np.abs(values - [1, *STREAM[: values.shape[1] - 2], 1]).max())
    print(f"{label}: uniform to {error:.1e}")
    return error


# A tank that is fed lifts a piston off one stop, and drives it against the other.
PISTON_ON_A_TANK = (
    gas(1)
    + box((12,))
    + slabs("SST", 8, 2)
    + conditions(["xmin"], Type="plenum", Volume=1, Pressure=1, Temperature=1, Inflow=0.5)
    + conditions(["xmax", "piston"], Type="slip")
    + """
subsection Bodies
  subsection piston
    set Shape           = 0.4 - x
    set Mass            = 0.2
    set Applied force   = -0.1 - sx
    set Hidden pressure = 1
    set Lower stop      = 0
    set Upper stop      = 0.2
    set Restitution     = 0.3
  end
end
"""
)
