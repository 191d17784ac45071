"""Families side by side for one specification."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symfilter.algebra.functions import loss_of
from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.designer.result import Filter
from symfilter.designer.specification import read_specification
from symfilter.errors import InputError, UnrealisableError
from symfilter.families import FAMILIES
from symfilter.families.family import Family, Goal
from symfilter.notation.numbers import read_number
from symfilter.options import design_options
from symfilter.synthesis.terminations import limit_ratio

FIGURES = ("order", "max_q", "ripple_factor", "amax", "amin", "delay_dc", "delay_edge", "rs_limit")


@dataclass(frozen=True, eq=False)
class Entry:
    """`figures` is empty, and `remark` says why, if the family cannot meet the specification."""

    family: str
    design: Filter | None
    figures: dict[str, Real | int | None]
    remark: str = ""


def compare_families(families: Sequence[str], options: Mapping[str, Any]) -> list[Entry]:
    entries, refusals = [], []
    for name in families:
        try:
            given = {**options, "family": name, "realize": "none"}
            if not FAMILIES[name].phase_errors and len(families) > 1:
                given.pop("phase_error", None)
            design = Filter.meeting(read_specification(design_options(given)))
        except (UnrealisableError, InputError) as error:
            refusals.append(error)
            entries.append(Entry(name, None, {}, str(error)))
            continue
        qualities = [section.q for section in design.sections if section.q]
        # The delays are the prototype's, with its pass-band edge at 1 rad/s.
        values = (
            *(
                design.order,
                max(qualities, default=None),
                design.ripple_factor,
                design.amax,
                design.amin,
            ),
            *(design.prototype.group_delay(omega) for omega in (ZERO, ONE)),
            limit_ratio(design.approximation.dc_loss) if design.approximation.dc_loss else None,
        )
        entries.append(Entry(design.family, design, dict(zip(FIGURES, values, strict=True))))
    if len(refusals) == len(entries):
        raise refusals[0]
    return entries


def forbidden_ranges(design: Filter) -> tuple[int, list[float], list[float]]:
    """The limit r against A_max, at the design's order or the even one after it."""
    order, goal = design.order + design.order % 2, design.specification.goal
    ripples = [0.01 * k for k in range(1, 301, 10)]
    goals = (
        Goal(loss_of(read_number(round(a, 2), "amax")), goal.stop_edge or ONE * 2) for a in ripples
    )
    losses = (design.specification.family.approximate(order, each).dc_loss for each in goals)
    return order, ripples, [float(limit_ratio(loss)) for loss in losses]


def discrimination(loss: Real, edge_loss: Real) -> float:
    """HP = 20·log10(ε_s/ε), the axis of the order nomograph (2.38)."""
    return 10 * float((loss / edge_loss).ball(64).log()) / math.log(10)


def nomograph(family: Family, goal: Goal, top: int) -> tuple[list[float], dict[int, list[float]]]:
    """For each order up to `top`, the HP that it reaches against Ω_s."""
    reach = max(3, 1.2 * float(goal.stop_edge or ONE))
    edges = [round(1 + (reach - 1) * (k / 24) ** 2, 4) for k in range(1, 25)]
    curves = {}
    orders = [order for order in family.orders if order <= top]
    for order in orders[:: -max(1, len(orders) // 10)]:
        stops = [read_number(edge, "edge") for edge in edges]
        losses = (
            family.approximate(order, Goal(goal.edge_loss, stop)).loss(stop) for stop in stops
        )
        curves[order] = [discrimination(loss or ONE, goal.edge_loss) for loss in losses]
    return edges, curves
