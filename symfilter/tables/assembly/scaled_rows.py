"""The circuits that a row or a list of parts may be, in each unit that it may be in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from symfilter.tables.assembly.hints import hints_for
from symfilter.tables.claims import Claim, Record
from symfilter.tables.reading.measures import Measure
from symfilter.tables.recognition.arrangements import Circuit, arrangements
from symfilter.tables.recognition.circuit_search import Hints
from symfilter.tables.recognition.scaling import Fit, uncertainty
from symfilter.tables.words.captions import Captions


class Entry(NamedTuple):
    record: Record
    circuits: list[Circuit]
    hints: Hints
    has_own_units: bool


class Fitted(NamedTuple):
    entry: Entry
    fit: Fit
    as_printed: Sequence[Claim]  # the fit's own claims may have other units


def is_in_real_units(record: Record) -> bool:
    measures = (claim.measure for claim in record.claims if claim.quantity == "element")
    return any(measure and measure.power for measure in measures)


def entry_of(record: Record, captions: Captions) -> Entry | None:
    header = record.header
    twins = {name: (twin,) for name, twin in header.twins.items() if twin} if header else {}
    parts = [
        replace(claim, item=twins.get(claim.column, ())) if header else claim
        for claim in record.claims
        if claim.quantity == "element" and claim.letter in ("L", "C")
    ]
    if not all(claim.numeral and 1e-18 < claim.numeral.rough < 1e9 for claim in parts):
        return None
    if len({claim.letter for claim in parts}) < 2:
        return None
    rows = [claim.token.row for claim in parts]
    span, is_real = (min(rows), max(rows)), is_in_real_units(record)
    is_coarse = min(map(uncertainty, parts)) > 0.02
    if is_coarse and not (is_real and captions.near(*span).families):
        return None
    readings = [parts]
    if not any(claim.measure for claim in parts):
        readings += _in_declared_units(parts, captions.measures(*span))
    elif is_real and any(map(has_bare_unit, parts)):
        readings.append([_in_micro(part) if has_bare_unit(part) else part for part in parts])
    circuits = [circuit for each in readings for circuit in arrangements(each, record.key.order)]
    if not circuits:
        return None
    has_own_units = is_real or all(claim.measure for claim in parts)
    return Entry(record, circuits, hints_for(record, captions, *span), has_own_units)


def has_bare_unit(part: Claim) -> bool:
    return bool(part.token.measure and not part.token.measure.power)


def _in_micro(part: Claim) -> Claim:
    """Saving in another encoding drops the micro sign."""
    assert part.measure is not None
    return replace(part, measure=part.measure._replace(power=-6))


def _in_declared_units(parts: list[Claim], declared: Sequence[Measure]) -> Iterator[list[Claim]]:
    units = {letter: [m for m in declared if m.letter == letter and m.power] for letter in "LC"}
    for inductive in units["L"][:2]:
        for capacitive in units["C"][:2]:
            yield [replace(p, measure=inductive if p.letter == "L" else capacitive) for p in parts]
