"""From a document's numerals to the tables that they make, with no heading needed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from symfilter.families import STANDARD
from symfilter.tables.claims import Series
from symfilter.tables.kinds import CATALOGUED, Poles
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.kinds.quantities import QUANTITIES
from symfilter.tables.models import Models
from symfilter.tables.reading.tokens import Document, Token
from symfilter.tables.recognition.candidates import Candidates, gathered
from symfilter.tables.recognition.catalogue import Entry, catalogue, series_of
from symfilter.tables.recognition.credibility import FAMILY_NAMED, Credibility
from symfilter.tables.recognition.fitting import fitted, refined
from symfilter.tables.recognition.ladder_analysis import USUAL_RATIOS
from symfilter.tables.recognition.lookup import Proposal, Vote, proposals, support
from symfilter.tables.recognition.runs import Run, chosen, runs_of
from symfilter.tables.recognition.strips import NEAR, is_tight, stretches
from symfilter.tables.ripples import HALF_POWER
from symfilter.tables.words.captions import Captions

# The digits that make a series worth aligning, and one more for each tenfold of numerals.
_LEAST_SUPPORT = 2.3


class _Explanation(NamedTuple):
    """Of a numeral, by the best table so far that has it right."""

    total: float  # that table's evidence
    weight: float
    is_named: bool


class Search:
    def __init__(
        self, document: Document, captions: Captions, credibility: Credibility, models: Models
    ) -> None:
        self._document = document
        self._captions = captions
        self._credibility = credibility
        self._models = models
        self._candidates = Candidates(document, models)
        self._explained: dict[int, _Explanation] = {}

    def runs(self) -> list[Run]:
        tabular = [s for s in stretches(self._document) if sum(t.worth > 1.5 for t in s) > 1]
        if not tabular:
            return []
        tokens = [token for stretch in tabular for token in stretch]
        found = list(self._candidates.analysed(tokens, list(catalogue().rank), USUAL_RATIOS))
        for candidates in found:
            self._note(candidates)
        found += self._proposed()
        winners = self._chosen(found)
        rows = [row for run in winners for row in run.rows]
        right = {t.index for row in rows for t, weight in row.anchors if is_tight(t, weight)}
        right.update(row.key.index for row in rows if row.key)
        right |= self._candidates.swept
        parts = (part for stretch in tabular for part in _unexplained(stretch, right))
        more = [run for part in parts for run in self._prompted(part, _left(part, right))]
        return self._chosen(found + more) if more else winners

    def _chosen(self, candidates: list[Run]) -> list[Run]:
        return chosen(gathered(candidates), self._accepts, self._credibility.favour)

    def _accepts(self, run: Run) -> bool:
        """A table of many orders or terminations is a curve too, but is right throughout."""
        on_curve = sum(token.index in self._candidates.swept for token in run.tokens)
        if 2 * on_curve > len(run.tokens) and (
            run.tight_share < 0.95 or run.surprise < 4 * self._credibility.least
        ):
            return False
        return self._credibility.accepts(run)

    def _note(self, candidates: Run) -> None:
        for run in runs_of(candidates) if candidates.score > self._credibility.least else ():
            pairs = [pair for row in run.rows for pair in row.anchors if pair[0].worth >= 2]
            total = min(sum(weight for _, weight in pairs), run.score) * (run.fullness > 0.7)
            is_named = total > 0 and self._credibility.is_named(run.series, run.tokens)
            for token, weight in (pair for pair in pairs if is_tight(*pair)):
                new = _Explanation(total, weight, is_named)
                self._explained[token.index] = max(new, self._explained.get(token.index, new))

    def _proposed(self) -> Iterator[Run]:
        """What the look-ups propose, best first."""
        tokens = self._document.tokens
        least = _LEAST_SUPPORT + math.log10(len(tokens))
        for proposal in proposals(
            self._candidates.strips, self._candidates.swept, least - FAMILY_NAMED
        ):
            is_named = self._credibility.is_named(
                proposal.series, [tokens[k] for k in proposal.votes]
            )
            votes = self._votes_left(proposal, is_named)
            is_helped = is_named and support(proposal.votes) < least
            if not votes or support(votes) < least - FAMILY_NAMED * is_helped:
                continue
            # Half power is always a rival of 3 dB.
            family, ripple, *_ = proposal.series
            for each in dict.fromkeys(
                [ripple if STANDARD[family].has_ripple else HALF_POWER, ripple]
            ):
                series = proposal.series._replace(ripple=each)
                for candidates in self._candidates.aligned(replace(proposal, series=series)):
                    self._note(candidates)
                    yield candidates

    def _votes_left(self, proposal: Proposal, is_named: bool) -> dict[int, Vote]:
        """A numeral has no vote if a better table already has it right."""
        own = proposal.digits

        def counts(vote: Vote, other: _Explanation | None) -> bool:
            if other is None or 0.93 * other.total > own:
                return other is None
            # Poles are dear to align, so they need a reason: more digits, or the words.
            is_better = other.total < max(0.7 * own, 20) or vote.digits > other.weight + 0.3
            return proposal.kind is not Poles or is_better or (is_named and not other.is_named)

        return {k: v for k, v in proposal.votes.items() if counts(v, self._explained.get(k))}

    def _prompted(self, stretch: list[Token], left: list[Token]) -> Iterator[Run]:
        """Where the catalogue explains too little: what the words suggest, and a fitted ripple."""
        nearest = self._captions.in_force(left[len(left) // 2].row).family
        if nearest and nearest not in STANDARD:
            return
        said, usual = self._captions.near(left[0].row, left[-1].row), list(catalogue().rank)
        named = [
            series
            for family in said.families
            for series in series_of(family, said.ripples[:3], said.shapes[:2])
        ]
        unusual = [series for series in named if series not in usual]
        yield from self._aligned_or_fitted(left, named if _is_regular(left) else unusual)
        if unusual:
            yield from self._candidates.analysed(stretch, unusual, USUAL_RATIOS)
        if ratios := [ratio for ratio in said.sources if ratio not in USUAL_RATIOS]:
            yield from self._candidates.analysed(stretch, usual + unusual, ratios)

    def _aligned_or_fitted(self, left: list[Token], named: list[Series]) -> Iterator[Run]:
        span, least = range(left[0].index - 20, left[-1].index + 20), self._credibility.least
        kinds = [kind for kind in CATALOGUED if not kind.only_family]
        tried = [(k, s) for s in named for k in kinds if _may_hold(k, s, left, self._models)]
        found = [run for each in tried for run in self._candidates.aligned(Proposal(*each, span))]
        yield from found
        tables = (table for run in found if run.score > least for table in runs_of(run))
        wanted = {token.index for token in left}
        if any(
            table.tight_share > 0.9 and 2 * sum(t.index in wanted for t in table.tokens) > len(left)
            for table in tables
        ):
            return
        for kind, series in (each for each in fitted(left) if each not in tried):
            found = list(self._candidates.aligned(Proposal(kind, series, span)))
            best = max(found, key=lambda run: run.score, default=None)
            if best and best.score >= least and series not in catalogue().rank:
                finer = refined(kind, series, best.tokens, self._models)
                found = (
                    found
                    if finer == series
                    else list(self._candidates.aligned(Proposal(kind, finer, span)))
                )
            yield from found


def _left(tokens: Sequence[Token], right: set[int]) -> list[Token]:
    telling = (t for t in tokens if t.is_solid and t.worth > 1.5)
    return [t for t in telling if t.index not in right and not (t.in_formula or t.doubt)]


def _unexplained(stretch: list[Token], right: set[int]) -> Iterator[list[Token]]:
    """The stretch if much of it is left, or else each block that stands between known tables."""

    def is_much(tokens: list[Token], least: int) -> bool:
        solid = [token for token in tokens if token.is_solid]
        telling = sum(token.worth > 1.5 for token in solid)
        return len(_left(tokens, right)) >= max(least, 0.3 * telling, len(solid) / 4)

    if is_much(stretch, 3):
        yield stretch
        return
    by_line = (list(line) for _, line in groupby(stretch, key=lambda token: token.row))
    lines = (line for line in by_line if any(token.worth > 1.5 for token in line))
    for is_left, group in groupby(lines, key=lambda line: is_much(line, 1)):
        if is_left and is_much(block := [token for line in group for token in line], 10):
            yield block


def _is_regular(tokens: Sequence[Token]) -> bool:
    """Whether they are parted from one another in a few ways only, as a table's are."""
    commonest = Counter(token.lead for token in tokens).most_common(3)
    return len(tokens) > 4 and 3 * sum(count for _, count in commonest) > 2 * len(tokens)


def _may_hold(kind: type[Kind], series: Series, tokens: Sequence[Token], models: Models) -> bool:
    """Whether some low order of it comes near enough of these numerals to be worth aligning."""
    sizes = np.log([token.size for token in tokens])
    reach = np.array([min(max(NEAR, token.unit / token.size), 0.06) for token in tokens])
    met = 0
    for order in (3, 4, 5, 6):
        numbers = np.array(catalogue().numbers(Entry(kind, series, order), models))
        if kind is Poles and len(numbers):  # one quantity, of every complex pole
            numbers = numbers.reshape(-1, len(QUANTITIES))[order % 2 :].T
        with np.errstate(divide="ignore", invalid="ignore"):
            near = (np.abs(np.log(numbers)[..., None] - sizes) <= reach).any(-1)
        count = (near & (np.abs(numbers - 1) > 1e-6)).sum(-1)
        met += bool(np.any(count >= (max(2, order // 2) if kind is Poles else order - 1)))
    return met > (kind is Poles)
