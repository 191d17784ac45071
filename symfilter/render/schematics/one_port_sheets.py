"""A network seen from its two terminals, with each of Brune's tees as a transformer."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from symfilter.designer.one_port import OnePort
from symfilter.render.schematics.arms import CLEARANCE, Block, Single, block_of, single
from symfilter.render.schematics.ladder_sheets import sheets_of
from symfilter.render.schematics.lettering import name_and_value, width_of
from symfilter.render.schematics.sheet import (
    LABEL_GAP,
    PART_LENGTH,
    TERMINAL_RADIUS,
    Box,
    Item,
    Label,
    Mark,
    Point,
    Sheet,
    wire,
)
from symfilter.synthesis.circuit import Element
from symfilter.synthesis.one_port.removals import Transformer

_BETWEEN_COILS, _CORE, _POLARITY = 26, 1.5, 5


@dataclass(frozen=True)
class _Port(Block):
    name: str

    def items(self, start: Point, end: Point) -> list[Item]:
        label = Label.beside(Box.around([start, end], TERMINAL_RADIUS), (self.name,), "left")
        return [Mark("terminal", start), Mark("terminal", end), label]


class _Short(Block):
    def items(self, start: Point, end: Point) -> list[Item]:
        return [wire(start, end)]


@dataclass(frozen=True)
class _Transformer(Block):
    """Its coils hang from the two ends of the broken rail, and meet above the capacitor."""

    primary: Single
    secondary: Single
    capacitor: Block
    opening = _BETWEEN_COILS

    def items(self, start: Point, end: Point) -> list[Item]:
        x, top = start
        joint = (top + end[1]) / 2
        middle, left, right = (top + joint) / 2, x - self.opening / 2, x + self.opening / 2
        above, below = middle + PART_LENGTH / 2, middle - PART_LENGTH / 2
        return [
            *self.primary.items((left, top), (left, joint)),
            *self.secondary.items((right, top), (right, joint)),
            wire((left, joint), (right, joint)),
            *self.capacitor.items((x, joint), end),
            *(wire((x + k, above), (x + k, below)) for k in (-_CORE, _CORE)),
            *(Mark("dot", (at, above + 3)) for at in (left + _POLARITY, right - _POLARITY)),
        ]


def _transformer(transformer: Transformer, capacitor: Element) -> _Transformer:
    primary = single(
        "L", name_and_value(Element(f"Lp,{transformer.arm}", "L", transformer.primary)), "left"
    )
    secondary = single(
        "L", name_and_value(Element(f"Ls,{transformer.arm}", "L", transformer.secondary)), "right"
    )
    lower, half = block_of(capacitor, "right"), _BETWEEN_COILS / 2
    length = primary.length + lower.length + 2 * CLEARANCE
    front = max(half + secondary.front, lower.front)
    return _Transformer(False, length, half + primary.back, front, primary, secondary, lower)


def _blocks(result: OnePort) -> Iterator[Block]:
    ladder = result.network.ladder
    has_shunt = any(arm.position == "shunt" for arm in ladder.arms)
    for arm in result.network.as_built():
        if isinstance(arm, tuple):
            yield _transformer(*arm)
        elif arm.position == "shunt" or (has_shunt and arm is ladder.arms[-1]):
            yield block_of(arm.network, "right")
        else:
            yield block_of(arm.network, "above")
    if not has_shunt:
        yield _Short(False, 0, 0, 0)


def one_port_sheets(result: OnePort) -> list[Sheet]:
    name = "Z(s)" if result.kind == "impedance" else "Y(s)"
    port = _Port(False, 0, TERMINAL_RADIUS + LABEL_GAP + width_of((name,)), TERMINAL_RADIUS, name)
    *arms, last = _blocks(result)
    return sheets_of([port], arms, last)
