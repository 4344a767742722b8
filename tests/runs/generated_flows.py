"""Steady flows drawn from a seed, written as users write them, with no solver settings."""

import math
import random
from dataclasses import dataclass, field

from harness import conditions
from references import pitot_ratio


@dataclass
class Flow:
    name: str
    text: str
    files: dict
    guesses: list
    gas_constant: float
    gamma: float
    pressure: float
    temperature: float
    speed: float
    # Of each wall without slip; None if it is adiabatic.
    wall_temperatures: dict
    # The total temperature, if it is the same everywhere.
    total_temperature: float | None = None
    # (label, function of a finished run, exact value, relative tolerance)
    exact: list = field(default_factory=list)


class Draft:
    """Draws the units and the gas. The families add the geometry, in units of `length`."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.seed = seed
        self.dimension = 3 if self.random.random() < 0.2 else 2
        self.length = self.spread(1e-5, 1e3)
        self.gamma = self.random.choice([1.4, 1.4, 1.3, 5 / 3])
        self.gas_constant, self.pressure, self.temperature = self.random.choice(
            [
                (287, self.spread(1e3, 1e7), self.random.uniform(200, 900)),
                (4124, self.spread(1e3, 1e7), self.random.uniform(200, 900)),
                (1, 1, 1),
                (287e6, 0.1, 300),
            ]
        )
        self.density = self.pressure / (self.gas_constant * self.temperature)
        self.sound_speed = math.sqrt(self.gamma * self.gas_constant * self.temperature)
        self.text, self.files, self.exact, self.wall_temperatures = "", {}, [], {}
        self.mach, self.reynolds = 0.0, None

    def spread(self, low, high):
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    @property
    def speed(self):
        return self.mach * self.sound_speed

    def heating(self, mach):
        return 1 + (self.gamma - 1) / 2 * mach**2

    @property
    def total_pressure(self):
        return self.pressure * self.heating(self.mach) ** (self.gamma / (self.gamma - 1))

    @property
    def total_temperature(self):
        return self.temperature * self.heating(self.mach)

    def along_x(self, value):
        return "; ".join([str(value), "0", "0"][: self.dimension])

    def section(self, name, **values):
        rows = (f"  set {key.replace('_', ' ')} = {value}\n" for key, value in values.items())
        self.text += f"subsection {name}\n{''.join(rows)}end\n"

    def boundary(self, *names, **values):
        self.text += conditions(names, **values)
        if values["Type"] == "wall":
            self.wall_temperatures |= dict.fromkeys(names, values.get("Temperature"))

    def graded(self, axis, toward):
        """Maps [0, 1] onto itself, with smaller cells at the `start` or at `both` ends."""
        strength = self.random.choice([0, self.random.uniform(0.2, 0.85)])
        waves = {"start": 1, "both": 2}[toward]
        return f"({axis} - {strength / (waves * math.pi)}*sin({waves}*pi*{axis}))"

    def mapped_box(self, cells, x, y):
        """The unit square, mapped; in 3D coarser, and half a length deep between slip walls."""
        counts = [round(n * self.random.uniform(0.7, 1.4)) for n in cells]
        if self.dimension == 3:
            counts = [round(0.6 * n) for n in counts] + [3]
            self.boundary("zmin", "zmax", Type="slip")
        mapping = [x, y, "z/2"][: self.dimension]
        self.section(
            "Mesh",
            Lower_corner=", ".join("0" * self.dimension),
            Upper_corner=", ".join("1" * self.dimension),
            Subdivisions=", ".join(map(str, counts)),
            Mapping="; ".join(f"{self.length}*({formula})" for formula in mapping),
        )

    def carved_box(self, extent, hole, sizes):
        """A Gmsh mesh of a rectangle less the surface `hole`, which becomes the `body`."""
        self.dimension = 2
        x0, y0, x1, y1 = extent
        sides = {
            "xmin": (x0, y0, x0, y1),
            "xmax": (x1, y0, x1, y1),
            "ymin": (x0, y0, x1, y0),
            "ymax": (x0, y1, x1, y1),
        }
        script = f"""SetFactory("OpenCASCADE");
Rectangle(1) = {{{x0}, {y0}, 0, {x1 - x0}, {y1 - y0}}};
{hole};
BooleanDifference(3) = {{ Surface{{1}}; Delete; }} {{ Surface{{2}}; Delete; }};
Physical Surface("gas") = {{3}};
body() = Curve{{:}};
"""
        for name, (a, b, c, d) in sides.items():
            script += f"""side() = Curve In BoundingBox
  {{{a - 1e-3}, {b - 1e-3}, -1, {c + 1e-3}, {d + 1e-3}, 1}};
Physical Curve("{name}") = {{side()}};
body() -= side();
"""
        self.files["mesh.geo"] = f"""{script}Physical Curve("body") = {{body()}};
Field[1] = MathEval;
Field[1].F = "{self.random.uniform(0.8, 1.3)}*({sizes})";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
"""
        self.section("Mesh", File="mesh.geo", Scale=self.length)

    def far_field(self, *names):
        state = {"Pressure": self.pressure, "Temperature": self.temperature}
        self.boundary(*names, Type="far field", Velocity=self.along_x(self.speed), **state)

    def reservoir(self, name, loss=0.0):
        """`loss` is the pressure that friction will take, in dynamic pressures."""
        total = self.total_pressure + loss * self.density * self.speed**2 / 2
        self.boundary(name, Type="reservoir", Pressure=total, Temperature=self.total_temperature)

    def outlet(self, *names, pressure=None):
        backflow = self.random.choice([{}, {"Temperature": self.total_temperature}])
        self.boundary(*names, Type="outlet", Pressure=pressure or self.pressure, **backflow)

    def walls(self, *names):
        warmth = self.temperature * self.random.uniform(0.8, 1.4)
        self.boundary(*names, Type="wall", **self.random.choice([{}, {"Temperature": warmth}]))

    def expect_mass_flow(self, per_width, tolerance):
        exact = per_width * self.length * (self.length / 2 if self.dimension == 3 else 1)

        def outflow(result):
            return result.table("boundaries", boundary="xmax")["mass_flow"][0]

        self.exact.append(("mass flow", outflow, exact, tolerance))

    def expect_pressure(self, point, exact, tolerance):
        place = [self.length * x for x in (*point, 0.25)][: self.dimension]
        self.section("Output", Probes=", ".join(map(str, place)))
        self.exact.append(
            ("pressure", lambda result: result.table("probes")["pressure"][0], exact, tolerance)
        )

    def guess(self, velocity, pressure=1.0, temperature=1.0):
        return {
            "Initial condition/Pressure": pressure * self.pressure,
            "Initial condition/Velocity": self.along_x(velocity * self.speed),
            "Initial condition/Temperature": temperature * self.temperature,
        }

    def finish(self, family, closed=False):
        """One guess is rest, and the other a stream that may be well off."""
        warmth = self.random.choice([1, self.random.uniform(0.85, 1.2)])
        excess = self.random.choice([0, self.random.uniform(-0.1, 0.1)])
        other = self.guess(
            self.random.choice([1, self.random.uniform(0.5, 1.2)]) * (0.2 if closed else 1),
            warmth if closed else 1 + excess,
            warmth,
        )
        gas = {"Gas_constant": self.gas_constant, "Heat_capacity_ratio": self.gamma}
        if self.reynolds:
            gas |= {
                "Viscosity_law": self.random.choice(["constant", "sutherland"]),
                "Reference_viscosity": self.density * self.speed * self.length / self.reynolds,
                "Reference_temperature": self.temperature,
                "Sutherland_temperature": 0.37 * self.temperature,
            }
        else:
            gas["Viscosity_law"] = "inviscid"
        self.section("Gas", **gas)
        self.section("Time", Method="steady")
        self.section("Output", Fields="false")
        name = f"{self.seed}: {family}, {self.dimension}D, Mach {self.mach:.3g}"
        return Flow(
            name + (f", Re {self.reynolds:.0f}" if self.reynolds else ""),
            f"set Dimension = {self.dimension}\n{self.text}",
            self.files,
            [self.guess(0), other],
            self.gas_constant,
            self.gamma,
            self.pressure,
            self.temperature,
            self.speed,
            self.wall_temperatures,
            None if self.reynolds else self.total_temperature,
            self.exact,
        )


def duct(draft):
    draft.mach = draft.spread(0.001, 0.8)
    exit_width = draft.random.choice([1, draft.random.uniform(0.5, 1)])
    width = f"(1 - {1 - exit_width}*(3*x^2 - 2*x^3))"
    draft.mapped_box((40, 8), f"{draft.spread(4, 20)}*x", f"{width}*{draft.graded('y', 'both')}")
    draft.reservoir("xmin")
    draft.outlet("xmax")
    draft.boundary("ymin", "ymax", Type="slip")
    draft.expect_mass_flow(draft.density * draft.speed * exit_width, 0.02)
    return draft.finish("duct")


def channel(draft):
    draft.mach, draft.reynolds = draft.spread(0.001, 0.3), draft.spread(5, 1000)
    extent = draft.spread(3, 15)
    draft.mapped_box((40, 16), f"{extent}*{draft.graded('x', 'start')}", draft.graded("y", "both"))
    inlet = draft.random.choice(["reservoir", "far field", "prescribed"])
    if inlet == "reservoir":
        draft.reservoir("xmin", 24 * extent / draft.reynolds)
    elif inlet == "far field":
        draft.far_field("xmin")
    else:
        profile = draft.along_x(f"{6 * draft.speed}*y/{draft.length}*(1 - y/{draft.length})")
        draft.boundary("xmin", Type=inlet, Velocity=profile, Temperature=draft.temperature)
    draft.outlet("xmax")
    draft.walls("ymin", "ymax")
    return draft.finish(f"channel from a {inlet} inlet")


def step(draft):
    if draft.random.random() < 0.3:
        draft.mach = draft.random.uniform(3, 5)
        draft.carved_box((-1, 0, 2, 2), "Rectangle(2) = {0, -1, 0, 3, 1.2}", "0.04 + 0.03*y")
        draft.far_field("xmin", "ymax")
        draft.boundary("ymin", "body", Type="slip")
        draft.outlet("xmax")
        return draft.finish("forward step")
    draft.mach, draft.reynolds = draft.spread(0.001, 0.4), draft.spread(10, 200)
    draft.carved_box((-2, -1, 18, 1), "Rectangle(2) = {-3, -2, 0, 3, 2}", "0.1 + 0.008*Abs(x)")
    profile = draft.along_x(f"{6 * draft.speed}*y/{draft.length}*(1 - y/{draft.length})")
    draft.boundary("xmin", Type="prescribed", Velocity=profile, Temperature=draft.temperature)
    draft.outlet("xmax")
    draft.walls("ymin", "ymax", "body")
    return draft.finish("backward step")


def cavity(draft):
    depth = draft.random.uniform(0.7, 1.5)
    draft.mapped_box((32, 32), draft.graded("x", "both"), f"{depth}*{draft.graded('y', 'both')}")
    volume = depth * draft.length**2 * (draft.length / 2 if draft.dimension == 3 else 1)
    draft.exact.append(
        ("mass", lambda result: result.table("history")["mass"][0], draft.density * volume, 1e-9)
    )
    if draft.random.random() < 0.5:
        draft.mach, draft.reynolds = draft.spread(0.001, 0.6), draft.spread(10, 1000)
        lid = {"Velocity": draft.along_x(draft.speed), "Temperature": draft.temperature}
        draft.boundary("ymax", Type="wall", **lid)
        draft.walls("xmin", "xmax", "ymin")
        return draft.finish("lid cavity", closed=True)

    # The speed is that of free fall, and the Rayleigh number 0.71 Re^2.
    draft.mach, draft.reynolds = draft.spread(0.001, 0.02), draft.spread(30, 600)
    contrast = draft.spread(0.02, 1)
    gravity = draft.speed**2 / (contrast * draft.length)
    draft.section("Source", Gravity="; ".join(["0", str(-gravity), "0"][: draft.dimension]))
    draft.boundary("xmin", Type="wall", Temperature=draft.temperature * (1 + contrast / 2))
    draft.boundary("xmax", Type="wall", Temperature=draft.temperature * (1 - contrast / 2))
    draft.boundary("ymin", "ymax", Type="wall")
    return draft.finish("heated cavity", closed=True)


def bump(draft):
    regime = draft.random.choice(["slow", "slow", "transonic", "supersonic"])
    draft.mach = {
        "slow": draft.spread(0.001, 0.5),
        "transonic": draft.random.uniform(0.6, 0.72),
        "supersonic": draft.random.uniform(1.6, 4),
    }[regime]
    height = draft.random.uniform(0.02, 0.04 if regime == "supersonic" else 0.1)
    floor, y = f"{height}*exp(-8*(4*x - 2)^2)", draft.graded("y", "start")
    draft.mapped_box((64, 16), "4*x", f"{floor} + (1 - {floor})*{y}")
    if regime == "supersonic" or draft.random.random() < 0.5:
        draft.far_field("xmin")
    else:
        draft.reservoir("xmin")
    draft.outlet("xmax")
    draft.boundary("ymin", "ymax", Type="slip")
    return draft.finish(f"{regime} bump")


def cylinder(draft):
    if draft.random.random() < 0.6:
        draft.mach, draft.reynolds = draft.spread(0.001, 0.5), draft.spread(2, 40)
        sizes = "0.12*Sqrt(x^2 + y^2)"
        draft.carved_box((-10, -10, 20, 10), "Disk(2) = {0, 0, 0, 0.5}", sizes)
        draft.far_field("xmin", "ymin", "ymax")
        draft.random.choice([draft.far_field, draft.outlet])("xmax")
        draft.walls("body")
        return draft.finish("cylinder")

    draft.mach = draft.random.uniform(2.5, 5)
    angle = "pi*(y - 0.5)"
    draft.mapped_box((30, 50), f"-(1 + 1.4*x)*cos({angle})", f"(1 + 3.2*x)*sin({angle})")
    draft.far_field("xmax")
    draft.boundary("xmin", Type="slip")
    draft.outlet("ymin", "ymax")
    pitot = pitot_ratio(draft.mach, draft.gamma)
    draft.expect_pressure((-1.0001, 0), pitot * draft.pressure, 0.04 * (draft.dimension - 1))
    return draft.finish("bow shock")


def wedge(draft):
    """The shock's angle is drawn, and the wedge follows from it."""
    draft.mach = draft.random.uniform(1.6, 5)
    g, square = draft.gamma, draft.mach**2
    shock = math.asin(1 / draft.mach) + math.radians(draft.random.uniform(3, 12))
    normal = square * math.sin(shock) ** 2
    slope = 2 / math.tan(shock) * (normal - 1) / (square * (g + math.cos(2 * shock)) + 2)
    floor, y = f"{slope}*max(1.5*x - 0.25, 0)", draft.graded("y", "start")
    draft.mapped_box((48, 32), "1.5*x", f"{floor} + (1.2 - {floor})*{y}")
    draft.far_field("xmin", "ymax")
    draft.outlet("xmax")
    draft.boundary("ymin", Type="slip")
    ratio = 1 + 2 * g / (g + 1) * (normal - 1)
    draft.expect_pressure((1.25, slope + 0.01), ratio * draft.pressure, 0.04)
    return draft.finish("wedge")


def nozzle(draft):
    """The stream's state is that of the choked throat, whose width is 1."""
    draft.mach = 1
    ratio = draft.random.uniform(1.4, 3)
    width = f"(1 + {ratio - 1}*sin(pi*(x - 0.5))^2)"
    draft.mapped_box((70, 10), "16*x", f"{width}*y")
    draft.reservoir("xmin")
    regime = draft.random.choice(["shocked", "supersonic"])
    back = draft.random.uniform(*{"shocked": (0.7, 0.82), "supersonic": (0.01, 0.1)}[regime])
    draft.outlet("xmax", pressure=back * draft.total_pressure)
    draft.boundary("ymin", "ymax", Type="slip")
    draft.expect_mass_flow(draft.density * draft.speed, 0.03)
    return draft.finish(f"{regime} nozzle")


FAMILIES = (duct, channel, step, cavity, bump, cylinder, wedge, nozzle)


def generate(seed):
    return FAMILIES[seed % len(FAMILIES)](Draft(seed))
