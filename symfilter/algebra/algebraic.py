"""Algebraic numbers by minimal polynomial: the judge of zeros and ties.

Balls can show that two numbers differ, never that they are equal. This arithmetic can, but its
degrees multiply, so it runs only after balls have failed and gives up past `MAX_DEGREE`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from flint import acb, acb_poly, fmpq, fmpq_mpoly_ctx, fmpq_poly

from symfilter.algebra.power_sums import with_products_of_roots, with_sums_of_roots
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine

MAX_DEGREE = 1000
_MOST_BITS = 400_000  # in the coefficients of one polynomial
_NORM_COST = 4  # of resultants in several unknowns, against one of that degree
_X = fmpq_poly([0, 1])


class BeyondAlgebra(Exception):
    """The number is not known to be algebraic, or its degree is too high to work with."""


_work_left: ContextVar[float] = ContextVar("work_left", default=math.inf)


@contextmanager
def limited_work(work: int) -> Iterator[None]:
    """A scope in which algebra gives up early. Work is counted, not timed, so results repeat."""
    token = _work_left.set(work)
    try:
        yield
    finally:
        _work_left.reset(token)


def require_degree(degree: int, height_bits: int = 0) -> None:
    _work_left.set(_work_left.get() - 20 - degree * (degree + height_bits // 8))
    if degree > MAX_DEGREE or degree * height_bits > _MOST_BITS or _work_left.get() < 0:
        raise BeyondAlgebra


def vanishing_factor(factors: Iterable[fmpq_poly], ball: acb) -> fmpq_poly:
    """Undecided until the ball is so small that only one of them may vanish in it."""
    fitting = [f for f in factors if acb_poly(f)(ball).contains(0)]
    if len(fitting) != 1:
        raise Undecided
    return fitting[0]


class Algebraic:
    """A complex algebraic number: its monic minimal polynomial and a ball that isolates it."""

    def __init__(self, polynomial: fmpq_poly, place: acb) -> None:
        self.polynomial = polynomial
        self._place = place

    @staticmethod
    def of(value: Algebraic | fmpq | int) -> Algebraic:
        return value if isinstance(value, Algebraic) else Algebraic(_X - value, acb(0))

    @staticmethod
    def root_of(
        polynomial: fmpq_poly, enclose: Callable[[int], Any], is_irreducible: bool = False
    ) -> Algebraic:
        """The root of `polynomial` that lies in `enclose(bits)` at every precision."""
        require_degree(polynomial.degree(), polynomial.numer().height_bits())
        found = [polynomial] if is_irreducible else (f for f, _ in polynomial.factor()[1])
        factors = [f / f.leading_coefficient() for f in found]

        def select(bits: int) -> Algebraic:
            ball = acb(enclose(bits))
            factor = vanishing_factor(factors, ball)
            return Algebraic(factor, _isolating(factor, ball))

        return refine(select, 128, "isolate an algebraic number")

    @property
    def degree(self) -> int:
        return self.polynomial.degree()

    @property
    def rational(self) -> fmpq | None:
        return -self.polynomial[0] if self.degree == 1 else None

    def ball(self, bits: int) -> acb:
        with WorkingPrecision(bits):
            if self.rational is not None:
                return acb(self.rational)
            if self._place.rel_accuracy_bits() < bits:
                self._place = _narrowed(self.polynomial, self._place, bits)
            return self._place

    def equals(self, other: Algebraic) -> bool:
        if self.polynomial != other.polynomial:
            return False

        def same_root(bits: int) -> bool:
            first, second = self.ball(bits), other.ball(bits)
            if not first.overlaps(second):
                return False
            _isolating(self.polynomial, first.union(second))
            return True

        return refine(same_root, 128, "compare two algebraic numbers")

    def conjugate(self) -> Algebraic:
        return Algebraic(self.polynomial, self._place.conjugate(exact=True))

    def __neg__(self) -> Algebraic:
        return self * -1

    def __add__(self, other: Algebraic | fmpq | int) -> Algebraic:
        that = Algebraic.of(other)
        if that.rational is not None:
            polynomial = self.polynomial(_X - that.rational)
        elif self.rational is not None:
            return that + self
        elif self.equals(-that):
            return Algebraic.of(0)
        else:
            polynomial = with_sums_of_roots(*_modest_polynomials(self, that))
        return Algebraic.root_of(
            polynomial, lambda bits: self.ball(bits) + that.ball(bits), that.degree == 1
        )

    def __mul__(self, other: Algebraic | fmpq | int) -> Algebraic:
        that = Algebraic.of(other)
        if that.rational == 0:
            return that
        if that.rational is not None:
            polynomial = self.polynomial(_X / that.rational)
        elif self.rational is not None:
            return that * self
        else:
            polynomial = with_products_of_roots(*_modest_polynomials(self, that))
        return Algebraic.root_of(
            polynomial, lambda bits: self.ball(bits) * that.ball(bits), that.degree == 1
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Algebraic | fmpq | int) -> Algebraic:
        return self + -other

    def __rsub__(self, other: fmpq | int) -> Algebraic:
        return -self + other

    def __truediv__(self, other: Algebraic | fmpq | int) -> Algebraic:
        return self * Algebraic.of(other) ** -1

    def __rtruediv__(self, other: fmpq | int) -> Algebraic:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Algebraic:
        if self.rational is not None:
            return Algebraic.of(self.rational**exponent)
        if exponent == 1:
            return self
        if exponent < 0:
            reversal = fmpq_poly(self.polynomial.coeffs()[::-1])
            return Algebraic.root_of(reversal, lambda bits: 1 / self.ball(bits), True) ** -exponent
        require_degree(exponent)
        return self.substituted_in(_X**exponent)

    def substituted_in(self, polynomial: fmpq_poly) -> Algebraic:
        """The value of a rational polynomial here; the degree does not grow."""
        require_degree(self.degree**2 // 16)
        reduced = polynomial % self.polynomial
        x, y = fmpq_mpoly_ctx.get(("x", "y")).gens()
        norm = _resultant(_at(self.polynomial, y), x - _at(reduced, y))
        return Algebraic.root_of(norm, lambda bits: acb_poly(reduced)(self.ball(bits)))

    def root(self, index: int) -> Algebraic:
        """The positive `index`-th root of a positive number."""
        if index == 1 or self.rational == 0:
            return self
        require_degree(self.degree * index)
        return Algebraic.root_of(
            self.polynomial(_X**index), lambda bits: self.ball(bits).real.root(index)
        )


def _isolating(polynomial: fmpq_poly, ball: acb) -> acb:
    """`ball`, which holds a root. It holds no other if the slope's enclosure leaves out zero: both
    are convex, so the polynomial is then one to one in it."""
    if acb_poly(polynomial.derivative())(ball).contains(0):
        raise Undecided
    return ball


def _narrowed(polynomial: fmpq_poly, ball: acb, bits: int) -> acb:
    """By Newton's method on intervals; where that stalls, by finding all the roots."""
    with WorkingPrecision(2 * bits + polynomial.numer().height_bits()):
        value, slope = acb_poly(polynomial), acb_poly(polynomial.derivative())
        while ball.rel_accuracy_bits() < bits:
            narrower = ball.mid() - value(ball.mid()) / slope(ball)
            if not (
                narrower.is_finite() and 4 * narrower.rad() < ball.rad() and ball.contains(narrower)
            ):
                return _only_root_in(polynomial, ball)
            ball = narrower
    return ball


def _only_root_in(polynomial: fmpq_poly, ball: acb) -> acb:
    inside = [root for root, _ in polynomial.complex_roots() if root.overlaps(ball)]
    if len(inside) != 1:
        raise Undecided
    return inside[0]


def _at(polynomial: fmpq_poly, variable: Any) -> Any:
    return sum((c * variable**k for k, c in enumerate(polynomial.coeffs())), 0 * variable)


def _resultant(first: Any, second: Any) -> fmpq_poly:
    terms = first.resultant(second, "y").to_dict()
    return fmpq_poly([terms.get((k, 0), 0) for k in range(max(k for k, _ in terms) + 1)])


def _modest_polynomials(a: Algebraic, b: Algebraic) -> tuple[fmpq_poly, fmpq_poly]:
    """Theirs, if that of their sum or product is within reach."""
    heights = [each.polynomial.numer().height_bits() for each in (a, b)]
    require_degree(a.degree * b.degree, heights[0] * b.degree + heights[1] * a.degree)
    return a.polynomial, b.polynomial


def norm_of(coefficients: Sequence[Algebraic]) -> fmpq_poly:
    """A rational polynomial among whose roots are those of the one with these coefficients."""
    require_degree(len(coefficients) * math.prod(c.degree for c in coefficients) * _NORM_COST)
    names = [f"c{k}" for k in range(len(coefficients))]
    x, *unknowns = fmpq_mpoly_ctx.get(("x", *names)).gens()
    norm = sum((c * x**k for k, c in enumerate(unknowns)), 0 * x)
    for name, unknown, c in zip(names, unknowns, coefficients, strict=True):
        norm = _at(c.polynomial, unknown).resultant(norm, name)
    terms = {powers[0]: c for powers, c in norm.to_dict().items()}
    return fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)])
