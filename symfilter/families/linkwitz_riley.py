"""Linkwitz-Riley: a Butterworth filter twice over, 6 dB down at the crossover."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq_poly

from symfilter.algebra.polynomial import Polynomial
from symfilter.algebra.real import ONE, Real
from symfilter.families.approximation import Approximation
from symfilter.families.butterworth import Butterworth
from symfilter.families.family import Goal
from symfilter.families.fixed_shape import FixedShape
from symfilter.families.pole_problem import Descent, PoleProblem
from symfilter.limits import MAX_ORDER
from symfilter.notation.steps import Equation, Item, Prose, Series

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


class LinkwitzRiley(FixedShape):
    name = "linkwitz-riley"
    title = "Linkwitz-Riley"
    is_common = False
    orders = range(2, MAX_ORDER + 1, 2)
    usual_edge_loss = Real(3)
    tabulated_scales = ("phase",)  # which is the crossover
    also_called = ("butterworth",)
    is_known_by_name_only = True

    def loss(self, order: int) -> Polynomial:
        return Polynomial((fmpq_poly([1]).left_shift(order // 2) + 1) ** 2 - 1)

    def reaching(self, order: int, value: Real) -> Real:
        return ((1 + value).sqrt() - 1) ** Fraction(2, order)

    def descent(self, problem: PoleProblem) -> Descent:
        half = Butterworth().approximate(problem.approximation.order // 2, Goal(ONE))
        lead = Prose(
            "With the crossover at 1 rad/s, the poles are Butterworth's of order `N/2`, each "
            "twice. For that filter, read `N/2` for `N` and 1 for `epsilon` below.",
            paragraph=True,
        )
        parent = PoleProblem(problem.chain, half, Goal(ONE), ONE)
        return Descent(parent, lambda pole: pole, [lead], problem.approximation.edge)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        return [
            Prose(
                "Two Butterworth filters of order `N/2` in cascade have half the amplitude at "
                "their crossover, `omega = 1`, and each pole twice. With `y = omega^2`, they have "
                "the loss"
            ),
            Equation(
                "linkwitz-riley-loss",
                "Lambda(y)",
                "(1 + y^(N/2))^2 - 1",
                Series(approximation.numerator.coefficients, "y", exact=True),
            ),
            *self.edge_steps(approximation, chain),
        ]
