"""From the specification to the characteristic function and its ripple factor."""

from typing import Any

from symfilter.algebra.functions import decibels_of
from symfilter.algebra.real import Real
from symfilter.derivation.design_report import conditions_of, figures_in_hertz
from symfilter.derivation.narration import Narration
from symfilter.designer.result import Filter
from symfilter.notation.steps import Equation, Item, Prose, Stage, Table
from symfilter.notation.telling import line, listed
from symfilter.realize.bands import BANDS


def _keeps_its_ripple(design: Filter) -> bool:
    return design.approximation.edge_loss.key == design.specification.goal.edge_loss.key


def _pass_band_ripple(design: Filter) -> str:
    return "epsilon" if _keeps_its_ripple(design) else "epsilon_p"


def _loss(story: Narration, ripple: str, decibels: str, loss: Real, key: str) -> list[Item]:
    """A ripple and its attenuation, from whichever of them was given."""
    level, size = decibels_of(loss), loss.sqrt()
    if level.rational is not None:
        given = story.number(decibels, level, unit="dB", working=False)
        formula = f"sqrt(10^({decibels}/10) - 1)"
        return [
            Prose("[[0]], which makes", [given]),
            Equation(key, ripple, formula, size, {decibels: level}),
        ]
    form = story.chain.name(ripple, size)
    given = line(story.chain, ripple, form, size, working=False)
    lead = Prose(f"set by `{ripple}`:") if size.parameters else Prose("set by [[0]]:", [given])
    return [lead, Equation(key, decibels, f"10*log10(1 + {ripple}^2)", level, unit="dB")]


def _ends(story: Narration) -> set[Any]:
    """The symbols in the terminations."""
    ladder = story.design.ladder
    ends = (ladder.rs, ladder.rl) if ladder else ()
    return {x for end in ends if end is not None for x in story.chain.of(end).free_symbols}


def specification_stage(story: Narration, working_digits: int) -> Stage:
    design, symbols = story.design, story.forms.symbols
    specification, goal = design.specification, design.specification.goal
    aim = "a ladder" if design.synthesis else "an active circuit" if design.cascade else "its poles"
    title = specification.family.title
    items: list[Item] = [
        Prose(
            f"We derive {'an' if title[0] in 'ei' else 'a'} {title} {BANDS[design.band.kind]} "
            f"filter of order `N = {design.order}`, from its characteristic function to {aim}. "
            "Let `Omega` be the frequency of its low-pass prototype, in units of the pass-band "
            "edge. The squared gain is"
        ),
        Equation("gain", "G(Omega)^2", "H_0^2/(1 + epsilon^2*K(Omega)^2)"),
        Prose(
            "where [[0]] is the peak gain, and the characteristic function `K` has `abs(K(1)) = "
            "1`. Attenuation is measured from the peak. At the edge it is",
            [story.number("H_0", specification.gain)],
        ),
        *_loss(story, _pass_band_ripple(design), "A_max", goal.edge_loss, "epsilon"),
    ]
    if goal.stop_edge is not None:
        items.append(
            Prose("The stop band begins at [[0]].", [story.number("Omega_s", goal.stop_edge)])
        )
    hertz = figures_in_hertz(design)
    for is_half_power, lead in (False, "In hertz, the edges are"), (True, "`G^2` is halved"):
        if edges := [each for each in hertz if ("3dB" in each[0]) == is_half_power]:
            places = listed([f"[[{k}]]" for k in range(len(edges))])
            inline = [Equation("", n, None, x, unit=unit, working=True) for n, x, unit in edges]
            items.append(Prose(f"{lead} at {places}.", inline))
    if goal.stop_loss is not None:
        items.append(Prose("The least attenuation in the stop band is"))
        items += _loss(story, "epsilon_s", "A_min", goal.stop_loss, "epsilon-s")
    if symbols:
        stand = "stand for positive numbers" if symbols[1:] else "stands for a positive number"
        items += [Prose(f"Here {listed([f'`{x}`' for x in symbols])} {stand}."), *story.renamed()]
        given = [each for each in story.forms.conditions if each.free_symbols <= set(symbols)]
        items += conditions_of(given, "The derivation holds where")
        if any(each.free_symbols & _ends(story) for each in given):
            items.append(
                Prose(
                    "Which termination is the greater decides the ladder's first arm. If they are "
                    "exchanged, the same quotients give its dual."
                )
            )
    items.append(
        Prose(
            "Each step is given exactly, and then as a decimal if it is a number. A decimal is "
            "correctly rounded from the exact value, never from other decimals: to "
            f"{working_digits} significant digits in the working, and to {design.digits} in "
            "results."
        )
    )
    return Stage("Specification", items)


def order_stages(design: Filter) -> list[Stage]:
    specification = design.specification
    family, goal = specification.family, specification.goal
    notes = list(map(Prose, design.notes))
    if specification.order is not None:
        return [Stage("Remarks", notes)] if notes else []
    assert goal.stop_edge is not None and goal.stop_loss is not None
    rows: list[list[Real | int | str]] = []
    for order in [each for each in family.orders if each <= design.order][-3:]:
        loss = family.approximate(order, goal).loss(goal.stop_edge)
        reached = "inf" if loss is None else decibels_of(loss)
        rows.append([order, reached, "yes" if family.meets(order, goal) else "no"])
    items: list[Item] = [
        Prose("By [[epsilon]] and [[epsilon-s]], an order meets the specification only if"),
        Equation(
            "order-rule",
            "abs(K(Omega_s))",
            f"epsilon_s/{_pass_band_ripple(design)}",
            (goal.stop_loss / goal.edge_loss).sqrt(),
            relation=">=",
            working=True,
        ),
        Prose("Each order from 1 is tested in turn, and [[orders]] shows the last of them."),
        *notes,
        Prose(f"The order is therefore `N = {design.order}`."),
        Table(
            "orders",
            "Attenuation at the stop-band edge.",
            ["`N`", "attenuation (dB)", "meets `A_min`"],
            rows,
        ),
    ]
    return [Stage("Order", items)]


def _ripple_factor(story: Narration) -> list[Item]:
    design = story.design
    return design.specification.family.ripple_steps(design.order, design.ripple_factor)


def _reached(design: Filter) -> list[Item]:
    if design.amin is None or design.stop_edge is None:
        return []
    is_at_edge = design.approximation.least_beyond(design.stop_edge).frequency == design.stop_edge
    if not is_at_edge and design.amin.parameters:
        return []
    formula = "10*log10(1 + epsilon^2*K(Omega_s)^2)" if is_at_edge else None
    return [
        Prose("The least attenuation that this design reaches in the stop band is"),
        Equation("", "A_s", formula, design.amin, unit="dB"),
    ]


def characteristic_stage(story: Narration) -> Stage:
    design = story.design
    items = design.specification.family.steps(design.approximation, story.chain)
    is_settled = _keeps_its_ripple(design) and design.ripple_range[0] is None
    if is_settled:
        items += [*_ripple_factor(story), *_reached(design)]
    return Stage("The characteristic function", items)


def ripple_stages(story: Narration) -> list[Stage]:
    design = story.design
    family, least = design.specification.family, design.ripple_range[0]
    if _keeps_its_ripple(design) and least is None:
        return []
    items: list[Item] = []
    if least is not None:
        lowest = least / family.ripple_scale(design.order)
        items += [
            Prose(
                "The pass band bounds the ripple from above, by [[epsilon]]. The stop band bounds "
                "it from below, at the ripple that leaves exactly `A_min` there:"
            ),
            Equation("ripple-min", "epsilon_min", result=lowest),
        ]
    if _keeps_its_ripple(design):
        items.append(Prose("This design takes the greatest, which gives the stop band the margin."))
    else:
        items += [
            Prose("This design takes"),
            line(
                story.chain,
                "epsilon",
                story.forms.epsilon,
                design.epsilon,
                key="ripple",
                working=False,
            ),
        ]
    items += _reached(design)
    return [Stage("The ripple", items + _ripple_factor(story))]
