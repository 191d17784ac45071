"""Fractions, surds and small minimal polynomials: guessed from digits, then proved by algebra."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from symfilter.algebra.algebraic import Algebraic, BeyondAlgebra, limited_work
from symfilter.algebra.atom import Atom
from symfilter.algebra.functions import fraction
from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import Real
from symfilter.errors import PrecisionError

MOST_DEGREE = 8
_COEFFICIENT_BITS = 40
_SEARCH_BITS = 512  # a relation found with these must hold to `_BITS`
_BITS = 1024
_WORK = 1_500_000  # about a second of algebra


class Unproved(Exception):
    """The digits suggest a short form, and algebra could not confirm it within its bound."""


def low_degree(number: Real) -> Algebraic | None:
    """The number by its minimal polynomial, if that is short."""
    if not _looks_short(number):
        return None
    try:
        with limited_work(_WORK):
            found = number.fold(Real, _opened, operator.pow).algebraic()
    except (BeyondAlgebra, PrecisionError):
        raise Unproved from None
    return found if found.degree <= MOST_DEGREE else None


def _opened(atom: Atom) -> Real:
    form = atom.closed_form()
    return Real.of(atom) if form is None else form


def _looks_short(number: Real) -> bool:
    for bits in (_BITS + 128, 2 * _BITS, 4 * _BITS):
        ball = number.ball(bits)
        if ball.rel_accuracy_bits() >= _BITS:
            break
    else:
        return bool(ball.is_finite() and ball.contains(0))
    return guessed_relation(ball) is not None


def guessed_relation(ball: arb) -> fmpz_poly | None:
    """A short polynomial that vanishes in a ball of some 1,000 bits. That is no proof."""
    with WorkingPrecision(_BITS):
        if not arb(2) ** -(_BITS // 2) < abs(ball) < arb(2) ** (_BITS // 2):
            return None
        middle = (+ball).mid().fmpq()
        if _is_root(linear := _nearest_fraction(fraction(middle)), ball):
            return linear
        if not arb(2) ** -_COEFFICIENT_BITS < abs(ball) < arb(2) ** _COEFFICIENT_BITS:
            return None
        relation = _relation_at(middle)
        is_short = relation.height_bits() <= _COEFFICIENT_BITS
        return relation if is_short and _is_root(relation, ball) else None


@lru_cache(maxsize=4096)  # each chain of definitions asks about much the same numbers
def _relation_at(value: fmpq) -> fmpz_poly:
    return shortest_relation(value, fmpq(1, 2**_SEARCH_BITS), MOST_DEGREE)


def _nearest_fraction(value: Fraction) -> fmpz_poly:
    is_small = abs(value) < 1
    near = (value if is_small else 1 / value).limit_denominator(2 ** (_BITS // 2 - 32))
    return fmpz_poly([-near.numerator, near.denominator][:: 1 if is_small else -1])


def _is_root(polynomial: fmpz_poly, ball: arb) -> bool:
    return bool(arb_poly(polynomial)(ball * arb(1, arb(2) ** (8 - _BITS))).contains(0))


def shortest_relation(value: fmpq, unit: fmpq, degree: int) -> fmpz_poly:
    """By LLL, the smallest polynomial that vanishes at a value known to within `unit`."""
    weight = 1 / (unit * max(abs(value), fmpq(1)) ** (degree - 1))
    top, bottom, rows = weight.p, weight.q, []
    for k in range(degree + 1):  # in whole numbers, as fractions would be reduced at each step
        rows.append([*(int(k == i) for i in range(degree + 1)), (2 * top + bottom) // (2 * bottom)])
        top, bottom = top * value.p, bottom * value.q
    return fmpz_poly(fmpz_mat(rows).lll().tolist()[0][:-1])


def size_of(expression: Any, known: dict[Any, int] | None = None) -> int:
    """About the characters of its text. Shared parts are counted each time, but visited once."""
    known = {} if known is None else known
    if expression not in known:
        if expression.is_Rational:
            bits = expression.p.bit_length() + (expression.q - 1).bit_length()
            known[expression] = 1 + bits * 3 // 10
        else:
            known[expression] = 2 + sum(size_of(part, known) for part in expression.args)
    return known[expression]


def surd(number: Algebraic) -> Any:
    """The shortest form found in real radicals, or None."""
    if number.rational is not None:
        return sympy.Rational(int(number.rational.p), int(number.rational.q))
    return min(
        _surds(number), key=lambda form: size_of(form) + 4 * _fractions_in(form), default=None
    )


def _fractions_in(form: Any) -> int:
    parts = form.args[:1] if form.is_Pow else form.args
    return int(form.is_Rational and form.q > 1) + sum(map(_fractions_in, parts))


def _surds(number: Algebraic) -> Iterator[Any]:
    """Those of the form u ± (v)^(1/k), where u and v have lower degree."""
    degree = number.degree
    centre = -number.polynomial[degree - 1] / degree
    shifted = number.polynomial(fmpq_poly([centre, 1]))
    index = int(shifted.numer().deflation()[1])
    if index > 1:
        yield from _about(Algebraic.of(centre), number - centre, index)
    if degree in (4, 8) and (index == 1 or degree == 4):
        for other in _real_conjugates(number):
            middle = (number + other) / 2
            if 1 < middle.degree < degree and ((number - middle) ** 2).degree < degree:
                yield from _about(middle, number - middle, 2)


def _about(centre: Algebraic, offset: Algebraic, index: int) -> Iterator[Any]:
    sign = 1 if offset.ball(_BITS).real > 0 else -1
    power = (offset * sign) ** index
    first, radicand = surd(centre), surd(power)
    if first is None or radicand is None:
        return
    root = sympy.Rational(1, index)
    yield first + sign * radicand**root
    # A common denominator reads better outside: √(2 + √2)/2.
    common = int(sympy.lcm([term.as_coeff_Mul()[0].q for term in sympy.Add.make_args(radicand)]))
    small = sympy.factorint(common, limit=1000).items()
    outside = sympy.Mul(*(prime ** -(-times // index) for prime, times in small))
    yield first + sign * sympy.expand(radicand * outside**index) ** root / outside


def _real_conjugates(number: Algebraic) -> Iterator[Algebraic]:
    own = number.ball(_BITS)
    with WorkingPrecision(_BITS):
        roots = [root for root, _ in number.polynomial.complex_roots()]
    for root in roots:
        if root.imag.is_zero() and not root.overlaps(own):
            yield Algebraic(number.polynomial, root)


def rank_among_real_roots(number: Algebraic) -> int:
    own = number.ball(_BITS).real
    return sum(bool(other.ball(_BITS).real < own) for other in _real_conjugates(number))


def has_close_roots(number: Algebraic) -> bool:
    """Whether twenty digits might not tell it from another root of its minimal polynomial."""
    own = number.ball(_BITS)
    with WorkingPrecision(_BITS):
        gaps = (abs(root - own) for root, _ in number.polynomial.complex_roots())
        return sum(not gap > abs(own) * 1e-15 for gap in gaps) > 1
