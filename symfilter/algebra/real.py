"""Exact real numbers that yield a ball at any precision.

A `Real` is a rational combination of products of atoms. The form is just normal enough that
what cancels by construction, such as (a/b)·b, cancels without any computation.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import starmap
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from flint import arb, fmpq, fmpz

from symfilter.algebra.algebraic import Algebraic, BeyondAlgebra, require_degree
from symfilter.algebra.atom import Atom, Wrapper, parameters_in
from symfilter.algebra.precision import WorkingPrecision, bits_for, refine
from symfilter.algebra.python_number import PythonNumber
from symfilter.algebra.rounding import (
    NearBoundary,
    decimal_text,
    round_ball,
    round_rational,
    sign_of_ball,
)
from symfilter.errors import DivisionByZero, InputError, PrecisionError, quoted
from symfilter.limits import DEFAULT_DIGITS, MAX_DIGITS

if TYPE_CHECKING:
    from symfilter.algebra.writer import Writer

T = TypeVar("T")
Exponent = int | Fraction
_NOUGHT, _UNIT, _HALF = fmpq(0), fmpq(1), Fraction(1, 2)
_PLAIN = (int, fmpq, fmpz)


class Group(Wrapper):
    """A sum in brackets, or the base of a root."""

    def __init__(self, inner: Real) -> None:
        super().__init__(inner.key, inner)
        self.is_product = len(inner.terms) == 1 and not inner.constant

    def formula(self, writer: Writer) -> Any:
        return writer.of(self.inner)


Monomial = frozenset[tuple[Atom, Exponent]]


def _multiplied(factors: Iterable[Any]) -> Any:
    return reduce(operator.mul, factors)


class Real(PythonNumber):
    """An exact real number. Comparisons are proved, and so is every digit of `decimal`."""

    __slots__ = ("_algebraic", "_ball", "_bits", "_key", "constant", "terms")

    def __init__(
        self, constant: int | fmpz | fmpq = _NOUGHT, terms: dict[Monomial, fmpq] | None = None
    ) -> None:
        self.constant: fmpq = constant if type(constant) is fmpq else fmpq(constant)
        self.terms = terms or {}
        self._bits = 0
        self._key: Hashable = None
        self._algebraic: Algebraic | None = None

    @staticmethod
    def of(value: Operand | Atom) -> Real:
        if isinstance(value, Real):
            return value
        if isinstance(value, Atom):
            return Real(_NOUGHT, {frozenset({(value, 1)}): _UNIT})
        if isinstance(value, _PLAIN):
            return Real(value)
        return Real(fmpq(value.numerator, value.denominator))

    @classmethod
    def _coerced(cls, value: object) -> Real | None:
        if type(value) is Real:
            return value
        if isinstance(value, (*_PLAIN, Fraction)):
            return Real.of(value)
        from symfilter.algebra.foreign import from_foreign

        return from_foreign(value)

    def __reduce__(self) -> tuple[Any, ...]:
        return Real, (self.constant, self.terms)

    def __deepcopy__(self, _: object) -> Real:
        return self

    @property
    def is_plainly_positive(self) -> bool:
        """Whether the way it was built shows that, with no computation."""
        if not self.terms:
            return bool(self.constant.p > 0)
        for monomial, coefficient in self.terms.items():
            if coefficient.p < 0 or not all(starmap(_is_positive, monomial)):
                return False
        return bool(self.constant.p >= 0)

    @property
    def rational(self) -> fmpq | None:
        """The value, where it is rational by construction."""
        return None if self.terms else self.constant

    @property
    def key(self) -> Hashable:
        if self._key is None:
            terms = frozenset([(monomial, c.p, c.q) for monomial, c in self.terms.items()])
            self._key = self.constant.p, self.constant.q, terms
        return self._key

    @property
    def parameters(self) -> frozenset[Atom]:
        """The users' symbols on which it depends. With any, its digits are only a sample's."""
        return parameters_in(tuple(self.terms)) if Atom.any_is_parameter else frozenset()

    def linear_form(self) -> tuple[fmpq, Atom] | None:
        """(c, atom) where this number is constant + c·atom."""
        if len(self.terms) == 1:
            ((monomial, coefficient),) = self.terms.items()
            if len(monomial) == 1:
                ((atom, exponent),) = monomial
                return (coefficient, atom) if exponent == 1 else None
        return None

    def factors(self) -> tuple[fmpq, dict[Atom, Exponent]]:
        """This number as a coefficient and powers of atoms."""
        if not self.terms:
            return self.constant, {}
        if len(self.terms) == 1 and not self.constant:
            ((monomial, coefficient),) = self.terms.items()
            return coefficient, dict(monomial)
        return _UNIT, {Group(self): 1}

    def _plus(self, that: Real) -> Real:
        terms = dict(self.terms)
        for monomial, coefficient in that.terms.items():
            total = terms.pop(monomial) + coefficient if monomial in terms else coefficient
            if total:
                terms[monomial] = total
        return Real(self.constant + that.constant, terms)

    def _times(self, that: Real) -> Real:
        if not that.terms:
            return self._scaled(that.constant)
        if not self.terms:
            return that._scaled(self.constant)
        (first, powers), (second, more) = self.factors(), that.factors()
        for atom, exponent in more.items():
            powers[atom] = powers[atom] + exponent if atom in powers else exponent
        return _product(first * second, powers)

    def _scaled(self, factor: fmpq) -> Real:
        if not (self.terms and factor):
            return Real(self.constant * factor)
        if factor == _UNIT:
            return self
        return Real(self.constant * factor, {m: c * factor for m, c in self.terms.items()})

    def _power(self, exponent: Exponent) -> Real:
        """Its sign is proved first where it matters, or z/z would cancel where z is 0."""
        is_whole = exponent.denominator == 1
        if is_whole and self.constant and not self.terms:
            return Real(self.constant ** int(exponent))
        coefficient, powers = self.factors()
        if exponent < 0 or not is_whole:
            is_plain = coefficient and all(starmap(_is_positive, powers.items()))
            sign = (1 if coefficient.p > 0 else -1) if is_plain else self.sign()
            if not sign and exponent < 0:
                raise DivisionByZero("division by zero")
            if sign < 0 and not is_whole:
                raise InputError(f"{self} is negative, so it has no real power {exponent}")
            if not sign:
                return ZERO
        if is_whole:
            whole = int(exponent)
            return _product(coefficient**whole, {a: e * whole for a, e in powers.items()})
        signs_unknown = [e for a, e in powers.items() if not _is_positive(a, e)]
        if coefficient < 0 or signs_unknown not in ([], [1]):
            return _product(_UNIT, {Group(self): exponent})
        rest = _product(_UNIT, {a: exponent if e == 1 else exponent * e for a, e in powers.items()})
        if coefficient == _UNIT:
            return rest
        return _product(_UNIT, {Group(Real(coefficient)): exponent}) * rest

    def _raised(self, exponent: Real) -> Real:
        from symfilter.algebra.functions import power

        return power(self, exponent)

    def sqrt(self) -> Real:
        return self._power(_HALF)

    def __neg__(self) -> Real:
        return Real(-self.constant, {m: -c for m, c in self.terms.items()})

    def fold(
        self,
        number: Callable[[fmpq], Any],
        value: Callable[[Atom], Any],
        power: Callable[[Any, Exponent], Any],
        product: Callable[[Iterable[Any]], Any] = _multiplied,
    ) -> Any:
        """The factors come in an order that differs from run to run."""
        total = number(self.constant)
        for monomial, coefficient in self.terms.items():
            factors = (value(a) if e == 1 else power(value(a), e) for a, e in monomial)
            total = total + product(factors) * number(coefficient)
        return total

    def ball(self, bits: int) -> arb:
        """An Arb ball that holds the number, computed with at least `bits` bits."""
        if self._bits < bits:
            with WorkingPrecision(bits):
                if self._bits < bits:  # or another thread has done better meanwhile
                    self._ball = self._enclosed(bits)
                    self._bits = bits
        return self._ball

    def _enclosed(self, bits: int) -> arb:
        linear = None if self.constant else self.linear_form()
        if linear:  # most numbers are one atom
            return linear[1].ball(bits) * linear[0]
        return self.fold(arb, lambda atom: atom.ball(bits), _ball_power)

    def algebraic(self) -> Algebraic:
        if self._algebraic is None:  # a part that recurs would be worked out again at each level
            self._algebraic = self.fold(Algebraic.of, lambda a: a.algebraic(), _algebraic_power)
        return self._algebraic

    def formula(self) -> Any:
        """The number as it was built, in SymPy. Raises `NoFormula` if that needs definitions."""
        from symfilter.algebra.writer import Writer

        return Writer().of(self)

    @property
    def exact(self) -> Any:
        """The simplest exact form that can be proved, in SymPy; else one with `definitions`."""
        from symfilter.algebra.writer import exact_form

        return exact_form(self)

    def minimal_coefficients(self) -> list[Real]:
        try:
            return list(map(Real, self.algebraic().polynomial.numer().coeffs()))
        except BeyondAlgebra:
            raise PrecisionError(
                f"no minimal polynomial for {self}: it is not algebraic, or its degree is too "
                "high to compute. Use its digits instead"
            ) from None

    def minimal_polynomial(self, variable: str = "x") -> Any:
        """The minimal polynomial over the integers, as a SymPy `Poly`."""
        from sympy import Poly, Symbol

        return Poly([c.formula() for c in reversed(self.minimal_coefficients())], Symbol(variable))

    def _equals(self, value: fmpq) -> bool:
        if linear := self.linear_form():
            return linear[1].equals((value - self.constant) / linear[0])
        return (self - value).algebraic().rational == 0

    def _decide(
        self, read: Callable[[arb], T], settle: Callable[[fmpq], T], bits: int, goal: str
    ) -> T:
        """Read the answer from a ball or, if the number is exactly on a boundary, settle it."""
        if not self.terms:
            return settle(self.constant)
        tried: list[fmpq] = []

        def attempt(working: int) -> T:
            try:
                return read(self.ball(working))
            except NearBoundary as near:
                # Algebra is dear, so more bits get their chance first: a number may just be tiny.
                if working >= bits + (192 if near.boundary else 960) and near.boundary not in tried:
                    tried.append(near.boundary)
                    with suppress(BeyondAlgebra):
                        if self._equals(near.boundary):
                            return settle(near.boundary)
                raise

        return refine(attempt, bits, goal)

    def sign(self, bits: int = 64) -> int:
        """-1, 0 or 1. `bits` is where the precision starts, if the number may be tiny."""
        return self._decide(sign_of_ball, _sign_of_fraction, bits, "compare two numbers")

    def rounded(self, digits: int = DEFAULT_DIGITS) -> Decimal:
        """The number correctly rounded to `digits` significant digits, ties to even."""
        if not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
            raise InputError(f"digits must be from 1 to {MAX_DIGITS:,}, not {quoted(digits)}")
        return self._decide(
            lambda ball: round_ball(ball, digits),
            lambda value: round_rational(value, digits),
            bits_for(digits),
            f"round a number to {digits} digits",
        )

    def decimal(self, digits: int = DEFAULT_DIGITS) -> str:
        """`rounded` as text. Text with fewer than `digits` digits is the exact value."""
        return decimal_text(self.rounded(digits))

    def __format__(self, specification: str) -> str:
        from symfilter.algebra.formatting import formatted

        return formatted(self, specification)

    def _mpmath_(self, bits: int, _: str) -> Any:
        from symfilter.algebra.foreign import to_mpmath

        return to_mpmath(self, bits)

    def _sympy_(self) -> Any:
        return self.exact

    def __str__(self) -> str:
        return self.decimal()

    def __repr__(self) -> str:
        return f"<Real {self}>"


Operand: TypeAlias = Real | int | Fraction | fmpq
ZERO, ONE = Real(0), Real(1)
numbers.Real.register(Real)


def _sign_of_fraction(value: fmpq) -> int:
    return 0 if not value else 1 if value.p > 0 else -1


def _is_positive(atom: Atom, exponent: Exponent) -> bool:
    """A fractional power is only ever taken of a number that was proved positive."""
    return atom.positive or exponent.denominator != 1


def _algebraic_power(base: Algebraic, exponent: Exponent) -> Algebraic:
    require_degree(exponent.denominator)
    return (base**exponent.numerator).root(exponent.denominator)


def _ball_power(base: arb, exponent: Exponent) -> arb:
    if exponent.denominator == 1:
        # Arb gives NaN for a power of a ball that holds zero.
        return base * base if exponent == 2 else base ** int(exponent)
    if exponent.denominator <= 1000:
        return base.root(exponent.denominator) ** exponent.numerator
    return base ** arb(fmpq(exponent.numerator, exponent.denominator))


def _rational_root(value: fmpq, index: int) -> fmpq | None:
    if value == 1 or index > value.height_bits():
        return value if value == 1 else None
    root = fmpq(value.p.root(index), value.q.root(index))
    return root if root**index == value else None


def _product(coefficient: fmpq, powers: dict[Atom, Exponent]) -> Real:
    """Normalise a product: take out what is rational, and drop brackets that are not needed."""
    kept: dict[Atom, Exponent] = {}
    opened = []
    for atom, exponent in powers.items():
        if isinstance(atom, Group) and (base := atom.inner.rational) is not None:
            whole = math.floor(exponent)
            coefficient *= base**whole
            exponent -= whole
            if (root := _rational_root(base, exponent.denominator)) is not None:
                coefficient *= root**exponent.numerator
                continue
        elif isinstance(atom, Group) and exponent.denominator == 1 and atom.is_product:
            opened.append(atom.inner**exponent)
            continue
        if exponent:
            kept[atom] = int(exponent) if exponent.denominator == 1 else exponent
    if not kept or not coefficient:
        result = Real(coefficient)
    elif list(kept.values()) == [1] and isinstance(only := next(iter(kept)), Group):
        result = only.inner * coefficient
    else:
        result = Real(_NOUGHT, {frozenset(kept.items()): coefficient})
    return reduce(operator.mul, opened, result)
