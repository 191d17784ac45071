"""From a grid of cells to records: the claims of a table, sorted by the filter they are for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from symfilter.errors import InputError, quoted
from symfilter.limits import MAX_ORDER
from symfilter.verifier.reading.cells import THOUSANDS_OR_DECIMAL, Cell, Numeral, read_numeral
from symfilter.verifier.reading.claims import Claim, Key, Record, claims_in
from symfilter.verifier.reading.labels import (
    KEYS,
    STOPS,
    Column,
    Context,
    column_of,
    context_of,
    families_in,
)
from symfilter.verifier.reading.layout import Grid, Row
from symfilter.verifier.reading.placement import placed_rows, whole_number

TERMINATIONS = ("rs", "1/rs", "rl", "1/rl")


@dataclass(eq=False)
class PrintedTable:
    title: str
    line: int
    columns: list[Column]
    termination: str | None  # the heading of the termination that varies
    records: list[Record] = field(default_factory=list)
    stray: list[Claim] = field(default_factory=list)  # those that cannot be judged


def commas_group_thousands(grids: list[Grid], decimal: str | None) -> bool:
    """Whether 1,234 is a thousand and more. The other cells decide, or else the user must."""
    if decimal:
        return decimal == "point"
    cells = [cell for grid in grids for row in grid.rows for cell in row.cells]
    doubtful = [cell for cell in cells if THOUSANDS_OR_DECIMAL.fullmatch(cell.plain)]
    others = [cell.plain for cell in cells if not THOUSANDS_OR_DECIMAL.fullmatch(cell.plain)]
    points = sum(bool(re.search(r"\d\.\d|,\d{3},", text)) for text in others)
    commas = sum(bool(re.search(r"^[^,]*\d,\d[^,]*$", text)) for text in others)
    if doubtful and not points and not commas:
        raise InputError(
            f"line {doubtful[0].line}: the comma in {quoted(doubtful[0].text)} could be a decimal "
            "mark or a thousands separator. Give --decimal comma or --decimal point"
        )
    return points > commas


def layouts_of(grid: Grid) -> Iterator[Grid]:
    """The grid with definite columns; several if its headings leave the choice open."""
    lists = [k for k, column in enumerate(grid.columns) if column.role == "list"]
    if grid.columns and not lists:
        yield replace(grid, columns=_settled(grid.columns))
        return
    heads = (
        [grid.columns[: lists[0]]]
        if lists
        else [[column_of("N")], [column_of("N"), column_of("Rs")], []]
    )
    for head in heads:
        rows = [
            Row([*r.cells[: len(head)], *_listed(r.cells[len(head) :])], r.context)
            for r in grid.rows
        ]
        count = min(max(len(row.cells) for row in rows) - len(head), MAX_ORDER + 2)
        roles = [column.role for column in head]
        surplus = _surplus(rows, roles.index("order"), len(head)) if "order" in roles else 0
        forms = {0: [("g", 1), ("a", 0)], 1: [("g", 1), ("g", 0), ("a", 0)], 2: [("g", 0)]}
        for letter, first in forms.get(surplus, forms[0]):
            if letter == "a" and set(roles) & set(TERMINATIONS):
                continue
            listed = [column_of(f"{letter}{k}") for k in range(first, first + count)]
            yield Grid(grid.title, grid.line, head + listed, rows)


def _surplus(rows: list[Row], order_column: int, keys: int) -> int:
    """By how many a row's numbers usually exceed its order."""
    orders = (
        whole_number(row.cells[order_column]) if len(row.cells) > keys else None for row in rows
    )
    counts = Counter(len(row.cells) - keys - n for row, n in zip(rows, orders, strict=True) if n)
    return counts.most_common(1)[0][0] if counts else 0


def _listed(cells: list[Cell]) -> Iterator[Cell]:
    for cell in cells:
        mark = (
            ";"
            if ";" in cell.text
            else r",\s|\s"
            if not re.search(r"\d\.\d", cell.text)
            else r"[,\s]"
        )
        start = cell.span[0] if len(cell.span) == 2 else 0
        for found in re.finditer(rf"(?:(?!{mark})[^\[\]])+", cell.text):
            span = (
                (start + found.start(), start + found.end()) if len(cell.span) == 2 else cell.span
            )
            yield Cell(found[0].strip(), cell.line, span)


def _settled(columns: list[Column]) -> list[Column]:
    """Settle the headings whose meaning depends on their neighbours."""
    roles = {column.role for column in columns}
    letters = {column.letter for column in columns if column.role == "coefficient"}
    changes = {
        "alpha": "damping" if "re" in roles else "re",
        "omega": "im" if roles & {"re", "alpha"} and "im" not in roles else "omega0",
    }
    if not roles & {"element", "value"}:
        changes |= dict.fromkeys(TERMINATIONS, "")
    if "index" not in roles:
        changes["value"] = ""
    if {"a", "b"} <= letters:  # a1, b1, a2, b2: one stage after another
        columns = [replace(c, role=c.letter) if c.role == "coefficient" else c for c in columns]
    return [replace(column, role=changes.get(column.role, column.role)) for column in columns]


def read_table(grid: Grid, defaults: Context, comma_groups: bool) -> PrintedTable:
    _refuse_ragged(grid)
    rows = list(placed_rows(grid))
    varied = _varied_end(grid.columns, rows)
    role = None if varied is None else grid.columns[varied].role
    table = PrintedTable(grid.title, grid.line, grid.columns, "rs" if role == "element" else role)
    stop = _stop_key(grid.columns, rows)
    stated: dict[str, Cell] = {}
    context = Context()
    for number, row in enumerate(rows):
        if row.context != context:
            context, stated = row.context, {}
        for position, (column, cell) in enumerate(zip(grid.columns, row.cells, strict=False)):
            if (column.role in KEYS or position in (varied, stop)) and not cell.is_blank:
                name = (
                    "ratio"
                    if position == varied
                    else "level"
                    if column.role in TERMINATIONS
                    else column.role
                )
                stated[name] = cell
        seen: Counter[tuple[str, Context]] = Counter()
        columns = grid.columns + [Column("", "")] * (len(row.cells) - len(grid.columns))
        groups: dict[Context, list[Claim]] = {}
        for position, (column, cell) in enumerate(zip(columns, row.cells, strict=False)):
            if column.role in KEYS or position in (varied, stop):
                continue
            seen[column.role, column.context] += 1
            item = (number, seen[column.role, column.context])
            column = _element_named(stated.get("index")) if column.role == "value" else column
            groups.setdefault(column.context, []).extend(
                claims_in(cell, column, item, comma_groups)
            )
        for heading, claims in groups.items():
            _file(table, claims, stated, _over(defaults, context.then(heading)))
    for record in table.records:
        _name_terminations(record)
    return table


def _over(defaults: Context, said: Context) -> Context:
    return replace(defaults, **{k: v for k, v in vars(said).items() if v is not None})


def _refuse_ragged(grid: Grid) -> None:
    widths = sorted({len(row.cells) for row in grid.rows})
    grouped = len({column.context for column in grid.columns if column.role not in KEYS}) > 1
    if grouped and widths[-1] < len(grid.columns) - 1:
        raise InputError(
            f"line {grid.line}: the header has {len(grid.columns)} columns but the rows have "
            f"{' or '.join(map(str, widths))} cells, so no cell can be matched to its heading. "
            "Give each column one heading"
        )


def _varied_end(columns: list[Column], rows: list[Row]) -> int | None:
    def printed(position: int) -> set[str]:
        cells = (row.cells[position] for row in rows if position < len(row.cells))
        return {cell.plain for cell in cells if not cell.is_blank}

    def variety(position: int) -> tuple[int, bool, int]:
        texts = printed(position)
        ideal = any(text.lower().startswith("inf") or text == "0" for text in texts)
        return len(texts), ideal, max((len(t) - (t == "1") for t in texts), default=0)

    ends = [k for k, column in enumerate(columns) if column.role in TERMINATIONS]
    if ends:
        return max(ends, key=variety)
    sources = [k for k, c in enumerate(columns) if c.role == "element" and c.index == 0]
    return next(
        (
            k
            for k in sources
            if len({float(n.rough) for n in map(read_numeral, printed(k)) if n}) > 1
        ),
        None,
    )


def _stop_key(columns: list[Column], rows: list[Row]) -> int | None:
    """The stop-band column that was chosen, not computed: the one with the fewest digits."""

    def length(position: int) -> int:
        cells = (row.cells[position] for row in rows if position < len(row.cells))
        return sum(len(cell.plain.rstrip("0")) for cell in cells)

    return min(
        (k for k, column in enumerate(columns) if column.role in STOPS), key=length, default=None
    )


def _element_named(cell: Cell | None) -> Column:
    name = "" if cell is None else cell.plain
    return column_of(f"g{name}" if name.isdigit() else name)


def _file(
    table: PrintedTable, claims: list[Claim], stated: dict[str, Cell], context: Context
) -> None:
    table.stray += [claim for claim in claims if claim.problem and not claim.numeral]
    claims = [claim for claim in claims if claim.numeral]
    if not claims:
        return
    try:
        key = _key(claims, stated, context)
    except InputError as error:
        table.stray += [replace(claim, problem=str(error), is_fault=True) for claim in claims]
        return
    taken = {
        (c.quantity, c.index, c.letter) for c in claims if c.quantity in ("element", "coefficient")
    }
    for record in table.records[-8:][::-1]:
        if record.key == key and not any(
            (c.quantity, c.index, c.letter) in taken for c in record.claims
        ):
            record.claims += claims
            return
    table.records.append(Record(key, claims[0].cell.line, claims))


def _key(claims: list[Claim], stated: dict[str, Cell], context: Context) -> Key:
    def number(name: str) -> Numeral | None:
        if name not in stated:
            return None
        numeral = read_numeral(re.sub(r"(?i)\s*(db|ohms?|omega)$", "", stated[name].plain))
        if numeral is None or numeral.rough < 0:
            raise InputError(f"cannot read the row's key {quoted(stated[name].text)}")
        return numeral

    order = whole_number(stated["order"]) if "order" in stated else context.order
    if order is None and "order" not in stated:
        order = max((c.index for c in claims if c.quantity != "factor"), default=0) or None
    if order is None or not 1 <= order <= MAX_ORDER:
        printed = quoted(stated["order"].text) if "order" in stated else "not given (see --order)"
        raise InputError(f"the order must be from 1 to {MAX_ORDER}, and is {printed}")
    family, ripple = context.family, number("ripple") or context.ripple
    if "family" in stated:
        label = stated["family"].plain
        family = next(iter(families_in(label)), None if re.search("(?i)pass|lp", label) else label)
        family, ripple = (
            family or context.family,
            number("ripple") or context_of(label).ripple or ripple,
        )
    stop = next(((role, key.text) for role in STOPS if (key := number(role))), None)
    return Key(family, ripple, order, number("ratio") or context.source, number("level"), stop)


def _name_terminations(record: Record) -> None:
    """g_0 is the source, and g_(N+1) the load even under an element's heading."""
    names = {0: "source", record.key.order + 1: "load"}
    record.claims = [
        replace(claim, quantity=names.get(claim.index, "element"))
        if claim.quantity == "element"
        else claim
        for claim in record.claims
    ]
