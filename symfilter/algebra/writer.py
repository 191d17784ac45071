"""Exact numbers written out in SymPy. `Chain` writes them by named definitions instead."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any

import sympy
from flint import fmpq

from symfilter.algebra.algebraic import Algebraic
from symfilter.algebra.atom import Atom, NoFormula
from symfilter.algebra.named_root import Defined, NamedRoot, Point, separating_digits
from symfilter.algebra.real import Real
from symfilter.algebra.short_forms import (
    Unproved,
    has_close_roots,
    low_degree,
    rank_among_real_roots,
    size_of,
    surd,
)

# Sizes are those of `size_of`.
_TINY_SURD = 32  # preferred to any other form
_SHORT = 70
_LONGEST_CLOSED_FORM = 500
_MOST_FAILED_PROOFS = 3
_X = sympy.Symbol("x")


def rational(value: fmpq) -> Any:
    return sympy.Rational(int(value.p), int(value.q))


class Writer:
    """Atoms write themselves through these methods."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Any] = {}  # by an atom, or by a number's key
        self._short: dict[Hashable, tuple[Algebraic | None, Any]] = {}
        self._failed_proofs = 0

    def of(self, number: Real) -> Any:
        """The number as it was built."""
        if not number.terms:
            return rational(number.constant)
        if number.key in self._known:
            return self._known[number.key]
        # By value, as the order of a set would differ from run to run.
        fresh = {atom for term in number.terms for atom, _ in term if atom not in self._known}
        for atom in sorted(fresh, key=lambda atom: Real.of(atom).ball(256).mid()):
            if atom not in self._known:
                form = self.surd(Real.of(atom)) if atom.may_be_simpler else None
                self._known[atom] = atom.formula(self) if form is None else form
        return number.fold(
            rational,
            self._known.__getitem__,
            lambda base, e: base ** sympy.Rational(e),
            lambda factors: sympy.Mul(*factors),  # two at a time, a number might enter a bracket
        )

    def _shortened(self, number: Real) -> tuple[Algebraic | None, Any]:
        if number.key not in self._short:
            found = None
            if not number.parameters and self._failed_proofs < _MOST_FAILED_PROOFS:
                try:
                    found = low_degree(number)
                except Unproved:
                    self._failed_proofs += 1
            self._short[number.key] = found, found and surd(found)
        return self._short[number.key]

    def surd(self, number: Real) -> Any:
        """The number as a fraction or in short radicals, if it is proved to be one."""
        form = self._shortened(number)[1] if number.terms else rational(number.constant)
        return form if form is None or form.is_Rational or size_of(form) <= _SHORT else None

    def minimal_polynomial(self, number: Real, variable: Any) -> Any:
        """That of the number, if it is short."""
        found = self._shortened(number)[0]
        if found is None or has_close_roots(found):
            return None
        coefficients = found.polynomial.numer().coeffs()
        polynomial = sympy.Add(*(int(c) * variable**k for k, c in enumerate(coefficients)))
        return polynomial if size_of(polynomial) <= 2 * _SHORT else None

    def indexed_root(self, number: Real) -> Any:
        """The number as a root of its minimal polynomial, if that is short."""
        found, polynomial = self._shortened(number)[0], self.minimal_polynomial(number, _X)
        return (
            None
            if found is None or polynomial is None
            else sympy.CRootOf(polynomial, rank_among_real_roots(found))
        )

    def simplest(self, number: Real) -> Any:
        """A fraction or a surd where that is shorter than the way it was built."""
        short = self.surd(number)
        if short is not None and (short.is_Rational or size_of(short) <= _TINY_SURD):
            return short
        try:
            built = self.of(number)
        except NoFormula:
            if short is None:
                raise
            return short
        is_plain = not built.has(NamedRoot) and not built.free_symbols
        return built if short is None or (is_plain and size_of(built) < size_of(short)) else short

    def name(self, name: str, number: Real) -> Any:
        return self.of(number)

    def parameter(self, name: str, sample: Real) -> Any:
        return sympy.Symbol(name, positive=True)

    def unless_long(self, form: Any) -> Any:
        if size_of(form) > _LONGEST_CLOSED_FORM:
            raise NoFormula
        return form

    def root(
        self, atom: Atom, polynomial: Callable[[Any], Any], point: Point, others: Sequence[Point]
    ) -> Any:
        """The root at `point`. Every other root is at least as far away as one of `others`."""
        if point[1].rational != 0:
            raise NoFormula
        digits = separating_digits([point, *others])
        return NamedRoot(polynomial(_X), point, digits)

    def results(self, call: Atom, formulas: Callable[[Any], Any]) -> Any:
        """What `formulas(chain)` defines, once for each call."""
        raise NoFormula


def exact_form(number: Real) -> Any:
    """A fraction, a surd, a closed form, a named root, or else a number with definitions."""
    writer, built = Writer(), None
    with suppress(NoFormula):
        built = writer.simplest(number)
        if not built.has(NamedRoot) and size_of(built) <= 2 * _SHORT:
            return built
    if (root := writer.indexed_root(number)) is not None:
        return root
    return Defined(number) if built is None else built
