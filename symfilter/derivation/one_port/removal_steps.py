"""Each removal as a step: what comes out, why, and what is left."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symfilter.derivation.listings import UNITS
from symfilter.derivation.one_port.story import Story, letter_of
from symfilter.notation.steps import Equation, Item, Prose
from symfilter.notation.telling import listed
from symfilter.synthesis.circuit import Element, Network
from symfilter.synthesis.ladder import OTHER_ARM
from symfilter.synthesis.one_port.removals import Removal, Transformer

_ENDS = {"infinity": "infinity", "origin": "`s = 0`"}


def _name(part: Element) -> str:
    return f"{part.kind}_{part.name[1:]}"


def _term(network: Network, arm: str) -> str:
    """Its impedance in a series arm, and its admittance in a shunt arm."""
    if isinstance(network, Element):
        size = _name(network) if network.kind == "R" else f"s*{_name(network)}"
        return size if (network.kind != "C") == (arm == "series") else f"1/({size})"
    if (network.connection == "series") == (arm == "series"):
        return " + ".join(_term(part, arm) for part in network.parts)
    return f"1/({_term(network, OTHER_ARM[arm])})"


def removal_items(story: Story) -> Iterator[Item]:
    network, side = story.result.network, letter_of(story.result.function)
    transformers = {each.arm: each for each in network.transformers}
    yield Prose(
        "`Z_k` is the impedance of the network from arm `k` on, and `Y_k` its reciprocal, so that "
        f"`{side}_{network.done[0].first_arm} = {side}`. What is removed from an impedance is a "
        "series arm, and from an admittance a shunt arm."
    )
    for removal in network.done:
        number = removal.first_arm
        name = f"{letter_of(removal.before)}_{number}"
        is_turned, side = side != name[0], name[0]
        if is_turned:
            yield Prose("The reciprocal is", paragraph=True, detail=True)
            yield replace(story.function(f"{name}(s)", removal.before), detail=True)
        yield Prose(_why(removal, name, number in transformers), paragraph=not is_turned)
        yield from _step(story, removal, name)
        if number - 1 in transformers:
            yield from _transformer(story, transformers[number - 1])


def _step(story: Story, removal: Removal, name: str) -> Iterator[Item]:
    following = [f"{name[0]}_{removal.first_arm + len(removal.arms)}(s)"] * bool(removal.after.top)
    terms = [_term(arm.network, arm.position) for arm in removal.arms]
    yield Equation(f"removal-{removal.first_arm}", f"{name}(s)", " + ".join(terms + following))
    yield from story.places(removal.places)
    for part in (each for arm in removal.arms for each in arm.network.elements()):
        yield story.value(_name(part), part.value, UNITS[part.kind])
    for left in following:
        yield Prose("This leaves", detail=True)
        yield replace(story.function(left, removal.after), detail=True)


def _transformer(story: Story, transformer: Transformer) -> Iterator[Item]:
    first, middle, last = (f"L_{name[1:]}" for name in transformer.tee)
    yield Prose(
        f"One of `{first}` and `{last}` is negative, but `1/{first} + 1/{middle} + 1/{last} = 0`. "
        "So the three are a perfectly coupled transformer, with the mutual inductance "
        f"`{middle}` and the positive coils",
        paragraph=True,
    )
    for side, own, value in (("p", first, transformer.primary), ("s", last, transformer.secondary)):
        exact = story.forms.chain.surd(value) if story.forms else None
        name, formula = f"L_{side}_{transformer.arm}", f"{own} + {middle}"
        yield Equation("", name, formula, value, unit="H", exact=exact, working=True)


def _each(pattern: str, removal: Removal) -> str:
    every = [pattern.format(name) for name, _ in removal.places]
    return listed(every) if len(every) < 4 else f"{every[0]} to {every[-1]}"


def _why(removal: Removal, name: str, is_in_cycle: bool) -> str:
    match removal.what:
        case "infinity" | "origin":
            return f"`{name}` has a pole at {_ENDS[removal.what]}. Its residue gives"
        case "axis":
            lead = "That zero is a pair of poles of `{}`," if is_in_cycle else "`{}` has poles"
            return (
                f"{lead.format(name)} at {_each('`s^2 = -{}`', removal)}. A pair with its residue "
                "gives a resonator:"
            )
        case "real":
            return (
                f"`{name}` has a pole at {_each('`-{}`', removal)}. A positive residue gives a "
                "term in `1/(s + sigma)`, and a negative one a term in `s/(s + sigma)`:"
            )
        case "pair":
            return f"`{name}` has a pair of poles whose partial fraction is positive real:"
        case "minimum":
            return (
                f"The real part of `{name}` is least at {_each('`omega^2 = {}`', removal)}. That "
                "much comes out as a resistor:"
            )
        case "reactance":
            return (
                f"At {_each('`omega^2 = {}`', removal)}, `{name}` is imaginary, and Brune's cycle "
                "begins. An inductor of that reactance, which may be negative, leaves a zero there:"
            )
    if not removal.after.top:
        return f"`{name}` is a constant, that of a resistor:"
    return f"The value of `{name}` at {_ENDS[removal.end]} comes out as a resistor:"
