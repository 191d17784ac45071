"""The tables that a report and a derivation share."""

from collections.abc import Sequence

from symfilter.algebra.real import Real
from symfilter.algebra.steps import Table
from symfilter.designer.result import Filter
from symfilter.synthesis.circuit import Arm, Element, Ladder, Network
from symfilter.synthesis.hurwitz import Root

UNITS = {"L": "H", "C": "F", "R": "ohm"}


def roots_table(key: str, caption: str, roots: Sequence[Root]) -> Table:
    return Table(
        key,
        f"{caption} A row with an imaginary part stands for a conjugate pair.",
        ["`k`", "real part", "imaginary part"],
        [[k, root.re, root.im] for k, root in enumerate(roots, start=1)],
    )


def poles_table(design: Filter) -> Table:
    return roots_table("poles", "Poles of the prototype.", design.prototype.upper_poles)


def zeros_tables(design: Filter) -> list[Table]:
    return (
        [roots_table("transmission-zeros", "Transmission zeros.", design.zeros[::2])]
        if design.zeros
        else []
    )


def sections_table(design: Filter) -> Table:
    return Table(
        "sections",
        "Sections of the prototype. A first-order section has no `Q`.",
        ["`k`", "`omega_0`", "`Q`"],
        [[k, each.omega0, each.q or ""] for k, each in enumerate(design.sections, start=1)],
    )


def wiring(network: Network) -> str:
    """Such as `L2 || C2` in parallel, or `L1 + C1` in series."""
    if isinstance(network, Element):
        return network.name
    parts = (wiring(p) if isinstance(p, Element) else f"({wiring(p)})" for p in network.parts)
    return (" + " if network.connection == "series" else " || ").join(parts)


def place_of(arm: Arm) -> str:
    return arm.position + ("" if isinstance(arm.network, Element) else f", {wiring(arm.network)}")


def elements_table(ladder: Ladder, key: str = "elements", caption: str = "The ladder") -> Table:
    rows: list[list[Real | str]] = [
        [element.name, place_of(arm), element.value, UNITS[element.kind]]
        for arm in ladder.arms
        for element in arm.network.elements()
    ]
    source: Real | str = "inf" if ladder.rs is None else ladder.rs
    load: Real | str = "inf" if ladder.rl is None else ladder.rl
    return Table(
        key,
        f"{caption}, from source to load.",
        ["element", "place", "value", "unit"],
        [["`R_s`", "source", source, "ohm"], *rows, ["`R_L`", "load", load, "ohm"]],
    )
