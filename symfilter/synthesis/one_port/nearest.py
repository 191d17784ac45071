"""The positive-real function that rounded coefficients were meant to be.

What nearly vanishes is made to vanish: the real part at zero, at infinity and at its dips, and the
top or the bottom on the axis. Each coefficient moves by as small a share of itself as will do that.
Nothing here is proved; the result is a function like any other, and takes the test itself.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import takewhile
from typing import NamedTuple

import sympy
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from symfilter.algebra import dense
from symfilter.algebra.field_reals import real_of
from symfilter.algebra.ground import Ground
from symfilter.algebra.real import Real
from symfilter.algebra.real_roots import positive_roots
from symfilter.algebra.rounding import rational_of
from symfilter.synthesis.one_port.given import Given
from symfilter.synthesis.one_port.positive_real import Witness, proof_of

_STEPS = 5
_DIGITS = 26  # of what is chosen, not solved for
_SHARES = tuple(fmpq(2, 3**k) for k in range(8))  # of the tolerance, below which a number vanishes
_NO_CHANGE = fmpq(1, 10 ** (_DIGITS - 3))


class Parts(NamedTuple):
    """In y: the real and imaginary parts of the top and of the bottom, and then A."""

    top: tuple[fmpq_poly, fmpq_poly]
    bottom: tuple[fmpq_poly, fmpq_poly]
    real: fmpq_poly


Condition = Callable[[Parts], fmpq]  # which is to be zero


def _parts(top: Sequence[fmpq], bottom: Sequence[fmpq], as_sizes: bool = False) -> Parts:
    """`as_sizes` adds up the size of every term, for a measure of what may have cancelled."""
    turned = (lambda p: list(map(abs, p))) if as_sizes else dense.mirror
    (a, b), (c, d) = (
        (fmpq_poly(turned(p[::2])), fmpq_poly(turned(p[1::2]))) for p in (top, bottom)
    )
    return Parts((a, b), (c, d), a * c + (b * d).left_shift(1))


def _rounded(number: Real) -> fmpq:
    return rational_of(number.rounded(_DIGITS))


def _rounded_roots(polynomial: fmpq_poly) -> list[fmpq]:
    """The positive ones. Most shares of the tolerance ask for the same."""
    return _roots_of_whole(*polynomial.numer().coeffs()) if polynomial else []


@lru_cache(maxsize=64)
def _roots_of_whole(*coefficients: fmpz) -> list[fmpq]:
    return list(map(_rounded, positive_roots(fmpq_poly(list(coefficients)))))


def _on_axis(side: int, part: int, y: fmpq, parts: Parts) -> fmpq:
    return parts[side][part](y)


def _coefficient(power: int, parts: Parts) -> fmpq:
    return parts.real[power]


def _value(y: fmpq, parts: Parts) -> fmpq:
    return parts.real(y)


def _slope(y: fmpq, parts: Parts) -> fmpq:
    return parts.real.derivative()(y)


def _near_the_axis(parts: Parts, sizes: Parts, share: fmpq) -> list[tuple[int, fmpq]]:
    """Where the top (0) or the bottom (1) nearly vanishes."""
    return [
        (side, y)
        for side, (real, imaginary) in enumerate(parts[:2])
        for y in (_rounded_roots(real) if imaginary else ())
        if abs(imaginary(y)) <= share * sizes[side][1](y)
    ]


def _at_the_ends(parts: Parts, sizes: Parts, share: fmpq) -> list[int]:
    """The highest and lowest powers of A that nearly vanish, short of the one that does least."""
    left = {k: abs(parts.real[k]) / size for k, size in enumerate(sizes.real.coeffs()) if size}
    firmest = max(left, key=left.__getitem__, default=0)
    runs = (
        takewhile(lambda k: k != firmest and left[k] <= share, run)
        for run in (left, reversed(left))
    )
    return [power for run in runs for power in run]


def _dips(
    parts: Parts, sizes: Parts, share: fmpq, poles: Sequence[fmpq], ends: Sequence[int]
) -> list[fmpq]:
    """Where the real part has a minimum that is nearly zero, or below it."""
    real = fmpq_poly([c * (k not in ends) for k, c in enumerate(parts.real.coeffs())])
    below = parts.bottom[0] ** 2 + (parts.bottom[1] ** 2).left_shift(1)
    slope = real.derivative() * below - real * below.derivative()
    return [
        y
        for y in _rounded_roots(slope)
        if slope.derivative()(y) > 0 and real(y) <= share * sizes.real(y)
        if real(y) <= 0 or 4 * real(y) < min(real(y * 4 / 5), real(y * 5 / 4))
        if all(20 * abs(y - pole) > y for pole in poles)
    ]


def _moved(
    coefficients: list[fmpq], split: int, free: range, conditions: Sequence[Condition]
) -> list[fmpq]:
    """One step of Newton's method. It is exact where only the top or only the bottom is free."""
    if not conditions:
        return coefficients

    def gaps(values: list[fmpq]) -> list[fmpq]:
        parts = _parts(values[:split], values[split:])
        return [condition(parts) for condition in conditions]

    now = gaps(coefficients)
    doubled = ([c * (1 + (k == i)) for k, c in enumerate(coefficients)] for i in free)
    columns = [dense.subtract(gaps(each), now) for each in doubled]
    rows = [(row, gap) for *row, gap in zip(*columns, now, strict=True) if any(row)]
    if not rows:
        return coefficients
    slopes, wanted = fmpq_mat([row for row, _ in rows]), fmpq_mat([[-gap] for _, gap in rows])
    shares = slopes.transpose() * (slopes * slopes.transpose()).solve(wanted)
    by_place = dict(zip(free, shares.entries(), strict=True))
    return [c * (1 + by_place.get(k, 0)) for k, c in enumerate(coefficients)]


def _candidates(given: list[fmpq], split: int, tolerance: fmpq) -> Iterator[list[fmpq]]:
    """From the one with the most made to vanish."""
    parts, sizes = (_parts(given[:split], given[split:], as_sizes) for as_sizes in (False, True))
    for share in (each * tolerance for each in _SHARES):
        near, ends = _near_the_axis(parts, sizes, share), _at_the_ends(parts, sizes, share)
        for roots in (near, []) if near else ([],):
            dips_of = partial(
                _dips, sizes=sizes, share=share, poles=[y for _, y in roots], ends=ends
            )
            on_top, on_bottom = (
                [partial(_on_axis, side, part, y) for s, y in roots if s == side for part in (0, 1)]
                for side in (0, 1)
            )
            others: list[Condition] = [*on_top, *(partial(_slope, y) for _, y in roots)]
            others += (partial(_coefficient, power) for power in ends)
            with suppress(ZeroDivisionError):  # the conditions depend on each other
                yield _solved(given, split, on_bottom, others, dips_of)


def _solved(
    moved: list[fmpq],
    split: int,
    on_bottom: Sequence[Condition],
    others: Sequence[Condition],
    dips_of: Callable[[Parts], list[fmpq]],
) -> list[fmpq]:
    """The dips move with the coefficients, so they are found anew at each step."""
    dips: list[fmpq] = []
    for _ in range(_STEPS):
        conditions: list[Condition] = [*on_bottom, *others, *(partial(_value, y) for y in dips)]
        before = moved, dips
        moved = [_rounded(Real(c)) for c in _moved(moved, split, range(len(moved)), conditions)]
        dips = dips_of(_parts(moved[:split], moved[split:]))
        if (moved, dips) == before:
            break
    moved = _moved(moved, split, range(split, len(moved)), on_bottom)
    double = (partial(condition, y) for y in dips for condition in (_value, _slope))
    return _moved(moved, split, range(split), [*others, *double])


def nearest(given: Given, tolerance: Real) -> tuple[Given, Real] | None:
    """A positive-real function within the tolerance, and the most that a coefficient has moved."""
    function, most = next(given.functions()), _rounded(tolerance)
    exact = [real_of(c) for c in (*function.top, *function.bottom)]
    typed, split = [rational_of(c.rounded(2 * _DIGITS)) for c in exact], len(function.top)
    tried: list[list[fmpq]] = []
    for moved in _candidates(typed, split, most):
        change = max(abs(new / old - 1) for new, old in zip(moved, typed, strict=True) if old)
        ground = Ground(sympy.QQ, {})
        numbers = [sympy.QQ(int(c.p), int(c.q)) for c in moved]
        if change > most or not (moved[split - 1] and moved[-1]) or moved in tried:
            continue
        tried.append(moved)
        top, bottom = ground.lowest_terms(numbers[:split], numbers[split:])
        near = replace(given, ground=ground, top=top, bottom=bottom)
        for candidate, distance in [(given, fmpq())] * (change < _NO_CHANGE) + [(near, change)]:
            with suppress(Witness):
                proof_of(next(candidate.functions()))
                return candidate, Real(distance)
    return None
