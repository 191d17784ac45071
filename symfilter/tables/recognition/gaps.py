"""Places the numerals that agree with nothing, where their right neighbours leave no choice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from symfilter.tables.kinds.kind import Slot
from symfilter.tables.reading.slips import resembles
from symfilter.tables.reading.tokens import Break
from symfilter.tables.recognition.alignment import Piece

UNPINNED = "its place in the row is not certain"


def place(piece: Piece, slot: int, position: int, is_pinned: bool, taken: set[int]) -> None:
    token = piece.strip.tokens[position]
    piece.placed[slot] = position
    taken.add(token.index)
    if not (is_pinned and piece.strip.is_firm) and not resembles(token, piece.slots[slot].size):
        piece.doubts[slot] = UNPINNED


class Gaps:
    """What the sound pieces of one table have in common, and with that, the faulty ones mended."""

    def __init__(self, pieces: Sequence[Piece], taken: set[int]) -> None:
        self._taken = taken
        inner = [(p.strip, k) for p in pieces for k in range(p.start + 1, p.end + 1)]
        self._leads = {strip.tokens[k].lead for strip, k in inner}
        self._wraps = 4 * sum(strip.gaps[k] is Break.ROW for strip, k in inner) > len(pieces)
        self._wholes = 2 * sum(strip.tokens[k].is_whole for strip, k in inner) > len(inner) + 1
        self._optional = {
            p.slots[j].quantity for p in pieces for j in p.placed if p.slots[j].optional
        }
        self._margins, self._ends = {}, {}
        for step in (-1, 1):
            sound = [p for p in pieces if all(p.slots[j].optional for j in self._beyond(p, step))]
            counts = Counter(len(self._outside(piece, step)) for piece in sound)
            self._margins[step] = min(counts, key=lambda n: (-counts[n], n), default=0)
            filled = sum(not self._beyond(piece, step) for piece in sound)
            self._ends[step] = filled >= max(2, 0.6 * len(sound))

    def _looks_alike(self, piece: Piece, position: int) -> bool:
        """Past the end of a row, a numeral with far fewer decimals is likely something else."""
        units = [piece.token(j).unit for j in piece.weights if piece.token(j).is_solid]
        return not piece.strip.tokens[position].unit > 11 * max(units, default=1)

    def _is_printed(self, slot: Slot) -> bool:
        """Whether the table gives this optional number, and as more than a zero."""
        return slot.quantity in self._optional and slot.size != 0

    def mend(self, piece: Piece) -> None:
        for (i, before), (j, after) in list(pairwise(sorted(piece.placed.items()))):
            self._between(piece, list(range(i + 1, j)), before, after)
        for step in (-1, 1):
            self._at_end(piece, step)

    def _between(self, piece: Piece, slots: list[int], before: int, after: int) -> None:
        strip = piece.strip
        free = [k for k in range(before + 1, after) if strip.tokens[k].index not in self._taken]
        solid = [k for k in free if strip.tokens[k].is_solid]
        needed = [j for j in slots if not piece.slots[j].optional]
        is_pinned = not strip.has_prose(before, after) and len(free) == after - before - 1
        # A real pole leaves blanks, so its numerals are certain only where none is left.
        blanks = any(self._is_printed(piece.slots[j]) for j in slots if j not in needed)
        for which, where in ((slots, solid), (needed, solid), (slots, free), (needed, free)):
            if len(which) == len(where) and (where or not free or not needed):
                for j, k in zip(which, where, strict=True):
                    if j in needed:
                        place(
                            piece, j, k, is_pinned and (which is slots or not blanks), self._taken
                        )
                return
        if needed or not any(piece.slots[j].optional for j in slots):
            is_bare = strip.solids_between(before, after) == len(solid)
            piece.loose += self._by_resemblance(piece, needed, solid, is_bare)

    def _by_resemblance(
        self, piece: Piece, slots: list[int], positions: list[int], is_bare: bool
    ) -> list[int]:
        """Gives the positions that are left. `is_bare` unless another row has a numeral there."""
        positions = list(positions)
        for j in slots:
            like = [k for k in positions if resembles(piece.strip.tokens[k], piece.slots[j].size)]
            if like:
                place(piece, j, like[0], False, self._taken)
                positions.remove(like[0])
        if is_bare and not positions:
            piece.absent += [j for j in slots if j not in piece.placed]
        return positions

    @staticmethod
    def _beyond(piece: Piece, step: int) -> list[int]:
        if step < 0:
            return list(range(min(piece.placed) - 1, -1, -1))
        return list(range(max(piece.placed) + 1, len(piece.slots)))

    def _outside(self, piece: Piece, step: int) -> list[int]:
        """The free numerals that go on from one end in the same manner."""
        strip, found = piece.strip, list[int]()
        position = (piece.start if step < 0 else piece.end) + step
        while 0 <= position < len(strip.tokens) and len(found) < 30:
            token, joint = strip.tokens[position], position + (step < 0)
            lead = "" if strip.is_column else strip.tokens[joint].lead
            if token.index in self._taken or strip.gaps[joint] > self._wraps:
                break
            if lead not in self._leads and any(map(str.isalpha, lead)):
                break
            if token.is_solid or (self._wholes and token.size):
                found.append(position)
            elif token.is_whole and (found or strip.is_column):
                break
            position += step
        return found

    def _at_end(self, piece: Piece, step: int) -> None:
        slots, outside = self._beyond(piece, step), self._outside(piece, step)
        needed = [j for j in slots if not piece.slots[j].optional]
        spare = len(outside) - self._margins[step]
        if spare == len(slots) and (self._ends[step] or needed == slots):
            for j, k in zip(slots, outside, strict=False):
                # Tables print 1 for the load of any row, and have their own ways with a real pole.
                is_end = piece.slots[j].quantity in ("source", "load", "coefficient")
                if j in needed or (is_end and piece.strip.tokens[k].size != 1):
                    place(piece, j, k, self._looks_alike(piece, k), self._taken)
        elif needed and spare == len(needed):
            # With the far end of a ladder unmatched, this numeral may be that end.
            is_pinned = not any(self._is_printed(piece.slots[j]) for j in slots if j not in needed)
            for j, k in zip(needed, outside, strict=False):
                place(piece, j, k, is_pinned and self._looks_alike(piece, k), self._taken)
        elif needed:
            strip, beyond = piece.strip, (piece.start if step < 0 else piece.end) + step
            goes_on = 0 <= beyond < len(strip.tokens) and not strip.gap_into(beyond, step)
            is_bare = not (goes_on and strip.tokens[beyond].index in self._taken)
            self._by_resemblance(piece, needed, outside[: (len(slots) + 1) * (spare > 0)], is_bare)
