"""The function, and the proof that it is positive real."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from symfilter.algebra.field import elements
from symfilter.algebra.field_reals import real_of
from symfilter.derivation.one_port.story import Story, letter_of, notes_of
from symfilter.notation.steps import Equation, Item, Prose, Table
from symfilter.notation.variables import S
from symfilter.synthesis.one_port.immittance import Immittance
from symfilter.synthesis.one_port.positive_real import proof_of

_TYPES = {
    "general": "general: it needs resistance, inductance and capacitance",
    "R": "that of a resistor",
}


def function_items(story: Story) -> list[Item]:
    result, letter = story.result, letter_of(story.result.function)
    items: list[Item] = [Prose(f"The {result.kind} is")]
    if result.deviation is not None:
        typed = result.typed
        exact = typed.field.ground.quotient_formula(elements(typed.top), elements(typed.bottom), S)
        items = [
            Prose(f"The given {result.kind} is"),
            Equation("", f"{letter}_given(s)", exact=exact),
            Prose(f"{notes_of(result)[0]} That function is"),
        ]
    where = " where its parts are positive" * bool(story.forms and story.forms.conditions)
    return [
        *items,
        story.function(f"{letter}(s)", result.function, "immittance"),
        Prose(
            f"It has degree {result.given.degree}, and is positive real{where}. Its type is "
            f"{_TYPES.get(result.type, result.type)}."
        ),
    ]


def proof_items(story: Story) -> Iterator[Item]:
    if story.result.given.symbols:
        yield Prose("The network below has this function, and is passive. That is the proof.")
        return
    residues, rest, routh = proof_of(story.result.function)
    yield Prose(
        "A real rational function is positive real if its poles on the imaginary axis are simple, "
        "with positive residues, if it has none to the right of that axis, and if its real part is "
        "nowhere negative on it."
    )
    if residues:
        yield Prose("The poles on the axis are simple, and [[residues]] has their residues.")
        yield Table(
            "residues",
            "The poles at `s = j*omega`, each with its conjugate.",
            ["`omega`", "residue"],
            [["infinity" if y is None else real_of(y).sqrt(), real_of(k)] for y, k in residues],
            may_float=False,
        )
    if not routh:
        constant = real_of(rest.top[0] / rest.bottom[0] if rest.top else 0 * rest.bottom[0])
        everywhere = Equation("", f"re({letter_of(rest)})", result=constant, working=True)
        yield Prose(
            f"It has no {'other ' * bool(residues)}pole, and [[0]] on the axis.", [everywhere]
        )
        return
    yield Prose(
        ("Its other poles lie" if residues else "None of its poles is on the axis. They lie")
        + " to the left, by Routh's test: the even and odd parts of their polynomial have a "
        "continued fraction with the positive quotients"
    )
    for k, quotient in enumerate(routh, start=1):
        yield story.value(f"q_{k}", real_of(quotient))
    yield from _real_part(story, rest)


def _real_part(story: Story, rest: Immittance) -> Iterator[Item]:
    letter, (least, places, end), (above, below) = letter_of(rest), rest.minimum, rest.real_part
    if story.forms:
        form = rest.field.ground.quotient_formula(
            elements(above), elements(below), sympy.Symbol("y")
        )
        yield Prose("With `y = omega^2`, the real part is")
        yield Equation("real-part", f"re({letter}(j*omega))", exact=form)
    where = {"infinity": "infinity", "origin": "`omega = 0`"}.get(end, "[[1]]")
    at = [Equation("", "omega", result=real_of(y).sqrt(), working=True) for y in places[:1]]
    yield Prose(
        "Of the two ends of the axis and all the roots of its derivative, the real part is least "
        f"at {where}, where [[0]].",
        [Equation("", f"re({letter})", result=real_of(least), working=True), *at],
    )
