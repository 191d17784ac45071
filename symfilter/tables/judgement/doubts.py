"""Reasons not to accuse a cell that disagrees: it may be damaged, or mean something else."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from symfilter.tables.claims import Record
from symfilter.tables.judgement.padding import are_mostly_padded
from symfilter.tables.judgement.verdicts import CellVerdict, unchecked
from symfilter.tables.kinds.kind import is_near
from symfilter.tables.kinds.quantities import QUANTITIES
from symfilter.tables.kinds.stop_band import STOP_BAND
from symfilter.tables.preferred import PREFERRED, stands_for
from symfilter.tables.reading.numerals import read_numeral
from symfilter.tables.reading.slips import resembles
from symfilter.tables.reading.tokens import Document

Rows = list[list[CellVerdict]]
# A real pole has no Q, and tables fill that column in their own ways.
_OF_PAIRS_ALONE = {"q": 0.5, "damping": 2, "zeta": 1, "b": 0, "omega0^2": 0}
_OF_THE_NUMERATOR = ("constant", "zero-power")


def spared(rows: Rows, document: Document) -> Rows:
    """The verdicts, with those that are not certain left unchecked."""
    columns: dict[object, list[CellVerdict]] = defaultdict(list)
    for cell in (cell for row in rows for cell in row if cell.true):
        columns[_column_of(cell)].append(cell)
    misread = {name: why for name, cells in columns.items() if (why := _misread(cells))}
    is_padded = are_mostly_padded(cell.claim for row in rows for cell in row)

    def weighed(cell: CellVerdict, row: Sequence[CellVerdict]) -> CellVerdict:
        if cell.verdict in ("correct", "unchecked"):
            return cell
        reason = _broken(cell, document) or _lost_radical(cell)
        if cell.verdict == "wrong" and not reason:
            reason = (
                misread.get(_column_of(cell))
                or _damaged(cell, is_padded)
                or _meant_otherwise(cell, row, columns[_column_of(cell)])
            )
            if not reason and cell.claim.doubt:
                return replace(
                    unchecked(cell.claim, cell.claim.doubt), true=cell.true, is_spared_by_place=True
                )
        return replace(unchecked(cell.claim, reason), true=cell.true) if reason else cell

    return [[weighed(cell, row) for cell in row] for row in rows]


def spared_in_real_units(cell: CellVerdict, record: Record) -> CellVerdict:
    if cell.verdict in ("correct", "unchecked") or record.key.scale is None:
        return cell
    if cell.claim.quantity == "element" and stands_for(cell.claim.numeral, _true(cell)):
        reason = PREFERRED
    elif record.is_fitted and not _is_off(cell):
        reason = "the filter was fitted to its row, so the last digits cannot be judged"
    else:
        return cell
    return replace(unchecked(cell.claim, reason), true=cell.true)


def _true(cell: CellVerdict) -> float:
    return float(str(cell.true))


def _is_off(cell: CellVerdict) -> bool:
    return cell.verdict == "wrong" and not is_near(cell.claim.numeral, _true(cell), 1e-2)


def _column_of(cell: CellVerdict) -> object:
    claim = cell.claim
    if claim.quantity == "zero":
        return claim.column
    is_indexed = claim.quantity in ("element", "coefficient", "coupling")
    return claim.quantity, claim.index * is_indexed, claim.letter * (claim.quantity == "element")


def _misread(cells: list[CellVerdict]) -> str | None:
    telling = [cell for cell in cells if _is_off(cell) or _true(cell) not in (0, 1)]
    off = sum(map(_is_off, telling))
    if off > 2 and 3 * off >= 2 * len(telling):
        return "most of this column disagrees, so it holds something else"
    return None


def _broken(cell: CellVerdict, document: Document) -> str | None:
    """Whether a neighbouring scrap of digits completes the numeral."""
    token, true = cell.claim.token, abs(_true(cell))
    if token.index < 0 or token.is_enclosed or token.measure:
        return None
    printed = cell.printed.lstrip("-")
    before = [
        t.printed.text + printed
        for t in document.tokens[max(0, token.index - 1) : token.index]
        if t.is_whole
    ]
    later = (t for t in document.tokens[token.index + 1 : token.index + 12] if t.is_whole)
    after = [
        printed + scrap.printed.text
        for scrap in later
        if (scrap.index == token.index + 1 and not scrap.lead.strip())
        or (scrap.row == token.row + 1 and all(t.is_whole for t in document.rows[scrap.row]))
    ]
    for joined in map(read_numeral, before + after):
        if joined and abs(joined.rough - true) <= joined.unit * (
            0.5 if cell.verdict != "wrong" else 1
        ):
            return "it is broken in two, and its parts together are right"
    return None


def _lost_radical(cell: CellVerdict) -> str | None:
    """As 2 for √2, or 3/2 for √3/2."""
    token, true = cell.claim.token, _true(cell)
    if token.is_enclosed or not (token.is_whole or not token.unit) or not abs(true) < 1e6:
        return None
    is_lost = any(abs(token.size - k * true**2) < 1e-6 for k in (1, 2))
    return "a radical sign that is drawn may be missing from the text" if is_lost else None


def _damaged(cell: CellVerdict, is_padded: bool) -> str | None:
    """What copying text out of a page does to a numeral. Cells between delimiters are spared it."""
    token, numeral, true = cell.claim.token, cell.claim.numeral, _true(cell)
    assert numeral is not None
    if token.doubt and not token.in_formula:
        return token.doubt
    if "," in cell.printed and any(is_near(numeral, true * k, 0) for k in (1000, 0.001)):
        return "its comma may be a decimal mark or a thousands separator"
    if is_padded and is_near(read_numeral(numeral.text.rstrip("0")), true, 0):
        return "it is right without the zeros that pad it"
    if token.is_enclosed or cell.claim.measure or not math.isfinite(true):
        return None
    if true < 0 < numeral.rough and is_near(numeral, -true, 1e-3):
        return "a minus sign that is drawn may be missing from the text"
    if cell.claim.implied or (
        (token.is_whole or not numeral.unit) and abs(true - round(true)) > 1e-9
    ):
        return "a sign or a part of it may be missing from the text"
    whole, point, _ = numeral.text.lstrip("-").partition(".")
    for cut in range(1, min(3, len(whole))) if point else ():
        rest = read_numeral(numeral.text.lstrip("-")[cut:])
        if rest and rest.digits > 2 and is_near(rest, abs(true), 0):
            return "it is glued to the number before it"
    return None


def _meant_otherwise(
    cell: CellVerdict, row: Sequence[CellVerdict], column: Sequence[CellVerdict]
) -> str | None:
    claim, true = cell.claim, _true(cell)
    assert claim.numeral is not None
    beside = [c for c in row if c.claim.item == claim.item and c.true]
    if _OF_PAIRS_ALONE.get(claim.quantity) == true and claim.quantity in QUANTITIES:
        return "a real pole has no such quantity"
    if (
        not claim.numeral.rough
        and claim.quantity != "coefficient"
        and not claim.token.in_formula
        and not claim.implied
    ):
        return "a zero may only pad the row"
    if claim.quantity in STOP_BAND and sum(c.verdict != "wrong" for c in column) < 2:
        # Such as the attenuation that was asked for, beside the design that exceeds it.
        return None if resembles(claim.token, abs(true)) else "it may be a specification"
    if claim.quantity in _OF_THE_NUMERATOR and sum(c.verdict != "wrong" for c in column) < 2:
        return "the gain may be another"
    if claim.quantity in ("factor", "power") and all(c.claim.numeral and _true(c) for c in beside):
        ratios = [c.claim.numeral.rough / _true(c) for c in beside if c.claim.numeral]
        if max(ratios) - min(ratios) < 2e-3 * abs(max(ratios)):
            return "the whole factor is scaled otherwise"
    flipped = [
        c for c in column if c.verdict == "wrong" and is_near(c.claim.numeral, -_true(c), 1e-3)
    ]
    if (
        cell in flipped
        and claim.quantity == "re"
        and (len(flipped) > 2 or 5 * len(flipped) > len(column))
    ):
        return "the table may list the mirrored poles too"
    return None
