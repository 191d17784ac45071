"""An active cascade, one stage to a sheet."""

from typing import NamedTuple

from symfilter.realize.active import ActiveStage, Cascade
from symfilter.render.schematics.lettering import name_and_value, width_of
from symfilter.render.schematics.sheet import (
    Amplifier,
    Item,
    Mark,
    Part,
    Point,
    Sheet,
    Side,
    circuit_sheet,
    labelled,
    terminal,
    wire,
)

_USUAL_LABEL = 40
_LEAD = 12  # to a terminal


class _Place(NamedTuple):
    """Where a part goes, the side of its label, and what is drawn only if the part is there."""

    start: Point
    end: Point
    side: Side
    joined_by: tuple[Item, ...] = ()


# By the two nodes of a part; in the stage's order, where two parts share them.
_Places = dict[tuple[str, str], list[_Place]]


def cascade_sheets(cascade: Cascade) -> list[Sheet]:
    """A stage's output bears the same name as the next one's input."""
    between = [f"V_{{{number}}}" for number in range(1, len(cascade.stages))]
    names = [r"V_{\mathrm{in}}", *between, r"V_{\mathrm{out}}"]
    return [_sheet(stage, *names[k : k + 2]) for k, stage in enumerate(cascade.stages)]


def _sheet(stage: ActiveStage, source: str, output: str) -> Sheet:
    labels = [name_and_value(element) for element, _, _ in stage.parts]
    plan = _three_amplifiers if stage.topology == "tow-thomas" else _one_amplifier
    items, places = plan(stage, max(_USUAL_LABEL, *map(width_of, labels)), output)
    items += terminal((-_LEAD, 0), source, "above")
    items.append(wire((-_LEAD, 0), (0, 0)))
    for (element, *nodes), lines in zip(stage.parts, labels, strict=True):
        place = places[nodes[0], nodes[1]].pop(0)
        items += labelled(Part(element.kind, place.start, place.end), lines, place.side)
        items += place.joined_by
    return circuit_sheet(items)


def _to_ground(x: float, y: float) -> list[_Place]:
    foot = (x, y - 42)
    return [_Place((x, y), foot, "left", (Mark("ground", foot),))]


def _bridge(start: Point, end: Point, y: float, side: Side = "above") -> _Place:
    """A part at height y, with a wire from each end to the point above or below it."""
    a, b = (start[0], y), (end[0], y)
    return _Place(a, b, side, (wire(start, a), wire(b, end)))


def _one_amplifier(stage: ActiveStage, label: float, output: str) -> tuple[list[Item], _Places]:
    """Sallen-Key, first-order and gain stages: a network, then a non-inverting amplifier."""
    a = label + 28
    p = 2 * a if stage.topology == "sallen-key" else a
    n = p + 24
    amplifier = Amplifier((n + 6, 0), plus_is_upper=True)
    is_follower = stage.amplifiers[0][1] == "out"
    right, level = n + max(66, label + 20), amplifier.output[1]
    low = -42 if is_follower else -52
    items: list[Item] = [
        amplifier,
        wire((p, 0), amplifier.upper),
        wire(amplifier.lower, (n, amplifier.lower[1]), (n, low)),
        wire(amplifier.output, (right + _LEAD, level)),
        wire((right, level), (right, low)),
        *terminal((right + _LEAD, level), output, "right"),
        *[wire((n, low), (right, low))] * is_follower,
    ]
    return items, {
        ("in", "a"): [_Place((0, 0), (a, 0), "above")],
        ("in", "p"): [_Place((0, 0), (p, 0), "above")],
        ("a", "p"): [_Place((a, 0), (p, 0), "above")],
        ("a", "0"): _to_ground(a, 0),
        ("p", "0"): _to_ground(p, 0),
        ("a", "out"): [_bridge((a, 0), (right, level), 42)],
        ("out", "n"): [_Place((n, low), (right, low), "below")],
        ("n", "0"): _to_ground(n, low),
    }


def _three_amplifiers(_: ActiveStage, label: float, output: str) -> tuple[list[Item], _Places]:
    """Tow-Thomas: two integrators and an inverter in a loop."""
    items: list[Item] = []
    nodes: list[Point] = [(0, 0)]
    for _number in range(3):
        x, y = nodes[-1][0] + label + 12, nodes[-1][1]
        amplifier = Amplifier((x + 16, y), plus_is_upper=False)
        after = (x + max(70, label + 12), amplifier.output[1])
        foot = (amplifier.lower[0], amplifier.lower[1] - 4)
        items += [amplifier, wire((x, y), amplifier.upper), wire(amplifier.output, after)]
        items += [wire(amplifier.lower, foot), Mark("ground", foot)]
        nodes += [(x, y), after]
    source, a, out, b, c, d, e = nodes
    tap, low = (out[0], -44), -62
    items += [wire(out, tap), *terminal(tap, output, "right")]
    around = (wire(source, (0, low)), wire((a[0], low), (b[0], low), b))
    return items, {
        ("in", "a"): [_Place(source, a, "above")],
        ("a", "out"): [_bridge(a, out, 24), _bridge((a[0], 24), (out[0], 24), 73)],
        ("out", "b"): [_Place(out, b, "above")],
        ("in", "b"): [_Place((0, low), (a[0], low), "above", around)],
        ("b", "c"): [_bridge(b, c, 14)],
        ("c", "d"): [_Place(c, d, "above")],
        ("d", "e"): [_bridge(d, e, 4)],
        ("e", "a"): [_bridge((a[0], 73), (e[0], 4), 116, "below")],
    }
