"""From H(s) and two terminations to the elements of a low-pass ladder."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from symfilter.algebra import dense
from symfilter.algebra.computed import combine, with_closed_forms
from symfilter.algebra.functions import decibels_of
from symfilter.algebra.real import ZERO, Real
from symfilter.cached import cached_property
from symfilter.errors import UnrealisableError
from symfilter.families.approximation import Approximation
from symfilter.synthesis.cauer import ladder_quotients
from symfilter.synthesis.circuit import Arm, Element, Joined, Ladder
from symfilter.synthesis.closed_factors import named_delta, named_epsilon
from symfilter.synthesis.edge_expansion import crowded_edge
from symfilter.synthesis.prototype import Prototype, in_scale
from symfilter.synthesis.reactances import Expander, about_the_edge, about_zero
from symfilter.synthesis.reflection import Reflection, Sides
from symfilter.synthesis.terminations import Terminations, is_ideal
from symfilter.synthesis.zero_shifting import (
    Remainder,
    Shifting,
    extract,
    positive_order,
    removals,
)

OTHER_ARM = {"series": "shunt", "shunt": "series"}


def _division_guard_bits(order: int) -> int:
    """What division from one end loses in ball arithmetic; the precision loop covers a miss."""
    return round(order * (2 * math.log2(order) - 1.9)) + 32


def _all_pole_guard_bits(order: int) -> int:
    """The same for `ladder_quotients`, as measured for the worst family."""
    return round(order * (math.log2(order) + 0.2)) + 32


@dataclass(frozen=True, eq=False)
class Synthesis:
    """One ladder for a response. `reflection` is None if it is singly terminated."""

    prototype: Prototype
    ends: Terminations
    reflection: Reflection | None
    right: Sides
    first: str
    zero_ranks: tuple[int, ...] = ()  # an order of the transmission zeros, in place of a search

    @property
    def from_load(self) -> bool:
        return is_ideal(self.ends.source)

    @property
    def starting_arm(self) -> str:
        """The arm next to the resistor at which the extraction starts."""
        swapped = self.from_load and self.prototype.approximation.order % 2 == 0
        return OTHER_ARM[self.first] if swapped else self.first

    @cached_property
    def reflection_numerator(self) -> list[Real]:
        assert self.reflection is not None
        return self.reflection.numerator(self.right)

    def immittance(self, unit: Real | None = None) -> tuple[list[Real], list[Real]]:
        """What the resistor sees, over its own value, with a pole at infinity; in x or x/unit.

        With two resistors that is (E + F)/(E - F). With one, it is the reactance function made
        of the even and odd parts of E.
        """

        def scaled(monic: list[Real]) -> list[Real]:
            return monic if unit is None else in_scale(monic, unit)

        e = scaled(self.prototype.hurwitz)
        if self.reflection is None:
            upper = dense.leading_part(e)
            return upper, dense.subtract(e, upper)[:-1]
        f = scaled(self.reflection_numerator)
        return dense.add(e, f), dense.subtract(e, f)[:-1]

    @cached_property
    def _shifting(self) -> Shifting | None:
        approximation = self.prototype.approximation
        zeros, order = approximation.transmission_zeros, approximation.order
        if 2 * len(zeros) == order:
            raise UnrealisableError(
                "a ladder needs a transmission zero at infinity: take --realize sallen-key or none"
                + ", or --form b or c" * approximation.family.needs_stop_band
            )
        if not zeros:
            return None
        guard = _division_guard_bits(order)
        if approximation.stop:
            # As measured: a bit is lost for each 3 dB of A_min, and 5 to 6 for each order.
            guard = int(decibels_of(approximation.stop.loss).rounded(6) / 3) + 8 * order
        return positive_order(*self.immittance(), zeros, guard, self.zero_ranks, self._expander)

    @property
    def _guard_bits(self) -> int:
        """What the removals lose."""
        if self._shifting:
            return self._shifting.lost_bits + 32
        return _division_guard_bits(self.prototype.approximation.order)

    @cached_property
    def _expander(self) -> Expander | None:
        """A family that states its stop band has distinct zeros in no special place."""
        approximation = self.prototype.approximation
        if (edge := crowded_edge(approximation)) is None:
            return about_zero if approximation.stop else None
        zeros = self.reflection.all_zeros(self.right) if self.reflection else None
        return partial(about_the_edge, edge, self.prototype.roots, zeros)

    @property
    def zero_order(self) -> list[Real]:
        """The transmission zeros, in y, in the order of their extraction."""
        return self._shifting.zeros if self._shifting else []

    @cached_property
    def quotients(self) -> list[Real]:
        """The g_k in x, as extracted; each resonator adds its second element after its first."""
        approximation = self.prototype.approximation
        numerator, denominator = self.immittance()
        divide = partial(_extracted, len(numerator), len(denominator))
        count, inputs = (
            approximation.order + len(self.zero_order),
            numerator + denominator + self.zero_order,
        )
        if found := self._shifting:
            quick, known = partial(divide, expand=self._expander), (found.values, found.bits)
            values = combine(divide, inputs, count, self._guard_bits, quick, known)
        else:
            quick = partial(_ladder_quotients, len(numerator), self.reflection is None)
            values = combine(divide, inputs, count, _all_pole_guard_bits(count), quick)
        if approximation.family.has_closed_forms(approximation.order):
            values = with_closed_forms(
                values, partial(_closed_quotients, approximation, self.reflection, self.right)
            )
        if not (self.reflection and self.reflection.zeros_are_those_of_k):
            return values
        if approximation.order % 2 == 0 or self.zero_order:
            return values
        # An odd F reflects alike from both ends, so the ladder is its own mirror image.
        return [values[min(k, count - 1 - k)] for k in range(count)]

    @cached_property
    def has_closed_quotients(self) -> bool:
        return (
            _closed_quotients(self.prototype.approximation, self.reflection, self.right) is not None
        )

    @cached_property
    def remainders(self) -> list[list[Real]]:
        """U_0 and U_1, then what each removal leaves; at the prototype's scale."""
        unit, order = self.prototype.unit, self.prototype.approximation.order
        upper, lower = self.immittance(unit)
        squares = [y / unit**2 for y in self.zero_order]
        sizes = [max(order - k, 1) for k in range(1, order + 1)]
        divide = partial(_remaining, len(upper), len(lower))
        quick = partial(divide, expand=self._expander and about_zero)
        flat = combine(divide, upper + lower + squares, sum(sizes), self._guard_bits, quick)
        found = dense.chunks(flat, *sizes)[:-1]
        if self.reflection is None:  # the parts of a reactance function are even or odd
            found = [*map(dense.leading_part, found[:-1]), [ZERO]]
        return [upper, lower, *found]

    @cached_property
    def ladder(self) -> Ladder:
        """The ladder between the given resistors, at the prototype's frequency scale."""
        unit, resistor = self.prototype.unit, self.ends.resistor
        scales = {"L": unit * resistor, "C": unit / resistor}
        shifted = 3 * len(self.zero_order)
        groups = dense.chunks(
            self.quotients, *[1, 2] * len(self.zero_order), *[1] * (len(self.quotients) - shifted)
        )[:-1]
        arms, position = [], self.first
        for index, group in enumerate(groups[:: -1 if self.from_load else 1], start=1):
            kinds = "LC" if position == "series" else "CL"
            parts = tuple(
                Element(f"{kind}{index}", kind, g * scales[kind])
                for kind, g in zip(kinds, group, strict=False)
            )
            trap = Joined("parallel" if position == "series" else "series", parts)
            arms.append(Arm(position, trap if len(parts) > 1 else parts[0]))
            position = OTHER_ARM[position]
        zeros = "none" if self.reflection is None else self.reflection.describe(self.right)
        return Ladder(self.ends.source, self.ends.load, tuple(arms), zeros)


def _immittance(upper: int, lower: int, values: list[Any], expand: Expander | None) -> Remainder:
    numerator, denominator, squares = dense.chunks(values, upper, lower)
    return Remainder.of(numerator, denominator, squares, expand)


def _extracted(
    upper: int, lower: int, values: list[Any], expand: Expander | None = None
) -> list[Any]:
    return extract(_immittance(upper, lower, values, expand))


def _ladder_quotients(upper: int, is_single: bool, values: list[Any]) -> list[Any]:
    return ladder_quotients(values[:upper], values[upper:], is_single)


def _remaining(
    upper: int, lower: int, values: list[Any], expand: Expander | None = None
) -> list[Any]:
    steps = removals(_immittance(upper, lower, values, expand))
    return [c for _, rests in steps for rest in rests for c in rest]


def _closed_quotients(
    approximation: Approximation, reflection: Reflection | None, right: Sides
) -> list[Real] | None:
    if reflection and reflection.describe(right) == "mixed":
        return None
    closed = approximation.family.closed_quotients(
        approximation.order,
        named_epsilon(approximation),
        named_delta(reflection.floor) if reflection else None,
        bool(right),
    )
    return closed and [g / approximation.edge for g in closed]


def _single_first_arm(ends: Terminations, order: int) -> str:
    """A short circuit needs a series arm beside it, and an open circuit a shunt arm."""
    if is_ideal(ends.source):
        return "shunt" if ends.source is None else "series"
    last = "shunt" if ends.load is None else "series"
    return last if order % 2 else OTHER_ARM[last]


def all_syntheses(prototype: Prototype, ends: Terminations) -> Iterator[Synthesis]:
    """Every distinct ladder: each placing of the reflection zeros, with each dual that fits."""
    if ends.is_single:
        yield synthesise(prototype, ends)
        return
    reflection = Reflection(prototype.approximation, ends)
    for right in reflection.choices():
        for first in reflection.first_arms(right):
            yield Synthesis(prototype, ends, reflection, right, first)


def synthesise(
    prototype: Prototype, ends: Terminations, first: str | None = None, zeros: str | None = None
) -> Synthesis:
    """The ladder asked for. What is left open falls to left zeros, then to a series arm first."""
    if ends.is_single:
        only = _single_first_arm(ends, prototype.approximation.order)
        if first not in (None, only):
            raise UnrealisableError(
                f"this singly terminated ladder must start with a {only} arm, not {first}: leave "
                "out --first, or exchange 0 and inf for the dual"
            )
        return Synthesis(prototype, ends, None, frozenset(), only)
    reflection = Reflection(prototype.approximation, ends)
    placings = {"left": frozenset[int](), "right": reflection.movable}
    for right in [placings[zeros]] if zeros else placings.values():
        arms = reflection.first_arms(right)
        if first is None or first in arms:
            return Synthesis(prototype, ends, reflection, right, first or arms[0])
    other_zeros = reflection.first_arms(placings["left"]) != reflection.first_arms(
        placings["right"]
    )
    raise UnrealisableError(
        f"with rs/rl = {ends.ratio.decimal(10)} and {zeros or 'left or right'} reflection zeros, "
        f"this order must start with a {arms[0]} arm, not {first}. Leave out "
        f"{'--zeros or ' if other_zeros else ''}--first, or invert the ratio for the dual"
    )
