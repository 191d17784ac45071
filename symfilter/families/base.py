"""What every family gives: a loss function L, with |H|² = H_0² / (1 + L) and L = ε²K²."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

from symfilter.algebra import dense
from symfilter.algebra.polynomial import UNITY, Pencil, Polynomial
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.algebra.real_roots import root_between
from symfilter.algebra.steps import Equation, Item, Series
from symfilter.errors import InputError
from symfilter.options import DesignOptions


@dataclass(frozen=True, eq=False)
class Goal:
    """The low-pass specification, with the pass-band edge at Ω = 1."""

    edge_loss: Real  # ε²
    stop_edge: Real | None = None  # Ω_s
    stop_loss: Real | None = None  # the least L beyond Ω_s
    # Of an even order with finite zeros: a as it is, b fit for a ladder, c for equal terminations.
    form: str = "a"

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
    turning_points: tuple[Real, ...] = ()  # of L, in y, if it does not rise steadily after all
    # What a family knows by construction, and algebra could not recover:
    stop: tuple[Real, Real] | None = None  # the stop-band edge Ω_s, and L there
    ripples_at_dc: bool = False  # L(0) = ε²
    hurwitz: Polynomial | None = None  # the denominator of H, in x
    remark: str = ""  # on a form that was changed

    @cached_property
    def squared_numerator(self) -> Polynomial:
        if not self.is_square:
            return self.numerator
        # A zero at DC is taken out first, so that the coefficients it makes zero stay exact.
        at_dc = next(k for k, c in enumerate(self.numerator.coefficients) if c.rational != 0)
        rest = Polynomial(self.numerator.coefficients[at_dc:]) if at_dc else self.numerator
        return (rest * rest).shifted(self.order % 2 + 2 * at_dc)

    @cached_property
    def squared_denominator(self) -> Polynomial:
        return self.denominator * self.denominator

    def level_set(self, loss: Real) -> Pencil:
        """The polynomial in y that vanishes where L = loss."""
        return Pencil(self.squared_numerator, -loss / self.weight, self.squared_denominator)

    def loss(self, omega: Real) -> Real | None:
        """L at the frequency Ω, or None at a transmission zero."""
        square = omega * omega
        if self.stop and square.key == (self.stop[0] * self.stop[0]).key:
            return self.stop[1]
        if square.rational == 1 or (self.ripples_at_dc and square.rational == 0):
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
        if self.stop and loss == self.stop[1]:
            return self.stop[0]
        high = self.transmission_zeros[0] if self.transmission_zeros else None
        turns = [y for y in self.turning_points if high is None or y < high]
        below = [y for y in turns if (self.loss(y.sqrt() / self.edge) or ZERO) < loss]
        if not below and not self.is_square and self.dc_loss >= loss:
            raise InputError(
                "this response never rises through the attenuation that its scale needs"
            )
        low = below[-1] if below else self.last_zero
        return root_between(self.level_set(loss), low, high).sqrt() / self.edge


class Family(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    has_ripple: ClassVar[bool] = True  # if not, A_max only sets the scale and may be left out
    ripple_symbol: ClassVar[str] = "epsilon"
    loss_formula: ClassVar[str] = "epsilon^2*K(Omega)^2"
    default_scale: ClassVar[str] = "edge"
    extra_scales: ClassVar[tuple[str, ...]] = ()  # that only its tables use
    order_caveat: ClassVar[str] = ""
    needs_stop_band: ClassVar[bool] = False
    needs_definition: ClassVar[bool] = False
    usual_edge_loss: Real = ONE  # where A_max is left out
    own_order: int | None = None

    def configured(self, options: DesignOptions) -> Family:
        """The family as these options define it."""
        if options.characteristic is not None or options.magnitude is not None:
            raise InputError("--characteristic and --magnitude need --family custom")
        return self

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


class NotchFamily(Family):
    """A family with finite transmission zeros, whose shape depends on its stop band."""

    needs_stop_band = True
    extra_scales = ("stopband",)

    def required_stop_loss(self, goal: Goal) -> Real:
        if goal.stop_loss is None:
            raise InputError(
                f"the {self.title} family needs its stop band: give --amin or --stopband"
            )
        return goal.stop_loss


def quotient_steps(approximation: Approximation) -> list[Item]:
    """K² written out in Ω."""
    weight, stretch = approximation.weight / approximation.edge_loss, approximation.edge**2
    top, bottom = (
        dense.spread(dense.stretch(part.coefficients, stretch))
        for part in (approximation.squared_numerator, approximation.denominator)
    )
    return [
        Equation("characteristic", "K(Omega)^2", "W(Omega)/P(Omega)^2"),
        Equation("k-top", "W(Omega)", result=Series(dense.scale(top, weight), "Omega")),
        Equation("k-bottom", "P(Omega)", result=Series(bottom, "Omega")),
    ]
