"""The response of a filter at one frequency, and the check that a circuit has it."""

from __future__ import annotations

from dataclasses import dataclass

from symfilter.algebra.functions import PI, decibels_of
from symfilter.algebra.precision import bits_for
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.notation.numbers import Number
from symfilter.notation.units import read_frequency
from symfilter.realize.active import Cascade
from symfilter.realize.bands import Band
from symfilter.synthesis.circuit import Ladder
from symfilter.synthesis.prototype import Prototype
from symfilter.synthesis.reanalysis import confirm_gain


@dataclass(frozen=True, eq=False)
class Response:
    """At `frequency` in rad/s: |H|, dB below the peak (None at a zero), radians and seconds."""

    frequency: Real
    gain: Real
    attenuation: Real | None
    phase: Real
    group_delay: Real


def response_of(prototype: Prototype, band: Band, gain: Real, frequency: Number) -> Response:
    """`gain` is that at the peak."""
    given = read_frequency(frequency, "frequency", zero_allowed=True)
    at = given.measured_in(band.unit)
    omega = band.prototype_frequency(at)
    if omega is None:
        return _at_infinity(prototype, gain, given.angular, band.slope(at))
    loss = prototype.approximation.loss(omega)
    return Response(
        given.angular,
        ZERO if loss is None else gain / (1 + loss).sqrt(),
        None if loss is None else decibels_of(loss),
        prototype.phase(omega),
        prototype.group_delay(omega) * band.slope(at),
    )


def _at_infinity(prototype: Prototype, gain: Real, frequency: Real, slope: Real) -> Response:
    """Where the prototype's frequency is infinite: the limit from above."""
    excess = prototype.approximation.order - 2 * len(prototype.zero_frequencies)
    share = ZERO if excess else prototype.constant
    delay = prototype.denominator[-2] * prototype.reference * slope
    attenuation = None if excess else decibels_of(share**-2 - 1)
    return Response(frequency, share * gain, attenuation, PI * excess / 2, delay)


def confirm_response(
    circuit: Ladder | Cascade, prototype: Prototype, band: Band, gain_at_dc: Real, digits: int
) -> None:
    """At the edges, and inside the pass band."""
    approximation = prototype.approximation
    for omega in (ONE, ONE / 3):
        loss = approximation.loss(omega) or ZERO
        expected = gain_at_dc * ((1 + approximation.dc_loss) / (1 + loss)).sqrt()
        phase = prototype.phase(omega)
        signs = (-1, 1) if band.is_double else (1,)
        for frequency, sign in zip(band.frequencies(omega), signs, strict=True):
            turned = phase * (-sign if band.inverts else sign)
            confirm_gain(circuit, band.angular(frequency), expected, turned, bits_for(digits))
