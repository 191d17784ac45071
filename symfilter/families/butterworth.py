"""Butterworth: K = Ω^N, maximally flat at DC."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from symfilter.algebra.functions import cos_pi, sin_pi
from symfilter.algebra.polynomial import UNITY, Square
from symfilter.algebra.real import ONE, Real
from symfilter.families.approximation import Approximation
from symfilter.families.ellipse import OnAnEllipse
from symfilter.families.family import Goal
from symfilter.notation.steps import Equation, Item, Prose

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


class Butterworth(OnAnEllipse):
    name = "butterworth"
    title = "Butterworth"
    aliases = ("butter",)
    has_ripple = False
    tabulated_scales = ("edge", "delay")
    focus = 0

    def approximate(self, order: int, goal: Goal) -> Approximation:
        squared = Square(UNITY.shifted(order // 2), order % 2)
        return Approximation(self, order, goal.edge_loss, goal.edge_loss, squared)

    def minor_axis(self, order: int, height: Real) -> Real:
        return height ** Fraction(1, order)

    def closed_polynomial(self, order: int, height: Real, tag: str) -> list[Real]:
        radius, step, falling = self._axis(order, height, tag), Fraction(1, 2 * order), [ONE]
        for k in range(order):
            falling.append(falling[-1] * radius * cos_pi(k * step) / sin_pi((k + 1) * step))
        return falling[::-1]

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        return [
            Prose("Butterworth's characteristic function has all its zeros at the origin:"),
            Equation("characteristic", "K(Omega)", "Omega^N", values={"N": approximation.order}),
        ]

    def root_steps(self, order: int, tag: str, in_radicals: bool) -> list[Item]:
        if tag:
            return [Prose("They lie as the poles do, with `eta = (delta/epsilon)^(1/N)` for `xi`.")]
        return [
            Prose(
                "The poles solve `epsilon^2*(-s^2)^N = -1`, so they lie evenly on a circle of "
                "radius `xi = epsilon^(-1/N)`. Those on the left are"
            ),
            Equation("closed-general", "s", "-xi*sin(theta) + j*xi*cos(theta)"),
            Prose("for `theta = (2*m - 1)*pi/(2*N)`, with `m` from 1 to `N`."),
        ]
