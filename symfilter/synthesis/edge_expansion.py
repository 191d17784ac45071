"""Polynomials in s, in balls, expanded about the band's edge.

A steep elliptic filter crowds its zeros and poles at the edge, where the powers of s cancel by
thousands of bits. The powers of the distance from the edge hardly cancel at all.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from flint import acb, acb_poly, arb, arb_poly, ctx

from symfilter.algebra import dense
from symfilter.algebra.dense import Dense
from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.real import Real
from symfilter.cached import cached_property
from symfilter.families.approximation import Approximation

_CROWDED = 1.02  # the most that the first pole of K is of its last zero, in y


def crowded_edge(approximation: Approximation) -> Real | None:
    """The pass band's edge in x, if the zeros and the poles of K are known and crowd there."""
    square, poles = approximation.numerator, approximation.transmission_zeros
    if not (approximation.stop and poles and isinstance(square, Square) and square.root.factored):
        return None
    last = max(map(float, square.root.factored[1][-1:]), default=0)
    return approximation.edge if float(poles[0]) < _CROWDED * last else None


def about(edge: arb, polynomial: Polynomial) -> arb_poly:
    """A polynomial in y whose roots are known, in t = y - edge."""
    assert polynomial.factored is not None
    leading, roots = polynomial.factored
    factors = ([edge - root.ball(ctx.prec), 1] for root in roots)
    return arb_poly(dense.product([[leading.ball(ctx.prec)], *factors]))


@dataclass(frozen=True, eq=False)
class Shifted:
    """A polynomial in y, by its coefficients in t = y - edge."""

    in_t: acb_poly
    edge: arb

    def derivative(self) -> Shifted:
        return Shifted(self.in_t.derivative(), self.edge)

    def __call__(self, y: acb) -> acb:
        return self.in_t(y - self.edge)


@dataclass(frozen=True, eq=False)
class Expansion:
    """even(t) + s·odd(t), where t = y - edge and y = -s²."""

    even: arb_poly
    odd: arb_poly
    edge: arb

    @staticmethod
    def about_zero(coefficients: Dense) -> Expansion:
        even, odd = (arb_poly(dense.mirror(coefficients[parity::2])) for parity in (0, 1))
        return Expansion(even, odd, arb(0))

    @staticmethod
    def with_roots(roots: Iterable[acb], edge: arb) -> Expansion:
        """Monic. A root off the real axis stands for its conjugate too."""
        even, odd, y = arb_poly([1]), arb_poly(), arb_poly([edge, 1])
        for root in roots:
            re, im = root.real, root.imag
            if im.is_zero():
                a, b = arb_poly([-re]), arb(1)
            else:
                a, b = arb_poly([re * re + im * im - edge, -1]), -2 * re
            even, odd = even * a - odd * (y * b), even * b + odd * a
        return Expansion(even, odd, edge)

    def plus(self, other: Expansion, factor: int = 1) -> Expansion:
        return Expansion(self.even + other.even * factor, self.odd + other.odd * factor, self.edge)

    def derivative(self) -> Expansion:
        """In s."""
        even = self.odd + self.odd.derivative() * arb_poly([2 * self.edge, 2])
        return Expansion(even, self.even.derivative() * -2, self.edge)

    def on_the_axis(self, omega: arb) -> acb:
        t = omega * omega - self.edge
        return acb(self.even(t), omega * self.odd(t))

    @cached_property
    def _complex(self) -> tuple[acb_poly, acb_poly]:
        return acb_poly(self.even), acb_poly(self.odd)

    def __call__(self, s: acb) -> acb:
        (even, odd), t = self._complex, -s * s - self.edge
        return even(t) + s * odd(t)
