"""Units within formulas: what they scale by, and what they measure."""

from collections import Counter
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from symfilter.notation.expression import Call, Tree, calls_in, nodes_of, rewritten
from symfilter.notation.units import PREFIXES

Dimension = frozenset[tuple[str, float]]
_BASES: dict[str, dict[str, int]] = {
    **{name: {name: 1} for name in ("V", "A", "s", "m", "dB", "dBm", "dec", "oct")},
    "Hz": {"s": -1},
    "ohm": {"V": 1, "A": -1},
    "S": {"V": -1, "A": 1},
    "F": {"V": -1, "A": 1, "s": 1},
    "H": {"V": 1, "A": -1, "s": 1},
    "W": {"V": 1, "A": 1},
    **{name: {} for name in ("rad", "deg", "%")},
}
_SPELT = {"hz": "Hz", "hertz": "Hz", "ohms": "ohm", "ohm": "ohm", "db": "dB", "decade": "dec"}
_SPELT |= {"sec": "s", "seg": "s", "seconds": "s", "rads": "rad", "radians": "rad", "volts": "V"}
_SPELT |= {"degree": "deg", "degrees": "deg", "octave": "oct", "rad": "rad", "farad": "F"}


class Unit(NamedTuple):
    power: int  # of ten
    dimension: Dimension
    base: str


@cache
def unit_named(text: str) -> Unit | None:
    """Such as kHz, rad/s or a prefix alone."""
    total, power, bases = Counter[str](), 0, []
    for sign, part in zip((1, -1), text.replace("Ω", "ohm").split("/", 1), strict=False):
        if (sign, part) == (1, "1") and "/" in text:
            continue
        part, _, exponent = part.partition("^")
        if exponent not in ("", "-1", "2"):
            return None
        for cut in (0, 1):
            prefix, base = part[:cut].replace("K", "k"), _SPELT.get(part[cut:].lower(), part[cut:])
            if part == "cm" or (prefix in PREFIXES and base in _BASES):
                break
        else:
            is_prefix = text in tuple("kKMnpu")  # its own dimension keeps 2k + 1 from being 2001
            return (
                Unit(PREFIXES[text.replace("K", "k")], frozenset({("", 1)}), "")
                if is_prefix
                else None
            )
        bases.append(base := "m" if part == "cm" else base)
        sign *= int(exponent or 1)
        power += sign * (-2 if part in ("cm", "%") else PREFIXES[prefix])
        total.update({name: sign * times for name, times in _BASES[base].items()})
    return Unit(power, frozenset((n, k) for n, k in total.items() if k), "/".join(bases))


def unit_of(tree: Tree) -> Unit | None:
    is_unit = isinstance(tree, Call) and tree.name.startswith("unit ")
    return unit_named(tree.name[5:]) if isinstance(tree, Call) and is_unit else None


def units_in(tree: Tree) -> list[Unit]:
    return list(filter(None, map(unit_of, nodes_of(tree)))) if _has_units(tree) else []


def _has_units(tree: Tree) -> bool:
    return any(name.startswith("unit ") for name in calls_in(tree))


def scaled(tree: Tree, hertz_is_a_turn: bool = False) -> Tree:
    """In the plain units, with angles in radians."""

    def factor(node: Tree) -> Tree:
        if (unit := unit_of(node)) is None:
            return node
        if unit.base == "deg":
            return Call("*", ("pi", Call("inverse", (Decimal(180),))))
        size = Decimal(1).scaleb(unit.power)
        return (
            Call("*", (size, Decimal(2), "pi")) if hertz_is_a_turn and unit.base == "Hz" else size
        )

    return rewritten(tree, factor) if _has_units(tree) else tree


def without_units(tree: Tree) -> Tree:
    return rewritten(tree, lambda node: node if unit_of(node) is None else Decimal(1))


def dimension_of(tree: Tree) -> Dimension | None:
    """Names count as pure numbers. None if it adds unlike things."""
    if unit := unit_of(tree):
        return frozenset({("deg", 1)}) if unit.base == "deg" else unit.dimension
    if not isinstance(tree, Call):
        return frozenset()
    found = list(map(dimension_of, tree.arguments))
    parts = [part for part in found if part is not None]
    if len(parts) < len(found) or (tree.name == "+" and len(set(parts)) > 1):
        return None
    if tree.name in ("+", "neg", "abs", "re", "im", "printed"):
        return parts[0]
    powers = {"*": 1.0, "inverse": -1.0, "sqrt": 0.5}.get(tree.name, 0.0)
    if tree.name == "^" and isinstance(tree.arguments[1], Decimal):
        powers, parts = float(tree.arguments[1]), parts[:1]
    total: dict[str, float] = {}
    for name, times in (pair for part in parts for pair in part):
        total[name] = total.get(name, 0) + times * powers
    return frozenset((name, times) for name, times in total.items() if times)
