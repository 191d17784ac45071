"""Positive roots of a polynomial: isolated by Descartes's rule, enclosed by a change of sign."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any

from flint import acb_poly, arb, arb_poly, fmpq, fmpq_poly

from symfilter.algebra.algebraic import Algebraic
from symfilter.algebra.computed import Computation, Output
from symfilter.algebra.polynomial import Pencil, Polynomial
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import ZERO, Real
from symfilter.cached import cached_property

if TYPE_CHECKING:
    from symfilter.algebra.writer import Writer

Interval = tuple[Real, Real | None]  # open; None is no bound
# Intervals are cut off centre, where no number that people type lies.
_CUT, _STRIDE = fmpq(509, 1021), fmpq(2053, 1019)


def root_between(pencil: Pencil, low: Real, high: Real | None) -> Real:
    """The one root above `low` ≥ 0 and below `high`. That it is the only one is checked."""
    return _root(pencil, (low, high), is_isolated=False)


def highest_root(
    pencil: Pencil, low: Real, high: Real | None, known: Real | None = None
) -> Real | None:
    """The highest root between `low` ≥ 0 and `high`, if any. `known` may be a root there."""
    pencil = _square_free(pencil)
    for below, above in _isolated(pencil, (low, high), 1):
        if known is not None and below < known and (above is None or known < above):
            return known
        return _root(pencil, (below, above), is_isolated=True)
    return None


def positive_roots(polynomial: fmpq_poly) -> list[Real]:
    """Those of a rational polynomial, each once, ascending."""
    factors = (Polynomial(fmpq_poly(factor)) for factor, _ in polynomial.factor()[1] if factor[0])
    return sorted(root for factor in factors for root in simple_roots(factor))


def simple_roots(polynomial: Polynomial) -> list[Real]:
    """The positive roots, none of which may be repeated, from the highest."""
    pencil = Pencil(polynomial, ZERO)
    spans = _isolated(pencil, (ZERO, None), None) if polynomial.degree else []
    return [_root(pencil, span, is_isolated=True) for span in spans]


def just_below(point: Real) -> Real:
    """An end for an interval that must hold this positive point, which may be a root."""
    return point * (1 - _CUT / 2**20)


def _square_free(pencil: Pencil) -> Pencil:
    """No precision would part a repeated root, so algebra takes it out where it can."""
    whole = pencil.expanded().rational if pencil.weight.rational is not None else None
    if whole is None:
        return pencil
    simple = whole // whole.gcd(whole.derivative())
    return pencil if simple.degree() == pencil.degree else Pencil(Polynomial(simple), ZERO)


def _guard_bits(degree: int) -> int:
    return 3 * degree + 16


def _isolated(pencil: Pencil, within: Interval, most: int | None) -> list[Interval]:
    return isolating_intervals(pencil.balls, pencil.degree, within, most)


def isolating_intervals(
    balls: Callable[[int], arb_poly],
    degree: int,
    within: Interval = (ZERO, None),
    most: int | None = None,
) -> list[Interval]:
    """Disjoint intervals that hold one simple root each, from the highest, with none in between."""
    return refine(
        lambda bits: list(islice(_downward(balls(bits), within, bits), most)),
        64 + _guard_bits(degree),
        "separate the real roots of a polynomial",
    )


def enclosed_root(
    polynomial: arb_poly, within: Interval, bits: int, near: arb | None = None
) -> arb:
    """The root in an interval that isolates it. `near` may be a ball that holds it already."""
    low, high = within[0].ball(bits), None if within[1] is None else within[1].ball(bits)
    return _enclose(polynomial, low, high, bits, _guard_bits(polynomial.degree()), near)


def _downward(polynomial: arb_poly, within: Interval, bits: int) -> Iterator[Interval]:
    pending = [(within, 0)]
    while pending:
        (low, high), depth = pending.pop()
        count = _most_roots(polynomial, low.ball(bits), None if high is None else high.ball(bits))
        if count == 1:
            yield low, high
        elif count and depth > bits:
            raise Undecided
        elif count:
            cut = (low + 1) * _STRIDE if high is None else low + (high - low) * _CUT
            pending += [((low, cut), depth + 1), ((cut, high), depth + 1)]


def _most_roots(polynomial: arb_poly, low: arb, high: arb | None) -> int:
    """Descartes's bound on the roots in between, which is their number if it is 0 or 1."""
    moved = polynomial(arb_poly([low, 1]))
    count = _sign_changes(moved)
    if high is None or not count:
        return count
    at_ends = next(c for c in moved.coeffs() if not c.is_zero()) * polynomial(high)
    if count == 1 and not at_ends.contains(0):
        return int(at_ends < 0)
    stretched = moved(arb_poly([0, high - low]))
    return _sign_changes(arb_poly(stretched.coeffs()[::-1])(arb_poly([1, 1])))


def _sign_changes(polynomial: arb_poly) -> int:
    signs = [(c > 0) - (c < 0) for c in polynomial.coeffs() if not c.is_zero()]
    if not (signs[0] and signs[-1]):
        raise Undecided
    changes = sum(a != b for a, b in pairwise(filter(None, signs)))
    # A lone unknown sign adds none if it stands just where the sign changes.
    trios = zip(signs, signs[1:], signs[2:], strict=False)
    return changes + 2 * sum(not sign and before * after >= 0 for before, sign, after in trios)


def _root(pencil: Pencil, within: Interval, is_isolated: bool) -> Real:
    if pencil.second.degree == 0 and pencil.first.is_binomial:
        constant, *_, leading = pencil.expanded().coefficients
        return (-constant / leading) ** Fraction(1, pencil.degree)
    return Real.of(_RealRoot(_Bracket(pencil, within, is_isolated)))


class _Bracket:
    """An interval with one root of a polynomial."""

    def __init__(self, pencil: Pencil, within: Interval, is_isolated: bool) -> None:
        self.pencil, self.within, self._is_isolated = pencil, within, is_isolated
        self._last: arb | None = None

    def enclose(self, bits: int) -> list[arb]:
        if not self._is_isolated:
            if len(_isolated(self.pencil, self.within, 2)) != 1:
                raise AssertionError("an interval does not hold exactly one root")
            self._is_isolated = True
        near, self._last = self._last, None  # after a failure it starts afresh
        self._last = enclosed_root(self.pencil.balls(bits), self.within, bits, near)
        return [self._last]


class _RealRoot(Output):
    positive = True

    def __init__(self, bracket: _Bracket) -> None:
        pencil, ends = bracket.pencil, (None if end is None else end.key for end in bracket.within)
        key = ("root", pencil.key, *ends)
        run = Computation(bracket.enclose, _guard_bits(pencil.degree), ahead=256)
        super().__init__(run, 0, key)
        self._bracket = bracket

    @cached_property
    def _exactly(self) -> Algebraic:
        return Algebraic.root_of(self._bracket.pencil.norm(), self.ball)

    def algebraic(self) -> Algebraic:
        return self._exactly

    def formula(self, writer: Writer) -> Any:
        """A root that depends on a symbol is only ever sought as the highest."""
        # Any other real root lies beyond the ends.
        ends = [(end, ZERO) for end in self._bracket.within if end is not None]
        polynomial = partial(self._bracket.pencil.formula, writer=writer)
        return writer.root(self, polynomial, (Real.of(self), ZERO), ends)


def _enclose(
    polynomial: arb_poly, low: arb, high: arb | None, bits: int, guard: int, near: arb | None
) -> arb:
    at_low = (
        next(c for c in polynomial.coeffs() if not c.is_zero()) if low == 0 else polynomial(low)
    )
    if not (at_low > 0 or at_low < 0):
        raise Undecided
    if at_low > 0:
        polynomial = -polynomial
    slope = polynomial.derivative()
    top = (acb_poly(polynomial).root_bound() * 2).upper() if high is None else high.mid()
    if not (top.is_finite() and top > low):
        raise Undecided
    # A narrow interval means close neighbours, among which as many more bits cancel.
    spare = guard + bits // 8 + max(0, low.mid().union(top).rel_accuracy_bits()) * len(slope)
    if near is not None and near.rel_accuracy_bits() > 80:
        point, known = near.mid(), near.rel_accuracy_bits()
    else:
        with WorkingPrecision(min(128 + spare, bits)):
            point, known = _approach(polynomial, slope, low.mid(), top, bits), 80
    targets = [bits]
    while targets[-1] > known:
        targets.append(targets[-1] // 2 + 1)
    for accuracy in reversed(targets):
        with WorkingPrecision(min(accuracy + spare, bits)):
            point = (point - polynomial(point).mid() / slope(point).mid()).mid()
    radius = (4 * abs(polynomial(point) / slope(point)) + abs(point) * arb(2) ** (4 - bits)).upper()
    left, right = (point - radius).mid(), (point + radius).mid()
    inside = left > low and (high is None or right < high)
    if not (inside and polynomial(left) < 0 and polynomial(right) > 0):
        raise Undecided
    return left.union(right)


def _approach(polynomial: arb_poly, slope: arb_poly, low: arb, high: arb, bits: int) -> arb:
    """Newton's method, kept inside a shrinking bracket, until it converges quadratically."""
    point, stride = ((low + high) / 2).mid(), high - low
    for _ in range(4 * bits):
        value = polynomial(point)
        if not (value > 0 or value < 0):
            return point
        low, high = (low, point) if value > 0 else (point, high)
        step = (value / slope(point)).mid()
        if abs(step) * 2**20 < abs(stride) and abs(step) * 2**50 < point:
            return (point - step).mid()
        target = (point - step).mid()
        if not (low < target < high and 2 * abs(step) < abs(stride)):
            wide = low > 0 and high > 4 * low
            target = ((low * high).sqrt() if wide else (low + high) / 2).mid()
        point, stride = target, target - point
    raise Undecided
