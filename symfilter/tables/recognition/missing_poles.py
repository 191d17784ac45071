"""Poles that a row lacks, where its poles were found one by one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from symfilter.tables.kinds.kind import Slot
from symfilter.tables.kinds.transfer_tables import pole_slots
from symfilter.tables.reading.slips import resembles
from symfilter.tables.reading.tokens import Break
from symfilter.tables.recognition.alignment import Piece, Row, chains
from symfilter.tables.recognition.gaps import place
from symfilter.tables.recognition.growth import Growth
from symfilter.tables.recognition.stages import pole_of, slots_of
from symfilter.tables.recognition.strips import Window


def add_plain_poles(table: Growth) -> None:
    """Those too plain to be found alone, such as -1, and those with one right number."""
    real_pole_leads = _real_pole_leads(table)
    for row in table.rows:
        for slots in _lacking(table, row)[::-1]:
            pieces = _candidates(table, row, slots)
            if row.order % 2 and slots[0].pole == 0:
                pieces = [
                    p
                    for p in pieces
                    if (p.start < row.end if real_pole_leads else p.start > row.start)
                ]
            if pieces:
                best = max(pieces, key=lambda piece: piece.score - _offset(piece, row) / 20)
                row.pieces.append(best)
                table.taken.update(best.token(j).index for j in best.placed)


def add_faulty_poles(table: Growth) -> None:
    """Those with no right number: most often a real pole, whose one number is wrong."""
    tokens = table.strip.tokens
    for row in table.rows:
        lacking = _lacking(table, row)
        for slots in lacking:
            free = table.solid(_around(table, row))
            needed = [j for j, slot in enumerate(slots) if not slot.optional]
            for start in free if needed else ():
                pairs = list(zip(needed, range(start, start + len(needed)), strict=True))
                is_only = len(lacking) == 1 and len(free) == len(needed)
                if all(k in free for _, k in pairs) and (
                    (is_only and _is_flanked(table, start, pairs[-1][1]))
                    or all(resembles(tokens[k], slots[j].size) for j, k in pairs)
                ):
                    row.pieces.append(piece := Piece(slots, table.strip, {}, {}, 0))
                    for j, k in pairs:
                        place(piece, j, k, len(needed) == 1, table.taken)
                    break


def _lacking(table: Growth, row: Row) -> list[tuple[Slot, ...]]:
    if not table.pattern or row.is_suspect or len(row.pieces[0].slots) > len(table.pattern):
        return []  # one piece has a slot for everything
    have = Counter(map(pole_of, row.pieces))
    return [
        slots_of(pole, table.pattern)
        for k, pole in enumerate(pole_slots(row.order, table.numbers(row.order)))
        for _ in range(1 + (table.lists_conjugates and k >= row.order % 2) - have[k])
    ]


def _real_pole_leads(table: Growth) -> bool:
    """Between two odd orders, a real pole belongs to the one that the other rows show."""
    sides = Counter[bool]()
    for row in (each for each in table.rows if each.order % 2):
        real = [piece for piece in row.pieces if pole_of(piece) == 0]
        pairs = [piece.start for piece in row.pieces if piece not in real]
        for slots in _lacking(table, row)[: not real]:
            real = _candidates(table, row, slots)
        sides.update({piece.start < min(pairs) for piece in real if pairs})
    return sides[True] >= sides[False]


def _around(table: Growth, row: Row) -> list[int]:
    """The free positions inside the row, up to its neighbours, and on the lines next to it."""
    strip, width = table.strip, len(table.pattern or ()) * (1 + table.lists_conjugates)
    found = list(filter(table.is_free, range(row.start, row.end)))
    for side, edge in ((-1, row.start), (1, row.end)):
        passed = 0
        for k in range(edge + side, min(max(edge + 60 * side, -1), len(strip.tokens)), side):
            is_far = passed > width and abs(strip.tokens[k].row - strip.tokens[edge].row) > 1
            if is_far or strip.gap_into(k, side) is Break.PROSE:
                break
            if table.is_free(k):
                found.append(k)
            elif any(other.start <= k <= other.end for other in table.rows):
                break
            passed += strip.tokens[k].is_solid
    return found


def _candidates(table: Growth, row: Row, slots: Sequence[Slot]) -> list[Piece]:
    pieces = chains(Window(table.strip, _around(table, row)), slots, -2)
    return [piece for piece in pieces if _is_plausible(table, piece)]


def _offset(piece: Piece, row: Row) -> float:
    """How far it is from the row's other poles. One straight above or below them is never far."""
    strip, starts = piece.strip, [other.start for other in row.pieces]
    nearest = min(starts, key=lambda k: abs(k - piece.start))
    along = abs(piece.start - nearest) + 20 * abs(strip.costs[piece.start] - strip.costs[nearest])
    own, *others = (
        (t.cell, t.start // 4) for t in (strip.tokens[k] for k in (piece.start, *starts))
    )
    return min(along, 12) if own in others else along


def _is_plausible(table: Growth, piece: Piece) -> bool:
    first, tokens = min(piece.placed), table.strip.tokens
    if len(piece.placed) == 1 and piece.token(first).printed.text.isdigit():
        return False  # the number of a stage
    # The rest of it must be there, unclaimed, in the places that the pattern gives.
    wanted = {
        j: piece.placed[first] + j - first
        for j, slot in enumerate(piece.slots)
        if not slot.optional and j not in piece.placed
    }
    if not all(table.is_free(k) and tokens[k].is_solid for k in wanted.values()):
        return False
    places = [*wanted.values(), *piece.placed.values()]
    is_alike = any(resembles(tokens[k], piece.slots[j].size) for j, k in wanted.items())
    return not wanted or is_alike or _is_flanked(table, min(places), max(places))


def _is_flanked(table: Growth, start: int, end: int) -> bool:
    """Whether the nearest numerals on both sides are this table's."""
    strip = table.strip
    own = {k for row in table.rows for piece in row.pieces for k in piece.placed.values()}

    def reaches(edge: int, side: int) -> bool:
        for k in range(edge + side, edge + 40 * side, side):
            if not 0 <= k < len(strip.tokens) or strip.gap_into(k, side) is Break.PROSE:
                return False
            if k in own or strip.tokens[k].is_solid:
                return k in own
        return False

    return reaches(start, -1) and reaches(end, 1)
