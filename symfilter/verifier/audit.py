"""Judges one table under the convention found for it, and explains what is off."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import Any

from symfilter.algebra.real import Real
from symfilter.errors import SymfilterError
from symfilter.families import FAMILIES
from symfilter.synthesis.terminations import limit_ratio
from symfilter.verifier.diagnosis import is_truncated, other_key, slip_in
from symfilter.verifier.inference import Convention, Search
from symfilter.verifier.kinds.base import Expected
from symfilter.verifier.models import HALF_POWER
from symfilter.verifier.reading.claims import Record
from symfilter.verifier.report import Finding
from symfilter.verifier.verdicts import CellVerdict, judge, unchecked

_MOST_ROWS_DIAGNOSED = 12  # the search for another key is the one slow step


def describe(search: Search, convention: Convention) -> dict[str, Any]:
    described: dict[str, Any] = {"family": convention.family}
    if not search.kind.only_family:
        used = [convention.ripple_of(r) for r in search.records]
        ripples = ["half power" if r == HALF_POWER else r for r in dict.fromkeys(used)]
        described |= {"amax": ", ".join(ripples), "normalize": convention.scale}
    parities = {record.key.order % 2 for record in search.records}
    even, odd = (convention.variants[p if p in parities else 1 - p] for p in (0, 1))
    for name in even:
        same = even[name] == odd[name]
        described[name] = even[name] if same else {"odd": odd[name], "even": even[name]}
    return described


class Audit:
    def __init__(self, search: Search, convention: Convention, tolerance: Real) -> None:
        self._search, self._convention, self._tolerance = search, convention, tolerance
        self.findings: list[Finding] = []
        self._expected: dict[Record, Expected] = {}
        self._rows = {record: self._judge(record) for record in search.records}
        self._explain_failing_rows()
        self._note_duals()
        self._note_key_readings()
        self.cells = self._with_slips()

    def _judge(self, record: Record) -> list[CellVerdict]:
        kind = self._search.kind
        try:
            expected = self._search.expected(record, self._convention, exact=True)
        except (SymfilterError, ArithmeticError) as error:
            reason = self._forbidden(record) if "forbidden" in str(error) else str(error)
            self._find(record, reason)
            return [unchecked(claim, reason) for claim in record.claims]
        self._expected[record] = expected
        for label in (*kind.missing(record), *expected.gaps):
            self._find(record, f"the cell under {label} is missing")
        pairs = zip(record.claims, expected.values, strict=True)
        cells = [judge(claim, true, self._tolerance, kind.counts) for claim, true in pairs]
        if expected.key_forbidden and sum(cell.verdict == "wrong" for cell in cells) * 2 > len(
            cells
        ):
            # Near the limit, values move as the square root of the distance from it.
            reason = self._forbidden(record) + ", and the row is not that of the limit"
            self._find(record, reason)
            del self._expected[record]
            return [replace(unchecked(c.claim, reason), true=c.true) for c in cells]
        return cells

    def _find(self, record: Record, message: str, fault: bool = True) -> None:
        key = record.key
        name = f"N = {key.order}" + (f", R = {key.ratio.text}" if key.ratio else "")
        self.findings.append(Finding(record.line, f"{name}: {message}", fault))

    def _forbidden(self, record: Record) -> str:
        convention, printed = self._convention, record.key.ratio
        model = self._search.model(record, convention)
        limit = limit_ratio(model.prototype.approximation.dc_loss)
        near = (
            printed
            and min(abs(printed.rough - float(r)) for r in (limit, 1 / limit)) <= printed.unit
        )
        how = "is the limit rounded into" if near and printed and printed.digits > 2 else "lies in"
        forbidden = f"{(1 / limit).decimal(10)} to {limit.decimal(10)}"
        return f"the termination {how} the unrealisable range, {forbidden}"

    def _explain_failing_rows(self) -> None:
        search, convention = self._search, self._convention
        failing = [
            record
            for record in self._expected
            if any(cell.verdict == "wrong" for cell in self._rows[record])
            and search.share_near([record], convention) < 0.5
        ]
        unexplained = failing[_MOST_ROWS_DIAGNOSED:]
        for record in failing[:_MOST_ROWS_DIAGNOSED]:
            if fitting := other_key(search, record, convention):
                self._find(record, f"the row fits {fitting}")
                self._rows[record] = [
                    cell
                    if cell.verdict == "correct"
                    else replace(cell, reason=f"the row fits {fitting}")
                    for cell in self._rows[record]
                ]
            elif len(record.claims) > 1 and not search.share_near([record], convention):
                unexplained.append(record)
        # So many rows with nothing right point to a convention that we lack, not to typos.
        if len(unexplained) > max(1, 0.3 * len(self._rows)):
            for record in unexplained:
                reason = "no reading fits this row, though one fits others of the table"
                self._find(record, reason)
                self._rows[record] = [unchecked(claim, reason) for claim in record.claims]

    def _note_duals(self) -> None:
        heading = getattr(self._search.kind, "heading", None)
        duals = {
            r for r, expected in self._expected.items() if heading not in (None, expected.first)
        }
        if not duals:
            return
        which = "the rows on lines " + ", ".join(
            str(line) for line in sorted(r.line for r in duals)
        )
        for name, parities in (
            ("all rows", (0, 1)),
            ("the even rows", (0,)),
            ("the odd rows", (1,)),
        ):
            if duals == {r for r in self._expected if r.key.order % 2 in parities}:
                which = name
        start = "a shunt C" if heading == "series" else "a series L"
        message = (
            f"{which} hold for the dual of their heading, with {start} first; as headed, they "
            "need the reciprocal of the termination"
        )
        self.findings.insert(0, Finding(None, message))

    def _note_key_readings(self) -> None:
        lines = defaultdict(list)
        for record, expected in self._expected.items():
            if expected.key_reading and record.key.ratio:
                rounded = " (as printed it lies in the unrealisable range)" * expected.key_forbidden
                lines[f"{record.key.ratio.text} is read as {expected.key_reading}{rounded}"].append(
                    record.line
                )
        for message, where in lines.items():
            listed = ", ".join(map(str, where[:8])) + ", ..." * (len(where) > 8)
            self.findings.append(
                Finding(None, f"the key {message} on line{'s' * (len(where) > 1)} {listed}")
            )
        family = FAMILIES[self._convention.family]
        stated = any(
            r.key.ripple and self._convention.ripple_of(r) == HALF_POWER for r in self._rows
        )
        if stated and family.has_ripple:
            self.findings.append(Finding(None, "3 dB is read as half power, 3.0103 dB"))

    def _with_slips(self) -> list[CellVerdict]:
        last = [cell for row in self._rows.values() for cell in row if cell.verdict == "last-digit"]
        truncating = len(last) >= 3 and all(map(is_truncated, last))

        def explained(cell: CellVerdict, row: list[CellVerdict]) -> CellVerdict:
            if cell.reason or cell.verdict == "correct":
                return cell
            if cell.verdict == "last-digit":
                return replace(cell, reason="truncated, not rounded") if truncating else cell
            return _to_full_length(replace(cell, reason=slip_in(cell, row)), row)

        return [
            explained(cell, row)
            for row in self._rows.values()
            for cell in row
            if not (cell.claim.implied and cell.verdict in ("correct", "unchecked"))
        ]


def _to_full_length(cell: CellVerdict, row: list[CellVerdict]) -> CellVerdict:
    """A wrong 0.5 in a row of four decimals should be 15.4554, not 15.5."""
    own = cell.claim.numeral
    peers = [
        c.claim
        for c in row
        if c.claim is not cell.claim and c.claim.quantity == cell.claim.quantity
    ]
    places = {claim.numeral.place for claim in peers if claim.numeral}
    if (
        cell.verdict != "wrong"
        or not cell.should_be
        or len(peers) < 2
        or len(places) > 1
        or not own
    ):
        return cell
    place, true = places.pop(), Decimal(str(cell.true))
    if place is None or own.place is None or not true.adjusted() - 12 < place < min(own.place, 0):
        return cell
    return replace(cell, should_be=f"{true:.{-place}f}")
