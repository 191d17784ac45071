"""Zero shifting on the values of an immittance at its transmission zeros, in balls.

There it is a pure reactance to the first order, and each removal changes that reactance and its
slope by a short formula. Evaluating each remainder anew would lose bits as the square of the order.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb

from symfilter.synthesis.edge_expansion import Expansion


class Reactance(NamedTuple):
    """Where ω² is `square`, the immittance is k·s, and k has this `slope` in ω²."""

    square: arb
    k: arb
    slope: arb

    @property
    def residue(self) -> arb:
        """Of the resonator that is the reciprocal's pole here, once k·s is removed."""
        return 1 / (self.square * self.slope)


def reactances_at(
    numerator: Expansion, denominator: Expansion, squares: Sequence[arb]
) -> list[Reactance]:
    functions = [each.on_the_axis for p in (numerator, denominator) for each in (p, p.derivative())]
    found = []
    for square in squares:
        omega = square.sqrt()
        top, top_slope, bottom, bottom_slope = (function(omega) for function in functions)
        value = top / bottom
        k, slope = value.imag / omega, ((top_slope - value * bottom_slope) / bottom).real
        found.append(Reactance(square, k, (slope - k) / (2 * square)))
    return found


def after_shift(others: Sequence[Reactance], shifted: Reactance) -> list[Reactance]:
    """Once k·s and the resonator of another zero are removed."""
    residue, found = shifted.residue, []
    for square, k, slope in others:
        inverse, gap = 1 / (k - shifted.k), square - shifted.square
        share = residue / gap
        left = 1 / (inverse - share * square)
        change = slope * inverse * inverse - share * shifted.square / gap
        found.append(Reactance(square, left, left * left * change))
    return found
