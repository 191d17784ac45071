"""What every family gives: an approximation for each order, and the rules for choosing one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar

from symfilter.algebra import dense
from symfilter.algebra.functions import db_text
from symfilter.algebra.polynomial import Polynomial
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.errors import InputError, UnrealisableError
from symfilter.families.approximation import Approximation, Extremum
from symfilter.families.pole_problem import ClosedPoles, Descent, PoleProblem
from symfilter.limits import MAX_ORDER
from symfilter.notation.steps import Equation, Item, Series
from symfilter.options import DesignOptions

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain

ClosedRoot = tuple[Real, Real, Real]  # the real part, the imaginary part and the modulus


@dataclass(frozen=True, eq=False)
class Goal:
    """The low-pass specification, with the pass-band edge at Ω = 1."""

    edge_loss: Real  # ε²
    stop_edge: Real | None = None  # Ω_s
    stop_loss: Real | None = None  # the least L beyond Ω_s
    # Of an even order with finite zeros: a as it is, b fit for a ladder, c for equal terminations.
    form: str = "a"
    is_form_given: bool = False
    optimum_edge: Real | None = (
        None  # 1/sin θ: the Ω_s of form a, by which catalogues key all three
    )

    def with_edge_loss(self, edge_loss: Real) -> Goal:
        return replace(self, edge_loss=edge_loss)


class Family(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()  # as SciPy, MATLAB and the handbooks call it
    has_ripple: ClassVar[bool] = True  # if not, A_max only sets the scale and may be left out
    ripple_symbol: ClassVar[str] = "epsilon"
    default_scale: ClassVar[str] = "edge"
    tabulated_scales: ClassVar[tuple[str, ...]] = ("edge", "3db", "3db-dc")
    # The families whose names people also give it, and whether its numbers are mostly theirs.
    also_called: ClassVar[tuple[str, ...]] = ()
    is_known_by_name_only: ClassVar[bool] = False
    orders: ClassVar[range] = range(1, MAX_ORDER + 1)
    order_caveat: ClassVar[str] = ""
    for_equal_ends: ClassVar[str] = ""  # the option that lets its even orders have those
    is_common: ClassVar[bool] = True  # `compare` takes these when no families are named
    phase_errors: ClassVar[tuple[str, ...]] = ()  # in degrees: those that handbooks tabulate
    needs_stop_band: ClassVar[bool] = False
    needs_definition: ClassVar[bool] = False
    usual_edge_loss: Real = ONE  # where A_max is left out
    usual_gain: Real = ONE
    own_order: int | None = None

    def configured(self, options: DesignOptions) -> Family:
        """The family as these options define it."""
        if (options.characteristic, options.magnitude, options.transfer) != (None,) * 3:
            raise InputError("--characteristic, --magnitude and --transfer need --family custom")
        return self.with_phase_error(options.phase_error)

    def with_phase_error(self, degrees: Any) -> Family:
        if degrees is not None:
            raise InputError("--phase-error needs --family linear-phase")
        return self

    def require_order(self, order: int) -> None:
        if order not in self.orders:
            which = "even orders" if self.orders.step == 2 else "orders"
            raise UnrealisableError(
                f"the {self.title} family has the {which} up to {self.orders[-1]}, not {order}"
            )

    def figures(self) -> list[tuple[str, Real, str]]:
        """Its own parameters, as (name, value, unit)."""
        return []

    @abstractmethod
    def approximate(self, order: int, goal: Goal) -> Approximation:
        """The approximation of this order whose loss at Ω = 1 is `goal.edge_loss`."""

    @abstractmethod
    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        """The derivation of K."""

    def squared_steps(self, approximation: Approximation, frequency: str) -> list[Item]:
        """H(s)H(-s) in the family's own terms, where Ω is `frequency`."""
        return []

    def ripple_scale(self, order: int) -> Real:
        """The family's customary ripple factor over ε."""
        return ONE

    def ripple_steps(self, order: int, factor: Real) -> list[Item]:
        """How that factor follows from ε, if it is not ε."""
        return []

    def meets(self, order: int, goal: Goal) -> bool:
        """The order rule: whether this order reaches the stop-band loss, equality included."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        approximation = self.approximate(order, goal)
        at_edge = approximation.loss(goal.stop_edge)
        if at_edge is not None and at_edge < goal.stop_loss:
            return False
        least = approximation.least_beyond(goal.stop_edge).loss
        return least is None or least >= goal.stop_loss

    def least_edge_loss(self, order: int, goal: Goal) -> Real:
        """The ε² that meets the stop band exactly, and so gives the pass band all the margin."""
        assert goal.stop_edge is not None and goal.stop_loss is not None
        least = self.approximate(order, goal.with_edge_loss(ONE)).least_beyond(goal.stop_edge).loss
        assert least is not None
        return goal.stop_loss / least

    def worst_in_pass_band(self, approximation: Approximation) -> Extremum:
        """The edge, by the standard families' definitions. Any other must ask `extrema`."""
        return Extremum(ONE, approximation.edge_loss)

    def remarks(self, approximation: Approximation) -> list[str]:
        return [approximation.remark] if approximation.remark else []

    def hurwitz_polynomial(self, order: int) -> Polynomial | None:
        """The denominator of H in x, where the family is defined by it."""
        return None

    # Closed forms have the edge at 1 rad/s. The roots are those of K² = -height² on the left: the
    # poles for 1/ε, and the reflection zeros for δ/ε. The zeros' names carry a `tag`.

    def has_closed_forms(self, order: int) -> bool:
        """Whether `closed_roots` gives them."""
        return False

    def closed_roots(self, order: int, height: Real, tag: str) -> list[ClosedRoot]:
        """Those on and above the real axis, counted upward from it."""
        raise NotImplementedError

    def closed_polynomial(self, order: int, height: Real, tag: str) -> list[Real] | None:
        """The monic polynomial with those roots, constant term first."""
        return None

    def closed_quotients(
        self, order: int, epsilon: Real, delta: Real | None, has_right_zeros: bool
    ) -> list[Real] | None:
        """The g_k, from the resistor. `delta` is None if only one end has one."""
        return None

    def closed_crossing(self, order: int, level: Real, omega: Real) -> Real:
        """`omega`, the highest frequency at which K = level, in closed form if it has one."""
        return omega

    def radical_roots(self, chain: Chain, order: int, height: Real, tag: str) -> list[Any] | None:
        """In complex radicals, in no order: the real root first, and one of each pair."""
        return None

    def root_steps(self, order: int, tag: str, in_radicals: bool) -> list[Item]:
        """How `closed_roots`, or else `radical_roots`, come about."""
        return []

    def closed_quotient_steps(self, order: int, is_single: bool) -> list[Item]:
        return []

    # For the study of the poles, which solves their polynomial where these give nothing.

    def closed_poles(self, problem: PoleProblem) -> ClosedPoles | None:
        from sympy import I

        chain, order, height = problem.chain, problem.approximation.order, 1 / problem.epsilon
        forms = self.radical_roots(chain, order, height, "")
        in_radicals = forms is not None
        if forms is None and self.has_closed_forms(order):
            roots = reversed(self.closed_roots(order, height, ""))
            forms = [chain.of(re) + I * chain.of(im) for re, im, _ in roots]
        return ClosedPoles(forms, self.root_steps(order, "", in_radicals)) if forms else None

    def descent(self, problem: PoleProblem) -> Descent | None:
        return None

    def frequency_form(self, problem: PoleProblem, loss: Real) -> Any:
        """A formula for the highest Ω at which L = loss."""
        approximation = problem.approximation
        level = loss.sqrt() / problem.epsilon
        if approximation.order == 1:
            return problem.chain.of(level)
        omega = approximation.frequency_of(loss)
        if omega.rational is None and not omega.parameters:
            omega = self.closed_crossing(approximation.order, level, omega)
        return problem.chain.of(omega)


class NotchFamily(Family):
    """A family with finite transmission zeros, whose shape depends on its stop band."""

    needs_stop_band = True
    tabulated_scales = (*Family.tabulated_scales, "stopband")

    def required_stop_loss(self, goal: Goal) -> Real:
        if goal.stop_loss is None:
            raise InputError(
                f"the {self.title} family needs its stop band: give --amin or --stopband"
            )
        return goal.stop_loss


def peak_remarks(approximation: Approximation) -> list[str]:
    """On a pass band that is worst away from its edge, or that lacks the peak."""
    (_, least), (where, greatest) = approximation.extrema(ZERO, ONE)
    assert where is not None and least is not None and greatest is not None
    remarks = []
    if where != 1:
        remarks.append(
            f"The pass band is worst inside, at Omega = {where.decimal(10)}, so A_max is the "
            f"{db_text(greatest)} dB there, not the {db_text(approximation.edge_loss)} dB at "
            "its edge."
        )
    if least:
        remarks.append(
            "The peak from which attenuation is measured lies beyond the pass band, which "
            f"loses at least {db_text(least)} dB."
        )
    return remarks


def quotient_steps(approximation: Approximation, chain: Chain) -> list[Equation]:
    """K² written out in Ω."""
    from sympy import Symbol

    weight, stretch = approximation.weight / approximation.edge_loss, approximation.edge**2
    top, bottom = (
        dense.spread(dense.stretch(part.coefficients, stretch))
        for part in (approximation.level_set(ZERO).expanded(), approximation.denominator)
    )
    y = chain.of(stretch) * Symbol("Omega") ** 2
    exact_top = chain.simplest(weight) * approximation.level_set(ZERO).formula(y, chain)
    parts = [
        Equation(
            "",
            "W(Omega)",
            None,
            Series(dense.scale(top, weight), "Omega"),
            exact=exact_top,
            working=True,
        )
    ]
    if not approximation.denominator.degree and approximation.denominator.rational == 1:
        return [replace(parts[0], key="characteristic", left="K(Omega)^2")]
    exact_bottom = approximation.denominator.formula(y, chain)
    parts.append(
        Equation("", "P(Omega)", None, Series(bottom, "Omega"), exact=exact_bottom, working=True)
    )
    return [Equation("characteristic", "K(Omega)^2", "W(Omega)/P(Omega)^2"), *parts]
