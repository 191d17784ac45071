"""Sample points, with each symbol in the range that it naturally has."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from symfilter.notation.expression import Tree
from symfilter.notation.formula_names import is_complex, is_positive
from symfilter.notation.latex_grammar import PLUS_OR_MINUS

Point = dict[str, tuple[Fraction, Fraction]]  # real and imaginary parts
_DIGITS = [k for k in range(103, 998, 2) if k % 5]
_SCALES = (
    Fraction(1, 100),
    Fraction(1, 1000),
    Fraction(1, 100),
    Fraction(1, 1000),
    Fraction(1, 10),
)


@dataclass
class Domain:
    whole: set[str]
    real: set[str]
    bounds: list[tuple[Tree, Tree]]  # the first of each pair is the less
    is_all_positive: bool = False

    def kind_of(self, name: str) -> str:
        if name in self.whole:
            return "whole"
        if is_positive(name) or (self.is_all_positive and name != "s"):
            return "positive"
        return "complex" if is_complex(name) and name not in self.real else "real"

    def points(
        self, names: Sequence[str], fixed: Mapping[str, int], sizes: Sequence[Fraction]
    ) -> Iterator[Point]:
        """Without end. Some lie near `sizes`, where a formula may change its branch."""
        chance = random.Random(2017)
        for number in range(10**9):
            point: Point = {}
            for name in sorted(names, key=lambda name: (name not in "Nn", name)):
                orders = [*fixed.values(), *(int(point[n][0]) for n in "Nn" if n in point), 9]
                real = self._real(name, number, orders[0], sizes, chance)
                is_off_axis = self.kind_of(name) == "complex" and number > 0
                point[name] = real, self._real("x", number, 0, (), chance) * is_off_axis
            sign = 1 if number % 2 == (number // 8) % 2 else -1
            yield point | {PLUS_OR_MINUS: (Fraction(sign), Fraction(0))}

    def _real(
        self, name: str, number: int, order: int, sizes: Sequence[Fraction], chance: random.Random
    ) -> Fraction:
        if name in ("N", "n") and name in self.whole:
            return Fraction(2 + (number + 3 * (name == "n" and order < 9)) % 8)
        if name in self.whole:
            return Fraction(1 + (number // 8 + number + ord(name[0])) % max(order, 1))
        if name == "A_max":
            return Fraction((5, 30, 1)[number // 8 % 3], 10)
        if name == "A_min":
            return Fraction(chance.randint(20, 60))
        if name == "Omega_s":
            return Fraction(chance.randint(12, 30), 10)
        digits = chance.choice(_DIGITS)
        # Now and then all are small, or all large, as some formulas need.
        size = digits * (_SCALES[number % 4] if number % 4 < 2 else chance.choice(_SCALES))
        if sizes and number in (3, 11):
            return (
                sizes[-1]
                * Fraction(digits, 100)
                * (-1 if number == 11 and self.kind_of(name) != "positive" else 1)
            )
        if sizes and number % 4 == 3:
            size = chance.choice(sizes) * Fraction(digits, 400)
        may_be_negative = self.kind_of(name) != "positive" and number >= 2
        return -size if may_be_negative and chance.random() < 0.45 else size
