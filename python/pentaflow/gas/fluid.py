"""All use of CoolProp."""

import math
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, MissingLibrary

Array = NDArray[np.float64]


def coolprop() -> Any:
    try:
        return import_module("CoolProp.CoolProp")
    except ImportError as error:
        raise MissingLibrary(
            "This needs the Python package CoolProp, which conda-forge and pip have."
        ) from error


@dataclass(frozen=True)
class Residual:
    """What a state has beyond the ideal gas of its density and temperature."""

    Z: float
    energy: float  # over R
    entropy: float  # over R, against the ideal gas of the same pressure


class Fluid:
    """One phase of a fluid in SI units, also where another phase would be more stable."""

    def __init__(self, name: str) -> None:
        self.library = coolprop()
        self.source = f"CoolProp {self.library.get_global_param_string('version')}"
        try:
            backend, rest = self.library.extract_backend(name)
            names, fractions = self.library.extract_fractions(rest)
            self.state = self.library.AbstractState(backend.replace("?", "HEOS"), "&".join(names))
            if len(names) > 1:
                if abs(sum(fractions) - 1) > 1e-3:
                    raise ValueError("its mole fractions must add up to 1")
                self.state.set_mole_fractions([part / sum(fractions) for part in fractions])
            self.is_mixture = len(self.state.fluid_names()) > 1
            self.R = float(self.state.gas_constant() / self.state.molar_mass())
            self.coldest, self.hottest = float(self.state.Tmin()), float(self.state.Tmax())
            self.highest_pressure = float(self.state.pmax())
            self.dew_temperatures, self.dew_pressures = (
                self.mixture_dew_line() if self.is_mixture else self.pure_dew_line()
            )
        except (ValueError, RuntimeError) as error:
            raise InputError(
                f"CoolProp cannot describe the fluid '{name}': {error}. Write a name of CoolProp's,"
                " such as R134a, or a mixture by mole, such as 'Methane[0.9]&Ethane[0.1]'."
            ) from error
        self.state.specify_phase(self.library.iphase_gas)

    def pure_dew_line(self) -> tuple[Array, Array]:
        critical = self.state.T_critical()
        temperatures = self.coldest + (critical - self.coldest) * np.sin(
            np.linspace(0.005, 0.99, 200) * np.pi / 2
        )
        pressures = []
        for T in temperatures:
            self.state.update(self.library.QT_INPUTS, 1, T)
            pressures.append(self.state.p())
        return rising([*temperatures, critical], [*pressures, self.state.p_critical()])

    def mixture_dew_line(self) -> tuple[Array, Array]:
        """Up to its highest temperature."""
        self.state.build_phase_envelope("")
        envelope = self.state.get_phase_envelope_data()
        end = int(np.argmax(envelope.T)) + 1
        return rising(envelope.T[:end], envelope.p[:end])

    def melting_temperature(self, p: float) -> float:
        """Zero where it is not known."""
        try:
            return float(self.state.melting_line(self.library.iT, self.library.iP, p))
        except ValueError:
            return 0

    def go_to(self, density: float, T: float) -> None:
        self.state.update(self.library.DmassT_INPUTS, density, T)

    def stiffness(self, density: float, T: float) -> tuple[float, float]:
        """Z, and the slope of the isotherm over that of the ideal gas."""
        self.go_to(density, T)
        delta = self.state.delta()
        first = delta * self.state.dalphar_dDelta()
        return 1 + first, 1 + 2 * first + delta**2 * self.state.d2alphar_dDelta2()

    def density(self, p: float, T: float, guess: float) -> float:
        """On the branch of the guess, by Newton's method within a bracket."""
        wanted, low, high, rho = p / (self.R * T), 0.0, math.inf, guess
        for _ in range(200):
            Z, slope = self.stiffness(rho, T)
            low, high = (rho, high) if rho * Z < wanted else (low, rho)
            step = (wanted - rho * Z) / max(slope, 1e-9)
            if abs(step) < 1e-10 * rho:
                return rho + step
            rho += max(-0.2 * rho, min(0.2 * rho, step))
            if not low < rho < high:
                rho = (low + high) / 2
        raise InputError(f"CoolProp has no density for this fluid at {p:g} Pa and {T:g} K.")

    def residual(self, density: float, T: float) -> Residual:
        Z = self.stiffness(density, T)[0]
        energy = self.state.tau() * self.state.dalphar_dTau()
        return Residual(Z, energy * T, energy - self.state.alphar() + math.log(Z))

    def transport(self, density: float, T: float) -> tuple[float, float]:
        """The viscosity and the conductivity; NaN where CoolProp has none."""
        try:
            self.go_to(density, T)
            mu, kappa = self.state.viscosity(), self.state.conductivity()
        except ValueError:
            return math.nan, math.nan
        return (mu, kappa) if mu > 0 and kappa > 0 else (math.nan, math.nan)

    def viscosity_jump(self) -> float | None:
        """The temperature at which two fits to the dilute gas fail to meet, as helium's do."""
        low, high = self.coldest, self.hottest
        for _ in range(3):
            temperatures = np.geomspace(low, high, 200)
            logs = np.log([self.transport(1e-3, T)[0] for T in temperatures])
            rises = np.diff(logs)
            place = int(np.argmax(abs(rises - np.convolve(rises, [0.5, 0, 0.5], "same"))[1:-1])) + 1
            low, high = temperatures[place - 1], temperatures[place + 2]
        return float(low) if abs(rises[place]) > 0.005 else None

    def dilute_cv(self, T: float) -> float:
        """Over R."""
        self.go_to(1e-9, T)
        return float(self.state.cp0mass() / self.R - 1)


def rising(temperatures: list[float], pressures: list[float]) -> tuple[Array, Array]:
    """Without the points of a dew line that its solver has put out of order."""
    kept = [(temperatures[0], pressures[0])]
    for T, p in zip(temperatures, pressures):
        if T > kept[-1][0] * (1 + 1e-5) and p / T > kept[-1][1] / kept[-1][0] > 0:
            kept.append((T, p))
    if len(kept) < 10:
        raise ValueError("it finds no dew line")
    return np.array(kept)[:, 0], np.array(kept)[:, 1]
