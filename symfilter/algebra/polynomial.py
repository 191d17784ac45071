"""Polynomials with exact real coefficients."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import arb, arb_poly, fmpq_poly

from symfilter.algebra import dense
from symfilter.algebra.algebraic import Algebraic, norm_of, require_degree
from symfilter.algebra.computed import Computation, Output, combine
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.cached import cached_property

if TYPE_CHECKING:
    from symfilter.algebra.writer import Writer

Factored = tuple[Real, tuple[Real, ...]]  # the leading coefficient, and the roots


class Polynomial:
    """Coefficients, constant term first. Rational ones are kept in FLINT's fast form.

    Where `factored` says the same, formulas and values use that in place of irrational ones.
    """

    def __init__(
        self, coefficients: fmpq_poly | Sequence[Real | int], factored: Factored | None = None
    ) -> None:
        self.factored = factored
        self.rational: fmpq_poly | None = None
        if isinstance(coefficients, fmpq_poly):
            self.rational = coefficients
            return
        self._irrational = tuple(map(Real.of, coefficients))
        if all(c.rational is not None for c in self._irrational):
            self.rational = fmpq_poly([c.constant for c in self._irrational])

    @staticmethod
    def with_roots(roots: Sequence[Real]) -> Polynomial:
        if all(root.rational is not None for root in roots):
            product = fmpq_poly(_from_roots([root.rational for root in roots]))
            return Polynomial(product, (ONE, tuple(roots)))
        return Polynomial([*combine(_from_roots, roots, len(roots)), 1], (ONE, tuple(roots)))

    @cached_property
    def coefficients(self) -> tuple[Real, ...]:
        if self.rational is None:
            return self._irrational
        return tuple(map(Real, self.rational.coeffs()))

    @property
    def degree(self) -> int:
        return len(self._irrational) - 1 if self.rational is None else self.rational.degree()

    @cached_property
    def key(self) -> Hashable:
        if self.rational is None:
            return tuple(c.key for c in self.coefficients)
        return self.rational.denom(), *self.rational.numer().coeffs()

    def balls(self, bits: int) -> arb_poly:
        if self.rational is not None:
            return arb_poly(self.rational)
        return arb_poly([c.ball(bits) for c in self.coefficients])

    def formula(self, variable: Any, writer: Writer | None = None) -> Any:
        from sympy import Add, Mul

        of = writer.of if writer else Real.formula
        if self.factored and self.rational is None:
            leading, roots = self.factored
            return Mul(of(leading), *(variable - of(root) for root in roots))
        return Add(*(of(c) * variable**k for k, c in enumerate(self.coefficients)))

    def __call__(self, point: Real) -> Real:
        if point.rational == 0 or self.degree == 0:
            return self.coefficients[0]
        if self.rational is not None and point.rational is not None:
            return Real(self.rational(point.rational))
        if self.degree == 1 or self.is_binomial:
            return self.coefficients[0] + self.coefficients[-1] * point**self.degree
        return Real.of(_Value(self, point))

    @property
    def is_binomial(self) -> bool:
        return self.rational is not None and not any(self.rational.coeffs()[1:-1])

    def __mul__(self, other: Polynomial) -> Polynomial:
        if self.rational is not None and other.rational is not None:
            return Polynomial(self.rational * other.rational)
        first, second = self.factored, other.factored
        factored = first and second and (first[0] * second[0], first[1] + second[1])
        both, count = self.coefficients + other.coefficients, self.degree + other.degree + 1
        multiply = partial(dense.product_of_chunks, (self.degree + 1, other.degree + 1))
        return Polynomial(combine(multiply, both, count), factored)

    def shifted(self, places: int) -> Polynomial:
        """This polynomial times its variable to the power `places`."""
        factored = self.factored and (self.factored[0], (ZERO,) * places + self.factored[1])
        if self.rational is not None:
            return Polynomial(self.rational.left_shift(places), factored)
        return Polynomial([0] * places + list(self.coefficients), factored)

    def on_axis(self) -> Polynomial:
        """p(-s²): a polynomial in ω² rewritten in s = jω."""
        if self.rational is not None:
            return Polynomial(self.rational(fmpq_poly([0, 0, -1])))
        return Polynomial(dense.spread(dense.mirror(self.coefficients)))


UNITY = Polynomial([1], (ONE, ()))


def _from_roots(roots: list[Any]) -> list[Any]:
    return dense.product([-root, 1] for root in roots)


def _value_ball(polynomial: Polynomial, point: Real, bits: int) -> list[arb]:
    x = point.ball(bits)
    if polynomial.factored and polynomial.rational is None:  # in which nothing more cancels
        leading, roots = polynomial.factored
        return [math.prod((x - root.ball(bits) for root in roots), start=leading.ball(bits))]
    return [polynomial.balls(bits)(x)]


class _Value(Output):
    def __init__(self, polynomial: Polynomial, point: Real) -> None:
        run = Computation(partial(_value_ball, polynomial, point), 3 * polynomial.degree)
        super().__init__(run, 0, ("value", polynomial.key, point.key))
        self._polynomial, self._point = polynomial, point

    @cached_property
    def _exactly(self) -> Algebraic:
        polynomial, point = self._polynomial, self._point.algebraic()
        if polynomial.rational is not None:
            return point.substituted_in(polynomial.rational)
        return dense.evaluate([c.algebraic() for c in polynomial.coefficients], point)

    def algebraic(self) -> Algebraic:
        return self._exactly

    def formula(self, writer: Writer) -> Any:
        point = writer.of(self._point)
        value = self._polynomial.formula(point, writer)
        is_surd = point.is_number and self._polynomial.rational is not None
        return value.expand() if is_surd and self._polynomial.degree < 10 else value


class Square(Polynomial):
    """y^h·F(y)², with h = 0 or 1: the square of x^h·F(x²). It keeps its `root` F."""

    def __init__(self, root: Polynomial, parity: int) -> None:
        self.root, self.parity, self.factored = root, parity, None

    @cached_property
    def _expanded(self) -> Polynomial:
        # A zero at DC is taken out first, so that the coefficients it makes zero stay exact.
        at_dc = next(k for k, c in enumerate(self.root.coefficients) if c.rational != 0)
        rest = Polynomial(self.root.coefficients[at_dc:]) if at_dc else self.root
        return (rest * rest).shifted(self.parity + 2 * at_dc)

    @cached_property
    def rational(self) -> fmpq_poly | None:  # type: ignore[override]
        return self._expanded.rational

    @cached_property
    def coefficients(self) -> tuple[Real, ...]:
        return self._expanded.coefficients

    @property
    def degree(self) -> int:
        return 2 * self.root.degree + self.parity

    def formula(self, variable: Any, writer: Writer | None = None) -> Any:
        return variable**self.parity * self.root.formula(variable, writer) ** 2

    def __call__(self, point: Real) -> Real:
        value = self.root(point)
        return value**2 * point**self.parity if value else ZERO


@dataclass(frozen=True, eq=False)
class Pencil:
    """The polynomial first + weight·second, in which often only the weight is irrational."""

    first: Polynomial
    weight: Real
    second: Polynomial = UNITY

    @property
    def degree(self) -> int:
        return max(self.first.degree, self.second.degree)

    @property
    def key(self) -> Hashable:
        return self.first.key, self.weight.key, self.second.key

    def balls(self, bits: int) -> arb_poly:
        return self.first.balls(bits) + self.second.balls(bits) * self.weight.ball(bits)

    def expanded(self) -> Polynomial:
        if self.weight.rational == 0:
            return self.first
        weighted = dense.scale(self.second.coefficients, self.weight)
        return Polynomial(dense.add(self.first.coefficients, weighted))

    @cached_property
    def factors_in_s(self) -> list[fmpq_poly] | None:
        """The irreducible ones, with -s² for the variable, if it is rational."""
        rational = self.expanded().rational if self.weight.rational is not None else None
        if rational is None:
            return None
        return [fmpq_poly(f) for f, _ in rational(fmpq_poly([0, 0, -1])).numer().factor()[1]]

    def formula(self, variable: Any, writer: Writer) -> Any:
        first, second = (part.formula(variable, writer) for part in (self.first, self.second))
        return first + writer.of(self.weight) * second

    def norm(self) -> fmpq_poly:
        """A rational polynomial that has this one's roots among its own."""
        first, second = self.first.rational, self.second.rational
        if first is None or second is None:
            return norm_of([c.algebraic() for c in self.expanded().coefficients])
        weight = self.weight.algebraic()
        require_degree(weight.degree * self.degree)
        total = fmpq_poly()
        for k, c in enumerate(weight.polynomial.coeffs()):
            total += c * (-first) ** k * second ** (weight.degree - k)
        return total
