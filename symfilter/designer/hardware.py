"""The options that concern the hardware, and the microstrip design that they lead to."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from symfilter.algebra.functions import decibels_of
from symfilter.algebra.real import ONE, Real
from symfilter.designer.edges import read_pair
from symfilter.errors import InputError, UnrealisableError, quoted
from symfilter.families.approximation import Approximation
from symfilter.families.family import Goal
from symfilter.notation.numbers import read_choice, read_number
from symfilter.notation.units import read_farads, read_millimetres, read_ohms
from symfilter.options import DesignOptions
from symfilter.realize.bands import Band
from symfilter.realize.microstrip import Line, Substrate, shorted_stubs, stepped_impedance
from symfilter.realize.tolerances import E_SERIES, Performance
from symfilter.synthesis.circuit import Ladder
from symfilter.synthesis.ladder import Synthesis

MICROSTRIP = {"stepped": "lowpass", "stubs": "bandpass"}
LADDER_BASED = ("ladder", *MICROSTRIP)
_USED_BY = {
    **dict.fromkeys(("resistor", "capacitor"), ("sallen-key",)),
    **dict.fromkeys(("er", "height", "thickness", "min_width", "tune"), tuple(MICROSTRIP)),
    **dict.fromkeys(("z_high", "z_low"), ("stepped",)),
    "e_series": ("ladder", "sallen-key"),
}


@dataclass(frozen=True, eq=False)
class Hardware:
    resistor: Real
    capacitor: Real | None
    e_series: str | None
    substrate: Substrate | None
    impedances: tuple[float, float]  # high, low
    tune: bool
    midpoint: Real | None  # of pass-band edges that were given as such


def read_hardware(options: DesignOptions, realize: str, band: Band | None) -> Hardware:
    for name, users in _USED_BY.items():
        if (
            getattr(options, name) is not None
            and getattr(options, name) is not False
            and realize not in users
        ):
            raise InputError(f"--{name.replace('_', '-')} needs --realize {' or '.join(users)}")
    if options.resistor is not None and options.capacitor is not None:
        raise InputError("give --resistor or --capacitor: the other follows from it")

    def ohms(name: str, default: int) -> Real:
        given = getattr(options, name)
        value = Real(default) if given is None else read_ohms(given, name)
        if not value:
            raise InputError(f"{name} must be greater than 0")
        return value

    midpoint = None
    if realize in MICROSTRIP and (band is None or band.kind != MICROSTRIP[realize]):
        raise InputError(
            f"--realize {realize} needs --band {MICROSTRIP[realize]} with its edges, such as 1GHz"
        )
    if realize == "stubs" and options.passband is not None:
        low, high, _ = read_pair(options.passband, "passband")
        midpoint = (low + high) / 2
    return Hardware(
        ohms("resistor", 10_000),
        None if options.capacitor is None else read_farads(options.capacitor, "capacitor"),
        None if options.e_series is None else read_choice(options.e_series, "e-series", E_SERIES),
        _read_substrate(options) if realize in MICROSTRIP else None,
        (float(ohms("z_high", 110)), float(ohms("z_low", 24))),
        bool(options.tune),
        midpoint,
    )


def _read_substrate(options: DesignOptions) -> Substrate:
    if options.er is None or options.height is None:
        raise InputError("microstrip needs its substrate: give --er and --height")
    er = read_number(options.er, "er")
    if not 1 <= er <= 200:
        raise InputError(
            "er, the substrate's relative permittivity, must be from 1 to 200, not "
            f"{quoted(options.er)}"
        )

    def length(name: str, default: str) -> float:
        return float(
            read_millimetres(
                default if getattr(options, name) is None else getattr(options, name), name
            )
        )

    height, thickness, least = (
        length("height", ""),
        length("thickness", "0.018"),
        length("min_width", "0.1"),
    )
    if not (1e-4 <= least <= 10 * height <= 1e4 and thickness <= min(height / 2, 4 * least)):
        raise InputError(
            f"a height of {height:g} mm, a thickness of {thickness:g} mm and a least width of "
            f"{least:g} mm are outside the line formulas: the strip must be thin beside both"
        )
    return Substrate(float(er), height, thickness, least)


@dataclass(frozen=True, eq=False)
class Microstrip:
    """All approximate. `lines` run from source to load; frequencies are in hertz."""

    substrate: Substrate
    frequency: float
    passband: tuple[float, float]
    stops: tuple[float, ...]
    lumped_stop_loss: float
    lines: tuple[Line, ...]
    performance: Performance
    tuned_lines: tuple[Line, ...] = ()
    tuned_performance: Performance | None = None

    @property
    def final(self) -> tuple[Line, ...]:
        return self.tuned_lines or self.lines


def microstrip_of(
    hardware: Hardware, band: Band, goal: Goal, synthesis: Synthesis, ladder: Ladder
) -> Microstrip:
    from symfilter.realize import line_model  # needs the microwave extra

    approximation: Approximation = synthesis.prototype.approximation
    substrate = hardware.substrate
    assert substrate is not None
    if synthesis.reflection is None or approximation.transmission_zeros:
        raise UnrealisableError(
            "microstrip needs a resistor at each end, and a family without transmission zeros"
        )

    def hertz(value: Real) -> float:
        return float(band.angular(value)) / math.tau

    omega = goal.stop_edge or 2 * ONE
    if omega > 100:
        raise InputError(
            f"lines repeat their pass band, so a stop band at {omega.decimal(4)} times the edge "
            "means nothing: bring it below 100"
        )
    width = hertz(band.width)
    frequency = hertz(hardware.midpoint or band.centre_squared.sqrt()) if band.is_double else width
    if not 1e3 <= frequency <= 1e12:
        raise InputError(
            f"microstrip is for 1 kHz to 1 THz, not {frequency:.4g} Hz: give the edges with their "
            "unit"
        )
    stops = tuple(map(hertz, band.frequencies(omega)))
    if band.is_double:
        # Lines of equal length respond symmetrically about the arithmetic mean.
        passband = max(frequency - width / 2, frequency / 1000), frequency + width / 2
        stops = (min(stops[0], 0.99 * passband[0]),)
        lines = shorted_stubs(
            _matthaei(synthesis),
            substrate,
            frequency,
            width / frequency,
            float(synthesis.ends.resistor),
        )
    else:
        passband = width / 1000, width
        lines = stepped_impedance(ladder, substrate, frequency, *hardware.impedances)
    # Like A_max, losses are counted from the lumped filter's peak, which a mismatch lowers.
    offset = -float(decibels_of(-synthesis.reflection.floor))

    def measured(candidate: Any) -> Performance:
        worst, stop = line_model.worst_losses(candidate, substrate, passband, stops)
        return Performance.of(worst - offset, stop - offset, goal)

    lumped = float(decibels_of(approximation.loss(omega) or ONE))
    tuned: list[Line] = []
    if hardware.tune:
        tuned = line_model.tuned(
            lines,
            substrate,
            frequency,
            passband,
            stops,
            float(decibels_of(goal.edge_loss)) + offset,
        )
    return Microstrip(
        substrate,
        frequency,
        passband,
        stops,
        lumped,
        tuple(lines),
        measured(lines),
        tuple(tuned),
        measured(tuned) if tuned else None,
    )


def _matthaei(synthesis: Synthesis) -> list[float]:
    """g_1 to g_(N+1), with the pass-band edge at 1 rad/s."""
    g = [
        float(quotient * synthesis.prototype.approximation.edge) for quotient in synthesis.quotients
    ]
    ends_in_shunt = synthesis.ladder.arms[-1].position == "shunt"
    return [*g, float(synthesis.ends.ratio) ** (-1 if ends_in_shunt else 1)]
