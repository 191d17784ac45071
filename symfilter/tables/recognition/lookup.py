"""Looks neighbouring numerals up in the catalogue, to learn which series are worth aligning."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from symfilter.tables.claims import Series
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.reading.tokens import Token
from symfilter.tables.recognition.catalogue import catalogue
from symfilter.tables.recognition.strips import Strip

_BATCH = 2000
_PASSED_OVER = 0.2
_APART = 150  # numerals between two tables of one series


class Vote(NamedTuple):
    weight: float  # the digits, less what chance gives in an entry of that size
    lowness: int  # minus the order, so that of two equal votes the lower order counts
    digits: float


@dataclass(frozen=True, eq=False)
class Proposal:
    kind: type[Kind]
    series: Series
    span: range  # of numerals
    votes: Mapping[int, Vote] = field(default_factory=dict)  # by numeral; none if words prompted it

    @property
    def digits(self) -> float:
        return sum(vote.digits for vote in self.votes.values())

    @property
    def highest_order(self) -> int:
        """That is worth aligning. A table that goes on is followed row by row."""
        counts = Counter(-vote.lowness for vote in self.votes.values())
        return max([10, *(order + 1 for order, count in counts.items() if 3 * count >= order)])


def in_ranges(low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every whole number of these ranges, after the index of its range."""
    which = np.repeat(np.arange(len(low)), high - low)
    return which, np.arange(len(which)) + np.repeat(high - np.cumsum(high - low), high - low)


def hits(tokens: Sequence[Token]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each agreement with the catalogue: which token, which entry, and how many digits."""
    known = catalogue()
    size, unit, worth = (
        np.array([getattr(t, n) for t in tokens]) for n in ("size", "unit", "worth")
    )
    whole = np.array([token.is_whole for token in tokens], bool)
    reach = np.where(
        whole, 1e-6 * size, np.maximum(unit * np.where(worth > 3, 1, 0.55), 1e-4 * size)
    )
    low, high = (
        np.searchsorted(known.sizes, size - reach),
        np.searchsorted(known.sizes, size + reach),
    )
    which, at = in_ranges(low, high)
    error = np.abs(known.sizes[at] / size[which] - 1)
    digits = np.minimum(worth[which], -np.log10(np.maximum(2 * error, 1e-7)))
    return which, known.owners[at], digits


def _linked(tokens: Sequence[Token], costs: np.ndarray) -> Iterator[tuple[int, int, float]]:
    """(token, entry, weight) wherever a neighbouring numeral belongs to the same entry."""
    for start in range(0, len(tokens), _BATCH):
        batch = tokens[start : start + _BATCH + 2]
        which, owner, digits = hits(batch)
        weight = digits - costs[owner]
        keys, first = np.unique((owner << 16 | which)[weight > 0], return_index=True)
        sizes = np.array([token.size for token in batch])[keys & 0xFFFF]
        # Numerals that are nearly equal meet the same entry together, and prove no more than one.
        close = (np.diff(keys) <= 2) & (np.abs(np.diff(np.log(sizes))) > 0.02)
        linked = np.append(close, False) | np.append(False, close) if len(keys) else close
        for key, each in zip(
            keys[linked].tolist(), weight[weight > 0][first][linked].tolist(), strict=True
        ):
            yield batch[key & 0xFFFF].index, key >> 16, each


def proposals(strips: Sequence[Strip], ignored: set[int], least: float) -> list[Proposal]:
    """Those with at least this support, best first."""
    known = catalogue()
    # An entry with many numbers is the easier met by chance.
    costs = np.log10(2 * np.maximum(np.bincount(known.owners, minlength=len(known.entries)), 1))
    votes: dict[tuple[type[Kind], Series], dict[int, Vote]] = defaultdict(dict)
    for strip in strips[:2]:
        telling = [
            t
            for t in strip.tokens
            if t.worth >= (1.1 if t.is_whole else 2) and t.index not in ignored
        ]
        for index, owner, weight in _linked(telling, costs):
            kind, series, order = known.entries[owner]
            vote, by_token = Vote(weight, -order, weight + costs[owner]), votes[kind, series]
            by_token[index] = max(vote, by_token.get(index, vote))
    found = [
        Proposal(*name, range(min(dense) - 60, max(dense) + 60), dense)
        for name, by_token in votes.items()
        for dense in _dense_parts(dict(sorted(by_token.items())), least)
    ]
    return sorted(found, key=lambda each: (-round(each.digits / 2), known.rank[each.series]))


def _stretches(votes: Mapping[int, Vote]) -> Iterator[tuple[float, list[int]]]:
    """Runs of votes with their greatest sum, less a little for each numeral passed over."""
    best = running = 0.0
    indices: list[int] = []
    for index, vote in votes.items():
        running -= _PASSED_OVER * (index - indices[-1] - 1) if indices else 0
        if running < 0:
            yield best, indices
            best, running, indices = 0, 0, []
        running += vote.weight - _PASSED_OVER / 2
        best = max(best, running)
        indices.append(index)
    yield best, indices


def support(votes: Mapping[int, Vote]) -> float:
    return max(best for best, _ in _stretches(votes))


def _dense_parts(votes: Mapping[int, Vote], least: float) -> list[dict[int, Vote]]:
    """Where the votes are dense enough, with all that lie close to there."""
    spans: list[list[int]] = []
    for best, indices in _stretches(votes):
        if best >= least and spans and indices[0] - spans[-1][1] <= _APART:
            spans[-1][1] = indices[-1]
        elif best >= least:
            spans.append([indices[0], indices[-1]])
    return [
        {k: votes[k] for k in range(first - 40, last + 40) if k in votes} for first, last in spans
    ]


def series_holding(numerals: Sequence[tuple[Token, int]], kind: type[Kind]) -> list[Series]:
    """The few series that hold most of these numerals, each in its own order; best first."""
    known, usable = catalogue(), [pair for pair in numerals if pair[0].worth >= 0.4][:60]
    which, owners, digits = hits([token for token, _ in usable])
    wanted = known.orders[owners] == np.array([order for _, order in usable], int)[which]
    held: dict[Series, dict[int, float]] = defaultdict(dict)
    for k, owner, weight in zip(
        *(x[wanted].tolist() for x in (which, owners, digits)), strict=True
    ):
        entry = known.entries[owner]
        if issubclass(entry.kind, kind):
            held[entry.series][k] = max(weight, held[entry.series].get(k, 0))
    enough = [series for series in held if 3 * len(held[series]) >= len(usable)]
    return sorted(enough, key=lambda s: (-round(sum(held[s].values()), 1), known.rank[s]))[:4]
