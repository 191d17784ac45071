"""Finds the tables among a file's lines: their titles, headings and rows."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from symfilter.verifier.reading.cells import Cell, Line, plain, read_numeral
from symfilter.verifier.reading.labels import (
    KEYS,
    Column,
    Context,
    column_of,
    context_of,
    families_in,
)

_GLUED_ORDER = re.compile(r"(.{4,}?)(?:(?<=dB)|(?<=[\s\d)\]$.:]))([Nn]|[Oo]rder)")


@dataclass
class Row:
    cells: list[Cell]
    context: Context

    @property
    def line(self) -> int:
        return self.cells[0].line


@dataclass
class Grid:
    """One table. `columns` is empty if it has no header."""

    title: str
    line: int
    columns: list[Column]
    rows: list[Row] = field(default_factory=list)


def _order_in(cell: Cell) -> str | None:
    found = re.fullmatch(r"(?:n\s*=\s*|order\s*)?(\d{1,3})", cell.plain, re.IGNORECASE)
    return found[1] if found else None


def _orders_across(cells: list[Cell]) -> bool:
    """Whether this heading row lists the orders, so that the table lies on its side."""
    filled = [cell for cell in cells[1:] if cell.text]
    if not filled or not all(map(_order_in, filled)) or read_numeral(cells[0].plain):
        return False
    named = (
        all(not cell.plain.isdigit() for cell in filled)
        and sum(map(bool, map(_order_in, cells))) > 1
    )
    return named or bool(re.fullmatch(r"(?i)(\w\s*[/\\]?\s*)?(n|order)", cells[0].plain))


def is_header(cells: list[Cell]) -> bool:
    if len(cells) < 2 or _orders_across(cells):
        return len(cells) > 1
    start = _header_start(cells)
    labels = [cell for cell in cells[start:] if cell.text]
    if any(read_numeral(cell.plain) for cell in labels):
        return False
    roles = [column_of(cell.text).role for cell in labels]
    if labels and not roles[0] and _GLUED_ORDER.fullmatch(labels[0].plain):
        roles[0] = "order"
    known = [role for role in roles if role]
    return len(known) >= max(2, len(roles) / 2) and not KEYS.issuperset(known)


def _header_start(cells: list[Cell]) -> int:
    """Where the headings begin, after a title that the delimiter has cut into pieces."""
    for position, cell in enumerate(cells[:30]):
        if cell.plain.lower() in ("n", "order") or re.search("dB[Nn]$", cell.plain):
            unknown = [c for c in cells[:position] if c.text and not column_of(c.text).role]
            return position if len(unknown) * 2 > position else 0
    return 0


def _is_number_like(cell: Cell) -> bool:
    text = cell.plain
    if re.search(r"[^\W\d]{3}|dB", re.sub("sqrt", "", text)):
        return bool(read_numeral(text))
    return bool(re.match(r"[-+±(\[\s'\"=]*(j|[a-z]\^|s\s*\+|[.,]?\d)", text))


def _is_data(line: Line) -> bool:
    filled = [cell for cell in line.cells if not cell.is_blank]
    numbers = sum(map(_is_number_like, filled))
    others = [c for c in filled if not _is_number_like(c) and not families_in(c.plain)]
    words = sum(bool(re.search(r"[^\W\d]{2}|=", cell.plain)) for cell in others)
    # Where spaces part the cells, the words of a title are cells too.
    labelled = len(filled) == 2 and numbers == 1 and bool(column_of(filled[0].text).role)
    return numbers > words or ((numbers >= 2 or labelled) and not line.is_spaced)


def find_grids(lines: list[Line]) -> list[Grid]:
    grids: list[Grid] = []
    context, title, previous = Context(), "", ""
    above: list[Cell] = []
    sideways = []
    for line in lines:
        if not re.search(r"[^\W_]", line.text):
            continue
        if is_header(line.cells):
            glued, cells = _without_title(line, lines)
            if grids and not grids[-1].rows and context_of(previous) != Context():
                glued = f"{_title(previous)} {glued}".strip()  # a title that looked like a header
            previous = line.text
            context, title = context.then(context_of(glued)), glued or title
            grids.append(Grid(title, line.number, _columns(cells, above)))
            if _orders_across(cells):
                sideways.append((grids[-1], cells))
            above = cells
        elif _is_data(line):
            if not grids:
                grids.append(Grid(title, line.number, []))
            grids[-1].rows.append(Row(line.cells, context))
            above = []
        else:
            said = context_of(line.text)
            if said != Context() or not grids or grids[-1].rows:
                title = _title(line.text) if said != Context() or not title else title
            context, above = context.then(said), line.cells
    for grid, heading in sideways:
        _transpose(grid, heading)
    return [grid for grid in grids if grid.rows]


def _title(text: str) -> str:
    return " ".join(plain(text[:300].replace("\\caption", "")).strip('#*>|,;"\t ').split())


def _without_title(line: Line, lines: list[Line]) -> tuple[str, list[Cell]]:
    """Split off a title that shares the header's line."""
    cells = line.cells
    start = _header_start(cells)
    rows = (
        [row.cells for row in lines[lines.index(line) + 1 :][:40] if _is_data(row)] if start else []
    )
    if rows and max(len(row) for row in rows) > len(cells) - start and not _order_in(rows[0][0]):
        start = 0  # the rows have those columns too
    words = [cell.text for cell in cells[:start]]
    first = cells[start]
    if not column_of(first.text).role and (glued := _GLUED_ORDER.fullmatch(first.plain)):
        words.append(glued[1])
        first = replace(first, text=glued[2])
    return _title(" ".join(words)), [first, *cells[start + 1 :]]


def _columns(cells: list[Cell], above: list[Cell]) -> list[Column]:
    """Headings, with the groups that a row above may set over them."""
    labels = [cell.text for cell in above]
    is_group = [
        bool(re.search(r"(?i)(stage|section)\s*\d|dB", label) or families_in(label))
        for label in labels
    ]
    grouped = len({label for label, group in zip(labels, is_group, strict=True) if group}) > 1
    if len(labels) > len(cells) + 1 or not (grouped or any(not cell.text for cell in cells[:1])):
        labels = []
    columns, group = [], ""
    for position, cell in enumerate(cells):
        label = labels[position] if position < len(labels) else ""
        group = label or (group if grouped else "")
        columns.append(column_of(cell.text, group))
    while columns and not columns[-1].label:
        columns.pop()
    return columns


def _transpose(grid: Grid, heading: list[Cell]) -> None:
    if not grid.rows:
        return
    labelled = not (_order_in(heading[0]) or "").strip()
    labels = [column_of(row.cells[0].text if labelled else "pole") for row in grid.rows]
    columns = [
        c if c.role else replace(c, role="pole" if c.label.isdigit() else "") for c in labels
    ]
    context, old = grid.rows[0].context, grid.rows
    grid.columns = [column_of("N"), *columns]
    grid.rows = [
        Row(
            [
                replace(top, text=order),
                *(row.cells[k] if k < len(row.cells) else Cell("", row.line) for row in old),
            ],
            context,
        )
        for k, top in enumerate(heading)
        if (order := _order_in(top))
    ]
