"""The modified Pascal approximation of Dimopoulos and Sarri: K = ±V(x_D·Ω)/D.

Its first three orders are Chebyshev's. Orders 4, 6 and 8 have degree N/2 in x², and so roots in
radicals; those of order 4 are real radicals.
"""

from __future__ import annotations

from functools import partial
from math import comb
from typing import TYPE_CHECKING, Any

from symfilter.algebra.atom import Atom
from symfilter.algebra.names import named
from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.real import ONE, Real
from symfilter.families.approximation import Approximation
from symfilter.families.chebyshev import Chebyshev
from symfilter.families.family import ClosedRoot, Family, Goal
from symfilter.families.pascal_polynomial import PascalPolynomial, pascal_polynomial
from symfilter.notation.steps import Equation, Item, Prose, Series, Triangles
from symfilter.notation.telling import defined

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain

_RADICAL_ORDERS = (1, 2, 3, 4, 6, 8)
_MOST_ROWS = 5  # of the triangle; more would not fit a page's width


class Pascal(Family):
    name = "pascal"
    title = "Pascal"
    ripple_symbol = "lambda"

    def approximate(self, order: int, goal: Goal) -> Approximation:
        pascal = pascal_polynomial(order)
        return Approximation(
            self,
            order,
            goal.edge_loss,
            weight=goal.edge_loss / pascal.depth**2,
            numerator=Square(Polynomial(pascal.in_y, (ONE, pascal.basic_terms)), order % 2),
            edge=pascal.x_edge,
        )

    def squared_zeros(self, order: int) -> list[Real]:
        return list(pascal_polynomial(order).basic_terms)

    def ripple_scale(self, order: int) -> Real:
        return 1 / abs(pascal_polynomial(order).p_max)

    def ripple_steps(self, order: int, factor: Real) -> list[Item]:
        return [
            Prose("The tables write `epsilon^2*K^2` as `lambda^2*P_D^2`, with the ripple factor"),
            Equation("", "lambda", "epsilon/abs(P_max)", factor),
        ]

    def has_closed_forms(self, order: int) -> bool:
        return order <= 4

    def closed_roots(self, order: int, height: Real, tag: str) -> list[ClosedRoot]:
        if order < 4:
            return Chebyshev().closed_roots(order, height, tag)
        # -s² = (5 ± 4√(1 + j·height))/scale; m and a are the size and the root's real part.
        suffix, scale, roots = f"_{tag}" * bool(tag), named("kappa", 5 + 4 * Real(2).sqrt()), []
        m = named(f"m{suffix}", (1 + height**2).sqrt())
        a = named(f"a{suffix}", ((m + 1) / 2).sqrt())
        for k, sign in ((1, -1), (2, 1)):
            size = named(f"c{suffix}_{k}", (25 + sign * 40 * a + 16 * m).sqrt())
            re, im = (((size + side * (5 + sign * 4 * a)) / (2 * scale)).sqrt() for side in (-1, 1))
            roots.append((-re, im, (size / scale).sqrt()))
        return roots

    def closed_quotients(
        self, order: int, epsilon: Real, delta: Real | None, has_right_zeros: bool
    ) -> list[Real] | None:
        return (
            Chebyshev().closed_quotients(order, epsilon, delta, has_right_zeros)
            if order < 4
            else None
        )

    def closed_crossing(self, order: int, level: Real, omega: Real) -> Real:
        if order == 4:  # V = (x² - 5/4)² - 1, and D = 1
            return (5 + 4 * (1 + level).sqrt()).sqrt() / (2 * pascal_polynomial(4).x_edge)
        return Chebyshev().closed_crossing(order, level, omega) if order < 4 else omega

    def closed_quotient_steps(self, order: int, is_single: bool) -> list[Item]:
        return Chebyshev().closed_quotient_steps(order, is_single) if order < 4 else []

    def radical_roots(self, chain: Chain, order: int, height: Real, tag: str) -> list[Any] | None:
        import sympy

        from symfilter.algebra.radicals import solve

        if order not in _RADICAL_ORDERS:
            return None
        if order == 1:
            return [-chain.of(height)]
        pascal, t = pascal_polynomial(order), sympy.Dummy("t")
        constants = chain.results(
            Atom((radical_constants, order)), partial(radical_constants, order)
        )
        level, x_edge = constants["D"] * chain.of(height), constants["x_D"]
        if order == 3:
            real, pair, _ = solve(chain, t**3 + t - level, t, tag or "s")
            return [-real / x_edge, pair / x_edge]
        roots = solve(chain, Polynomial(pascal.in_y).formula(t) - sympy.I * level, t, tag or "s")
        names = (f"y_{tag}_{k}" if tag else f"y_{k}" for k in range(1, order))
        return [-sympy.sqrt(-y) / x_edge for y in map(chain.define, names, roots)]

    def root_steps(self, order: int, tag: str, in_radicals: bool) -> list[Item]:
        if not in_radicals and order < 4:
            lead = [] if tag else [Prose("Up to order 3, `K` is the Chebyshev polynomial.")]
            return [*lead, *Chebyshev().root_steps(order, tag, in_radicals)]
        if tag:
            return [Prose("They follow as the poles do, with `delta/epsilon` for `1/epsilon`.")]
        return _radical_steps(order) if in_radicals else _quartic_steps()

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        pascal = pascal_polynomial(approximation.order)
        if pascal.omega_max is None:
            return [
                Prose("The first order has no extremum to scale by. It takes `P_max = 1` and"),
                Equation("characteristic", "K(Omega)", "Omega"),
            ]
        return [*_polynomial_steps(pascal), *_constant_steps(pascal, chain)]

    def squared_steps(self, approximation: Approximation, frequency: str) -> list[Item]:
        if approximation.order == 1:
            return []
        squared = Polynomial(pascal_polynomial(approximation.order).monic ** 2)
        return [
            Equation("pascal-squared", "H(s)*H(-s)/H_0^2", "D^2/(D^2 + epsilon^2*V(x)^2)"),
            Prose(f"at `x = {frequency.replace('j*', 'j*x_D*')}`, where"),
            Equation("v-squared", "V(x)^2", result=Series(squared.coefficients, "x", exact=True)),
        ]


def radical_constants(order: int, chain: Chain) -> dict[str, Any]:
    """Those of Ω_max, P_max, Ω_D that have radical forms, with the D and x_D behind them."""
    import sympy

    from symfilter.algebra.radicals import solve

    if order == 1:
        return {"P_max": sympy.S.One, "Omega_D": sympy.S.One}
    if order > 10:
        return {}
    pascal, (x, y) = pascal_polynomial(order), sympy.symbols("x y")
    in_x, in_y = Polynomial(pascal.monic).formula(x), Polynomial(pascal.in_y).formula(y)
    odd, half_span = order % 2, sympy.Rational(order + 1, 2)

    def known_as(name: str, value: Real, form: Any) -> Any:
        chain.know(value, symbol := chain.define(name, form, value))
        return symbol

    def root_of(polynomial: Any, variable: Any, tag: str, value: Real) -> Any:
        return chain.matching(solve(chain, polynomial, variable, tag), value)

    slope = sympy.expand(in_y + 2 * y * in_y.diff(y) if odd else in_y.diff(y) if order > 2 else y)
    y_max = chain.define("y_max", root_of(slope, y, "max", pascal.x_max**2), pascal.x_max**2)
    x_max = known_as("x_max", pascal.x_max, sympy.sqrt(y_max))
    depth = known_as("D", pascal.depth, -sympy.rem(in_y, slope, y).subs(y, y_max) * x_max**odd)
    found = {
        "D": depth,
        "Omega_max": x_max / half_span,
        "P_max": (-1) ** (order + 1) * depth / sympy.factorial(order),
    }
    if odd and order <= 5:
        # V(x) = D has the double root -x_max, which leaves degree N - 2.
        edge = root_of(sympy.quo(in_x, (x + x_max) ** 2, x), x, "D", pascal.x_edge)
    elif not odd and order <= 8:
        edge = sympy.sqrt(root_of(in_y - depth, y, "D", pascal.x_edge**2))
    else:
        return found
    x_edge = known_as("x_D", pascal.x_edge, edge)
    return found | {"x_D": x_edge, "Omega_D": x_edge / half_span}


def _radical_steps(order: int) -> list[Item]:
    if order == 1:
        return [Prose("As `K = Omega`, the one pole is `-1/epsilon`.")]
    monic = Series(Polynomial(pascal_polynomial(order).monic).coefficients, "x", exact=True)
    branch = (
        "Put `x = -j*t`; then `t^3 + t = D/epsilon`. Its real root is positive and the three "
        "roots sum to zero, so the other two lie in the left half-plane. They, and the "
        "negative of the real root, are the poles times `x_D`."
        if order == 3
        else f"In `y = x^2`, the equation `V = j*D/epsilon` has degree {order // 2}. No root is "
        "real, as `V` is real for real `y`. So the principal `sqrt(-y)` has a positive real "
        "part, and `-sqrt(-y)/x_D` lies in the left half-plane for every `epsilon > 0`. The "
        "other poles are the conjugates."
    )
    return [
        Prose(
            "With `x = -j*x_D*s`, and `D` the depth of the last extremum of [[0]], the poles solve",
            [Equation("", "V(x)", result=monic)],
        ),
        Equation("closed-equation", "V(x)^2", "-D^2/epsilon^2"),
        Prose(branch),
    ]


def _quartic_steps() -> list[Item]:
    return [
        Prose(
            "They solve `V(x) = j*D/epsilon` or its conjugate, which is a quadratic in `x^2`. "
            "With `kappa = 4*x_D^2`,"
        ),
        Equation("closed-general", "-s^2", "(5 + pm(4*sqrt(1 + j/epsilon)))/kappa"),
        Prose(
            "Let `m` be the modulus of `1 + j/epsilon`, `a` the real part of its square root, and "
            "`c_1` and `c_2` the moduli of the numerator, with the lower sign and the upper. The "
            "real and imaginary parts of the poles are then real radicals."
        ),
    ]


def _polynomial_steps(pascal: PascalPolynomial) -> list[Item]:
    half, parity = divmod(pascal.order, 2)
    rows = pascal.triangle[: _MOST_ROWS + 1]
    counts = [[Real(comb(m, k)) for k in range(m + 1)] for m in range(len(rows))]
    return [
        Prose(
            f"Write `N = 2*M + h`, here with `M = {half}` and `h = {parity}`. The Pascal "
            "polynomial is, but for a constant, the monic polynomial whose `N` zeros lie one unit "
            "apart, symmetrically about the origin:"
        ),
        Equation("pascal-product", "V(x)", "x^h*product(x^2 - b_i, i, 0, M - 1)"),
        Prose(
            "with the basic terms `b_i = (2*i + 1 + h)^2/4`. The coefficient of `x^(N - 2*k)` is "
            "`(-1)^k*sigma_k(M)`, where `sigma_k(m)` sums all products of `k` among the first `m` "
            "basic terms. A product either leaves out the newest term or holds it, so these sums "
            "obey the rule of Pascal's triangle, with a weight:"
        ),
        Equation(
            "recursion", "sigma_k(m)", "sigma_k(m - 1) + sub(b, m - 1)*sub(sigma, k - 1, m - 1)"
        ),
        Prose("[[triangle]] applies it, from `sigma_0(m) = 1`.", detail=True),
        Prose(f"The sums for `m = {half}` give"),
        Equation("monic", "V(x)", result=Series(Polynomial(pascal.monic).coefficients, "x", True)),
        Triangles(
            "triangle",
            "Pascal's triangle, which counts the products, and their sums `sigma_k(m)`, in rows "
            f"`m` from 0 to {len(rows) - 1}.",
            [counts, rows],
            detail=True,
        ),
    ]


def _constant_steps(pascal: PascalPolynomial, chain: Chain) -> list[Item]:
    from sympy import Symbol

    assert pascal.omega_max is not None
    x_max = defined(chain, "x_max", pascal.x_max)
    depth = defined(chain, "D", pascal.depth, "-V(x_max)", "depth")
    x_edge = defined(chain, "x_D", pascal.x_edge)
    return [
        Prose("The extrema of `V` grow outward. They lie where its derivative vanishes:"),
        Equation("slope", Polynomial(pascal.monic.derivative()).formula(Symbol("x")), "0"),
        Prose("The largest root is [[0]], and the depth there is", [x_max]),
        depth,
        Prose(
            "The pass band ends where `V` leaves the range from `-D` to `D` for good: at the "
            "largest root of `V(x) = D`, which is [[0]]. Moving that point to `Omega = 1` gives",
            [x_edge],
        ),
        Equation("characteristic", "K(Omega)", "V(x_D*Omega)/D"),
        Prose(
            "Published tables write this with the modified Pascal polynomial `P_D(N, Omega) = "
            "(-1)^N*V(x_D*Omega)/factorial(N)` and the constants"
        ),
        *(
            Equation("", name, formula, value, exact=chain.surd(value))
            for name, formula, value in (
                ("Omega_max", "2*x_max/(N + 1)", pascal.omega_max),
                ("P_max", "(-1)^(N + 1)*D/factorial(N)", pascal.p_max),
                ("Omega_D", "2*x_D/(N + 1)", pascal.omega_d),
            )
        ),
        Equation(
            "",
            "P_D(N, Omega)",
            result=Series(pascal.coefficients, "Omega"),
            working=True,
            detail=True,
        ),
    ]
