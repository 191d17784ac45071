"""Chebyshev: K = T_N(Ω), with equal ripples in the pass band."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar

from flint import fmpq_poly, fmpz_poly

from symfilter.algebra.computed import with_formula
from symfilter.algebra.functions import sin_pi, sinh_of_part
from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.real import Real
from symfilter.families.approximation import Approximation
from symfilter.families.ellipse import OnAnEllipse, pole_angle
from symfilter.families.family import Goal
from symfilter.notation.steps import Equation, Item, Prose, Series

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain
    from symfilter.algebra.writer import Writer


def _crossing(order: int, level: Real, writer: Writer) -> Any:
    """With principal values it holds below level 1 too, as cos(acos(level)/N)."""
    from sympy import acosh, cosh

    return cosh(acosh(writer.of(level)) / order)


class Chebyshev(OnAnEllipse):
    name = "chebyshev"
    title = "Chebyshev"
    aliases: ClassVar[tuple[str, ...]] = ("cheby1", "chebyshev1")
    focus = 1
    for_equal_ends = "--family modified-chebyshev"

    def approximate(self, order: int, goal: Goal) -> Approximation:
        in_y = fmpq_poly(fmpz_poly.chebyshev_t(order).coeffs()[order % 2 :: 2])
        factored = Real(in_y.leading_coefficient()), tuple(self.squared_zeros(order))
        squared = Square(Polynomial(in_y, factored), order % 2)
        return Approximation(self, order, goal.edge_loss, goal.edge_loss, squared)

    def squared_zeros(self, order: int) -> list[Real]:
        """The positive zeros of K in y, ascending."""
        return [sin_pi(pole_angle(order, k + order % 2)) ** 2 for k in range(order // 2)]

    def minor_axis(self, order: int, height: Real) -> Real:
        return sinh_of_part(height, order)

    def closed_crossing(self, order: int, level: Real, omega: Real) -> Real:
        return omega if order == 1 else with_formula(omega, partial(_crossing, order, level))

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        order = approximation.order
        series = Series([Real(c) for c in fmpz_poly.chebyshev_t(order).coeffs()], "Omega", True)
        return [
            Prose(
                "The characteristic function is the Chebyshev polynomial `T_N`, which swings "
                "between `-1` and `1` across the pass band. From `T_0 = 1`, `T_1 = Omega` and "
                "`sub(T, n + 1) = 2*Omega*T_n - sub(T, n - 1)`,"
            ),
            Equation("characteristic", "K(Omega)", f"T_{order}(Omega)", series),
        ]

    def root_steps(self, order: int, tag: str, in_radicals: bool) -> list[Item]:
        if tag:
            return [
                Prose(
                    "They lie as the poles do, with `eta = sinh(asinh(delta/epsilon)/N)` for `xi`."
                )
            ]
        return [
            Prose(
                "Put `s = j*cos(theta - j*v)`. A pole needs `cos(N*theta - j*N*v)` to be "
                "`j/epsilon` or its negative. The real part, `cos(N*theta)*cosh(N*v)`, vanishes "
                "only at `theta = (2*m - 1)*pi/(2*N)`. The imaginary part then gives `sinh(N*v) = "
                "1/epsilon`. With `xi = sinh(v)` and `m` from 1 to `N`, the poles on the left are"
            ),
            Equation("closed-general", "s", "-xi*sin(theta) + j*sqrt(1 + xi^2)*cos(theta)"),
        ]
