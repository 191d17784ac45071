"""One order of one family: its loss L, with |H|² = H_0²/(1 + L), and what L does over a band."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from flint import acb

from symfilter.algebra import dense
from symfilter.algebra.polynomial import UNITY, Pencil, Polynomial, Square
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.algebra.real_roots import highest_root, just_below
from symfilter.algebra.turns import Turns
from symfilter.cached import cached_property

if TYPE_CHECKING:
    from symfilter.families.family import Family


class Point(NamedTuple):
    """L at a frequency Ω."""

    frequency: Real
    loss: Real


class Extremum(NamedTuple):
    """Like a `Point`, with None for an infinite frequency or loss."""

    frequency: Real | None
    loss: Real | None


@dataclass(frozen=True, eq=False)
class Approximation:
    """L = weight·(W(y)/P(y)² - floor), where y = x² and x = edge·Ω. The least L is 0.

    Each family picks x so that its polynomials are simple, mostly rational; the scale comes last.
    """

    family: Family
    order: int
    edge_loss: Real  # L at Ω = 1
    weight: Real
    numerator: Polynomial  # W; a `Square` where K has only real zeros
    edge: Real = ONE
    denominator: Polynomial = UNITY  # P
    transmission_zeros: tuple[Real, ...] = ()  # the roots of P, in y, ascending
    floor: Real = ZERO  # the least W/P², if that is irrational and so kept out of W
    # What a family knows by construction, and algebra could not recover:
    stop: Point | None = None  # the stop-band edge, beyond which L is never less
    known: tuple[Point, ...] = ()
    # To so many bits, without proof: the s in the upper left quadrant, upward, with K = ±j·height.
    near_roots: Callable[[Real, int], list[acb]] | None = None
    remark: str = ""  # on a form that was changed

    @cached_property
    def squared_denominator(self) -> Polynomial:
        return self.denominator * self.denominator

    def with_first_zero_at_dc(self, zeros: list[Real]) -> Approximation:
        """An even all-pole K shifted in y, with the edge kept. `zeros` are its own, ascending."""
        assert isinstance(self.numerator, Square)
        others, leading = [y - zeros[0] for y in zeros[1:]], self.numerator.root.coefficients[-1]
        scaled = dense.scale(Polynomial.with_roots(others).coefficients, leading)
        moved = Polynomial(scaled, (leading, tuple(others))).shifted(1)
        return replace(self, numerator=Square(moved, 0), edge=(self.edge**2 - zeros[0]).sqrt())

    def level_set(self, loss: Real) -> Pencil:
        """The polynomial in y that vanishes where L = loss."""
        return Pencil(self.numerator, -loss / self.weight - self.floor, self.squared_denominator)

    def _y(self, omega: Real) -> Real:
        return self.edge**2 * (omega * omega)

    def loss(self, omega: Real) -> Real | None:
        """L at the frequency Ω, or None at a transmission zero."""
        square = (omega * omega).key
        for point in filter(None, (self.stop, Point(ONE, self.edge_loss), *self.known)):
            if square == (point.frequency * point.frequency).key:
                return point.loss
        y = self._y(omega)
        if any(y == zero for zero in self.transmission_zeros):
            return None
        return self._weighted(self.numerator(y) / self.denominator(y) ** 2)

    def _weighted(self, ratio: Real) -> Real:
        excess = ratio - self.floor
        return self.weight * excess if excess else ZERO

    @cached_property
    def dc_loss(self) -> Real:
        return self.loss(ZERO) or ZERO

    @cached_property
    def final_loss(self) -> Real | None:
        """The limit of L at high frequencies, if it is finite."""
        if self.numerator.degree > 2 * self.denominator.degree:
            return None
        top, bottom = self.numerator.coefficients[-1], self.denominator.coefficients[-1]
        return self._weighted(top / bottom**2)

    @cached_property
    def _turns(self) -> Turns:
        return Turns(self.numerator, self.denominator)

    def extrema(self, low: Real, high: Real | None) -> tuple[Extremum, Extremum]:
        """The least and the greatest L from Ω = low to high. Of equals, an end is named."""
        upper = Extremum(high, self.final_loss if high is None else self.loss(high))
        inner = [
            Extremum(y.sqrt() / self.edge, None if ratio is None else self._weighted(ratio))
            for y, ratio in self._turns.between(self._y(low), high and self._y(high))
        ]
        ends = [Extremum(low, self.loss(low))]
        candidates = [*ends, *inner, upper] if high is None else [upper, *ends, *inner]
        least = greatest = candidates[0]
        for each in candidates[1:]:
            least = each if _is_less(each.loss, least.loss) else least
            greatest = each if _is_less(greatest.loss, each.loss) else greatest
        return least, greatest

    def least_beyond(self, omega: Real) -> Extremum:
        """The worst point of a stop band that begins at Ω."""
        if self.stop and omega.key == self.stop.frequency.key:
            return Extremum(*self.stop)
        return self.extrema(omega, None)[0]

    def lossless_points(self) -> list[Real]:
        """The positive y at which L = 0."""
        turns = self._turns.between(ZERO, None)
        return [y for y, ratio in turns if ratio is not None and ratio == self.floor]

    @cached_property
    def _crossings(self) -> dict[object, Real]:
        return {}

    def frequency_of(self, loss: Real) -> Real:
        """The highest Ω at which L = loss > 0. Asked twice, it is one number and so cancels."""
        if loss.key not in self._crossings:
            self._crossings.setdefault(loss.key, self._highest_crossing(loss))
        return self._crossings[loss.key]

    def _highest_crossing(self, loss: Real) -> Real:
        if self.stop and loss == self.stop.loss:
            return self.stop.frequency
        high = self._y(self.stop.frequency) if self.stop and loss < self.stop.loss else None
        pencil, edge = self.level_set(loss), self._y(ONE)
        # Most often it lies at the edge or beyond it, where nothing else need be told from it.
        near, known = just_below(edge), edge if loss == self.edge_loss else None
        y = highest_root(pencil, near, high, known)
        y = highest_root(pencil, ZERO, near) if y is None else y
        assert y is not None, "L takes every positive value"
        omega = ONE if y is edge else y.sqrt() / self.edge
        if not omega.parameters or self.remark:
            return omega
        return self.family.closed_crossing(self.order, (loss / self.edge_loss).sqrt(), omega)


def _is_less(first: Real | None, second: Real | None) -> bool:
    return first is not None and (second is None or first < second)
