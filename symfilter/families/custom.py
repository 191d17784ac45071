"""A user's own characteristic function K, squared magnitude |H|², or transfer function H(s)."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from symfilter.algebra.real import ONE, ZERO
from symfilter.algebra.real_roots import positive_roots, simple_roots
from symfilter.errors import InputError
from symfilter.families.approximation import Approximation, Extremum
from symfilter.families.family import Family, Goal, peak_remarks, quotient_steps
from symfilter.limits import MAX_ORDER
from symfilter.notation.steps import Item, Prose
from symfilter.options import DesignOptions

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain

_NO_LOW_PASS = (
    f"the function must be a low-pass of order 1 to {MAX_ORDER} with some loss at 1, its edge"
)


class Custom(Family):
    name = "custom"
    title = "custom"
    has_ripple = False
    needs_definition = True

    def __init__(self, typed: Approximation | None = None, lacks_zero: bool = False) -> None:
        """`typed` is the loss as the user's function has it; `lacks_zero` if K is never 0."""
        self._typed, self._lacks_zero = typed, lacks_zero
        if typed:
            self.own_order, self.usual_edge_loss = typed.order, typed.edge_loss

    def configured(self, options: DesignOptions) -> Custom:
        from symfilter.families import typed_loss as reader  # loads SymPy

        self.with_phase_error(options.phase_error)
        loss = reader.typed_loss(options)
        top, bottom = map(reader.polynomial_of, (loss.top, loss.bottom))
        zeros = (
            simple_roots(bottom)[::-1]
            if bottom.rational is None
            else positive_roots(bottom.rational)
        )
        if len(zeros) != bottom.degree or any(zero <= 1 for zero in zeros):
            raise InputError(reader.ZEROS_RULE)
        if not max(2 * bottom.degree, 1) <= top.degree <= MAX_ORDER:
            raise InputError(_NO_LOW_PASS)
        attenuation = Approximation(
            self,
            top.degree,
            edge_loss=top(ONE) / bottom(ONE) ** 2,
            weight=ONE,
            numerator=top,
            denominator=bottom,
            transmission_zeros=tuple(zeros),
        )
        least = attenuation.extrema(ZERO, None)[0].loss
        if least is None or least <= 0 or top.coefficients[-1] < 0:
            raise InputError("|H|^2 must be positive and finite at every frequency")
        if least in (attenuation.edge_loss, attenuation.final_loss):
            raise InputError(_NO_LOW_PASS)
        # Loss is measured from the peak of the response, wherever that lies.
        edge_loss = (attenuation.edge_loss - least) / least
        typed = replace(attenuation, edge_loss=edge_loss, weight=1 / least, floor=least)
        if least.rational is not None:
            typed = replace(
                typed, numerator=reader.polynomial_of(loss.above(least.rational)), floor=ZERO
            )
        peak = (least * reader.exactly(loss.scale)) ** -1
        family = Custom(typed, options.characteristic is not None and peak != 1)
        if options.transfer is not None:
            family.usual_gain = peak.sqrt()
        return family

    def approximate(self, order: int, goal: Goal) -> Approximation:
        typed = self._typed
        assert typed is not None
        weight = typed.weight * (goal.edge_loss / typed.edge_loss)
        return replace(typed, family=self, edge_loss=goal.edge_loss, weight=weight)

    def worst_in_pass_band(self, approximation: Approximation) -> Extremum:
        return approximation.extrema(ZERO, ONE)[1]

    def remarks(self, approximation: Approximation) -> list[str]:
        lacking = ["K is never 0, so attenuation is measured from the response's own peak."]
        return lacking * self._lacks_zero + peak_remarks(approximation)

    def steps(self, approximation: Approximation, chain: Chain) -> list[Item]:
        return [
            Prose("The function is the one given, scaled to 1 at the edge and to 0 at the peak:"),
            *quotient_steps(approximation, chain),
        ]
