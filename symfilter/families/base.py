"""What every family gives: a loss function L, with |H|² = H_0² / (1 + L) and L = ε²K²."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from symfilter.algebra.polynomial import UNITY, Pencil, Polynomial
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.algebra.real_roots import root_between
from symfilter.algebra.steps import Item


@dataclass(frozen=True, eq=False)
class Goal:
    """The low-pass specification, with the pass-band edge at Ω = 1."""

    edge_loss: Real  # ε²
    stop_edge: Real | None = None  # Ω_s
    stop_loss: Real | None = None  # the least L beyond Ω_s

    def with_edge_loss(self, edge_loss: Real) -> Goal:
        return replace(self, edge_loss=edge_loss)


@dataclass(frozen=True, eq=False)
class Approximation:
    """One order of one family: L = weight·W(y)/P(y)², where y = x² and x = edge·Ω.

    Each family picks x so that its polynomials are simple, mostly rational; the scale comes last.
    Where K = F/P has only real zeros, `numerator` is F without the factor x of an odd order, in y,
    and W = F². Otherwise `numerator` is W itself and `is_square` is false.
    """

    family: Family
    order: int
    edge_loss: Real
    weight: Real
    numerator: Polynomial
    edge: Real = ONE
    last_zero: Real = ZERO  # in y: from here L rises steadily to its first pole
    denominator: Polynomial = UNITY
    transmission_zeros: tuple[Real, ...] = ()  # the roots of P, in y, ascending
    is_square: bool = True

    @cached_property
    def squared_numerator(self) -> Polynomial:
        if not self.is_square:
            return self.numerator
        return (self.numerator * self.numerator).shifted(self.order % 2)

    @cached_property
    def squared_denominator(self) -> Polynomial:
        return self.denominator * self.denominator

    def level_set(self, loss: Real) -> Pencil:
        """The polynomial in y that vanishes where L = loss."""
        return Pencil(self.squared_numerator, -loss / self.weight, self.squared_denominator)

    def loss(self, omega: Real) -> Real | None:
        """L at the frequency Ω, or None at a transmission zero."""
        square = omega * omega
        if square.rational == 1:
            return self.edge_loss
        y = self.edge**2 * square
        if any(y == zero for zero in self.transmission_zeros):
            return None
        top = self.numerator(y)
        if not top:
            return ZERO
        if self.is_square:
            top = top**2 * y ** (self.order % 2)
        return self.weight * top / self.denominator(y) ** 2

    @cached_property
    def dc_loss(self) -> Real:
        return self.loss(ZERO) or ZERO

    def frequency_of(self, loss: Real) -> Real:
        """The Ω at which L passes `loss` for the last time on its way into the stop band."""
        if loss == self.edge_loss:
            return ONE
        high = self.transmission_zeros[0] if self.transmission_zeros else None
        return root_between(self.level_set(loss), self.last_zero, high).sqrt() / self.edge


class Family(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    has_ripple: ClassVar[bool] = True  # if not, A_max only sets the scale and may be left out
    ripple_symbol: ClassVar[str] = "epsilon"
    loss_formula: ClassVar[str] = "epsilon^2*K(Omega)^2"

    @abstractmethod
    def approximate(self, order: int, goal: Goal) -> Approximation:
        """The approximation of this order whose loss at Ω = 1 is `goal.edge_loss`."""

    @abstractmethod
    def steps(self, approximation: Approximation) -> list[Item]:
        """The derivation of K."""

    def ripple_scale(self, order: int) -> Real:
        """The family's customary ripple factor over ε."""
        return ONE

    def meets(self, order: int, goal: Goal) -> bool:
        """The order rule: whether this order reaches the stop-band loss, equality included."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        loss = self.approximate(order, goal).loss(goal.stop_edge)
        return loss is None or loss >= goal.stop_loss

    def least_edge_loss(self, order: int, goal: Goal) -> Real:
        """The ε² that meets the stop band exactly, and so gives the pass band all the margin."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        loss = self.approximate(order, goal.with_edge_loss(ONE)).loss(goal.stop_edge)
        assert loss is not None
        return goal.stop_loss / loss

    def closed_pole(self, approximation: Approximation, index: int) -> tuple[Real, ...] | None:
        """(re, im, modulus) in x of a pole on or above the real axis, counted upward from it."""
        return None

    def closed_element(self, approximation: Approximation, index: int) -> Real | None:
        """Element `index` (from 1), in x, of the ladder whose reflection zeros are those of K."""
        return None
