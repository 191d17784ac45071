"""Turns the tables that the numbers showed into records, like those that headings give."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from symfilter.families import STANDARD
from symfilter.tables.claims import Claim, Key, Record, Series
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.models import Models
from symfilter.tables.reading.slips import resembles
from symfilter.tables.recognition.alignment import Piece, Row
from symfilter.tables.recognition.credibility import Credibility
from symfilter.tables.recognition.gaps import UNPINNED, Gaps
from symfilter.tables.recognition.growth import Growth
from symfilter.tables.recognition.missing_poles import add_faulty_poles, add_plain_poles
from symfilter.tables.recognition.missing_rows import add_rows
from symfilter.tables.recognition.runs import Run
from symfilter.tables.recognition.strips import is_tight
from symfilter.tables.ripples import HALF_POWER
from symfilter.tables.words.records import unreadable

_SCALE_FREE = frozenset({"q", "damping", "zeta", "gain", "gain-1"})
_ALONE = "too little of this row is right to be sure of what it lists"


def records_of(
    runs: Sequence[Run], credibility: Credibility, models: Models
) -> list[tuple[type[Kind], list[Record]]]:
    """Each step is taken for all tables before the next, so that the surer claim comes first."""
    taken = {token.index for run in runs for token in run.tokens}
    tables = [Growth(run, taken, models) for run in runs]
    for step in (add_plain_poles, partial(add_rows, side=1), partial(add_rows, side=-1), _mend):
        for table in tables:
            step(table)
    return [
        (t.run.kind, _records(t, credibility.words_for(t.run.series, t.run.tokens) > 0))
        for t in tables
    ]


def _mend(table: Growth) -> None:
    pieces = table.sound_pieces
    # A 1 beside few of the rows is an order, an index or another table's, not a termination.
    for end in (0, -1):
        ends = [(piece, end % len(piece.slots)) for piece in pieces]
        found = [(p, j) for p, j in ends if p.slots[j].optional and j in p.placed]
        for piece, j in found if 2 * len(found) <= len(pieces) else ():
            token, joint = piece.token(j), piece.placed[j] + (j == 0)
            # Nor is the next row's first number one, for being near it.
            is_apart = table.strip.has_break(joint - 1, joint)
            is_other = (
                token.worth < 1
                or token.is_whole
                or (is_apart and not is_tight(token, piece.weights[j]))
            )
            if is_other and piece.slots[j].pole is None:
                table.taken.discard(token.index)
                del piece.placed[j], piece.weights[j]
    gaps = Gaps(pieces, table.taken)
    for piece in pieces:
        gaps.mend(piece)
    add_faulty_poles(table)


def _records(table: Growth, is_named: bool) -> list[Record]:
    confirmed = Counter(p.slots[j].quantity for p in table.sound_pieces for j in p.weights)
    has_company = len(table.rows) > 1
    own = {k for row in table.rows for piece in row.pieces for k in piece.placed.values()}
    for piece in table.sound_pieces:
        if _floats(piece, own):
            piece.doubts |= dict.fromkeys(piece.placed, UNPINNED)
    run = replace(table.run, series=_plainest_series(table))
    records = [_record(run, row, has_company, is_named, confirmed) for row in table.sorted_rows]
    # What several rows lack is left out on purpose.
    if 4 * sum(bool(record.gaps) for record in records) > len(records):
        for record in records:
            record.gaps = []
    return [record for record in records if record.claims]


def _plainest_series(table: Growth) -> Series:
    """The usual scale, where no telling number shows another."""
    series, pieces = table.run.series, table.sound_pieces
    shown = {p.slots[j].quantity for p in pieces for j, weight in p.weights.items() if weight > 0.5}
    if not _SCALE_FREE.issuperset(shown):
        return series
    family = STANDARD[series.family]
    ripple = series.ripple if family.has_ripple else HALF_POWER
    return series._replace(ripple=ripple, scale=family.tabulated_scales[0])


def _floats(piece: Piece, own: set[int]) -> bool:
    """Whether it is only near its numbers, in a line that goes on with another table's."""
    strip = piece.strip
    if any(is_tight(token, weight) and token.worth > 1 for token, weight in piece.anchors):
        return False
    beside = [(piece.start - 1, piece.start), (piece.end + 1, piece.end + 1)]
    return len(piece.anchors) < 2 and any(
        0 <= k < len(strip.tokens)
        and not strip.gaps[joint]
        and strip.tokens[k].is_solid
        and k not in own
        for k, joint in beside
    )


def _record(
    run: Run, row: Row, has_company: bool, is_named: bool, confirmed: Counter[str]
) -> Record:
    """`confirmed` counts the right numbers of each quantity in the whole table."""
    record = Record(Key(row.order, row.ratio), [], run.series, keys=[row.key] if row.key else [])
    right = sum(token.worth > 1 for token, _ in row.anchors)
    off = sum(len(piece.placed) - len(piece.weights) for piece in row.pieces)
    is_sure = has_company or (is_named and right >= 2 * off)
    for number, piece in enumerate(row.pieces):
        for claim in _claims(run, piece, number, is_sure, confirmed):
            (record.claims if claim.numeral else record.stray).append(claim)
        lacking = [piece.slots[j] for j in piece.absent if piece.slots[j].pole is None]
        if piece.token(min(piece.placed)).is_enclosed:
            record.gaps += [run.kind.label(slot) for slot in lacking]
    return record


def _claims(
    run: Run, piece: Piece, number: int, is_sure: bool, confirmed: Counter[str]
) -> Iterator[Claim]:
    # In a list of one quantity, a number that is another pole's shows only another order.
    others = {s.pole: s.size for j, s in enumerate(piece.slots) if j not in piece.weights}
    for j in sorted(piece.placed):
        slot, token = piece.slots[j], piece.token(j)
        if not slot.quantity:
            continue
        label, pole = run.kind.label(slot), slot.pole
        if token.numeral is None:
            yield unreadable(token, label)
            continue
        doubt = piece.doubts.get(j, "")
        if j not in piece.weights:
            if run.form == slot.quantity:
                pole = next(
                    (p for p, size in others.items() if abs(token.size / (size or 1) - 1) < 2e-3),
                    pole,
                )
            if token.in_formula:
                doubt = UNPINNED
        is_known = slot.pole is None or confirmed[slot.quantity] > 1 + isinstance(run.form, tuple)
        if not (is_sure and is_known) and not resembles(token, slot.size):
            doubt = _ALONE
        item = (-1, number, pole or 0)
        yield Claim(
            token,
            label,
            slot.quantity,
            token.numeral,
            slot.number,
            "s",
            item,
            pole,
            piece.weights.get(j, 0),
            doubt=doubt,
        )
    for position in (k for k in piece.loose if piece.strip.tokens[k].worth > 1):
        yield Claim(piece.strip.tokens[position], "", "", problem=UNPINNED)
