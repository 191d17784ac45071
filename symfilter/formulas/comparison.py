"""Compares two formulas at sample points, in balls narrow enough to decide."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import islice, tee
from statistics import median
from typing import Any

from flint import acb, acb_poly, arb, fmpq

from symfilter.algebra.precision import WorkingPrecision, bits_for
from symfilter.cached import cached_property
from symfilter.errors import UnrealisableError
from symfilter.formulas.balls import ARITHMETIC, CONSTANTS, Evaluator, Quotient, TooLarge, Undefined
from symfilter.formulas.engine_symbols import Engine
from symfilter.formulas.sampling import Domain, Point
from symfilter.notation.expression import Call, Tree, calls_in, nodes_of
from symfilter.notation.latex_grammar import PLUS_OR_MINUS

_POINTS, _FEWEST_POINTS, _MOST_TRIED = 24, 4, 160
_MOST_CANCELLED = 3
_MOST_BITS = 120_000
_FIXED = {*CONSTANTS, PLUS_OR_MINUS}


def free_names(tree: Tree) -> set[str]:
    """Symbols, and functions that are not built in."""
    if not isinstance(tree, Call):
        return {tree} - _FIXED if isinstance(tree, str) else set()
    parts = list(map(free_names, tree.arguments))
    if tree.name in ("sum", "product"):
        body, _, low, high = parts
        return (body - {tree.arguments[1]}) | low | high
    return set().union(*parts, {tree.name} if tree.name.endswith("()") else ())


@dataclass
class Trial:
    """What the samples showed, up to the first that parts the sides."""

    digits: list[float] = field(default_factory=list)  # of agreement, at each point
    counter_example: str | None = None
    parting: Point | None = None  # where that is
    is_too_few: bool = False
    orders: set[int] = field(default_factory=set)

    @property
    def holds(self) -> bool:
        return not self.counter_example and not self.is_too_few

    @property
    def typical_digits(self) -> float:
        return median(self.digits)


@dataclass(frozen=True, eq=False)
class Comparison:
    left: Tree
    right: Tree
    domain: Domain
    digits: int
    engine: Engine | None = None

    def _variables_in(self, tree: Tree) -> set[str]:
        names = free_names(tree)
        return self.engine.variables_for(tree, names) if self.engine else names

    @cached_property
    def written_names(self) -> set[str]:
        return free_names(self.left) | free_names(self.right)

    @cached_property
    def _names(self) -> set[str]:
        return self._variables_in(self.left) | self._variables_in(self.right)

    @cached_property
    def variables(self) -> list[str]:
        return sorted(name for name in self._names if not name.endswith("()"))

    @property
    def unknown_functions(self) -> list[str]:
        return sorted(name[:-2] for name in self._names if name.endswith("()"))

    @cached_property
    def _leaves(self) -> list[Tree]:
        return [n for x in (self.left, self.right) for n in nodes_of(x) if not isinstance(n, Call)]

    @cached_property
    def is_rounded(self) -> bool:
        return "printed" in calls_in(self.left, self.right)

    @cached_property
    def _bits(self) -> int:
        lengths = (len(n.as_tuple().digits) for n in self._leaves if isinstance(n, Decimal))
        return bits_for(self.digits + 2 * max(lengths, default=0)) + 128

    def points(self) -> Iterator[Point]:
        return tee(self._first_point)[1]

    @cached_property
    def _first_point(self) -> Iterator[Point]:
        """Never advanced, so that each copy finds the points that another has drawn."""
        return tee(self._drawn_points())[0]

    def _drawn_points(self) -> Iterator[Point]:
        bounded = {name for pair in self.domain.bounds for x in pair for name in free_names(x)}
        numbers = [*self._leaves, *(end for pair in self.domain.bounds for end in pair)]
        decimals = {n for n in numbers if isinstance(n, Decimal) and 0 < n < 10**15}
        sizes = list(map(Fraction, sorted(decimals)))
        names = sorted({*self.variables, *(n for n in bounded if not n.endswith("()"))})
        every = self.domain.points(names, self.engine.order if self.engine else {}, sizes)
        signs = [PLUS_OR_MINUS] if PLUS_OR_MINUS in self._leaves else []
        count = _MOST_TRIED if self.variables else 2 if signs else 1
        shown = [*self.variables, *signs]
        seen = set()
        for point in islice(every, count):
            if (key := tuple(point[name] for name in shown)) not in seen:
                seen.add(key)
                yield point

    def _evaluator(self, point: Point, on_the_real_line: bool) -> Evaluator:
        values: dict[str, Any] = {name: acb(*map(_ball, parts)) for name, parts in point.items()}
        if self.engine:
            values |= self.engine.values(point, self.written_names)
        return Evaluator(values, on_the_real_line and bool(self.variables))

    def _sides(self, evaluate: Evaluator) -> tuple[Any, Any]:
        if not all(evaluate(low).real < evaluate(high).real for low, high in self.domain.bounds):
            raise Undefined
        right = evaluate(self.right)
        nearest = self.engine and self.engine.nearest_pole(self.left, right, evaluate.values)
        return evaluate(self.left) if nearest is None else nearest, right

    def values_at(self, point: Point, on_the_real_line: bool = True) -> tuple[acb, acb] | None:
        """Either apart, or sure to the digits asked for. None where there is no value."""
        key = on_the_real_line, *point.values()
        if key not in self._values:
            try:
                self._values[key] = self._decided(point, on_the_real_line)
            except (Undefined, UnrealisableError, TooLarge) as error:
                self._values[key] = None
                self.troubles.add(type(error))
        return self._values[key]

    @cached_property
    def _values(self) -> dict[tuple[Any, ...], tuple[acb, acb] | None]:
        return {}

    @cached_property
    def troubles(self) -> set[type[Exception]]:
        """Why some points had no value."""
        return set()

    def _decided(self, point: Point, on_the_real_line: bool) -> tuple[acb, acb]:
        bits, width = self._bits, arb("inf")
        while bits <= _MOST_BITS:
            with WorkingPrecision(bits):
                evaluate = self._evaluator(point, on_the_real_line)
                left, right = self._sides(evaluate)
                # A term that is tiny beside another must still be seen.
                needed = self._bits + 2 * evaluate.spread
                size = 1 if left.contains(0) or right.contains(0) else abs(left)
                is_sure = self.is_rounded or (left - right).rad() * 10**self.digits < size
                if not left.overlaps(right) or (is_sure and bits + 64 >= needed):
                    return left, right
                # A ball across a branch cut stays wide at any precision.
                before, width = width, (left - right).rad()
                if not is_sure and 4 * width > before:
                    break
            bits = max(2 * bits, needed)
        raise Undefined

    @cached_property
    def _stays_real(self) -> bool:
        """Whether some points keep real things real. If none do, complex values are meant."""
        return any(self.values_at(point) for point in islice(self.points(), self._patience))

    @cached_property
    def _patience(self) -> int:
        """The points to try for a first value. A rational function has one almost anywhere."""
        is_rational = calls_in(self.left, self.right) <= ARITHMETIC and not self.engine
        return _MOST_TRIED if self.domain.bounds else 8 if is_rational else 32

    def _valued(self) -> Iterator[tuple[Point, acb, acb]]:
        has_any = False
        for count, point in enumerate(self.points(), start=1):
            if values := self.values_at(point, self._stays_real):
                has_any = True
                yield point, *values
            elif count >= self._patience and not has_any:
                return

    @cached_property
    def trial(self) -> Trial:
        trial = Trial()
        for point, left, right in islice(self._valued(), _POINTS):
            trial.digits.append(_agreement(left, right))
            trial.orders |= {int(point["N"][0])} if self.engine and "N" in point else set()
            if not left.overlaps(right):
                values = f"the left side is {_shown(left, right)}, the right {_shown(right, left)}"
                trial.counter_example = self._where(point) + values
            if self.is_rounded and len(trial.digits) <= 8:
                trial.counter_example = self._odd_coefficient(point) or trial.counter_example
            if trial.counter_example:
                trial.parting = point
                return trial
        trial.is_too_few = len(trial.digits) < len(list(islice(self.points(), _FEWEST_POINTS)))
        return trial

    @cached_property
    def holds_somewhere(self) -> bool:
        """Over a part of the range, as an identity with a condition does."""
        if self.variables and (self.is_rounded or set(self.variables) <= self.domain.whole):
            return False
        return any(a.overlaps(b) for _, a, b in islice(self._valued(), _POINTS))

    @cached_property
    def unshared(self) -> list[str]:
        """What one side depends on, and the other does not hold."""
        first, second = self._variables_in(self.left), self._variables_in(self.right)
        found = first ^ second
        # A few may cancel out, as C does in sC/(sC).
        for name in found.copy() if len(found) <= _MOST_CANCELLED else ():
            side = self.left if name in first else self.right
            alone = Comparison(side, Decimal(0), self.domain, 15, self.engine)
            if not name.endswith("()") and not alone._varies_with(name):
                found.remove(name)
        return sorted(name.removesuffix("()") for name in found)

    def _varies_with(self, name: str) -> bool:
        first = None
        for point in islice(self.points(), 24 if self.engine else 12):
            if values := self.values_at(
                point if first is None else first[0] | {name: point[name]}, False
            ):
                first = first or (point, values[0])
                if not values[0].mid().overlaps(first[1].mid() + _slack(first[1])):
                    return True
        return first is None

    def _where(self, point: Point, without: str = "") -> str:
        def text(re: Fraction, im: Fraction) -> str:
            return f"{float(re):.12g}" + (f" {'-+'[im > 0]} {abs(float(im)):.12g}j" if im else "")

        listed = ", ".join(f"{n} = {text(*point[n])}" for n in self.variables if n != without)
        return f"at {listed} " if listed else ""

    def quotients(self, point: Point, variable: str) -> tuple[Quotient, Quotient] | None:
        """The sides as rational functions of one variable, if they are."""
        try:
            evaluate = self._evaluator(point, False)
            evaluate.values[variable] = Quotient(acb_poly([0, 1]))
            return Quotient.of(evaluate(self.left)), Quotient.of(evaluate(self.right))
        except (Undefined, TooLarge, TypeError, UnrealisableError):
            return None

    def _odd_coefficient(self, point: Point) -> str | None:
        named = (name for name in ("s", "Omega", "x", "omega", "z") if name in self.variables)
        with WorkingPrecision(self._bits):
            if not (variable := next(named, "")) or not (both := self.quotients(point, variable)):
                return None
            left, right = both
            pairs = [
                (left.top * right.bottom, right.top * left.bottom, "after clearing fractions, ")
            ]
            degrees = [(side.top.degree(), side.bottom.degree()) for side in both]
            if degrees[0] == degrees[1] and degrees[0][0] == 0:  # all-pole, so in lowest terms
                monic = [side.bottom * (1 / side.bottom[degrees[0][1]]) for side in both]
                pairs.insert(0, (monic[0], monic[1], "in the monic denominator, "))
            for first, second, where in pairs:
                for power in range(max(len(first), len(second))):
                    if not (a := first[power]).overlaps(b := second[power]):
                        plain = degrees[0][1] == degrees[1][1] == 0
                        return (
                            f"{self._where(point, variable)}{'' if plain else where}the "
                            f"coefficient of {variable}^{power} is {_shown(a, b)} on the left, "
                            f"{_shown(b, a)} on the right"
                        )
        return None


def _ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def _slack(value: acb) -> acb:
    radius = arb(0, (abs(value.mid()) * 1e-13).upper())
    return acb(radius, radius)


def _agreement(left: acb, right: acb) -> float:
    """Relative digits between the middles, or absolute ones where a side is zero."""
    with WorkingPrecision(128):
        gap, scale = abs(left.mid() - right.mid()), min(abs(left.mid()), abs(right.mid()))
        if gap.contains(0):
            return math.inf
        is_zero = left.contains(0) or right.contains(0)
        return float(((1 if is_zero else scale) / gap).mid().log()) / math.log(10)


def _shown(value: acb, other: acb) -> str:
    """With enough digits to differ from `other`."""
    shared = 0 if value.contains(0) or other.contains(0) else _agreement(value, other)
    digits = int(min(max(shared, 0), 1000)) + 6

    def part(x: arb) -> str:
        text = x.mid().str(digits, radius=False)
        return "0" if x.contains(0) and not x.rad() > 1e-9 else text

    imaginary = "" if value.imag.contains(0) else f" + {part(value.imag)}j".replace("+ -", "- ")
    return part(value.real) + imaginary
