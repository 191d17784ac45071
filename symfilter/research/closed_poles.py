"""The poles of any family in closed form: from a parent, by its own formula, or by solving."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import starmap
from typing import Any

import sympy

from symfilter.algebra.atom import NoFormula
from symfilter.algebra.definitions import unmatched
from symfilter.algebra.evaluable import evaluable, unconjugated
from symfilter.algebra.named_root import NamedRoot, Point
from symfilter.algebra.real import Real
from symfilter.algebra.solving import SolvingChain
from symfilter.designer.normalisation import half_power_loss
from symfilter.designer.result import Filter
from symfilter.errors import InputError, PrecisionError
from symfilter.families.pole_problem import ClosedPoles, PoleProblem
from symfilter.notation.steps import Prose
from symfilter.research.pole_equation import Obstacle, PoleEquation
from symfilter.research.subject import Subject
from symfilter.research.working import Working
from symfilter.synthesis.closed_factors import named_epsilon

_FIRST_ORDER = [
    Prose("At the first order `K = Omega`, so with the edge at 1 the pole is `-1/epsilon`.")
]


@dataclass(frozen=True, eq=False)
class Closure:
    """`exact` has for each pole a formula that SymPy can evaluate, or None."""

    exact: Sequence[Any]
    working: Working
    obstacle: Obstacle | None
    is_whole: bool = False  # every pole has a formula
    is_closed: bool = False  # and none holds a constant that is only a named root
    has_radicals: bool = False
    checked: Sequence[Real] = ()  # the values of ε at which formulas in it were tried

    @property
    def radicals(self) -> str:
        return "yes" if self.has_radicals else "no" if self.obstacle else "undecided"


def _solved(problem: PoleProblem, chain: SolvingChain) -> tuple[ClosedPoles, Obstacle | None]:
    family = problem.approximation.family
    if problem.approximation.order == 1:
        return ClosedPoles([-chain.of(1 / problem.epsilon)], _FIRST_ORDER), None
    if descent := family.descent(problem):
        parents, obstacle = _solved(descent.parent, chain)
        forms = [descent.pole_from(form) for form in parents.forms]
        steps = [*descent.steps, *parents.steps]
        return parents._replace(forms=forms, steps=steps, edge=descent.edge), obstacle
    if own := family.closed_poles(problem):
        return own, None
    equation = PoleEquation(problem, chain)
    closed = equation.in_radicals()
    return closed, None if closed.is_whole else equation.obstacle()


def _points(design: Filter, stretch: Real | int = 1) -> list[Point]:
    return [(pole.re * stretch, pole.im * stretch) for pole in design.poles]


def _scale(problem: PoleProblem, design: Filter, edge: Real, poles: Sequence[Any]) -> Any:
    """The frequency that is moved to 1 rad/s, where the pass-band edge is at `edge`."""
    chain, approximation = problem.chain, problem.approximation
    unit, scale = edge * design.prototype.reference, design.specification.normalize
    loss = half_power_loss(approximation, scale)
    if scale == "stopband" and problem.goal.stop_edge is None:
        loss = problem.goal.stop_loss
    if loss is not None and edge.rational == 1:
        return approximation.family.frequency_form(problem, loss)
    if scale not in ("delay", "phase") or None in poles or _is_plain(unit):
        return chain.of(unit)
    if scale == "delay":
        return -1 / sympy.Add(*(1 / pole for pole in poles))
    product = sympy.Mul((-1) ** len(poles), *poles, evaluate=False)
    return sympy.Pow(product, sympy.Rational(1, len(poles)), evaluate=False)


def _is_plain(number: Real) -> bool:
    with suppress(NoFormula):
        return not number.formula().has(NamedRoot, sympy.re)
    return False


def close(subject: Subject, design: Filter) -> Closure:
    if subject.is_symbolic:
        design = subject.in_its_symbol()
    chain = SolvingChain()
    epsilon = named_epsilon(design.approximation)
    problem = PoleProblem(chain, design.approximation, design.specification.goal, epsilon)
    chain.know(design.approximation.edge_loss, chain.of(epsilon) ** 2)
    closed, obstacle = _solved(problem, chain)
    unit = closed.edge * design.prototype.reference
    listed, poles = _placed(chain, closed.forms, _points(design, unit), unit.rational != 1)
    if closed.is_whole and None in poles:
        raise unmatched()
    if not listed:
        return Closure(poles, Working(chain, [], closed.steps), obstacle)
    scale = chain.define("omega_0", _scale(problem, design, closed.edge, poles), unit)
    chain.check()
    results = [form / scale for form in listed]
    written = [pole and unconjugated(chain.written_out(pole / scale)) for pole in poles]
    roots = {each.symbol for each in chain.needed_for(results) if each.exact is None}
    is_closed = closed.is_whole and roots <= set(closed.constants)
    checked = _checked(subject, chain, written)
    return Closure(
        [form and evaluable(form, chain) for form in written],
        Working(chain, results, closed.steps),
        obstacle,
        closed.is_whole,
        is_closed,
        is_closed and closed.has_radicals,
        checked,
    )


def _placed(
    chain: SolvingChain, forms: Sequence[Any], points: Sequence[Point], are_named: bool
) -> tuple[list[Any], list[Any]]:
    """The formulas that are needed; and for each pole one of them, its conjugate, or None."""
    found = chain.located(forms, [*points, *((re, -im) for re, im in points)])
    choices = []
    for (_, im), own, mirrored in zip(points, found, found[len(points) :], strict=False):
        # While the ripple is a symbol a pair may part on the real axis, so each keeps its own.
        shares = own is None or (not chain.samples and im < 0)
        choices.append((mirrored, True) if shares and mirrored is not None else (own, False))
    used = list(dict.fromkeys(index for index, _ in choices if index is not None))
    listed = {
        index: chain.define(f"sigma_{number}", forms[index]) if are_named else forms[index]
        for number, index in enumerate(sorted(used) if chain.samples else used, start=1)
    }

    def pole(index: int | None, is_mirrored: bool) -> Any:
        form = None if index is None else listed[index]
        return sympy.conjugate(form, evaluate=False) if is_mirrored else form

    return list(listed.values()), list(starmap(pole, choices))


def _checked(subject: Subject, chain: SolvingChain, written: Sequence[Any]) -> list[Real]:
    """Each pole must meet a formula. Their order may change with the ripple."""
    forms, checked = [form for form in written if form is not None], list[Real]()
    for design in subject.samples():
        try:
            found = chain.located(forms, _points(design), {subject.ripple: design.epsilon})
            if found.count(None) != written.count(None):
                raise unmatched()
        except PrecisionError:
            if not checked:
                raise
            raise InputError(
                "the formula found at one ripple takes another branch at epsilon = "
                f"{design.epsilon}, and is not shown: give the ripple as a number"
            ) from None
        checked.append(design.epsilon)
    return checked if subject.is_symbolic else []
