"""One link of a chain, with what its surroundings say of how it was meant; and its outcome."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from symfilter.formulas.approximations import may_be_an_approximation
from symfilter.formulas.attempts import Attempt, Claim, attempted
from symfilter.formulas.balls import ARITHMETIC
from symfilter.formulas.comparison import Comparison
from symfilter.formulas.equations import DOUBTS, Equation, Side
from symfilter.formulas.excuses import open_meanings
from symfilter.formulas.near_miss import is_near_miss
from symfilter.formulas.scopes import Scope, defined_sides
from symfilter.notation.expression import Call, Tree, calls_in, nodes_of
from symfilter.notation.latex_tokens import UNSURE

# The most telling first.
STATUSES = ("fails", "unreadable", "differs", "unchecked", "agrees", "proved", "defines")
_SETS_A_CONDITION = re.compile(
    r"(?i)\bsolv|\bequating|condition|\bcross|intersect|\bset(?:ting)?\b|\brequir|\bmust\b"
    r"|approxima|neglect|\blimit|asymptot|\\(?:ll|gg|to|rightarrow|infty)\b|\bmuch\b|\bassum"
    r"|näher|bedingung|aproxima|condici|condiç"
)
_MAY_SET_ONE = re.compile(r"(?i)\b(?:if|when|where|such that|wenn|falls|cuando|quando|si|se)\W*$")


@dataclass(frozen=True)
class Outcome:
    status: str
    digits: int | None = None
    counter_example: str | None = None
    remark: str | None = None


def joined(*remarks: str | None) -> str | None:
    return "; ".join(dict.fromkeys(filter(None, remarks))) or None


def unchecked(why: str) -> Outcome:
    return Outcome("unchecked", remark=why)


def differs(attempt: Attempt, why: str) -> Outcome:
    return Outcome("differs", None, attempt.comparison.trial.counter_example, why)


def fails(attempt: Attempt, remark: str | None = None) -> Outcome:
    return Outcome("fails", None, attempt.comparison.trial.counter_example, remark or None)


@dataclass(frozen=True, eq=False)
class Step:
    """The first of its `scopes` has the earlier lines, and `lead` is the prose before it."""

    equation: Equation
    index: int
    scopes: Sequence[Scope]
    lead: str

    @property
    def sides(self) -> list[Side]:
        return self.equation.sides[self.index : self.index + 2]

    @property
    def defined(self) -> Tree | None:
        """The side to which it can give a meaning."""
        side = defined_sides(self.equation).get(self.index)
        return None if side is None else self.equation.sides[side].tree

    @property
    def is_unsure(self) -> bool:
        return any(UNSURE in side.doubts for side in self.sides)

    def is_understood(self, comparison: Comparison) -> bool:
        if self.is_unsure or (self.equation.is_restricted and comparison.variables):
            return False
        if not comparison.unknown_functions:
            return True
        # Unknown functions may have any property, but one value of each can be rearranged.
        sides = comparison.left, comparison.right
        first, second = (
            {node for node in nodes_of(side) if isinstance(node, Call) and node.name[-2:] == "()"}
            for side in sides
        )
        others = {name for side in sides for name in calls_in(side) if name[-2:] != "()"}
        are_values = len(first) == len(comparison.unknown_functions)
        return (
            first == second
            and are_values
            and others <= ARITHMETIC
            and "delta" not in comparison.unknown_functions
        )

    def ambiguity(self, claim: Claim, attempt: Attempt) -> str | None:
        """Another way to read it, under which it may hold."""
        is_typed, known = self.equation.habits.is_typed, attempt.comparison.written_names
        for left, right, doubt in self.equation.variants(self.index):
            other = attempted(replace(claim.between(left, right), engine=None))
            if other.holds and (doubt not in ("mixed", "dot") or not is_typed):
                return f"it holds only if {DOUBTS[doubt]}"
            unknown = [name for name in other.comparison.unknown_functions if name in known]
            if unknown and not is_typed:
                return f"{', '.join(unknown)} may be a function"
        return next(open_meanings(claim, attempt), None)

    def is_meant_as_an_identity(self, claim: Claim, comparison: Comparison) -> bool:
        """Arithmetic, a link in a chain of rewriting, or a near miss of a true identity."""
        if not comparison.variables:
            return True
        sentence = re.split(r"[.!?]\s+(?=\S)", self.lead.strip())[-1]
        if claim.is_approximate or _SETS_A_CONDITION.search(sentence):
            return False
        if len(self.equation.sides) > 2:
            return not may_be_an_approximation(comparison)
        is_stated = not self.equation.statement.is_inferred and not _MAY_SET_ONE.search(sentence)
        return is_stated and is_near_miss(comparison)
