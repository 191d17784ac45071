"""Sequence alignment of numerals with the slots of a row. A fault costs its own cell alone."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from symfilter.tables.kinds.kind import Slot
from symfilter.tables.reading.numerals import Numeral
from symfilter.tables.reading.tokens import Token
from symfilter.tables.recognition.strips import Strip, Window, is_tight

# Costs in digits of evidence.
_MISMATCH, _ABSENT, _EXTRA, _PASSED_OVER = 1.0, 1.0, 2.0, 0.1
_REACH = 14  # positions between two numerals that agree
_SIGNED = ("re", "im", "p_max", "coefficient")


@dataclass(eq=False)
class Piece:
    """Slots that follow one another in a strip, and the position found for each."""

    slots: Sequence[Slot]
    strip: Strip
    placed: dict[int, int]
    weights: dict[int, float]  # the evidence of those that agree
    score: float
    doubts: dict[int, str] = field(default_factory=dict)
    absent: list[int] = field(default_factory=list)  # slots for which there is no numeral
    loose: list[int] = field(default_factory=list)  # positions for which there is no slot

    @property
    def start(self) -> int:
        return min(self.placed.values())

    @property
    def end(self) -> int:
        return max(self.placed.values())

    def token(self, slot: int) -> Token:
        return self.strip.tokens[self.placed[slot]]

    def only(self, slots: Container[int]) -> Piece:
        placed = {j: position for j, position in self.placed.items() if j in slots}
        weights = {j: weight for j, weight in self.weights.items() if j in slots}
        return Piece(self.slots, self.strip, placed, weights, self.score)

    @property
    def anchors(self) -> list[tuple[Token, float]]:
        """The numerals that it cannot share with another piece, and their evidence."""
        return [(self.token(j), w) for j, w in self.weights.items() if not self.slots[j].optional]


@dataclass(eq=False)
class Row:
    """The numerals of one filter: one piece, or one for each pole."""

    order: int
    pieces: list[Piece]
    score: float
    key: Token | None = None  # its termination
    ratio: Numeral | None = None
    anchors: list[tuple[Token, float]] = field(init=False)
    is_sequence: bool = False  # its poles were aligned together, which places more of them
    is_suspect: bool = False  # only its neighbours say that it belongs

    def __post_init__(self) -> None:
        self.anchors = [pair for piece in self.pieces for pair in piece.anchors]

    @property
    def is_strong(self) -> bool:
        """Whether it needs no neighbours to vouch for it."""
        return self.score >= 5 and 2 * sum(is_tight(*pair) for pair in self.anchors) >= len(
            self.anchors
        )

    @property
    def wanted(self) -> int:
        """How many numbers it would have if it were whole."""
        needed = [sum(not slot.optional for slot in piece.slots) for piece in self.pieces]
        poles = {slot.pole for piece in self.pieces for slot in piece.slots} - {None}
        absent = self.order // 2 - len(poles) if poles else 0
        return sum(needed) + max(0, absent) * max(needed)

    @property
    def lacking(self) -> int:
        return self.wanted - len(self.anchors)

    def without(self, taken: Container[int]) -> Row | None:
        """What is left once better rows have their numerals, unless that is too little."""
        lost = [weight for token, weight in self.anchors if token.index in taken]
        if not lost or 3 * len(lost) > len(self.anchors):
            return None if lost else self
        pieces = []
        for piece in self.pieces:
            free = [j for j in piece.placed if piece.token(j).index not in taken]
            needed = [j for j in free if not piece.slots[j].optional]
            if not needed:
                continue
            if any(min(needed) < j < max(needed) for j in piece.placed if j not in free):
                return None
            pieces.append(piece.only([j for j in free if min(needed) - 1 <= j <= max(needed) + 1]))
        return replace(self, pieces=pieces, score=self.score - sum(lost) - len(lost))

    @property
    def start(self) -> int:
        return min(piece.start for piece in self.pieces)

    @property
    def end(self) -> int:
        return max(piece.end for piece in self.pieces)


def may_fill(token: Token, slot: Slot) -> bool:
    """Whether its sign, its j and its place in a formula allow it. Formulas are read as such."""
    if token.imaginary:
        return slot.quantity == "im"
    is_negative = token.numeral is not None and token.numeral.rough < 0
    if slot.quantity == "re" and token.is_whole and not is_negative and not token.is_enclosed:
        return False  # the number of a stage
    return (slot.quantity in _SIGNED or not is_negative) and not (
        token.in_formula and slot.pole is None
    )


def _hits(window: Window, slots: Sequence[Slot], least: float) -> list[tuple[int, int, float]]:
    """(position, slot, evidence), without those that no chain of this score could hold."""
    nears = [window.near(slot.size) for slot in slots]
    absent = sum(not near and not slot.optional for near, slot in zip(nears, slots, strict=True))
    if sum(near[0][1] for near in nears if near) - _MISMATCH * absent < least:
        return []
    found = []
    for j, (slot, near) in enumerate(zip(slots, nears, strict=True)):
        if slot.reciprocal and slot.size not in (0, 1):
            near = near + window.near(1 / slot.size)
        for position, weight in near:
            if not may_fill(window.strip.tokens[position], slot):
                continue
            found.append((position, j, weight))
    if least > 1:  # ones and zeros are everywhere, and count only beside something better
        reach = 2 * len(slots) + 2
        close = {k for p, _, weight in found if weight > 1 for k in range(p - reach, p + reach + 1)}
        found = [hit for hit in found if hit[0] in close]
    return sorted(found)


def chains(window: Window, slots: Sequence[Slot], least: float) -> list[Piece]:
    """The best places for these slots, of those that score `least` and do not overlap."""
    strip, needed = window.strip, list(accumulate((not s.optional for s in slots), initial=0))
    hits = _hits(window, slots, least)
    roomy = list(accumulate((slot.size != 0 for slot in slots), initial=0))
    tight = [is_tight(strip.tokens[position], weight) for position, _, weight in hits]
    # In a list of whole poles, each may take a line of its own, with its number before it.
    has_poles = len({slot.pole for slot in slots}) < len(slots)
    best: list[tuple[float, int]] = []
    for k, (position, j, weight) in enumerate(hits):
        choice = (weight - _MISMATCH * needed[j], -1)
        for m in range(k - 1, -1, -1):
            before, i, _ = hits[m]
            between = position - before - 1
            if between >= _REACH:
                break
            if between < 0 or not 0 < j - i < _REACH or best[m][0] + weight <= choice[0]:
                continue
            solids, wanted = strip.solids_between(before, position), needed[j] - needed[i + 1]
            slip = _ABSENT * max(0, wanted - between)
            slip += _EXTRA * max(0, solids - (roomy[j] - roomy[i + 1]))
            breaks = strip.costs[position] - strip.costs[before] + _PASSED_OVER * (between - solids)
            # A number that is only near is no reason to skip others.
            if (slip or breaks > 1) and not (tight[k] and tight[m]):
                slip += _EXTRA
            if has_poles and breaks < 1 and slots[i].pole != slots[j].pole:
                breaks /= 4
            choice = max(choice, (best[m][0] + weight - _MISMATCH * wanted - slip - breaks, m))
        best.append(choice)
    scores = [best[k][0] - _MISMATCH * (needed[-1] - needed[h[1] + 1]) for k, h in enumerate(hits)]
    pieces, used = [], set[int]()
    for k in sorted(range(len(hits)), key=lambda k: -scores[k]):
        if scores[k] < least:
            break
        chain, m = [], k
        while m >= 0:
            chain.append(hits[m])
            m = best[m][1]
        own = [position for position, j, _ in chain if not slots[j].optional]
        if own and used.isdisjoint(own):
            used.update(own)
            placed, weights = {j: p for p, j, _ in chain}, {j: w for _, j, w in chain}
            pieces.append(Piece(slots, strip, placed, weights, scores[k]))
    return pieces
