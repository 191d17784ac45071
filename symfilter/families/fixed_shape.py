"""Families whose response has one shape at each order, so that A_max only sets its scale."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING, ClassVar

from symfilter.algebra.polynomial import Pencil, Polynomial
from symfilter.algebra.real import ZERO, Real
from symfilter.algebra.real_roots import root_between
from symfilter.families.approximation import Approximation
from symfilter.families.family import Family, Goal
from symfilter.notation.steps import Item, Prose
from symfilter.notation.telling import defined

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


class FixedShape(Family):
    has_ripple = False
    tabulated_scales: ClassVar[tuple[str, ...]] = ("edge",)

    @abstractmethod
    def loss(self, order: int) -> Polynomial:
        """Λ(y) = |H(0)/H|² - 1."""

    def floor(self, order: int) -> Real:
        """The least Λ."""
        return ZERO

    def reaching(self, order: int, value: Real) -> Real:
        """The y beyond which Λ stays above this value. Here it rises steadily."""
        return root_between(Pencil(self.loss(order), -value), ZERO, None)

    def _where(self, order: int, loss: Real) -> Real:
        """The same for a loss that is measured from the peak."""
        floor = self.floor(order)
        return self.reaching(order, floor + (1 + floor) * loss)

    def approximate(self, order: int, goal: Goal) -> Approximation:
        edge, floor = self._where(order, goal.edge_loss).sqrt(), self.floor(order)
        return Approximation(
            self, order, goal.edge_loss, 1 / (1 + floor), self.loss(order), edge, floor=floor
        )

    def least_edge_loss(self, order: int, goal: Goal) -> Real:
        """Here K depends on ε, so the stop band fixes the scale instead."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        edge, floor = self._where(order, goal.stop_loss) / goal.stop_edge**2, self.floor(order)
        return (self.loss(order)(edge) - floor) / (1 + floor)

    def edge_steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        """They follow the equation of a Λ that rises steadily."""
        return [
            Prose(
                "which rises steadily. The pass-band edge `omega_e` is where it reaches "
                "`epsilon^2`, so that `epsilon^2*K(Omega)^2 = Lambda(omega_e^2*Omega^2)`:"
            ),
            defined(chain, "omega_e", approximation.edge),
        ]
