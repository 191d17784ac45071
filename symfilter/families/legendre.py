"""Legendre-Papoulis (optimum L): the steepest edge of any monotonic all-pole response."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq_poly

from symfilter.algebra import dense
from symfilter.algebra.polynomial import Polynomial
from symfilter.families.approximation import Approximation
from symfilter.families.family import Family, Goal
from symfilter.notation.steps import Equation, Item, Prose, Series

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


def optimum_l(order: int) -> fmpq_poly:
    """L_N(y), with L_N(0) = 0 and L_N(1) = 1. Its slope is a square, times y for an even order."""
    top = (order - 1) // 2
    indices = range(top + 1) if order % 2 else range(top % 2, top + 1, 2)
    series = sum(((2 * i + 1) * fmpq_poly.legendre_p(i) for i in indices), fmpq_poly())
    area = (series(fmpq_poly([-1, 2])) ** 2).left_shift(1 - order % 2).integral()
    return area / area(1)


class Legendre(Family):
    name = "legendre"
    title = "Legendre"
    aliases = ("papoulis",)
    has_ripple = False
    tabulated_scales = ("edge", "delay")

    def approximate(self, order: int, goal: Goal) -> Approximation:
        loss = Polynomial(optimum_l(order))
        return Approximation(self, order, goal.edge_loss, goal.edge_loss, loss)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        squared = Series(dense.spread(approximation.numerator.coefficients), "Omega", exact=True)
        return [
            Prose(
                "Papoulis's polynomial is the integral over `y = Omega^2` of the square of a sum "
                "of Legendre polynomials in `2*y - 1`, with the weights `2*i + 1`; for an even "
                "order, every other one is taken, and the square is multiplied by `y`. Scaled to "
                "1 at the edge,"
            ),
            Equation("characteristic", "K(Omega)^2", result=squared),
        ]
