"""Linear phase with an equiripple error: the widest band that stays within so many degrees."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from symfilter.algebra import dense
from symfilter.algebra.computed import combine
from symfilter.algebra.functions import PI
from symfilter.algebra.names import named
from symfilter.algebra.polynomial import UNITY, Pencil, Polynomial
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.algebra.real_roots import highest_root
from symfilter.algebra.turns import Turns
from symfilter.errors import InputError, quoted
from symfilter.families.approximation import Approximation, Extremum
from symfilter.families.equiripple_phase import signs, solution, unknowns
from symfilter.families.family import peak_remarks
from symfilter.families.fixed_shape import FixedShape
from symfilter.limits import MAX_LINEAR_PHASE_ORDER, PHASE_ERRORS
from symfilter.notation.numbers import read_number
from symfilter.notation.steps import Equation, Item, Prose, Series, Table
from symfilter.notation.telling import defined
from symfilter.notation.units import read_degrees

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


def _squared_magnitude(lower: list[Any]) -> list[Any]:
    """|E(jx)/E(0)|² in y, without its constant term."""
    e = dense.scale([*lower, 1], 1 / lower[0])
    return dense.mirror(dense.multiply(e, dense.mirror(e))[::2])[1:]


@lru_cache(maxsize=64)
def _shape(order: int, degrees: Real) -> tuple[list[Real], Polynomial, Real]:
    """The solution, Λ, and the least Λ: a large phase error moves the peak away from DC."""
    solved = solution(order, degrees)
    terms = combine(_squared_magnitude, solved[:order], order, 4 * order)
    loss = Polynomial([0, *(named(f"a_{k}", c) for k, c in enumerate(terms, start=1))])
    dips = (value for _, value in Turns(loss, UNITY).between(ZERO, None) if value is not None)
    return solved, loss, min([ZERO, *dips])


class LinearPhase(FixedShape):
    name = "linear-phase"
    title = "linear-phase"
    is_common = False
    orders = range(1, MAX_LINEAR_PHASE_ORDER + 1)
    phase_errors = ("0.05", "0.5")
    order_caveat = " Its response is close to a Gaussian, so higher orders do not help."

    def __init__(self, degrees: Any = phase_errors[0]) -> None:
        self.degrees = read_degrees(degrees, "phase-error")
        least, most = (read_number(end, "limit") for end in PHASE_ERRORS)
        if not least <= self.degrees <= most:
            raise InputError(
                f"phase-error must be from {' to '.join(PHASE_ERRORS)} degrees, not "
                f"{quoted(degrees)}"
            )

    def with_phase_error(self, degrees: Any) -> LinearPhase:
        return self if degrees is None else LinearPhase(degrees)

    def figures(self) -> list[tuple[str, Real, str]]:
        return [("phase_error", self.degrees, "degrees")]

    def hurwitz_polynomial(self, order: int) -> Polynomial:
        return Polynomial([*_shape(order, self.degrees)[0][:order], 1])

    def loss(self, order: int) -> Polynomial:
        return _shape(order, self.degrees)[1]

    def floor(self, order: int) -> Real:
        return _shape(order, self.degrees)[2]

    def reaching(self, order: int, value: Real) -> Real:
        y = highest_root(Pencil(self.loss(order), -value), ZERO, None)
        assert y is not None, "Λ takes every value above its floor"
        return y

    def worst_in_pass_band(self, approximation: Approximation) -> Extremum:
        return approximation.extrema(ZERO, ONE)[1]

    def remarks(self, approximation: Approximation) -> list[str]:
        return [] if approximation.edge_loss.parameters else peak_remarks(approximation)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        order, floor = approximation.order, approximation.floor
        solved = _shape(order, self.degrees)[0]
        rows = zip(range(1, order + 1), solved, solved[order:], signs(order), strict=False)
        measured = "(Lambda(omega_e^2*Omega^2) - Lambda_0)/(1 + Lambda_0)"
        return [
            Prose(
                "The filter is `B(0)/B(s)`, where `B` is monic, with the coefficient `b_m` of "
                "`s^m`. Its phase is to follow that of a delay of 1 s as far as it can, within "
                "[[0]] radians. The error then has `N` extremes `x_k`, of that size and of "
                "alternate signs:",
                [defined(chain, "phi", self.degrees * PI / 180)],
            ),
            Equation("phase-error", "arg(B(j*x_k))", "x_k + (-1)^(N - k)*phi"),
            Prose("At each of them the delay is 1, with `B_1` the derivative of `B`:"),
            Equation("phase-extreme", "re(B_1(j*x_k)/B(j*x_k))", "1"),
            Prose(
                "These are `2*N` equations in `2*N` unknowns. Newton's interval operator proves "
                "that a box around the values in [[equiripple]] holds one solution and no other. "
                "The delay is 1 at `N` frequencies at most, so the error has no further extreme.",
                defines=unknowns(order),
            ),
            Table(
                "equiripple",
                "The coefficients, and the extremes of the phase error.",
                ["`k`", "`sub(b, k - 1)`", "`x_k`", "error"],
                [[k, b, x, "`phi`" if sign > 0 else "`-phi`"] for k, b, x, sign in rows],
            ),
            Prose("At the frequency `omega`, with `y = omega^2`, the loss is"),
            Equation(
                "linear-phase-loss",
                "Lambda(y)",
                "abs(B(j*omega)/B(0))^2 - 1",
                Series(approximation.numerator.coefficients, "y"),
                working=True,
            ),
            Prose(
                "Its coefficient of `y^k` is `a_k`. "
                + "Its least value is [[0]], where the gain peaks. " * bool(floor)
                + "The pass band ends at the last frequency `omega_e` at which the loss is "
                "`epsilon^2`, so that `epsilon^2*K(Omega)^2 = "
                f"{measured if floor else 'Lambda(omega_e^2*Omega^2)'}`:",
                [defined(chain, "Lambda_0", floor)] if floor else [],
                defines=[f"a_{k}" for k in range(1, order + 1)],
            ),
            defined(chain, "omega_e", approximation.edge),
        ]
