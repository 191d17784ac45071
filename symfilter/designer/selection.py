"""The order, the ripple factor and the terminations that meet a specification."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symfilter.algebra.functions import db_text
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.designer.hardware import LADDER_BASED
from symfilter.designer.specification import LIMITS, End, Specification
from symfilter.errors import InputError, UnrealisableError
from symfilter.families.approximation import Approximation
from symfilter.families.family import Family, Goal
from symfilter.synthesis.terminations import Terminations, is_ideal, limit_ratio


@dataclass(frozen=True, eq=False)
class Selection:
    approximation: Approximation
    ends: Terminations
    notes: tuple[str, ...] = ()  # what was changed, and why


def least_order(family: Family, goal: Goal, start: int = 1) -> int:
    """Every order is tried in turn: no family's attenuation is assumed to grow with it."""
    for order in family.orders:
        if order >= start and family.meets(order, goal):
            return order
    raise UnrealisableError(
        f"no {family.title} filter up to the limit of order {family.orders[-1]} meets this "
        "specification: lower --amin, raise --amax or move --stopband further from the pass band."
        + family.order_caveat
    )


def about_half_power(specification: Specification) -> Specification:
    """With the order fixed, and the pass-band edge where it puts half the power at the cutoff."""
    family, goal, band = specification.family, specification.goal, specification.band
    assert band is not None
    shape = replace(goal, stop_edge=None)  # which is known only as a multiple of the cutoff
    if family.needs_stop_band and not (goal.stop_loss or goal.optimum_edge):
        raise InputError(f"with --cutoff, the {family.title} family needs --amin")
    for order in [specification.order] if specification.order else family.orders:
        family.require_order(order)
        approximation = family.approximate(order, shape)
        half = approximation.frequency_of(ONE)
        stop = goal.stop_edge and goal.stop_edge * half
        if not specification.order and specification.ends and specification.realize in LADDER_BASED:
            ends = terminations(*specification.ends, approximation.dc_loss)
            if not ends.allow(approximation.dc_loss):
                continue
        if stop and goal.stop_loss and stop < approximation.frequency_of(goal.stop_loss):
            continue
        edge = replace(band, width=band.width * half if band.inverts else band.width / half)
        kept = (
            shape
            if family.needs_stop_band or not stop or stop <= 1
            else replace(goal, stop_edge=stop)
        )
        return replace(specification, order=order, goal=kept, band=edge, is_half_power=False)
    which = f"order {order} does not reach" if specification.order else "no order reaches"
    raise UnrealisableError(
        f"{which} --amin at --stopband with this cutoff: lower --amin, or move --stopband further "
        "from the cutoff"
    )


def select(specification: Specification) -> Selection:
    family, goal = specification.family, specification.goal
    order = specification.order or least_order(family, goal)
    family.require_order(order)
    if goal.stop_edge and goal.stop_loss and not family.meets(order, goal):
        if family.own_order:
            where, least = family.approximate(order, goal).least_beyond(goal.stop_edge)
            raise UnrealisableError(
                f"this function does not keep amin = {db_text(goal.stop_loss)} dB over the stop "
                f"band: it has {db_text(least or ZERO)} dB at "
                f"{where.decimal(10) if where else 'infinity'}"
            )
        raise UnrealisableError(
            f"order {order} does not reach amin = {db_text(goal.stop_loss)} dB at the stop-band "
            f"edge: the least order that does is {least_order(family, goal)}. Leave out --order"
        )
    approximation = _approximate(specification, order)
    final = None if approximation.stop else approximation.final_loss
    if goal.stop_loss and final is not None and final < goal.stop_loss:
        raise UnrealisableError(
            f"this function falls back to {db_text(final)} dB at high frequencies, so no stop band "
            f"keeps amin = {db_text(goal.stop_loss)} dB"
        )
    if specification.realize not in LADDER_BASED:
        return Selection(approximation, Terminations())
    if specification.ends is None:
        return _default_ends(specification, approximation)
    ends = terminations(*specification.ends, approximation.dc_loss)
    if ends.allow(approximation.dc_loss):
        return Selection(approximation, ends)
    return _even_order_rule(specification, approximation, ends)


def terminations(source: End, load: End, dc_loss: Real) -> Terminations:
    """Two ends, of which one may be named as a multiple of the other by the limit r."""
    if isinstance(source, str) and not isinstance(load, str) and load and not is_ideal(load):
        return Terminations(load * limit_ratio(dc_loss) ** LIMITS[source], load, dc_loss)
    if isinstance(load, str) and not isinstance(source, str) and source and not is_ideal(source):
        return Terminations(source, source * limit_ratio(dc_loss) ** LIMITS[load], dc_loss)
    if isinstance(source, str) or isinstance(load, str):
        raise InputError("`limit` is a multiple of the other termination, which must be a resistor")
    return Terminations(source, load)


def _approximate(specification: Specification, order: int) -> Approximation:
    family, goal, ripple = specification.family, specification.goal, specification.ripple
    if isinstance(ripple, str):
        edge_loss = goal.edge_loss if ripple == "max" else family.least_edge_loss(order, goal)
        return family.approximate(order, goal.with_edge_loss(edge_loss))
    scale = family.ripple_scale(order)
    edge_loss = (ripple / scale) ** 2
    least = family.least_edge_loss(order, goal) if goal.stop_edge and goal.stop_loss else Real()
    if not least <= edge_loss <= goal.edge_loss:
        raise InputError(
            f"ripple {ripple} is outside the range of {family.ripple_symbol} at order {order}, "
            f"{least.sqrt() * scale} to {goal.edge_loss.sqrt() * scale}: give a value between, "
            "min or max"
        )
    return family.approximate(order, goal.with_edge_loss(edge_loss))


def _default_ends(specification: Specification, approximation: Approximation) -> Selection:
    if not approximation.dc_loss:
        return Selection(approximation, Terminations())
    ends = terminations(
        ONE, "1/limit" if specification.first == "shunt" else "limit", approximation.dc_loss
    )
    assert ends.load is not None
    note = (
        f"Order {approximation.order} loses {db_text(approximation.dc_loss)} dB at DC, so it "
        "cannot have equal terminations. The load is set at its limit, "
        f"{ends.load.decimal(10)} ohm."
    )
    return Selection(approximation, ends, (note,))


def _even_order_rule(
    specification: Specification, approximation: Approximation, ends: Terminations
) -> Selection:
    """Section 4.7: lower the ripple to A_max0 if the stop band still holds; else raise N."""
    family, goal, order = specification.family, specification.goal, approximation.order
    limit = limit_ratio(approximation.dc_loss)
    obstacle = (
        f"cannot be realised with R_s/R_L = {ends.ratio.decimal(10)}, which lies in its forbidden "
        f"range {(1 / limit).decimal(10)} to {limit.decimal(10)}"
    )
    lowered = goal.with_edge_loss(approximation.edge_loss * ends.mismatch / approximation.dc_loss)
    if specification.order is not None:
        lower = f"lower --amax below {db_text(lowered.edge_loss)} dB; " if ends.mismatch else ""
        other = f"take {family.for_equal_ends}, which allows any; "
        raise UnrealisableError(
            f"order {order} {obstacle}. Ways out: take a ratio outside it, or its exact end with "
            f"--rs limit; {other * bool(family.for_equal_ends)}{lower}take an odd order; or "
            "terminate one end only (0 or inf)"
        )
    reason = "Equal terminations allow no ripple at DC"
    if ends.mismatch:
        candidate = family.approximate(order, lowered)
        reached = candidate.loss(goal.stop_edge or ONE)
        assert reached is not None
        reason = (
            f"Lowering the ripple to A_max0 = {db_text(lowered.edge_loss)} dB leaves "
            f"A_min0 = {db_text(reached)} dB"
        )
        if family.meets(order, lowered):
            note = (
                f"Order {order} {obstacle}. {reason}, which meets the stop band, so that is done."
            )
            return Selection(candidate, ends, (note,))
        reason += ", short of the stop band"
    raised = least_order(family, goal, order + 1)
    note = f"Order {order} {obstacle}. {reason}, so the order is raised to {raised}."
    approximation = _approximate(specification, raised)
    if ends.allow(approximation.dc_loss):
        return Selection(approximation, ends, (note,))
    later = _even_order_rule(specification, approximation, ends)
    return Selection(later.approximation, ends, (note, *later.notes))
