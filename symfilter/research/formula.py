"""A formula built from named intermediate quantities, and its value in ball arithmetic."""

from __future__ import annotations

import operator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import sympy
from flint import acb, fmpq

from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import ZERO, Real
from symfilter.errors import PrecisionError

EPSILON = sympy.Symbol("epsilon", positive=True)
_BITS = 2048


@dataclass
class Formula:
    """`given` holds a value for each parameter, at which the formula is checked as it is built."""

    given: dict[Any, Real] = field(default_factory=dict)
    definitions: dict[Any, Any] = field(default_factory=dict)

    def define(self, name: str, expression: Any) -> Any:
        """Name an expression; a number needs no name."""
        if expression.is_Rational:
            return expression
        symbol = sympy.Symbol(name)
        self.definitions[symbol] = expression
        return symbol

    def expanded(self, expression: Any, values: dict[Any, Any] | None = None) -> Any:
        """One expression, with every name written out."""
        written = dict(values or {})
        # Left unevaluated: SymPy would study the sign of each nested radical for minutes.
        with sympy.evaluate(False):
            for symbol, definition in self.definitions.items():
                written[symbol] = definition.xreplace(written)
            return expression.xreplace(written)

    def needed_for(self, *expressions: Any) -> dict[Any, Any]:
        wanted = set().union(*(expression.free_symbols for expression in expressions))
        for symbol, definition in reversed(self.definitions.items()):
            wanted |= definition.free_symbols if symbol in wanted else set()
        return {symbol: value for symbol, value in self.definitions.items() if symbol in wanted}

    def ball(self, expression: Any) -> acb:
        with WorkingPrecision(_BITS):
            known = {symbol: acb(value.ball(_BITS)) for symbol, value in self.given.items()}
            for symbol, definition in self.needed_for(expression).items():
                known[symbol] = _ball(definition, known)
            return _ball(expression, known)

    def encloses(self, expression: Any, re: Real, im: Real) -> bool:
        with WorkingPrecision(_BITS):
            ball, target = self.ball(expression), acb(re.ball(_BITS), im.ball(_BITS))
            return bool(ball.overlaps(target) and ball.rad() * 2**200 < 1 + abs(target))

    def matching(self, candidates: list[Any], re: Real, im: Real = ZERO) -> Any:
        """The one candidate that is this certified number."""
        found = [each for each in candidates if self.encloses(each, re, im)]
        if len(found) != 1:
            raise PrecisionError(
                "a closed form could not be matched to its certified value: try a less extreme "
                "ripple"
            )
        return found[0]

    def radical(self, radicand: Any, index: int) -> Any:
        """A root of `radicand`. A constant one is kept off the branch cut, where noise in a
        user's evaluation could choose another."""
        constant = EPSILON not in self.expanded(radicand).free_symbols
        if constant and self.ball(radicand).real < 0:
            return (sympy.I if index == 2 else -1) * (-radicand) ** sympy.Rational(1, index)
        return radicand ** sympy.Rational(1, index)


def _ball(node: Any, known: dict[Any, acb]) -> acb:
    if node.is_Symbol:
        return known[node]
    if node.is_Rational:
        return acb(fmpq(int(node.p), int(node.q)))
    if node in (sympy.I, sympy.pi):
        return acb.pi() if node == sympy.pi else acb(0, 1)
    values = [_ball(argument, known) for argument in node.args]
    if node.is_Add or node.is_Mul:
        return reduce(operator.add if node.is_Add else operator.mul, values)
    if node.is_Pow:
        return values[0] * values[0] if node.exp == 2 else values[0] ** values[1]
    return getattr(values[0], type(node).__name__)()
