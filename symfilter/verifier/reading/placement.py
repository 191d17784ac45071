"""Puts each row's cells under their headings, mending rows that slipped by a column."""

import re
from collections import Counter
from collections.abc import Iterator

from symfilter.verifier.reading.cells import Cell
from symfilter.verifier.reading.labels import KEYS, STOPS, Column
from symfilter.verifier.reading.layout import Grid, Row

_ONE_PER_ORDER = ("element", "coefficient")


def whole_number(cell: Cell) -> int | None:
    found = re.fullmatch(
        r"['=\"]*(?:n\s*=\s*)?(\d{1,6})(?:[.,]0*|st|nd|rd|th)?\"?", cell.plain, re.I
    )
    return int(found[1]) if found else None


def placed_rows(grid: Grid) -> Iterator[Row]:
    """Each row takes its cheapest reading: as it stands, or closed up with some keys left out."""
    placer = _Placer(grid)
    for row in grid.rows:
        cells = min(placer.readings(row.cells), key=lambda reading: reading[0])[1]
        placer.order = placer.order_of(cells)
        yield Row(cells, row.context)


class _Placer:
    def __init__(self, grid: Grid) -> None:
        self.columns: list[Column] = grid.columns
        roles = ["ripple" if column.role in STOPS else column.role for column in self.columns]
        indices = Counter(column.index for column in self.columns if column.role == "element")
        self.resonators = [index for index, count in indices.items() if count > 1]
        self.leading = next((k for k, role in enumerate(roles) if role not in KEYS), len(roles))
        self.order_column = roles.index("order") if "order" in roles else None
        self.values = [k for k, role in enumerate(roles) if role not in KEYS]
        self.grows = any(role in _ONE_PER_ORDER for role in roles)
        self.order: int | None = None
        self.surplus = 0
        surpluses = Counter(
            self._count(row.cells) - self._elements(order)
            for row in grid.rows
            if self._keys_are_sound(row.cells) and (order := self.order_of(row.cells))
        )
        if surpluses:
            self.surplus = surpluses.most_common(1)[0][0]

    def order_of(self, cells: list[Cell]) -> int | None:
        k = self.order_column
        stated = k is not None and k < len(cells) and not cells[k].is_blank
        return whole_number(cells[k]) if stated and k is not None else self.order

    def _elements(self, order: int) -> int:
        return order + sum(index < order for index in self.resonators)

    def _count(self, cells: list[Cell]) -> int:
        known = [k for k in self.values if k < len(cells)]
        return sum(
            bool(cells[k].text) and not (self.grows and cells[k].is_blank) for k in known
        ) + sum(not cell.is_blank for cell in cells[len(self.columns) :])

    def _keys_are_sound(self, cells: list[Cell]) -> bool:
        def sound(role: str, cell: Cell) -> bool:
            if role == "order":
                return cell.is_blank or 0 < (whole_number(cell) or 0) < 1000
            if role == "index":
                return not re.search(r"\d[.,]\d*[1-9]", cell.plain)
            # With one row for each filter, a row without its termination has slipped.
            return not (role.endswith("rs") and self.grows and cell.is_blank)

        keys = zip(self.columns[: self.leading], cells, strict=False)
        return all(sound(column.role, cell) for column, cell in keys)

    def _misfit(self, cells: list[Cell]) -> float:
        if not self._keys_are_sound(cells):
            return 1000
        order, count = self.order_of(cells), self._count(cells)
        beyond = sum(not cell.is_blank for cell in cells[len(self.columns) :])
        if self.grows and order:
            return abs(count - self._elements(order) - self.surplus) + beyond
        return min(max(0, len(self.values) - count - 1), 2) / 4 + beyond

    def readings(self, cells: list[Cell]) -> Iterator[tuple[float, list[Cell]]]:
        blank = Cell("", cells[0].line)
        filled = [k for k, cell in enumerate(cells) if cell.text]
        first = self.leading
        # Values that all sit one column too far right leave a gap after the keys.
        gap = (
            self.grows and first < len(cells) and not cells[first].text and bool(cells[first + 1 :])
        )
        plainly_keyed = self.leading == 1 and cells[0].plain.isdigit()
        short = not (self.grows or plainly_keyed) and len(cells) < len(self.columns) - 1
        yield self._misfit(cells) + 0.75 * gap + 0.5 * short, cells
        if self.order_column is None or self.order_column >= self.leading or not filled:
            return
        for omitted in range(self.leading + 1):
            taken = self.leading - omitted
            if len(filled) <= taken:
                continue
            keys = [blank] * omitted + [cells[k] for k in filled[:taken]]
            closed = keys + cells[filled[taken] :]
            takes_order = omitted <= self.order_column
            moved = takes_order != (self.order_column in filled)
            unlike_order = takes_order and not closed[self.order_column].plain.isdigit()
            yield self._misfit(closed) + 0.5 + 0.125 * moved + 0.25 * unlike_order, closed
