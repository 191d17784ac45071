"""Zero shifting on the values of an immittance at its transmission zeros, in balls.

There it is a pure reactance to the first order, and each removal changes that reactance and its
slope by a short formula. Evaluating each remainder anew would lose bits as the square of the order.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import acb, arb, arb_poly, ctx

from symfilter.algebra.dense import Dense
from symfilter.algebra.real import Real
from symfilter.synthesis.edge_expansion import Expansion
from symfilter.synthesis.hurwitz import Root

# An immittance's numerator and denominator, from their coefficients, in a form to take values of.
Expander = Callable[[Dense, Dense], tuple[Expansion, Expansion]]


class Reactance(NamedTuple):
    """Where ω² is `square`, the immittance is k·s, and k has this `slope` in ω²."""

    square: arb
    k: arb
    slope: arb

    @property
    def residue(self) -> arb:
        """Of the resonator that is the reciprocal's pole here, once k·s is removed."""
        return 1 / (self.square * self.slope)


def about_zero(numerator: Dense, denominator: Dense) -> tuple[Expansion, Expansion]:
    return Expansion.about_zero(numerator), Expansion.about_zero(denominator)


def about_the_edge(
    edge: Real, poles: list[Root], zeros: list[Root] | None, numerator: Dense, _: Dense
) -> tuple[Expansion, Expansion]:
    """The same immittance, from the roots of E and F."""

    def with_roots(roots: list[Root]) -> Expansion:
        balls = (acb(root.re.ball(ctx.prec), root.im.ball(ctx.prec)) for root in roots)
        return Expansion.with_roots(balls, edge.ball(ctx.prec) ** 2)

    e = with_roots(poles)
    if zeros is None:
        even, odd = replace(e, odd=arb_poly()), replace(e, even=arb_poly())
        return (even, odd) if len(numerator) % 2 else (odd, even)
    f = with_roots(zeros)
    return e.plus(f), e.plus(f, -1)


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
