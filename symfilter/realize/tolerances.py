"""Preferred values and sensitivities. What is found by sampling here is approximate."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, fmpq

from symfilter.algebra.functions import decibels_of
from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import ONE, Real
from symfilter.families.family import Goal
from symfilter.realize.bands import Band
from symfilter.synthesis.circuit import Element

# IEC 60063. Up to E24 the values are customary; from E48 on they follow a formula, but for 920.
_E24 = (
    100,
    110,
    120,
    130,
    150,
    160,
    180,
    200,
    220,
    240,
    270,
    300,
    330,
    360,
    390,
    430,
    470,
    510,
    560,
    620,
    680,
    750,
    820,
    910,
)
_E192 = tuple(920 if k == 185 else round(100 * 10 ** (k / 192)) for k in range(192))
E_SERIES = {f"e{n}": _E24[:: 24 // n] for n in (6, 12, 24)} | {
    f"e{n}": _E192[:: 192 // n] for n in (48, 96, 192)
}
_SLACK_DB = 1e-6


@dataclass(frozen=True)
class Performance:
    """The worst attenuations over each band, in dB. `amin` is None without a stop band."""

    amax: float
    amin: float | None
    meets: bool

    @staticmethod
    def of(amax: float, amin: float | None, goal: Goal) -> Performance:
        meets = amax <= float(decibels_of(goal.edge_loss)) + _SLACK_DB
        if amin is not None and goal.stop_loss:
            meets = meets and amin >= float(decibels_of(goal.stop_loss)) - _SLACK_DB
        return Performance(amax, amin, meets)


@dataclass(frozen=True, eq=False)
class Rounded:
    series: str
    circuit: Any
    performance: Performance


def preferred(value: Real, series: str) -> Real:
    """The nearest value of the series, by ratio."""
    decade = Real(10) ** (value.rounded(6).adjusted() - 2)
    mantissa = float(value / decade)
    return decade * min((*E_SERIES[series], 1000), key=lambda step: abs(math.log(step / mantissa)))


def _level(circuit: Any, omega: float, bits: int) -> Any:
    with WorkingPrecision(bits):
        return 20 * abs(circuit.gain(acb(0, omega))).mid().log() / math.log(10)


def _omegas(band: Band, points: Sequence[float]) -> list[float]:
    exact = (Real(fmpq(*point.as_integer_ratio())) for point in points)
    return [float(band.angular(f)) for omega in exact for f in band.frequencies(omega)]


def round_to_series(circuit: Any, series: str, band: Band, goal: Goal, order: int) -> Rounded:
    rounded = circuit.substituted(lambda part: replace(part, value=preferred(part.value, series)))
    count = min(40 + 20 * order, 600)
    # Ripples crowd toward the edges, and so do these points.
    inside = [math.sin(math.pi / 2 * max(k, 0.01) / count) for k in range(count + 1)]

    def levels(points: Sequence[float]) -> list[float]:
        return [float(_level(rounded, omega, 128 + 4 * order)) for omega in _omegas(band, points)]

    passing = levels(inside)
    stopping = levels([float(goal.stop_edge) / point for point in inside]) if goal.stop_edge else []
    peak = max(passing)
    performance = Performance.of(
        peak - min(passing), peak - max(stopping) if stopping else None, goal
    )
    return Rounded(series.upper(), rounded, performance)


def sensitivities(
    circuit: Any, band: Band, goal: Goal, order: int
) -> tuple[list[float], dict[str, list[float]]]:
    """At each band edge in rad/s: the change of gain, in dB for 1%, that each element causes."""
    omegas = sorted(_omegas(band, [1.0, *([float(goal.stop_edge)] if goal.stop_edge else [])]))
    step, bits = Real(fmpq(1, 10**20)), 256 + 4 * order

    def nudged(target: Element) -> Callable[[Element], Element]:
        return lambda part: (
            replace(part, value=part.value * (ONE + step)) if part is target else part
        )

    base = [_level(circuit, omega, bits) for omega in omegas]
    found = {}
    for part in circuit.elements:
        changed = circuit.substituted(nudged(part))
        with WorkingPrecision(bits):
            pairs = zip(omegas, base, strict=True)
            found[part.name] = [
                round(float((_level(changed, w, bits) - b) * 10**18), 9) + 0.0 for w, b in pairs
            ]
    return omegas, found
