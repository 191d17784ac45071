"""Joins the parts of one table, which words and alignment may each have found some of."""

from __future__ import annotations

from dataclasses import dataclass, field

from symfilter.tables.assembly.identification import Attempt
from symfilter.tables.claims import Record, claimed_rows
from symfilter.tables.kinds import Poles
from symfilter.tables.kinds.kind import Kind


@dataclass(eq=False)
class Table:
    """`kind` is None where nothing fits; `tried` then holds the nearest readings."""

    kind: type[Kind] | None
    records: list[Record]
    tried: list[Attempt] = field(default_factory=list)


def _position(record: Record) -> tuple[int, int]:
    return record.first.row, record.first.index


def joined(parts: list[Table]) -> list[Table]:
    """In the order of the document."""
    tables: list[Table] = []
    for part in sorted(parts, key=lambda table: min(map(_position, table.records))):
        if twin := next((other for other in tables[:-9:-1] if _belong_together(other, part)), None):
            twin.records = sorted(twin.records + part.records, key=_position)
        else:
            tables.append(part)
    return tables


def _belong_together(first: Table, second: Table) -> bool:
    """Under one header, or else other numbers of the same poles, close by."""
    if first.kind is None or second.kind is None:
        return False
    of_poles = issubclass(first.kind, Poles) and issubclass(second.kind, Poles)
    one, other = first.records[-1], second.records[0]
    if not (of_poles or first.kind is second.kind):
        return False
    if one.header and one.header is other.header:
        ripple = other.series.ripple if one.header.has_ripples else one.series.ripple
        shape = other.series.shape if one.header.label_of("shape", 0) else one.series.shape
        is_alike = (one.block, one.key.scale is None) == (other.block, other.key.scale is None)
        return is_alike and one.series._replace(ripple=ripple, shape=shape) == other.series
    last = max(claimed_rows(first.records))
    if not (of_poles and one.series == other.series and other.first.row <= last + 6):
        return False
    cells = [
        {(r.key.order, c.quantity, c.pole) for r in t.records for c in r.claims}
        for t in (first, second)
    ]
    return cells[0].isdisjoint(cells[1])
