"""Frequency transformations from the low-pass prototype, whose pass-band edge is at Ω = 1."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from symfilter.algebra.real import Real
from symfilter.realize.units import Frequency
from symfilter.synthesis.circuit import Element, Network


@dataclass(frozen=True, eq=False)
class Band:
    """`width` is the pass-band edge, in `unit`."""

    kind: str
    unit: str
    width: Real

    def angular(self, value: Real) -> Real:
        return Frequency(value, self.unit).angular

    def prototype_frequency(self, frequency: Real) -> Real:
        return frequency / self.width

    def slope(self, frequency: Real) -> Real:
        """dΩ/dω, by which the prototype's group delay is multiplied."""
        return 1 / self.angular(self.width)

    def frequencies(self, omega: Real) -> tuple[Real, ...]:
        """The frequencies that map to ±Ω, ascending."""
        return (omega * self.width,)

    def roughly(self, frequency: float) -> tuple[float, float]:
        """Ω and dΩ/dω in floats, for plots."""
        width = float(self.width)
        return frequency / width, 1 / (width * (math.tau if self.unit == "Hz" else 1))

    def extent(self, reach: Real) -> tuple[float, float]:
        """The frequencies that a plot needs to show Ω up to `reach`."""
        return 0, float(self.frequencies(reach)[-1])

    def spans(
        self, omega: Real, low: float, high: float, inside: bool
    ) -> list[tuple[float, float]]:
        """The parts of low to high where |Ω| is below `omega`, or else above it."""
        cuts = [low, *map(float, self.frequencies(omega)), high]
        return list(pairwise(cuts))[0 if inside else 1 :: 2]

    def transform(self, element: Element, reference: Real) -> Network:
        """What replaces an element of a prototype that has Ω = `reference` at 1 rad/s."""
        return replace(element, value=element.value / (reference * self.angular(self.width)))
