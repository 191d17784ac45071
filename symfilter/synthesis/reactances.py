"""Zero shifting on the values of an immittance at its transmission zeros, in balls.

There it is a pure reactance to the first order, and each removal changes that reactance and its
slope by a short formula. Evaluating each remainder anew would lose bits as the square of the order.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import acb, arb, arb_poly

from symfilter.algebra.dense import Dense


class Reactance(NamedTuple):
    """Where ω² is `square`, the immittance is k·s, and k has this `slope` in ω²."""

    square: arb
    k: arb
    slope: arb

    @property
    def residue(self) -> arb:
        """Of the resonator that is the reciprocal's pole here, once k·s is removed."""
        return 1 / (self.square * self.slope)


def _on_the_axis(polynomial: arb_poly) -> Callable[[arb], acb]:
    """Its value at jω, from two real polynomials of half the degree."""
    even, odd = (arb_poly(polynomial.coeffs()[parity::2]) for parity in (0, 1))
    return lambda omega: acb(even(square := -omega * omega), omega * odd(square))


def reactances_at(numerator: Dense, denominator: Dense, squares: Sequence[arb]) -> list[Reactance]:
    both = arb_poly(list(numerator)), arb_poly(list(denominator))
    functions, found = [_on_the_axis(each) for p in both for each in (p, p.derivative())], []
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
