"""The rows that one series could have in one part of a document, in each layout."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from symfilter.families import STANDARD
from symfilter.tables.claims import Series
from symfilter.tables.kinds import Ladders, Poles
from symfilter.tables.kinds.quantities import QUANTITIES
from symfilter.tables.kinds.termination_keys import STANDS_FOR_INFINITY
from symfilter.tables.kinds.transfer_tables import pole_slots
from symfilter.tables.models import Models
from symfilter.tables.reading.tokens import Break, Document, Token
from symfilter.tables.recognition import stages
from symfilter.tables.recognition.alignment import Row, chains
from symfilter.tables.recognition.catalogue import Entry, catalogue
from symfilter.tables.recognition.ladder_analysis import analysed_rows
from symfilter.tables.recognition.lookup import Proposal
from symfilter.tables.recognition.runs import KEYED, Run, runs_of
from symfilter.tables.recognition.strips import Window, strips_of, swept

_GRAIN = 32  # numerals; spans are widened to it, so that proposals can share their windows


class Candidates:
    def __init__(self, document: Document, models: Models) -> None:
        self.strips = strips_of(document)
        self.swept = swept(self.strips)
        self._models = models
        self._windows: dict[range, list[Window]] = {}

    def _windows_of(self, span: range) -> list[Window]:
        span = range(span.start // _GRAIN * _GRAIN, (span.stop // _GRAIN + 1) * _GRAIN)
        if span not in self._windows:
            self._windows[span] = [
                Window(strip, [strip.position[k] for k in span if k in strip.position])
                for strip in self.strips
            ]
        return self._windows[span]

    def aligned(self, proposal: Proposal) -> Iterator[Run]:
        kind, series, known = proposal.kind, proposal.series, catalogue()
        highest = 21 if kind.only_family else proposal.highest_order
        entries = (Entry(kind, series, order) for order in range(1, highest + 1))
        numbers = {
            e.order: known.numbers(e, self._models) for e in entries if e.order <= 10 or e in known
        }
        numbers = {order: each for order, each in numbers.items() if each}
        if kind is Poles and numbers:
            yield from self._of_poles(proposal, {n: pole_slots(n, x) for n, x in numbers.items()})
        templates = [(n, each) for n, x in numbers.items() for each in kind.templates(n, x)]
        for window in self._windows_of(proposal.span):
            rows = defaultdict(list)
            for order, template in templates:
                for piece in chains(window, template.slots, 1.5):
                    rows[template.form].append(Row(order, [piece], piece.score))
            yield from (Run(kind, series, window.strip, form, each) for form, each in rows.items())

    def _of_poles(self, proposal: Proposal, filters: Mapping[int, stages.Poles]) -> Iterator[Run]:
        """Pole by pole, and then, among the numerals that are left, one quantity at a time."""
        explained: set[int] = set()
        windows = self._windows_of(proposal.span)
        is_settled = False  # gaps in a pattern, or rows that overlap, may be columns seen sideways
        for window in (each for each in windows if each.strip.is_firm):
            for run in _patterned(
                window.without(explained) if is_settled else window, proposal, filters
            ):
                yield run
                for table in runs_of(run) if run.score > 20 else ():
                    if table.surprise > 20 and min(table.tight_share, table.fullness) > 0.85:
                        explained.update(token.index for token in table.tokens)
                        in_turn = all(a.end < b.start for a, b in pairwise(table.rows))
                        is_settled |= in_turn and "" not in run.form
        for window in (each.without(explained) if explained else each for each in windows):
            for rank, name in enumerate(QUANTITIES):
                rows = list(stages.one_by_one(window, filters, name))
                yield Run(Poles, proposal.series, window.strip, name, rows, 1 + rank / 100)

    def analysed(
        self, tokens: list[Token], every: Sequence[Series], ratios: Sequence[str]
    ) -> Iterator[Run]:
        for strip in (each for each in self.strips if each.is_firm):
            positions = sorted(strip.position[t.index] for t in tokens if t.index in strip.position)
            rows = defaultdict(list)
            for series, row in analysed_rows(strip, positions, every, ratios):
                assert row.ratio is not None
                rows[series, KEYED if row.key else row.ratio.text].append(row)
            yield from (Run(Ladders, series, strip, form, r) for (series, form), r in rows.items())


def _patterned(
    window: Window, proposal: Proposal, filters: Mapping[int, stages.Poles]
) -> Iterator[Run]:
    patterns = stages.patterns(window, filters, may_be_rough=not proposal.votes)
    found = {pattern: stages.pole_by_pole(window, filters, pattern) for pattern in patterns}
    scores = {pattern: sum(max(0, row.score) for row in rows) for pattern, rows in found.items()}
    for pattern, rows in found.items():
        if scores[pattern] > max(3, 0.75 * max(scores.values())):
            rows += stages.whole_filters(window, filters, pattern, rows)
        # Real poles are too plain to be found alone, but they tell 1/Q from a.
        real = chains(window, stages.slots_of(filters[1][0], pattern), 0.5) if 1 in filters else []
        cost = 0.7 * len(pattern) - min(0.3, sum(piece.score for piece in real) / 30)
        yield Run(Poles, proposal.series, window.strip, pattern, rows, cost)


def gathered(candidates: Sequence[Run]) -> list[Run]:
    """The tables that all candidates of one series and layout make together."""
    keyed = {(run.series, run.strip) for run in candidates if run.form == KEYED}
    merged: dict[Run, list[Row]] = defaultdict(list)
    firsts: dict[tuple[object, ...], Run] = {}

    def add(run: Run) -> None:
        merged[firsts.setdefault((run.kind, run.series, run.strip, run.form), run)] += run.rows

    for run in candidates:
        add(run)
        if (
            run.kind is Ladders
            and run.form in ("matched", "single")
            and (run.series, run.strip) in keyed
        ):
            rows = (_keyed(row, run.form == "single") for row in run.rows)
            add(replace(run, form=KEYED, rows=[row for row in rows if row]))
    tables = (table for run, rows in merged.items() for table in runs_of(replace(run, rows=rows)))
    return [table for table in tables if not _is_keyed_by_g0(table)]


def _is_keyed_by_g0(table: Run) -> bool:
    """A 1 before every row is no key where even orders cannot have equal terminations."""
    has_evens = sum(row.order % 2 == 0 for row in table.rows) > 1
    is_level = all(row.key and row.key.size == 1 for row in table.rows)
    return is_level and has_evens and STANDARD[table.series.family].has_ripple


def _keyed(row: Row, is_single: bool) -> Row | None:
    """A ladder of the catalogue as a row of a keyed table, if its key stands before it."""
    (piece,) = row.pieces
    first = piece.placed.get(1)
    if not first or piece.strip.gaps[first] is Break.PROSE:
        return None
    key = piece.strip.tokens[first - 1]
    is_ideal = key.size == 0 or key.size >= STANDS_FOR_INFINITY
    if not (is_ideal if is_single else key.size == 1 or 0 in piece.placed):
        return None
    return Row(row.order, [piece.only({*piece.placed} - {0})], row.score - 0.5, key, key.numeral)
