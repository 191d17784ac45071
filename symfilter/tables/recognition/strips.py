"""The directions in which a filter's numbers may run: along the text, or down a column."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from symfilter.tables.reading.tokens import Break, Document, Token

NEAR = 0.01  # the relative error up to which a number still shows what it was meant to be
_COST_OF_BREAK = {Break.NONE: 0, Break.ROW: 0.45, Break.PROSE: 3}
_COST_OF_NEW_COLUMN = 100
_TRIVIAL = 0.4
_SWEEP = 48  # numerals
_MOST_NEAR_MISSES = 12


def evidence(token: Token, size: float) -> float:
    """The digits by which this agreement beats chance; 0 if it is none."""
    error = abs(token.size - size)
    if token.is_whole or not token.unit:
        if not error <= max(2e-6 * size, 0.5 * (token.size >= 100)):
            return 0
    elif not error <= max(min(token.unit, 0.06 * size), NEAR * size):
        return 0
    if token.worth <= _TRIVIAL or abs(size - 1) < 1e-7 or abs(size - 2) < 1e-7:
        return _TRIVIAL if error <= max(min(token.unit, 2e-3), 2e-4) else _TRIVIAL / 4
    return min(token.worth, math.log10(size / max(2 * error, 1e-7 * size)))


def is_tight(token: Token, weight: float) -> bool:
    """Whether `evidence` of this weight is that of a right number, not just a near one."""
    return weight >= min(token.worth - 0.5, 3.3)


class Strip:
    """`is_firm` unless the numerals follow one another only by their count in ragged lines."""

    def __init__(self, runs: Sequence[Sequence[Token]], is_column: bool, is_firm: bool) -> None:
        self.is_column, self.is_firm = is_column, is_firm
        self.tokens = [token for run in runs for token in run]
        self.position = {token.index: k for k, token in enumerate(self.tokens)}
        starts = set(accumulate(map(len, runs), initial=0))
        self.gaps = [
            Break.PROSE if k in starts else Break.NONE if is_column else token.gap
            for k, token in enumerate(self.tokens)
        ]
        costs = (
            _COST_OF_NEW_COLUMN if k in starts else _COST_OF_BREAK[gap]
            for k, gap in enumerate(self.gaps)
        )
        self.costs = list(accumulate(costs))  # of the breaks up to each position
        self.solids = list(accumulate((token.is_solid for token in self.tokens), initial=0))

    def solids_between(self, first: int, last: int) -> int:
        return self.solids[last] - self.solids[min(first + 1, last)]

    def gap_into(self, position: int, side: int) -> Break:
        """The one that is crossed to reach it, going forward (1) or back (-1)."""
        return self.gaps[position + (side < 0)]

    def has_break(self, first: int, last: int) -> bool:
        return any(self.gaps[first + 1 : last + 1])

    def has_prose(self, first: int, last: int) -> bool:
        return Break.PROSE in self.gaps[first + 1 : last + 1]


class Window:
    """Some positions of a strip, sorted by the size of their numerals."""

    def __init__(self, strip: Strip, positions: Sequence[int]) -> None:
        self.strip, self.positions = strip, positions
        # Numerals of few digits reach further, so they are sorted apart.
        self._sorted = []
        for reach in (1.02 * NEAR, 0.061):
            own = [
                k
                for k in positions
                if strip.tokens[k].numeral and _is_coarse(strip.tokens[k]) == (reach > 0.06)
            ]
            own.sort(key=lambda k: strip.tokens[k].size)
            self._sorted += [(reach, [strip.tokens[k].size for k in own], own)] * bool(own)
        self._found: dict[float, list[tuple[int, float]]] = {}

    def without(self, indices: set[int]) -> Window:
        tokens = self.strip.tokens
        return Window(self.strip, [k for k in self.positions if tokens[k].index not in indices])

    def near(self, size: float) -> list[tuple[int, float]]:
        """Each position whose numeral may be this number, with the evidence, best first."""
        found = self._found.get(size)
        if found is None:
            found = self._found[size] = []
            for reach, sizes, positions in self._sorted if size < math.inf else ():
                low = bisect_left(sizes, size * (1 - reach))
                for k in positions[low : bisect_right(sizes, size * (1 + reach), low)]:
                    if weight := evidence(self.strip.tokens[k], size):
                        found.append((k, weight))
            found.sort(key=lambda pair: -pair[1])
            # Where very many numerals are near, being near means nothing.
            if len(found) > _MOST_NEAR_MISSES:
                right = [pair for pair in found if is_tight(self.strip.tokens[pair[0]], pair[1])]
                found[:] = right if len(found) - len(right) > _MOST_NEAR_MISSES else found
        return found


def _is_coarse(token: Token) -> bool:
    return not token.is_whole and token.unit > NEAR * token.size


def strips_of(document: Document) -> list[Strip]:
    aligned, counted = _aligned_columns(document), _counted_columns(document)
    starts = {(column[0].index, column[-1].index, len(column)) for column in aligned}
    ragged = [c for c in counted if (c[0].index, c[-1].index, len(c)) not in starts]
    return [
        Strip([document.tokens], False, True),
        Strip(aligned, True, True),
        Strip(ragged, True, False),
    ]


def _blocks(document: Document) -> Iterator[list[list[Token]]]:
    """Lines of numerals that follow closely on one another."""
    block: list[list[Token]] = []
    for row, tokens in document.rows.items():
        if block and (row - block[-1][0].row > 3 or _is_sentence(tokens[0])):
            yield block
            block = []
        block.append(tokens)
    yield block


def _is_sentence(token: Token) -> bool:
    return token.gap is Break.PROSE and not token.is_enclosed


def _aligned_columns(document: Document) -> list[list[Token]]:
    columns: list[list[Token]] = []
    for block in _blocks(document):
        by_cell: dict[tuple[int, int], list[Token]] = {}
        by_offset: dict[int, list[Token]] = {}
        for tokens in block:
            within = 0
            for before, token in zip([None, *tokens], tokens, strict=False):
                if token.line.is_delimited:
                    within = within + 1 if before and before.cell == token.cell else 0
                    column = by_cell.setdefault((token.cell, within), [])
                else:
                    span = range(token.start, min(token.end, token.start + 30))
                    above = (by_offset[k] for k in span if k in by_offset)
                    column = next((c for c in above if c[-1].row != token.row), [])
                    by_offset |= dict.fromkeys(span, column)
                columns += [column] * (not column)
                column.append(token)
    return [column for column in columns if len(column) > 1]


def _counted_columns(document: Document) -> list[list[Token]]:
    columns: list[list[Token]] = []
    for block in _blocks(document):
        for step in (1, -1):
            counted: dict[int, list[Token]] = {}
            for tokens in block:
                for k, token in enumerate([t for t in tokens if not t.is_whole][::step]):
                    counted.setdefault(k, []).append(token)
            # A numeral has one position in a strip, so only one of the two ends can serve.
            if step == (-1 if _is_ragged_on_the_left(block) else 1):
                columns += counted.values()
    return [column for column in columns if len(column) > 1]


def _is_ragged_on_the_left(block: list[list[Token]]) -> bool:
    """As a table with its orders across is, once its blanks are gone."""
    lengths = [sum(not token.is_whole for token in tokens) for tokens in block]
    return sum(b < a for a, b in pairwise(lengths)) * 2 > len(lengths) - 2


def stretches(document: Document) -> Iterator[list[Token]]:
    """The numerals between one piece of prose and the next."""
    stretch: list[Token] = []
    for token in document.tokens:
        if token.gap is Break.PROSE and stretch:
            yield stretch
            stretch = []
        stretch.append(token)
    if stretch:
        yield stretch


def swept(strips: Sequence[Strip]) -> set[int]:
    """Numerals of a measured or computed curve, which comes close to every number on its way."""
    found: set[int] = set()
    for strip in (each for each in strips if each.is_firm):
        tokens = strip.tokens
        steps = (
            gap is not Break.PROSE and a.is_solid and 0 < abs(a.size - b.size) < 0.04 * a.size
            for (a, b), gap in zip(pairwise(tokens), strip.gaps[1:], strict=True)
        )
        small = list(accumulate(steps, initial=0))
        for k in range(0, len(small) - _SWEEP, 4):
            if small[k + _SWEEP] - small[k] >= 0.7 * _SWEEP:
                found.update(
                    tokens[m + 1].index for m in range(k, k + _SWEEP) if small[m + 1] > small[m]
                )
    return found
