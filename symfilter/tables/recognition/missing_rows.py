"""Rows that were not recognised, and are placed by their neighbours: plain, faulty or further."""

from __future__ import annotations

import math
import re
from collections import Counter
from itertools import islice, pairwise

from symfilter.limits import MAX_ORDER
from symfilter.tables.kinds import Poles
from symfilter.tables.kinds.kind import Slot, Template
from symfilter.tables.reading.numerals import Numeral
from symfilter.tables.reading.slips import resembles
from symfilter.tables.recognition.alignment import Piece, Row, chains
from symfilter.tables.recognition.gaps import place
from symfilter.tables.recognition.growth import Growth
from symfilter.tables.recognition.runs import KEYED
from symfilter.tables.recognition.strips import Strip, Window, is_tight

_MOST_SUSPECTS = 3  # past the end of a table; more are another table
_WORD = re.compile(r"[^\W\d]{3}")


def add_rows(table: Growth, side: int) -> None:
    """Those that follow another row (1), or that come before the first (-1)."""
    if table.run.form == KEYED:
        _add_keyed_rows(table, side)
        return
    rows = table.sorted_rows
    steps = Counter(b.order - a.order for a, b in pairwise(rows))
    step = min(steps, key=lambda each: (-steps[each], abs(each)), default=1)
    if not 0 < abs(step) <= 2:
        return
    for row, after in pairwise(rows) if side > 0 else ():
        for order in range(row.order + step, after.order, step):
            if found := _next_row(table, row, order, side, is_between=True):
                table.add(row := found)
    row, suspects = rows[-1 if side > 0 else 0], 0
    while 1 <= (order := row.order + step * side) <= MAX_ORDER:
        found = _next_row(table, row, order, side, is_between=False)
        suspects += bool(found and found.is_suspect)
        if not found or suspects > _MOST_SUSPECTS:
            return
        table.add(row := found)


def _next_row(table: Growth, row: Row, order: int, side: int, is_between: bool) -> Row | None:
    """The best row of this order that the first few segments beside `row` make."""
    edge, positions, found = row.start if side < 0 else row.end, list[int](), list[Row]()
    for segment in islice(table.segments(edge, side), 4 * order + 5):
        # What goes on in the row's own line is its faulty end, or another table.
        is_own_line = not positions and not table.strip.gaps[edge + (side > 0)]
        positions = sorted(positions + segment)
        longest = len(found[0].pieces[0].slots) + 3 if found else 12 * (order + 2)
        if len(table.solid(positions)) > longest:
            break
        if (is_between or not is_own_line) and (
            best := _row_in(table, positions, order, row.ratio, is_between)
        ):
            found.append(best)
            if len(best.anchors) == sum(not slot.optional for slot in best.pieces[0].slots):
                break
    return max(
        found,
        key=lambda each: (bool(each.anchors) and each.score > 0, round(each.score, 2)),
        default=None,
    )


def _row_in(
    table: Growth, positions: list[int], order: int, ratio: Numeral | None, is_between: bool
) -> Row | None:
    solid, least = table.solid(positions), order // 2 if table.run.kind is Poles else order - 1
    if len(positions) < least or (order > 21 and len(solid) < least):
        return None
    templates, window = table.templates(order, ratio), Window(table.strip, positions)
    pieces = [piece for template in templates for piece in chains(window, template.slots, -1)]
    for piece in sorted(pieces, key=lambda piece: -piece.score):
        needed = sum(not slot.optional for slot in piece.slots)
        right = [token for token, weight in piece.anchors if weight > 0.2]
        # One or two plain numbers count only where nothing else stands, and a lone 2 never.
        is_plain = needed <= 2 and (
            len(solid) > len(piece.slots) or (needed == 1 and all(t.is_whole for t in right))
        )
        is_whole = len(right) == needed and not is_plain
        is_half = 1 < needed <= min(len(solid), 2 * len(right)) and (is_between or piece.score > 4)
        if is_whole or is_half:
            return Row(order, [piece], piece.score, ratio=ratio)
    for template in table.mixed_templates(order) if not ratio and len(solid) >= order else ():
        for piece in chains(window, template.slots, order):
            return Row(order, [piece], piece.score)
    if not (templates and solid and _may_be_suspect(table, solid, order)):
        return None
    found = _placed_by_count(table, solid, templates[0], is_between)
    return Row(order, [found], 0, ratio=ratio, is_suspect=True) if found else None


def _may_be_suspect(table: Growth, solid: list[int], order: int) -> bool:
    """Only among sound rows, laid out as they are, and not if its numbers are right in disorder."""
    strip, rows = table.strip, table.run.rows
    steps = Counter(b.order - a.order for a, b in pairwise(rows))
    is_regular = (
        2 * max(steps.values(), default=0) >= len(rows) - 1 and max(map(abs, steps), default=0) <= 4
    )
    if len(rows) < 3 or table.run.fullness < 0.8 or not is_regular:
        return False
    if strip.has_break(solid[0], solid[-1]) and not any(
        strip.has_break(r.start, r.end) for r in rows
    ):
        return False
    leads = {strip.tokens[k].lead for row in rows for k in range(row.start, row.end + 1)}
    if any(_WORD.search(lead) for lead in {strip.tokens[k].lead for k in solid[1:]} - leads):
        return False
    window = Window(strip, solid)
    near = (pair for size in table.numbers(order) for pair in window.near(size))
    right = {k for k, weight in near if weight > 1 and is_tight(strip.tokens[k], weight)}
    return 2 * len(right) <= len(solid)


def _placed_by_count(
    table: Growth, solid: list[int], template: Template, is_between: bool
) -> Piece | None:
    """A row that is wrong throughout, but stands where one belongs and has its length."""
    slots, strip, sound = template.slots, table.strip, table.sound_pieces

    def is_printed(j: int) -> bool:
        if not slots[j].optional or table.pattern:
            return not slots[j].optional or not slots[j].quantity
        ends = ((piece, len(piece.slots) - 1 if j else 0) for piece in sound)
        return 2 * sum(k in p.placed and p.token(k).is_solid for p, k in ends) > len(sound)

    printed = [j for j in range(len(slots)) if is_printed(j)]
    if len(printed) != len(solid):
        return None
    pairs = list(zip(printed, solid, strict=True))
    is_alike = all(resembles(strip.tokens[k], slots[j].size) for j, k in pairs)
    joints = {_joint(strip, row.start) for row in table.run.rows}
    if not (is_between or is_alike or (len(solid) > 3 and _joint(strip, solid[0]) in joints)):
        return None
    piece = Piece(slots, strip, {}, {}, 0)
    for j, k in pairs:
        place(piece, j, k, is_between and (len(solid) == 1 or not table.pattern), set())
    return piece


def _joint(strip: Strip, position: int) -> tuple[str, int]:
    """The words and the lines that part a row from the numbers before it."""
    if strip.is_column:
        return "", 0
    tokens, before = strip.tokens, max(position - 1, 0)
    while before and tokens[before].is_whole:
        before -= 1
    leads = "".join(token.lead for token in tokens[before + 1 : position + 1])
    return leads, tokens[position].place.line - tokens[before].place.line


def _add_keyed_rows(table: Growth, side: int) -> None:
    """Faulty ladders, which no analysis recognises: each is a key and its elements."""
    strip, rows = table.strip, table.sorted_rows
    keys = [strip.position[row.key.index] for row in rows if row.key]
    if 2 * sum(key < row.start for key, row in zip(keys, rows, strict=True)) <= len(rows):
        return
    wraps = 4 * sum(strip.has_break(row.start, row.end) for row in rows) > len(rows)
    wraps |= 2 * sum(strip.has_break(max(key - 2, -1), key) for key in keys) < len(rows)
    edges = [(row.end, row.order) for row in rows] if side > 0 else [(keys[0], rows[0].order)]
    for edge, order in edges:
        segments = list(islice(table.segments(edge, side), 60 if wraps else 6))
        for segment in [sorted(k for each in segments for k in each)] if wraps else segments:
            while found := _keyed_row(table, segment, order, not wraps):
                table.add(found)
                segment = [k for k in segment if k > found.end]


def _keyed_row(table: Growth, positions: list[int], near: int, is_line: bool) -> Row | None:
    """The best ladder with one of the first numerals as its key, and an order like `near`."""
    strip, found = table.strip, list[Row]()
    for skipped, at in enumerate(positions[:3]):
        key, rest = strip.tokens[at], positions[skipped + 1 :]
        count = len(table.solid(rest))
        if count < 2 or key.numeral is None or key.numeral.rough < 0:
            break
        orders = {near, near + 1, *((count, count - 1) if count <= near + 3 else ())}
        for order in sorted(n for n in orders if 1 < n <= count + 1):
            window = Window(strip, rest[: order + 3])
            for template in table.templates(order, key.numeral):
                slots = (template.slots[0]._replace(size=math.nan), *template.slots[1:])
                found += [
                    Row(order, [p], p.score, key, key.numeral) for p in chains(window, slots, 2)
                ]
        if is_line and len(rest) == count == near > 2:
            blank = tuple(Slot("element", math.nan, k + 1) for k in range(near))
            piece = Piece(blank, strip, dict(enumerate(rest)), {}, 0)
            found.append(Row(near, [piece], 0, key, key.numeral, is_suspect=True))
    return max(found, key=lambda row: row.score, default=None)
