"""What a prototype may have at 1 rad/s, in place of its pass-band edge."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.families.approximation import Approximation
from symfilter.synthesis.prototype import Prototype


def half_power_loss(approximation: Approximation, scale: str) -> Real | None:
    """The L at 1 rad/s, if the scale is one of half the power."""
    return ONE if scale == "3db" else 1 + 2 * approximation.dc_loss if scale == "3db-dc" else None


def normalised(prototype: Prototype, scale: str, stop_edge: Real | None = None) -> Prototype:
    """The prototype with the frequency that `scale` names at 1 rad/s."""
    approximation = prototype.approximation
    if (loss := half_power_loss(approximation, scale)) is not None:
        return replace(prototype, reference=approximation.frequency_of(loss))
    if scale == "phase":  # the asymptotes of Butterworth's, as SciPy has it
        mean = prototype.hurwitz[0] ** Fraction(1, approximation.order)
        return replace(prototype, reference=mean / approximation.edge)
    stop_edge = approximation.stop.frequency if approximation.stop else stop_edge
    if scale == "delay":
        return replace(prototype, reference=1 / prototype.group_delay(ZERO))
    return replace(prototype, reference=stop_edge if scale == "stopband" and stop_edge else ONE)
