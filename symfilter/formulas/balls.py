"""A formula's value as a ball, so that a disagreement is a proof."""

import operator
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import lru_cache, reduce
from typing import Any

from flint import acb, acb_poly, arb

from symfilter.algebra.rounding import rational_of
from symfilter.formulas.standard import STANDARD, polynomial_tree
from symfilter.limits import MAX_ORDER
from symfilter.notation.expression import Call, Tree, names_in

UNIT = "√-1"
CONSTANTS = {"pi": acb.pi, "e": lambda: acb(1).exp(), UNIT: lambda: acb(0, 1)}
ARITHMETIC = {"+", "*", "neg", "inverse", "^", "printed"}
_MOST_TERMS = 2000
_MOST_EFFORT = 600_000  # values, which take a few seconds
_effort_left: ContextVar[list[int]] = ContextVar("effort_left")
_LARGEST = 50_000  # bits
_ZERO = acb(0)
_exactly = lru_cache(maxsize=1024)(rational_of)  # each point asks for the same decimals


class Undefined(Exception):
    """The formula has no value at this point."""


class TooLarge(Exception):
    """A value or a number of terms is past all reason."""


class OutOfEffort(Exception):
    pass


def whole(value: acb) -> int:
    integer = value.unique_fmpz() if isinstance(value, acb) and value.rad() < 1e-9 else None
    if integer is None:
        raise Undefined
    return int(integer)


def _power(base: Any, exponent: acb) -> Any:
    if not isinstance(exponent, acb):
        raise Undefined
    if abs(exponent) > 10**6 and not abs(abs(base) - 1) < 1e-6:
        raise TooLarge
    if exponent.is_exact() and exponent.contains_integer():
        return base ** whole(exponent)
    if not isinstance(base, acb):
        raise Undefined
    return base**exponent


def _root(radicand: acb, index: acb) -> acb:
    odd = index.is_exact() and index.contains_integer() and whole(index) % 2
    negative = odd and radicand.imag.is_zero() and radicand.real < 0
    return -((-radicand) ** (1 / index)) if negative else radicand ** (1 / index)


def _factorial(value: acb) -> acb:
    if abs(value) > 10_000:
        raise TooLarge
    return (value + 1).gamma()


_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(operator.add, terms),
    "*": lambda *factors: reduce(operator.mul, factors),
    "neg": operator.neg,
    "inverse": lambda value: value**-1,
    "^": _power,
}
_FUNCTIONS: dict[str, Callable[..., acb]] = {
    "root": _root,
    "abs": lambda z: acb(abs(z)),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "arg": lambda z: acb(z.arg()),
    "conjugate": lambda z: z.conjugate(),
    "max": lambda *z: acb(reduce(arb.max, (each.real for each in z))),
    "min": lambda *z: acb(reduce(arb.min, (each.real for each in z))),
    **{
        name: lambda z, same=same: getattr(1 / z, same)()
        for name, same in [
            *(("acot", "atan"), ("asec", "acos"), ("acsc", "asin")),
            *(("acoth", "atanh"), ("asech", "acosh"), ("acsch", "asinh")),
        ]
    },
    "floor": lambda z: acb(z.real.floor()),
    "ceiling": lambda z: acb(z.real.ceil()),
    "ln": acb.log,
    "log10": lambda z: z.log() / arb.const_log10(),
    "factorial": _factorial,
    "gamma": lambda z: _factorial(z - 1),
    "binomial": lambda n, k: _factorial(n) * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "mod": lambda a, b: acb(whole(a) % whole(b)) if whole(b) else acb("nan"),
}


@lru_cache(maxsize=1024)
def _constants_of(name: str, count: int) -> list[acb]:
    chance = random.Random(name)
    return [acb(chance.uniform(0.3, 1.7), chance.uniform(0.3, 1.7)) for _ in range(count)]


def _generic(name: str, *arguments: Any) -> acb:
    """A function with no symmetry, so what holds for it holds for any that has this name."""
    if not all(isinstance(argument, acb) for argument in arguments):
        raise Undefined
    total, *rest = _constants_of(name, 1 + 3 * len(arguments))
    for x, a, b, c in zip(arguments, rest[::3], rest[1::3], rest[2::3], strict=True):
        total = (total * a + x * b).sqrt() + 1 / (x + c)
    return total


@contextmanager
def limited_effort() -> Iterator[None]:
    """A scope in which evaluation gives up. Effort is counted, not timed, so verdicts repeat."""
    token = _effort_left.set([_MOST_EFFORT])
    try:
        yield
    finally:
        _effort_left.reset(token)


class Evaluator:
    """`values` holds symbols and, for the engine's functions, callables.

    With `real`, a function that takes real values off the real line makes the point undefined.
    """

    def __init__(self, values: Mapping[str, Any], real: bool) -> None:
        self.values, self._real = dict(values), real
        self._effort = _effort_left.get([_MOST_EFFORT])
        self._terms = self._least = self._greatest = 0

    @property
    def spread(self) -> int:
        """The bits between the least value met and the greatest."""
        return self._greatest - self._least

    def _measured(self, value: Any) -> Any:
        if not isinstance(value, acb):
            return value
        if not value.is_finite():
            raise Undefined
        if not value.contains(_ZERO):
            mantissa, exponent = value.abs_upper().man_exp()
            size = int(exponent) + mantissa.bit_length()
            if abs(size) > _LARGEST:
                raise TooLarge
            self._least, self._greatest = min(self._least, size), max(self._greatest, size)
        return value

    def __call__(self, tree: Tree) -> Any:
        self._effort[0] -= 1
        if self._effort[0] < 0:
            raise OutOfEffort
        return self._measured(self._value(tree))

    def _value(self, tree: Tree) -> Any:
        if isinstance(tree, Decimal):
            return acb(_exactly(tree))
        if isinstance(tree, str):
            return self.values[tree] if tree in self.values else CONSTANTS[tree]()
        if tree.name == "printed":  # a number, and how far its rounding reaches
            middle, radius = map(_exactly, tree.arguments)
            return acb(arb(middle, radius))
        if tree.name in ("sum", "product"):
            return self._iterate(tree)
        if tree.name in ("*", "neg"):  # these hide nothing, and are the most common
            return _OPERATORS[tree.name](*map(self._value, tree.arguments))
        arguments = [self(argument) for argument in tree.arguments]
        if tree.name in STANDARD:
            if not 0 <= (order := whole(arguments[0])) <= MAX_ORDER:
                raise Undefined
            return Evaluator({"x": arguments[1]}, False)(polynomial_tree(tree.name, order, "x"))
        if tree.name.endswith("()"):
            known = self.values.get(tree.name)
            return known(*arguments) if known else _generic(tree.name, *arguments)
        if tree.name in _OPERATORS:
            value = _OPERATORS[tree.name](*arguments)
        elif all(isinstance(argument, acb) for argument in arguments):
            value = (_FUNCTIONS.get(tree.name) or getattr(acb, tree.name))(*arguments)
        else:
            raise Undefined
        is_complex = self._real and isinstance(value, acb) and not value.imag.contains(0)
        if is_complex and all(x.imag.is_zero() for x in arguments) and names_in(tree):
            raise Undefined
        return value

    def _iterate(self, tree: Call) -> Any:
        body, index, low, high = tree.arguments
        assert isinstance(index, str)
        first, last = whole(self(low)), whole(self(high))
        self._terms += max(last - first, 0)
        if self._terms > _MOST_TERMS:
            raise TooLarge
        outer = self.values.get(index)
        total, join = (acb(0), operator.add) if tree.name == "sum" else (acb(1), operator.mul)
        for k in range(first, last + 1):
            self.values[index] = acb(k)
            total = join(total, self(body))
        self.values.pop(index, None)
        self.values |= {} if outer is None else {index: outer}
        return total


class Quotient:
    """A rational function with ball coefficients. It shows an error in one coefficient that the
    rounding of the others would hide at any single point."""

    def __init__(self, top: Any, bottom: Any = 1) -> None:
        self.top, self.bottom = (
            p if isinstance(p, acb_poly) else acb_poly([p]) for p in (top, bottom)
        )
        if max(self.top.degree(), self.bottom.degree()) > 1000:
            raise Undefined

    @staticmethod
    def of(value: Any) -> "Quotient":
        return value if isinstance(value, Quotient) else Quotient(value)

    def __add__(self, other: Any) -> "Quotient":
        that = Quotient.of(other)
        return Quotient(self.top * that.bottom + that.top * self.bottom, self.bottom * that.bottom)

    def __mul__(self, other: Any) -> "Quotient":
        that = Quotient.of(other)
        return Quotient(self.top * that.top, self.bottom * that.bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quotient":
        return self * -1

    def __abs__(self) -> arb:
        raise Undefined

    def __pow__(self, exponent: int) -> "Quotient":
        if abs(exponent) > 1000:
            raise Undefined
        top, bottom = (self.top, self.bottom)[:: 1 if exponent >= 0 else -1]
        return Quotient(top ** abs(exponent), bottom ** abs(exponent))
