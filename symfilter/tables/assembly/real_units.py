"""Ladders whose scale has to be found: in real units, or with no key to their zeros."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from symfilter.tables.assembly.joining import Table
from symfilter.tables.assembly.scaled_records import records_worth_judging
from symfilter.tables.assembly.scaled_rows import Entry, Fitted, entry_of
from symfilter.tables.claims import Claim, Key, Record
from symfilter.tables.kinds import Ladders
from symfilter.tables.models import Models
from symfilter.tables.preferred import PREFERRED, stands_for
from symfilter.tables.reading.tokens import Document
from symfilter.tables.recognition.circuit_search import (
    CircuitSearch,
    Hints,
    is_perfect,
    with_other_units,
)
from symfilter.tables.recognition.scaling import TO_JUDGE, Fit, Stated
from symfilter.tables.recognition.strips import NEAR
from symfilter.tables.words.captions import Captions

_LINES_APART, _LINES_TO_PREFERRED = 14, 14
_MOST_VAIN_SEARCHES = 150
_UNFIT = "no filter that symfilter knows fits this row"


class RealUnits:
    def __init__(self, document: Document, captions: Captions, models: Models) -> None:
        self._document, self._captions = document, captions
        self._search, self._vain_searches = CircuitSearch(models), 0
        self.taken: set[int] = set()

    def of_rows(self, group: Sequence[Record]) -> list[Table]:
        """Rows under one header."""
        entries = [entry for record in group if (entry := entry_of(record, self._captions))]
        tables = self._tables(entries)
        found = [record for table in tables for record in table.records]
        if 2 * len(found) >= len(group):
            for record in (each for each in group if each.first.index not in self.taken):
                above = min(found, key=lambda other: abs(other.first.row - record.first.row))
                above.stray += [_stray(claim, above) for claim in record.claims]
                self.taken.update(token.index for token in record.tokens)
        return tables

    def of_lists(self, lists: Sequence[list[Claim]], claimed: set[int]) -> list[Table]:
        """`claimed` are the numerals of the tables of prototypes."""
        records = (Record(Key(0), parts) for parts in lists)
        free = (r for r in records if claimed.isdisjoint(token.index for token in r.tokens))
        groups: list[list[Entry]] = []
        for entry in filter(None, (entry_of(record, self._captions) for record in free)):
            last = groups[-1][-1].record.claims[-1].token.row if groups else -math.inf
            groups += [[]] * (entry.record.first.row - last > _LINES_APART)
            groups[-1].append(entry)
        return [table for group in groups for table in self._tables(group)]

    def add_preferred_values(self, tables: Sequence[Table]) -> None:
        """Those that stand near a circuit, and near one of its values."""
        records = [record for table in tables for record in table.records]
        for row, tokens in self._document.measured.items() if records else ():
            near = [
                r for r in records if -2 <= row - r.first.row <= _LINES_TO_PREFERRED + len(r.claims)
            ]
            for token in (each for each in tokens if each.index not in self.taken and each.measure):
                assert token.measure is not None
                claim = Claim(token, token.measure.letter, "", token.numeral, measure=token.measure)
                for record in (r for r in reversed(near) if _is_preferred_in(claim, r)):
                    record.stray.append(replace(claim, numeral=None, problem=PREFERRED))
                    break

    def _tables(self, entries: Sequence[Entry]) -> list[Table]:
        alike: dict[object, list[Fitted]] = defaultdict(list)
        for row in self._fitted(entries):
            if row.fit.score > 1 and row.fit.share(NEAR) >= 0.5:
                alike[row.fit.shape.series, row.fit.band, bool(row.fit.shape.ends)].append(row)
        found = [records for own in alike.values() if (records := records_worth_judging(own))]
        for record in (record for records in found for record in records):
            self.taken.update(claim.token.index for claim in (*record.claims, *record.stray))
        return [Table(Ladders, records) for records in found]

    def _fitted(self, entries: Sequence[Entry]) -> list[Fitted]:
        """Each is tried as those before it are. Then the weak and the short follow the best."""
        rows: list[Fitted | None] = []
        sound: list[Fit] = []
        for entry in entries:
            rows.append(row := self._try(entry, sound))
            sound += [row.fit] if row and _is_sound(row.fit) else []
        sound.sort(key=lambda fit: fit.net)
        for k, row in enumerate(rows if sound else ()):
            fit, best = row.fit if row else None, sound[-1]
            is_apart = not fit or (fit.shape.series, fit.band) != (best.shape.series, best.band)
            if fit is not best and (
                not is_perfect(fit) or (fit and is_apart and fit.circuit.order < 4)
            ):
                rows[k] = self._try(entries[k], [each for each in sound if each is not fit]) or row
        return list(filter(None, rows))

    def _try(self, entry: Entry, sound: Sequence[Fit]) -> Fitted | None:
        if self._vain_searches > _MOST_VAIN_SEARCHES:
            return None
        hints = entry.hints
        if sound:
            alike = {(fit.shape.series, fit.shape.stop, fit.band): fit for fit in sound[:-9:-1]}
            hints = replace(_after(sound[-1], hints), neighbours=list(alike.values())[:4])
        fit = self._search.best_fit(entry.circuits, hints)
        mended = with_other_units(fit, entry.hints.stated) if fit and entry.has_own_units else None
        self._vain_searches += not (fit and _is_sound(mended or fit))
        return Fitted(entry, mended or fit, fit.circuit.claims) if fit else None


def _is_sound(fit: Fit) -> bool:
    return fit.net >= TO_JUDGE and fit.share(0) >= 0.5


def _after(last: Fit, hints: Hints) -> Hints:
    impedance, width = last.impedance.repeated(), last.width.repeated()
    stated = hints.stated
    more = Stated(
        [*stated.impedances, impedance], [*stated.frequencies, width], [*stated.bands, last.band]
    )
    return replace(hints, stated=more)


def _stray(claim: Claim, beside: Record) -> Claim:
    problem = PREFERRED if _is_preferred_in(claim, beside) else _UNFIT
    return Claim(claim.token, claim.column, "", problem=problem)


def _is_preferred_in(claim: Claim, record: Record) -> bool:
    letter = claim.measure.letter if claim.measure else claim.letter
    unit = claim.amount / (claim.token.size or 1)
    like = (c for c in record.claims if c.quantity == "element" and letter in ("", c.letter))
    return unit > 0 and any(stands_for(claim.numeral, c.amount / unit, "e96") for c in like)
