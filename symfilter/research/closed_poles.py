"""Poles in closed form: radicals for Pascal, sines and cosines for Butterworth and Chebyshev."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

from symfilter.algebra.polynomial import Polynomial
from symfilter.algebra.steps import Equation, Item, Prose
from symfilter.families.pascal import pascal_polynomial
from symfilter.research.formula import EPSILON, Formula
from symfilter.research.radicals import solve

RADICAL_ORDERS = (1, 2, 3, 4, 6, 8)
X, Y = sympy.symbols("x y")


def monic_in(order: int) -> tuple[Any, Any]:
    """V(x), and for an even order the same in y = x²."""
    in_x = Polynomial(pascal_polynomial(order).monic).formula(X)
    return in_x, sympy.expand(in_x / X ** (order % 2)).subs(X, sympy.sqrt(Y))


def pascal_constants(formula: Formula, order: int) -> dict[str, Any]:
    """Those of Ω_max, P_max, Ω_D that have radical forms, with the depth D and x_D² behind them."""
    if order == 1:
        return {"P_max": sympy.S.One, "Omega_D": sympy.S.One}
    if order > 10:
        return {}
    pascal, (in_x, in_y) = pascal_polynomial(order), monic_in(order)
    odd, half_span = order % 2, sympy.Rational(order + 1, 2)
    assert pascal.omega_max is not None
    slope = sympy.expand(in_y + 2 * Y * in_y.diff(Y) if odd else in_y.diff(Y) if order > 2 else Y)
    top = (pascal.omega_max * (order + 1) / 2) ** 2
    y_max = formula.define("y_max", formula.matching(solve(formula, slope, Y, "max"), top))
    height = sympy.rem(in_y, slope, Y).subs(Y, y_max)
    depth = formula.define("D", -height * sympy.sqrt(y_max) ** odd)
    found = {
        "D": depth,
        "Omega_max": sympy.sqrt(y_max) / half_span,
        "P_max": (-1) ** (order + 1) * depth / sympy.factorial(order),
    }
    edge = pascal.omega_d * (order + 1) / 2
    if odd and order <= 5:
        # V(x) = D has the double root -x_max, which leaves degree N - 2.
        x_max = formula.define("x_max", sympy.sqrt(y_max))
        rest = sympy.quo(in_x, (X + x_max) ** 2, X)
        x_edge = formula.define("x_D", formula.matching(solve(formula, rest, X, "D"), edge))
    elif not odd and order <= 8:
        square = formula.matching(solve(formula, in_y - depth, Y, "D"), edge**2)
        x_edge = formula.define("x_D", sympy.sqrt(square))
    else:
        return found
    return found | {"x_D": x_edge, "Omega_D": x_edge / half_span}


def _pascal(formula: Formula, order: int) -> tuple[list[Any], list[Item]] | None:
    if order not in RADICAL_ORDERS:
        return None
    if order == 1:
        return [-1 / EPSILON], [Prose("As `K = Omega`, the one pole is `-1/epsilon`.")]
    constants = pascal_constants(formula, order)
    level, x_edge = constants["D"] / EPSILON, constants["x_D"]
    steps: list[Item] = [
        Equation("closed-v", "V(x)", monic_in(order)[0]),
        Prose(
            "With `x = -j*x_D*s`, and `D` the depth of the last extremum of `V`, the poles solve"
        ),
        Equation("closed-equation", "V(x)^2", "-D^2/epsilon^2"),
    ]
    if order == 3:
        real, *pair = solve(formula, X**3 + X - level, X, "s")
        branch = (
            "Put `x = -j*t`; then `t^3 + t = D/epsilon`. Its real root is positive and the three "
            "roots sum to zero, so the other two lie in the left half-plane. They, and the "
            "negative of the real root, are the poles times `x_D`."
        )
        return [-real / x_edge, *(root / x_edge for root in pair)], [*steps, Prose(branch)]
    roots = solve(formula, monic_in(order)[1] - sympy.I * level, Y, "s")
    named = [formula.define(f"y_{k}", root) for k, root in enumerate(roots, start=1)]
    branch = (
        f"In `y = x^2`, the equation `V = j*D/epsilon` has degree {order // 2}. No root is real, "
        "as `V` is real for real `y`. So the principal `sqrt(-y)` has a positive real part, and "
        "`-sqrt(-y)/x_D` lies in the left half-plane for every `epsilon > 0`. The other poles "
        "are the conjugates."
    )
    return [-sympy.sqrt(-root) / x_edge for root in named], [*steps, Prose(branch)]


def ellipse(formula: Formula, family: str, order: int, level: Any, name: str) -> tuple[Any, Any]:
    """The half-axes, real then imaginary, of the curve that holds the roots of K² = -level²."""
    if family == "butterworth":
        radius = formula.define(name, level ** sympy.Rational(1, order))
        return radius, radius
    minor = formula.define(name, sympy.sinh(sympy.asinh(level) / order))
    return minor, sympy.sqrt(1 + minor**2)


def _trigonometric(formula: Formula, family: str, order: int) -> list[Any]:
    minor, major = ellipse(formula, family, order, 1 / EPSILON, "xi")
    angles = (sympy.pi * (2 * k + 1) / (2 * order) for k in range((order + 1) // 2))
    return [-minor * sympy.sin(a) + sympy.I * major * sympy.cos(a) for a in angles]


def _butterworth(formula: Formula, order: int) -> tuple[list[Any], list[Item]]:
    return _trigonometric(formula, "butterworth", order), [
        Prose(
            "The poles solve `epsilon^2*(-s^2)^N = -1`, so they lie evenly on a circle of radius "
            "`xi`. Those with `theta = (2*k - 1)*pi/(2*N)` for `k` from 1 to `N` are on the left:"
        ),
        Equation("closed-general", "s_k", "-xi*sin(theta) + j*xi*cos(theta)"),
    ]


def _chebyshev(formula: Formula, order: int) -> tuple[list[Any], list[Item]]:
    return _trigonometric(formula, "chebyshev", order), [
        Prose(
            "Put `s = j*cos(theta - j*v)`. A pole needs `cos(N*theta - j*N*v)` to be `j/epsilon` "
            "or its negative. The real part, `cos(N*theta)*cosh(N*v)`, vanishes only at `theta = "
            "(2*k - 1)*pi/(2*N)`. The imaginary part then gives `sinh(N*v) = 1/epsilon`. With "
            "`xi = sinh(v)` and `k` from 1 to `N`, the sine is positive and the pole on the left:"
        ),
        Equation("closed-general", "s_k", "-xi*sin(theta) + j*sqrt(1 + xi^2)*cos(theta)"),
    ]


# Each gives the poles up to conjugation, and how they follow; or None if this order has no form.
CLOSED_POLES: dict[str, Callable[[Formula, int], tuple[list[Any], list[Item]] | None]] = {
    "pascal": _pascal,
    "butterworth": _butterworth,
    "chebyshev": _chebyshev,
}


def conjugate_of(formula: Formula, pole: Any, values: dict[Any, Any]) -> Any:
    """Written out, with -j for j: no radicand lies on its branch cut."""
    with sympy.evaluate(False):
        return formula.expanded(pole, values).xreplace({sympy.I: sympy.Mul(-1, sympy.I)})
