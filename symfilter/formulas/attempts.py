"""Whether a step holds in its natural reading: exactly, or within the rounding of its decimals."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from symfilter.cached import cached_property
from symfilter.formulas.calculus import evaluable
from symfilter.formulas.comparison import Comparison, free_names
from symfilter.formulas.engine_symbols import Engine
from symfilter.formulas.roundings import figure_in, least_digits, roundings
from symfilter.formulas.sampling import Domain
from symfilter.notation.dimensions import dimension_of, unit_of, units_in
from symfilter.notation.expression import Call, Tree, calls_in, calls_of, nodes_of, rewritten


@dataclass(frozen=True, eq=False)
class Claim:
    """That two sides, which may have units, are equal or nearly so."""

    left: Tree
    right: Tree
    is_approximate: bool
    domain: Domain
    digits: int
    rounds_integers: bool  # as a document does in 2π·1000 = 6283
    engine: Engine | None = None

    def between(self, left: Tree, right: Tree) -> Claim:
        return replace(self, left=left, right=right)

    def compared(self, left: Tree, right: Tree, logarithm: str = "log10") -> Comparison:
        left, right = (evaluable(side, logarithm, self._hertz_is_a_turn) for side in (left, right))
        return Comparison(left, right, self.domain, self.digits, self.engine)

    @cached_property
    def _hertz_is_a_turn(self) -> bool:
        """As in 50 Hz = 314 rad/s, but not in 2π·50 Hz = 314 rad/s."""
        for hertz, radians in ((self.left, self.right), (self.right, self.left)):
            bases = [{unit.base for unit in units_in(side)} for side in (hertz, radians)]
            if bases == [{"Hz"}, {"rad/s"}]:
                below = (call for call in calls_of(radians) if call.name == "inverse")
                return "pi" not in nodes_of(hertz) and not any("pi" in nodes_of(n) for n in below)
        return False

    @property
    def has_unlike_units(self) -> bool:
        """Whether both sides say what they measure, and differ."""
        sides = self.left, self.right
        if not all(units_in(side) and not free_names(side) for side in sides):
            return False
        found = [dimension_of(side) for side in sides]
        plain = [{p for p in each if p[0] not in ("", "deg")} for each in found if each is not None]
        return len(plain) == 2 and all(plain) and plain[0] != plain[1]


@dataclass(frozen=True, eq=False)
class Attempt:
    comparison: Comparison
    digits: int | None = None  # of agreement, if it holds
    remark: str = ""
    is_vague: bool = False  # its roundings leave too few digits to tell

    @property
    def holds(self) -> bool:
        return self.digits is not None


def _is_log(node: Tree) -> bool:
    return isinstance(node, Call) and node.name == "log"


def _senses(claim: Claim) -> Iterator[tuple[Tree, Tree, str, str]]:
    """The sides, the logarithm that `log` is, and a remark. Both bases are in common use, and so
    are levels of amplitude and of power."""
    sides = claim.left, claim.right
    calls = calls_in(claim.left, claim.right)
    levels = [any(unit.base == "dB" for unit in units_in(side)) for side in sides]
    yield *sides, "log10", "log to base 10" * ("log" in calls)
    factors = (call.arguments for call in calls_of(*sides))
    is_level = any(any(map(_is_log, each)) and {10, 20} & set(each) for each in factors)
    if "log" in calls and not any(levels) and not is_level:
        yield *sides, "ln", "log to base e"
    if sum(levels) == 1 and not calls & {"log", "log10", "ln"} and figure_in(sides[levels[1]]):
        ratio = sides[levels[0]]
        for factor, kind in () if units_in(ratio) else ((20, "amplitude"), (10, "power")):
            level = Call("*", (Decimal(factor), Call("log10", (ratio,))))
            left, right = (level, sides[1]) if levels[1] else (sides[0], level)
            yield left, right, "log10", f"as a ratio of {kind}"


def attempted(claim: Claim) -> Attempt:
    """The one that holds, or else the first."""
    found = []
    for left, right, logarithm, remark in _senses(claim):
        found.append(_within_rounding(claim, left, right, logarithm))
        if found[-1].holds:
            return replace(found[-1], remark="; ".join(filter(None, (remark, found[-1].remark))))
    return found[0]


def _within_rounding(claim: Claim, left: Tree, right: Tree, logarithm: str) -> Attempt:
    exact = claim.compared(left, right, logarithm)
    if not exact.is_rounded and exact.trial.holds:
        return Attempt(exact, claim.digits)
    tried = []
    for sides in roundings(left, right, claim.is_approximate, claim.rounds_integers):
        tried.append(exact if sides == (left, right) else claim.compared(*sides, logarithm))
        if tried[-1].trial.holds:
            digits = tried[-1].trial.typical_digits
            has_operands = any("printed" in calls_in(x) and not _is_figure(x) for x in sides)
            if digits < (max(least_digits(*sides) - 2, 1) if has_operands else 0.5):
                return Attempt(tried[-1], is_vague=True)
            return Attempt(tried[-1], _whole(digits, claim), "within the rounding of its decimals")
    rounded = tried[0]
    is_plain = not rounded.is_rounded and not rounded.variables
    if claim.is_approximate and is_plain and min(rounded.trial.digits, default=0) >= 2:
        return Attempt(rounded, _whole(rounded.trial.typical_digits, claim), "as an approximation")
    return Attempt(rounded)


def _is_figure(side: Tree) -> bool:
    bare = rewritten(
        side, lambda n: n.arguments[0] if isinstance(n, Call) and n.name == "printed" else n
    )
    return bool(figure_in(bare)) or unit_of(bare) is not None


def _whole(digits: float, claim: Claim) -> int:
    return max(math.floor(min(digits, claim.digits)), 1)
