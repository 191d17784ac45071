"""Inverse Chebyshev and inverse Pascal: K(Ω) = K_0(Ω_s)/K_0(Ω_s/Ω) for a parent family's K_0."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from symfilter.algebra.atom import Atom
from symfilter.algebra.names import named
from symfilter.algebra.polynomial import UNITY, Polynomial, Square
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.families.approximation import Approximation, Point
from symfilter.families.chebyshev import Chebyshev
from symfilter.families.family import Goal, NotchFamily, quotient_steps
from symfilter.families.pascal import Pascal
from symfilter.families.pole_problem import Descent, PoleProblem
from symfilter.notation.steps import Item, Prose
from symfilter.notation.telling import defined

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain


class Inverse(NotchFamily):
    has_ripple = False
    parent: Chebyshev | Pascal

    def _parent_of(self, order: int, goal: Goal) -> tuple[Approximation, list[Real]]:
        """K_0², and its positive zeros in y. For a ladder, an even order's first is moved to DC."""
        parent, zeros = self.parent.approximate(order, Goal(ONE)), self.parent.squared_zeros(order)
        if order % 2 or goal.form == "a":
            return parent, zeros
        remark = _MOVED_AS_ASKED if goal.is_form_given else _MOVED
        moved = replace(parent.with_first_zero_at_dc(zeros), remark=remark)
        return moved, [zero - zeros[0] for zero in zeros[1:]]

    def approximate(self, order: int, goal: Goal) -> Approximation:
        parent, zeros = self._parent_of(order, goal)
        if goal.stop_edge is None:
            stop_loss = self.required_stop_loss(goal)
            stop_edge = parent.frequency_of(stop_loss / goal.edge_loss)
        else:
            stop_edge, stop_loss = (
                goal.stop_edge,
                goal.edge_loss * (parent.loss(goal.stop_edge) or ZERO),
            )
        root, poles = _root_of(parent), tuple(1 / zero for zero in reversed(zeros))
        leading = math.prod((-zero for zero in zeros), start=root.coefficients[-1])
        return Approximation(
            self,
            order,
            goal.edge_loss,
            weight=stop_loss / parent.weight,
            numerator=Square(UNITY.shifted(order // 2), order % 2),
            edge=1 / (parent.edge * stop_edge),
            denominator=Polynomial(root.coefficients[::-1][: len(zeros) + 1], (leading, poles)),
            transmission_zeros=poles,
            stop=Point(stop_edge, stop_loss),
            remark=parent.remark,
        )

    def _parent_problem(self, problem: PoleProblem) -> PoleProblem:
        """The parent, with the ripple at which it has these poles' reciprocals."""
        stop = problem.approximation.stop
        assert stop is not None and not problem.approximation.remark
        goal, order = Goal(1 / stop.loss), problem.approximation.order
        height = stop.loss.sqrt()
        if problem.goal.stop_edge is not None:  # K_0 itself, and not the root of its square
            unit = self.parent.approximate(order, Goal(ONE))
            x = unit.edge * stop.frequency
            height = problem.epsilon * unit.weight.sqrt() * x ** (order % 2) * _root_of(unit)(x * x)
        parent = self.parent.approximate(order, goal)
        return PoleProblem(problem.chain, parent, goal, named("epsilon_0", 1 / height))

    def _stop_edge_form(self, problem: PoleProblem) -> Any:
        chain, stop, parent = (
            problem.chain,
            problem.approximation.stop,
            self._parent_problem(problem),
        )
        assert stop is not None
        if problem.goal.stop_edge is None:

            def named_edge(_: Chain) -> Any:
                form = self.parent.frequency_form(parent, 1 / problem.approximation.edge_loss)
                return chain.define("Omega_s", form, stop.frequency)

            chain.know(stop.frequency, chain.results(Atom("Omega_s"), named_edge))
        return chain.of(stop.frequency)

    def descent(self, problem: PoleProblem) -> Descent:
        lead = Prose(
            f"With `K_0` the {self.parent.title} characteristic function, `K(Omega) = "
            "K_0(Omega_s)/K_0(Omega_s/Omega)`. So each pole is `Omega_s` over a pole of the "
            f"{self.parent.title} filter whose ripple factor is `epsilon_0 = "
            "1/(epsilon*K_0(Omega_s))`. For that filter, read `epsilon_0` for `epsilon` below.",
            paragraph=True,
        )
        return Descent(
            self._parent_problem(problem), lambda pole: self._stop_edge_form(problem) / pole, [lead]
        )

    def frequency_form(self, problem: PoleProblem, loss: Real) -> Any:
        stop = problem.approximation.stop
        if stop is None or loss >= stop.loss:
            return super().frequency_form(problem, loss)
        edge = self._stop_edge_form(problem)
        return edge / self.parent.frequency_form(self._parent_problem(problem), 1 / loss)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        assert approximation.stop is not None
        is_moved = 2 * len(approximation.transmission_zeros) + 1 < approximation.order
        lead = Prose(
            f"With `K_0` the {self.parent.title} characteristic function, `K(Omega) = "
            "K_0(Omega_s)/K_0(Omega_s/Omega)`. The pass band is maximally flat, and each zero of "
            "`K_0` becomes a transmission zero. "
            + "A shift in `Omega^2` first moves the lowest zero of `K_0` to DC. " * is_moved
            + "The stop band begins at"
        )
        return [
            lead,
            defined(chain, "Omega_s", approximation.stop.frequency),
            Prose("Written out,"),
            *quotient_steps(approximation, chain),
        ]


def _root_of(parent: Approximation) -> Polynomial:
    assert isinstance(parent.numerator, Square)
    return parent.numerator.root


_MOVED_AS_ASKED = "This form has its highest transmission zero moved to infinity."
_MOVED = (
    "A ladder needs a transmission zero at infinity, so this even order has its highest zero moved "
    "there. With --realize none it is unchanged."
)


class InverseChebyshev(Inverse):
    name = "inverse-chebyshev"
    title = "inverse Chebyshev"
    aliases = ("cheby2", "chebyshev2")
    parent = Chebyshev()


class InversePascal(Inverse):
    name = "inverse-pascal"
    title = "inverse Pascal"
    parent = Pascal()
