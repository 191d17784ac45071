"""A ladder from source to load, in one row or in several of equal width."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from string import ascii_uppercase

from symfilter.render.schematics.arms import CLEARANCE, Block, Chain, block_of, chain, single
from symfilter.render.schematics.lettering import name_and_value, width_of
from symfilter.render.schematics.sheet import (
    LABEL_GAP,
    TERMINAL_RADIUS,
    WIDEST_SHEET,
    Box,
    Item,
    Label,
    Mark,
    Point,
    Sheet,
    Side,
    Wire,
    circuit_sheet,
    wire,
)
from symfilter.synthesis.circuit import Element, Ladder

_LEAST_HEIGHT = 56
_HEADROOM = 9  # between a rail and a shunt arm, whose label lies under the next series arm
_LEAST_BAY = 30
_DASHES = 14


@dataclass(frozen=True)
class _Terminals(Block):
    """A load of 0 or of infinity."""

    lines: tuple[str, ...]
    is_shorted: bool

    def items(self, start: Point, end: Point) -> list[Item]:
        label = Label.beside(Box.around([start, end], TERMINAL_RADIUS), self.lines, "right")
        short = [wire(start, end)] * self.is_shorted
        return [*short, Mark("terminal", start), Mark("terminal", end), label]


@dataclass(frozen=True)
class _Cut(Block):
    """Where the two rails leave one row or enter the next, under the same letter."""

    letter: str
    side: Side

    def items(self, start: Point, end: Point) -> list[Item]:
        items: list[Item] = []
        for (x, y), prime in ((start, ""), (end, "'")):
            tip = (x + (_DASHES if self.side == "right" else -_DASHES), y)
            name = (rf"\mathrm{{{self.letter}}}{prime}",)
            items += [Wire(((x, y), tip), True), Label.beside(Box.around([tip]), name, self.side)]
        return items


@dataclass(frozen=True)
class _Row:
    """Uprights stand between the rails, and a bay holds the series arms between two of them."""

    uprights: list[Block]
    bays: list[Chain]

    @classmethod
    def of(cls, blocks: Sequence[Block]) -> _Row:
        places = [k for k, block in enumerate(blocks) if not block.is_level]
        bays = [chain(list(blocks[a + 1 : b]), is_level=True) for a, b in pairwise(places)]
        return cls([blocks[k] for k in places], bays)

    @property
    def spans(self) -> list[float]:
        return [
            max(
                _LEAST_BAY,
                bay.length + CLEARANCE + (left.opening + right.opening) / 2,
                left.front + CLEARANCE + right.back,
            )
            for bay, (left, right) in zip(self.bays, pairwise(self.uprights), strict=True)
        ]

    @property
    def width(self) -> float:
        return self.uprights[0].back + sum(self.spans) + self.uprights[-1].front

    def sheet(self, width: float, height: float) -> Sheet:
        stretch = 1 + (width - self.width) / sum(self.spans)
        xs = list(accumulate((stretch * s for s in self.spans), initial=self.uprights[0].back))
        items: list[Item] = [wire((xs[0], 0), (xs[-1], 0))]
        for upright, x in zip(self.uprights, xs, strict=True):
            items += upright.items((x, height), (x, 0))
        halves = [upright.opening / 2 for upright in self.uprights]
        for k, bay in enumerate(self.bays):
            items += bay.items((xs[k] + halves[k], height), (xs[k + 1] - halves[k + 1], height))
        return circuit_sheet(items)


def ladder_sheets(ladder: Ladder) -> list[Sheet]:
    arms = [
        block_of(arm.network, "above" if arm.position == "series" else "right")
        for arm in ladder.arms
    ]
    return sheets_of(_source(ladder), arms, _load(ladder))


def sheets_of(source: list[Block], arms: list[Block], load: Block) -> list[Sheet]:
    rows = _balanced_rows(source, arms, load) if arms else [_Row.of([*source, load])]
    uprights = (each for each in (*arms, load) if not each.is_level)
    height = max([_LEAST_HEIGHT, *(each.length + 2 * _HEADROOM for each in uprights)])
    width = max(row.width for row in rows)
    return [row.sheet(width, height) for row in rows]


def _source(ladder: Ladder) -> list[Block]:
    if ladder.rs is None:
        return [single("I", ("I_{s}",), "left")]
    source = single("V", ("V_{s}",), "left")
    return [source, block_of(Element("Rs", "R", ladder.rs), "above")] if ladder.rs else [source]


def _load(ladder: Ladder) -> Block:
    if ladder.rl:
        return single("R", name_and_value(Element("RL", "R", ladder.rl)), "right")
    lines = (r"R_{L}=\infty" if ladder.rl is None else "R_{L}=0",)
    front = TERMINAL_RADIUS + LABEL_GAP + width_of(lines)
    return _Terminals(False, 0, TERMINAL_RADIUS, front, lines, ladder.rl is not None)


def _cut(number: int, side: Side) -> _Cut:
    """The cuts are A to Z, then AA to ZZ, and so on."""
    repeats, place = divmod(number, len(ascii_uppercase))
    letter = ascii_uppercase[place] * (repeats + 1)
    room = _DASHES + LABEL_GAP + width_of((f"{letter}'",))
    back, front = (room, 0.0) if side == "left" else (0.0, room)
    return _Cut(False, 0, back, front, letter, side)


def _balanced_rows(source: list[Block], arms: list[Block], load: Block) -> list[_Row]:
    """The fewest rows that fit, and of those the most even: the least sum of squared widths."""
    best: list[list[_Row]] = [[]]  # best[k] holds the first k arms
    scores = [(0, 0.0)]
    for stop in range(1, len(arms) + 1):
        choices: list[tuple[tuple[int, float], list[_Row]]] = []
        for start in reversed(range(stop)):
            count, squares = scores[start]
            opening = [_cut(count - 1, "left")] if start else source
            closing = load if stop == len(arms) else _cut(count, "right")
            row = _Row.of([*opening, *arms[start:stop], closing])
            if row.width <= WIDEST_SHEET or not choices:
                choices.append(((count + 1, squares + row.width**2), [*best[start], row]))
            else:
                break
        score, rows = min(choices, key=lambda choice: choice[0])
        scores.append(score)
        best.append(rows)
    return best[-1]
