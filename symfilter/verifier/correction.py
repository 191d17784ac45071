"""A copy of the table with its faults mended, and everything else as it was saved."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable

from symfilter.errors import InputError, quoted
from symfilter.verifier.reading.cells import Cell
from symfilter.verifier.reading.source import Source
from symfilter.verifier.reading.workbook import open_workbook
from symfilter.verifier.verdicts import CellVerdict

_GAP = r"(?:\\sfbreak |\\,|[ '\u00a0\u2009\u202f])?"
_MINUS = r"(?:[-−–]|&minus;)"
_EXPONENT = r"(?:[eE][-+−]?\d+|\s*(?:\\cdot|\\times|[×·*x])\s*10\^(?:\{[-+−]?\d+\}|[-+−]?\d+))?"


def corrected_copy(source: Source, verdicts: Iterable[CellVerdict]) -> bytes:
    by_cell: dict[Cell, list[CellVerdict]] = defaultdict(list)
    for verdict in verdicts:
        by_cell[verdict.claim.cell].append(verdict)
    faulty = {cell: found for cell, found in by_cell.items() if any(v.should_be for v in found)}
    if source.is_workbook:
        return _corrected_workbook(source, faulty)
    pieces, done = [], 0
    for cell in sorted(faulty, key=lambda cell: cell.span):
        start, end = cell.span
        pieces += [source.text[done:start], _mended(source.text[start:end], faulty[cell])]
        done = end
    text = "".join([*pieces, source.text[done:]])
    return source.mark + text.encode(source.encoding, errors="replace")


def _mended(text: str, verdicts: list[CellVerdict]) -> str:
    """Walk through a cell's numbers in order, and rewrite those that are off."""
    cursor = 0
    for verdict in verdicts:
        numeral = verdict.claim.numeral
        found = None
        if numeral and not verdict.claim.implied:
            mantissa = re.split(r"[eE*x]", numeral.text.lstrip("+- "))[0].strip()
            digits = _GAP.join(r"(?:\.|,|\{,\})" if c == "." else re.escape(c) for c in mantissa)
            pattern = rf"(?:{_MINUS}\s*)?(?<![\d.^])(?<!\^\{{)(?P<size>{digits})(?!\d){_EXPONENT}"
            found = re.compile(pattern).search(text, cursor)
        if not verdict.should_be:
            cursor = found.end() if found else cursor
            continue
        if not found or not numeral:
            raise InputError(
                f"line {verdict.line}: cannot rewrite {quoted(verdict.claim.cell.text)}. Mend "
                f"it by hand ({verdict.column} should be {verdict.should_be}) and run again"
            )
        mark = re.search(r"\{,\}|,", found["size"])
        new = verdict.should_be.lstrip("-").replace(".", mark[0] if mark else ".")
        start = found.start("size")
        if (numeral.rough < 0) != verdict.should_be.startswith("-"):
            start = found.start() if numeral.rough < 0 else start - (text[start - 1 : start] == "+")
            new = new if numeral.rough < 0 else "-" + new
        text, cursor = text[:start] + new + text[found.end() :], start + len(new)
    return text


def _corrected_workbook(source: Source, faulty: dict[Cell, list[CellVerdict]]) -> bytes:
    book = open_workbook(source.data)
    for cell, verdicts in faulty.items():
        sheet, row, column = cell.span
        target = book.worksheets[sheet].cell(row, column)
        if isinstance(target.value, str) and not target.value.startswith("="):
            target.value = _mended(target.value, verdicts)
        else:
            target.value = float(str(verdicts[0].should_be))
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
