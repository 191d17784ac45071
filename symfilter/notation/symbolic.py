"""Formulas with symbols, as SymPy expressions. SymPy never sees users' text."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

from symfilter.algebra.foreign import shortest_decimal
from symfilter.algebra.ground import require_finite_and_real
from symfilter.errors import InputError, quoted
from symfilter.limits import MAX_ORDER
from symfilter.notation.expression import Tree, names_in
from symfilter.notation.formula import read_formula
from symfilter.notation.numbers import real_of

_MAX_DEGREE = 2 * MAX_ORDER
OPERATIONS: dict[str, Any] = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "sqrt": sympy.sqrt,
    "neg": lambda x: -x,
    "inverse": lambda x: 1 / x,
    "log10": lambda x: sympy.log(x, 10),
}


def read_expression(value: Any, name: str, variable: str = "s") -> Any:
    """An exact SymPy expression from text, SymPy, or coefficients with the highest power first."""
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if isinstance(value, sympy.Expr):
        return value.xreplace({f: shortest_decimal(f).formula() for f in value.atoms(sympy.Float)})
    if isinstance(value, Sequence) and not isinstance(value, str):
        coefficients = [read_expression(c, name) for c in reversed(value)]
        return sympy.Add(*(c * sympy.Symbol(variable) ** k for k, c in enumerate(coefficients)))
    try:
        tree = read_formula(str(value))
        if _degree_bound(tree) > _MAX_DEGREE:
            raise InputError(f"its degree is above {_MAX_DEGREE}")
        return expression_of(tree, {variable: sympy.Symbol(variable)})
    except InputError as error:
        raise InputError(f"{name} {quoted(value)} cannot be used: {error}") from None


def _is_constant(tree: Tree) -> bool:
    return names_in(tree) <= {"pi"}


def _degree_bound(tree: Tree) -> float:
    if isinstance(tree, Decimal | str) or _is_constant(tree):
        return 0 if _is_constant(tree) else 1
    bounds = [_degree_bound(argument) for argument in tree.arguments]
    if tree.name == "^":
        if not _is_constant(tree.arguments[1]):
            raise InputError("an exponent holds a symbol")
        return bounds[0] * max(abs(float(real_of(tree.arguments[1]))), 1)
    if tree.name == "*":
        below = sum(
            bound
            for bound, factor in zip(bounds, tree.arguments, strict=True)
            if getattr(factor, "name", "") == "inverse"
        )
        return max(below, sum(bounds) - below)
    return max(bounds, default=0)


def expression_of(tree: Tree, symbols: Mapping[str, Any]) -> Any:
    """The SymPy form of a parsed formula. A name not in `symbols` is a positive symbol."""
    if isinstance(tree, Decimal) or _is_constant(tree):
        return real_of(tree).formula()
    if isinstance(tree, str):
        if tree.lower() in ("nan", "inf"):
            raise InputError(f"{tree!r} is not a finite number")
        return symbols.get(tree) or sympy.Symbol(tree, positive=True)
    values = [expression_of(argument, symbols) for argument in tree.arguments]
    if tree.name == "inverse" and values[0] == 0:
        raise InputError("it divides by zero")
    if tree.name not in OPERATIONS:
        raise InputError(f"{tree.name} is not supported here")
    return OPERATIONS[tree.name](*values)


def polynomial_in(expression: Any, variable: Any) -> Any:
    require_finite_and_real(expression)
    try:
        polynomial = sympy.Poly(expression, variable, extension=True)
    except sympy.PolynomialError:
        raise InputError(f"{quoted(expression)} is not a polynomial in {variable}") from None
    if polynomial.degree() > _MAX_DEGREE:
        raise InputError(f"the degree, {polynomial.degree()}, is above the limit of {_MAX_DEGREE}")
    return polynomial


def flint_polynomial(polynomial: Any) -> fmpq_poly | None:
    """A SymPy `Poly` in FLINT's form, if its coefficients are rational."""
    coefficients = polynomial.all_coeffs()[::-1]
    if not all(c.is_Rational for c in coefficients):
        return None
    return fmpq_poly([fmpq(int(c.p), int(c.q)) for c in coefficients])
