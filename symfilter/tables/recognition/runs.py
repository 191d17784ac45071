"""Gathers rows into tables, and lets the tables compete for the numerals."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from symfilter.cached import cached_property
from symfilter.tables.claims import Series
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.reading.tokens import Token
from symfilter.tables.recognition.alignment import Row
from symfilter.tables.recognition.stages import Pattern
from symfilter.tables.recognition.strips import Strip, is_tight

KEYED = "keyed"  # the form of a ladder table whose rows each state a termination


@dataclass(frozen=True, eq=False)
class Run:
    """Rows of one series that are laid out alike."""

    kind: type[Kind]
    series: Series
    strip: Strip
    form: str | Pattern
    rows: Sequence[Row]
    cost: float = 0  # of having had this form to choose among many

    @property
    def tokens(self) -> list[Token]:
        return [token for row in self.rows for token, _ in row.anchors]

    @property
    def score(self) -> float:
        return sum(row.score - 0.7 for row in self.rows) - self.cost

    @cached_property
    def surprise(self) -> float:
        """Its score, less what chance could give.

        A number that repeats counts once, one that is only near counts little, and each piece pays
        for the places that it could have had.
        """
        seen, excess = set[float](), 0.0
        for row in self.rows:
            for token, weight in row.anchors:
                fair = (
                    0.4
                    if token.size in seen
                    else weight
                    if is_tight(token, weight)
                    else weight - 0.7
                )
                excess += max(0, weight - fair)
                seen.add(token.size)
        pieces = sorted((piece for row in self.rows for piece in row.pieces), key=lambda p: p.start)
        skipped = [self.strip.solids_between(a.end, b.start) for a, b in pairwise(pieces)]
        # Tables side by side skip the same number each time.
        excess += sum(math.log10(1 + count) for count in set(skipped)) * 1.3
        excess += sum(abs(b.order - a.order) > 2 for a, b in pairwise(self.rows))
        return self.score - excess

    @property
    def fullness(self) -> float:
        """The share of its rows' numbers that agree."""
        return len(self.tokens) / sum(row.wanted for row in self.rows)

    @property
    def tight_share(self) -> float:
        telling = [pair for row in self.rows for pair in row.anchors if pair[0].worth > 1]
        return sum(is_tight(*pair) for pair in telling) / len(telling) if telling else 1


def runs_of(candidates: Run) -> Iterator[Run]:
    """The tables that these candidate rows make. A table has each filter once."""
    used, rows = set[int](), []
    best = _best_weights(row for row in candidates.rows if row.is_strong)
    for row in sorted(
        candidates.rows,
        key=lambda row: (-round(row.score + row.is_sequence * (2 + row.order / 4), 2), row.order),
    ):
        if rest := _trimmed(row, best).without(used):
            used.update(token.index for token, _ in rest.anchors)
            rows.append(rest)
    tables: list[dict[tuple[int, str], Row]] = []
    for row in sorted(rows, key=lambda row: row.start):
        which = (row.order, row.key.printed.text if row.key else "")
        last = tables[-1] if tables else {}
        is_near = bool(last) and not _is_far(next(reversed(last.values())), row)
        # A weak row that repeats an order is a stray, or is found again when its table grows.
        if is_near and which in last and not (row.is_strong and last[which].is_strong):
            if row.score <= last[which].score:
                continue
            del last[which]
        if not is_near or which in last:
            tables.append(last := {})
        last[which] = row
    for table in tables:
        yield replace(candidates, rows=_in_sequence(list(table.values())))


def _best_weights(rows: Iterable[Row]) -> dict[int, float]:
    best: dict[int, float] = defaultdict(float)
    for token, weight in (pair for row in rows for pair in row.anchors):
        best[token.index] = max(best[token.index], weight)
    return best


def _trimmed(row: Row, best: dict[int, float]) -> Row:
    """Without the ends at which it is only near a numeral that another row has right."""
    lost = {t.index for t, w in row.anchors if not is_tight(t, w) and is_tight(t, best[t.index])}
    return row.without(lost) or row


def _is_far(before: Row, row: Row) -> bool:
    strip = row.pieces[0].strip
    lines = strip.tokens[row.start].row - strip.tokens[before.end].row
    return lines > 14 or (strip.is_column and strip.solids_between(before.end, row.start) > 60)


def _in_sequence(rows: list[Row]) -> list[Row]:
    """Without the weak rows whose order does not follow from their neighbours'."""
    strong = [row.order for row in rows if row.is_strong]
    orders = strong if len(set(strong)) > 1 else [row.order for row in rows]
    rising = 1 if orders[-1] >= orders[0] else -1
    top = max(range(len(rows)), key=lambda k: rows[k].score)
    kept = [rows[top]]
    for step, others in ((1, rows[top + 1 :]), (-1, rows[:top][::-1])):
        last = rows[top]
        for row in others:
            follows = (row.key is None) <= (row.order - last.order) * step * rising <= 2
            if row.is_strong or follows:
                kept.append(last := row)
    kept.sort(key=lambda row: row.start)
    return _without_strays(
        [
            row
            for before, row in pairwise([kept[0], *kept])
            if row.is_strong or row is rows[top] or (row.order - before.order) * rising >= 0
        ]
    )


def _without_strays(rows: list[Row]) -> list[Row]:
    """Without the partial rows at its ends that lie beyond numerals of something else."""
    sound = [k for k, row in enumerate(rows) if row.is_strong and 4 * row.lacking <= row.wanted]
    if len(sound) < 2:
        return rows
    strip, inner = rows[0].pieces[0].strip, list(pairwise(rows[sound[0] : sound[-1] + 1]))
    step = min((b.order - a.order for a, b in inner), key=abs) or 1
    usual = max(strip.solids_between(a.end, b.start) for a, b in inner)

    def adjoin(a: Row, b: Row, outer: Row) -> bool:
        steps = (b.order - a.order) // step
        is_scrap = steps < 0 or (not outer.is_strong and 3 * outer.lacking > 2 * outer.wanted)
        room = usual + a.lacking + b.lacking
        if steps > 1 and any(is_tight(t, weight) and weight > 1 for t, weight in outer.anchors):
            room += (steps - 1) * (max(a.wanted, b.wanted) + 2)  # the rows between may be faulty
        return not is_scrap and strip.solids_between(a.end, b.start) <= room

    first, last = sound[0], sound[-1]
    while first and adjoin(rows[first - 1], rows[first], rows[first - 1]):
        first -= 1
    while last + 1 < len(rows) and adjoin(rows[last], rows[last + 1], rows[last + 1]):
        last += 1
    return rows[first : last + 1]


def chosen(
    runs: Iterable[Run], is_credible: Callable[[Run], bool], favour: Callable[[Run], float]
) -> list[Run]:
    """The best tables that share no numeral. `favour` is what the words add to a score."""
    runs = list(filter(is_credible, runs))
    best = _best_weights(row for run in runs for row in run.rows)
    taken: set[int] = set()

    def stands(row: Row) -> bool:
        """Unless it is a near miss of what another table has right."""
        rival = sum(best[token.index] for token, _ in row.anchors)
        return rival - sum(weight for _, weight in row.anchors) <= max(2, rival / 4)

    queue = [(-run.score - favour(run), k, run) for k, run in enumerate(runs)]
    heapq.heapify(queue)
    winners = []
    while queue:
        _, k, run = heapq.heappop(queue)
        rows = [
            rest for row in run.rows if stands(row) and (rest := _trimmed(row, best).without(taken))
        ]
        if rows == list(run.rows):
            winners.append(run)
            taken.update(token.index for token in run.tokens)
        elif rows and is_credible(run := replace(run, rows=_in_sequence(rows))):
            heapq.heappush(queue, (-run.score - favour(run), k, run))
    return winners
