"""Chebyshev for equal terminations: an even order has its lowest reflection zero moved to DC."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from symfilter.algebra.functions import cos_pi, sin_pi
from symfilter.algebra.real import Real
from symfilter.families.approximation import Approximation
from symfilter.families.chebyshev import Chebyshev
from symfilter.families.family import Goal, quotient_steps
from symfilter.families.pole_problem import Descent, PoleProblem
from symfilter.notation.steps import Equation, Item, Prose

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


class ModifiedChebyshev(Chebyshev):
    name = "modified-chebyshev"
    title = "modified Chebyshev"
    aliases = ()
    is_common = False
    for_equal_ends = ""
    tabulated_scales = ("edge", "3db")
    also_called = ("chebyshev",)

    def approximate(self, order: int, goal: Goal) -> Approximation:
        plain = super().approximate(order, goal)
        return plain if order % 2 else plain.with_first_zero_at_dc(self.squared_zeros(order))

    def has_closed_forms(self, order: int) -> bool:
        return order % 2 == 1

    def closed_quotients(
        self, order: int, epsilon: Real, delta: Real | None, has_right_zeros: bool
    ) -> list[Real] | None:
        if order % 2 == 0:
            return None
        return super().closed_quotients(order, epsilon, delta, has_right_zeros)

    def closed_crossing(self, order: int, level: Real, omega: Real) -> Real:
        return super().closed_crossing(order, level, omega) if order % 2 else omega

    def descent(self, problem: PoleProblem) -> Descent | None:
        from sympy import sqrt

        if problem.approximation.order % 2:
            return None
        parent, sine, cosine = _parent_of(problem)
        lead = Prose(
            "With `gamma = pi/(2*N)`, each pole is `-sqrt(p^2 + sin(gamma)^2)/cos(gamma)` for a "
            "pole `p` of the Chebyshev filter with the same ripple.",
            paragraph=True,
        )
        return Descent(parent, lambda pole: -sqrt(pole**2 + sine**2) / cosine, [lead])

    def frequency_form(self, problem: PoleProblem, loss: Real) -> Any:
        from sympy import sqrt

        if problem.approximation.order % 2:
            return super().frequency_form(problem, loss)
        parent, sine, cosine = _parent_of(problem)
        return sqrt(Chebyshev().frequency_form(parent, loss) ** 2 - sine**2) / cosine

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        order = approximation.order
        if order % 2:
            lead = Prose("An odd order has no loss at DC, and so needs no modification.")
            return [lead, *super().steps(approximation, chain)]
        return [
            Prose(
                "The Chebyshev polynomial `T_N` of an even order is not 0 at DC, so it allows no "
                "equal terminations. A shift in `Omega^2` moves its lowest zero, `sin(gamma)` "
                "with `gamma = pi/(2*N)`, to DC. That keeps the edge and the equal ripples:"
            ),
            Equation("modified", "K(Omega)", "T_N(sqrt(sin(gamma)^2 + Omega^2*cos(gamma)^2))"),
            Prose("Written out,"),
            *quotient_steps(approximation, chain),
        ]


def _parent_of(problem: PoleProblem) -> tuple[PoleProblem, Any, Any]:
    """Chebyshev's problem, and the sine and the cosine of the shift."""
    order = problem.approximation.order
    plain = problem._replace(approximation=Chebyshev().approximate(order, problem.goal))
    sine, cosine = (problem.chain.of(wave(Fraction(1, 2 * order))) for wave in (sin_pi, cos_pi))
    return plain, sine, cosine
