"""Ladders with finite transmission zeros, by zero shifting. The kernels run over any field."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from flint import arb

from symfilter.algebra import dense
from symfilter.algebra.dense import Dense
from symfilter.algebra.precision import Undecided, refine
from symfilter.algebra.real import Real
from symfilter.errors import UnrealisableError
from symfilter.synthesis.cauer import ladder_divisions
from symfilter.synthesis.reactances import Expander, Reactance, after_shift, reactances_at

_MOST_STEPS = 3000


class NegativeElement(UnrealisableError):
    """The ladder exists on paper, and catalogues print it."""


def _reactance_at(numerator: Dense, denominator: Dense, square: Any) -> Any:
    """The k with numerator/denominator = k·s at s = jω, where ω² = `square`.

    At a transmission zero the quotient is a pure reactance, so such a real k exists.
    """
    (n_even, n_odd), (d_even, d_odd) = (
        (dense.evaluate(p[::2], -square), dense.evaluate(p[1::2], -square))
        for p in (numerator, denominator)
    )
    return (n_odd * d_even - n_even * d_odd) / (d_even * d_even + square * d_odd * d_odd)


def remainder_at(
    numerator: Dense,
    denominator: Dense,
    k: Any,
    square: Any,
    keep: Callable[[int, Any], Any] = lambda _, coefficient: coefficient,
) -> list[Any]:
    """(numerator - k·s·denominator)/(s² + ω²). `keep` may name each coefficient as it is found."""
    rest = dense.subtract(numerator, [0, *dense.scale(denominator, k)])
    if isinstance(square, arb):
        # The zero lies beyond most other roots, so dividing from the top would magnify each error.
        inverse, quotient = 1 / square, [0, 0]
        for coefficient in rest[:-2]:
            quotient.append((coefficient - quotient[-2]) * inverse)
        return quotient[2:]
    rest = rest[2:]
    for power in reversed(range(len(rest))):
        above = rest[power + 2] * square if power + 2 < len(rest) else 0
        rest[power] = keep(power, rest[power] - above)
    return rest


class Remainder(NamedTuple):
    """An immittance, with the zeros, as ω², that are still to be shifted.

    `reactances` are for balls. They need distinct zeros, and divide by numbers that a function of
    the user's own may make zero.
    """

    numerator: Dense
    denominator: Dense
    squares: list[Any]
    reactances: list[Reactance] | None

    @staticmethod
    def of(top: Dense, bottom: Dense, squares: list[Any], expand: Expander | None) -> Remainder:
        reactances = reactances_at(*expand(top, bottom), squares) if expand else None
        return Remainder(top, bottom, squares, reactances)

    def shifted(self, index: int) -> tuple[list[Any], Callable[[], Remainder]]:
        """Remove just enough of the pole at infinity to put a zero at one jω, then the resonator
        that is the reciprocal's pole there. Gives the three element values, and what is left."""
        top, bottom, square = self.numerator, self.denominator, self.squares[index]
        here = self.reactances[index] if self.reactances else None
        k = here.k if here else _reactance_at(top, bottom, square)
        rest = cache(lambda: remainder_at(top, bottom, k, square))
        residue = here.residue if here else _reactance_at(bottom, rest(), square)

        def left() -> Remainder:
            others = here and after_shift(_without(self.reactances or [], index), here)
            lower = remainder_at(bottom, rest(), residue, square)
            return Remainder(rest(), lower, _without(self.squares, index), others)

        return [k, residue / square, 1 / residue], left


def _without(items: list[Any], index: int) -> list[Any]:
    return items[:index] + items[index + 1 :]


def removals(immittance: Remainder) -> Iterator[tuple[list[Any], list[Dense]]]:
    """The values and the remainders: of each zero in turn, then of each zero at infinity."""
    while immittance.squares:
        values, left = immittance.shifted(0)
        immittance = left()
        yield values, [immittance.numerator, immittance.denominator]
    for quotient, rest in ladder_divisions(immittance.numerator, immittance.denominator):
        yield [quotient], [rest]


def extract(immittance: Remainder) -> list[Any]:
    return [value for values, _ in removals(immittance) for value in values]


def _all_positive(values: Sequence[arb]) -> bool:
    if any(value < 0 for value in values):
        return False
    if not all(value > 0 for value in values):
        raise Undecided
    return True


class Shifting(NamedTuple):
    """The zeros in the order of their removal, and the values that gives with so many bits."""

    zeros: list[Real]
    values: list[arb]
    bits: int

    @property
    def lost_bits(self) -> int:
        return max(self.bits - min(value.rel_accuracy_bits() for value in self.values), 0)


def positive_order(
    numerator: list[Real],
    denominator: list[Real],
    squares: Sequence[Real],
    guard: int,
    ranks: Sequence[int],
    expand: Expander | None,
) -> Shifting:
    """An order of the zeros that makes every element positive.

    The search starts from the usual one: the highest zeros at the ends, the lowest in the middle.
    `ranks`, counted from the lowest zero, name the only order to try.
    """
    falling = list(squares[::-1])
    usual = [squares[k] for k in ranks] or falling[::2] + falling[1::2][::-1]

    def search(bits: int) -> Shifting:
        budget = iter(range(_MOST_STEPS))

        def orders(rest: Remainder, left: list[Real]) -> Iterator[Shifting]:
            if not left and _all_positive(last := extract(rest)):
                yield Shifting([], last, bits)
            for k, square in enumerate(left[:1] if ranks else left):
                if next(budget, None) is None:
                    return
                values, after = rest.shifted(k)
                if _all_positive(values):
                    for tail in orders(after(), _without(left, k)):
                        yield Shifting([square, *tail.zeros], values + tail.values, bits)

        top, bottom, zeros = ([c.ball(bits) for c in x] for x in (numerator, denominator, usual))
        for found in orders(Remainder.of(top, bottom, zeros, expand), usual):
            return found
        tried = "every order" if next(budget, None) is not None else "each of the orders tried"
        raise NegativeElement(
            f"{tried} of the transmission zeros gives a negative element, so no ladder is offered: "
            "the stop band is too shallow or too near for this order"
        )

    return refine(search, 96 + guard, "find an order of the transmission zeros")
