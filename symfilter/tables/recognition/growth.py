"""A run of recognised rows while it grows into a whole table."""

from __future__ import annotations

from collections.abc import Iterator

from symfilter.tables.kinds import Poles
from symfilter.tables.kinds.g_values import listings_into
from symfilter.tables.kinds.kind import Template
from symfilter.tables.kinds.termination_keys import STANDS_FOR_INFINITY
from symfilter.tables.kinds.transfer_tables import pole_slots
from symfilter.tables.models import NO_SUCH_FILTER, Models
from symfilter.tables.reading.numerals import Numeral
from symfilter.tables.reading.tokens import Break
from symfilter.tables.recognition import stages
from symfilter.tables.recognition.alignment import Piece, Row
from symfilter.tables.recognition.catalogue import Entry, catalogue
from symfilter.tables.recognition.runs import Run


class Growth:
    def __init__(self, run: Run, taken: set[int], models: Models) -> None:
        """`taken` holds the numerals of all the document's tables."""
        self.run, self.strip, self.taken = run, run.strip, taken
        self.pattern = run.form if isinstance(run.form, tuple) else None
        self.lists_conjugates = stages.lists_conjugates(run.rows)
        self.rows: list[Row] = []
        self._models = models
        for row in run.rows:
            self.add(row)

    def add(self, row: Row) -> None:
        """Take the row's numerals, and let go of an optional one that another row has."""
        for piece in row.pieces:
            for j in [j for j in piece.weights if piece.slots[j].optional]:
                if piece.token(j).index in self.taken:
                    del piece.placed[j], piece.weights[j]
            self.taken.update(piece.token(j).index for j in piece.placed)
        self.taken.update([row.key.index] if row.key else [])
        self.rows.append(row)

    @property
    def sorted_rows(self) -> list[Row]:
        return sorted(self.rows, key=lambda row: row.start)

    @property
    def sound_pieces(self) -> list[Piece]:
        return [piece for row in self.rows if not row.is_suspect for piece in row.pieces]

    def is_free(self, position: int) -> bool:
        tokens = self.strip.tokens
        return 0 <= position < len(tokens) and tokens[position].index not in self.taken

    def solid(self, positions: list[int]) -> list[int]:
        return [k for k in positions if self.strip.tokens[k].is_solid]

    def numbers(self, order: int) -> list[float]:
        return catalogue().numbers(Entry(self.run.kind, self.run.series, order), self._models)

    def templates(self, order: int, ratio: Numeral | None) -> list[Template]:
        """The ways in which this table could list one more filter."""
        run = self.run
        if ratio is not None and 0 < ratio.rough < STANDS_FOR_INFINITY:
            try:
                view = self._models.view(run.series, order)
                return listings_into(view, ratio.value)
            except NO_SUCH_FILTER:
                return []
        if not (numbers := self.numbers(order)):
            return []
        if run.kind is not Poles:
            form = "single" if ratio else run.form
            return [each for each in run.kind.templates(order, numbers) if each.form == form]
        poles = pole_slots(order, numbers)
        if self.pattern is None:
            return stages.one_quantity(order, poles, str(run.form))
        return stages.in_sequence(order, poles, self.pattern, self.lists_conjugates)

    def mixed_templates(self, order: int) -> list[Template]:
        try:
            found = self.run.kind.mixed_templates(self._models.view(self.run.series, order))
        except NO_SUCH_FILTER:
            return []
        return [each for each in found if each.form == self.run.form]

    def segments(self, edge: int, side: int) -> Iterator[list[int]]:
        """The lines or brackets of free numerals that go on from a row, outward."""
        strip, segment, position = self.strip, list[int](), edge + side
        while self.is_free(position):
            gap = strip.gap_into(position, side)
            # In a strip of columns, the next column holds the next row.
            is_far = abs(strip.tokens[position].row - strip.tokens[edge].row) > 120
            if is_far or (gap is Break.PROSE and not strip.is_column):
                break
            if gap and segment:
                yield sorted(segment)
                segment = []
            segment.append(position)
            position += side
        if segment:
            yield sorted(segment)
