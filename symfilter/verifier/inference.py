"""Finds the convention of a whole table, or of its odd and even orders. Never that of a cell."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from symfilter.errors import SymfilterError
from symfilter.families import FAMILIES, STANDARD
from symfilter.options import VerifyOptions
from symfilter.verifier.kinds.base import Expected, Kind, Variant, is_near, total_agreement
from symfilter.verifier.models import HALF_POWER, Model, Models, View
from symfilter.verifier.reading.claims import Record

SCALES = ("edge", "3db", "3db-dc", "delay")
USUAL_RIPPLES = ("0.5", "1", "0.1", "3", "0.01", "2", "0.25", "0.2", "0.05", "1.5", HALF_POWER)
RIPPLE_GRID = (0.001, 0.004, 0.015, 0.06, 0.25, 1, 3, 8)
# Digits by which separate conventions for odd and even orders must beat a common one.
_SPLIT_MARGIN = 2


@dataclass(frozen=True, eq=False)
class Convention:
    family: str
    ripple: str  # for rows that state none; HALF_POWER also stands in for a stated 3
    scale: str
    variants: tuple[Variant, Variant]  # for even and odd orders
    score: float = 0

    def variant(self, record: Record) -> Variant:
        return self.variants[record.key.order % 2]

    def ripple_of(self, record: Record) -> str:
        stated = record.key.ripple
        if stated is None or (self.ripple == HALF_POWER and _may_be_half_power(stated.rough)):
            return self.ripple
        return stated.text


def _may_be_half_power(decibels: float) -> bool:
    return decibels in (3, 3.01, 3.0103)


def _first_best(conventions: Sequence[Convention]) -> Convention:
    """Candidates come likeliest first, so a tie goes to the earlier."""
    return max(conventions, key=lambda convention: round(convention.score, 6))


class Search:
    def __init__(self, kind: Kind, records: list[Record], models: Models) -> None:
        self.kind, self.records, self.models = kind, records, models
        self._variants = kind.variants()

    def model(self, record: Record, convention: Convention) -> Model:
        key, ripple = record.key, convention.ripple_of(record)
        return self.models.get(
            convention.family, key.order, ripple, key.stop, self.kind.form(record)
        )

    def expected(self, record: Record, convention: Convention, exact: bool = False) -> Expected:
        view = View(self.model(record, convention), convention.scale, exact)
        return self.kind.expected(record, view, convention.variant(record))

    def rough(self, record: Record, convention: Convention) -> list[float | None]:
        try:
            return self.expected(record, convention).values
        except (SymfilterError, ArithmeticError):  # the latter: beyond the range of floats
            return [None] * len(record.claims)

    def score(self, records: Sequence[Record], convention: Convention) -> float:
        return sum(total_agreement(record, self.rough(record, convention)) for record in records)

    def share_near(
        self, records: Sequence[Record], convention: Convention, slack: float = 5e-3
    ) -> float:
        """The share of telling cells that are about right. A true 0 or 1 fits any convention."""
        pairs = [p for r in records for p in zip(r.claims, self.rough(r, convention), strict=True)]
        telling = [(c, t) for c, t in pairs if not (t in (0, 1) and is_near(c.numeral, t, 0))]
        return (
            sum(is_near(c.numeral, t, slack) for c, t in telling) / len(telling) if telling else 1
        )

    def fits(self, convention: Convention) -> bool:
        """The more that was guessed, the more of the table must agree."""
        sample = _sample(self.records, 60)
        ripple_matters = FAMILIES[convention.family].has_ripple and not self.kind.only_family
        if ripple_matters and not all(record.key.ripple for record in sample):
            return self.share_near(sample, convention, 5e-4) >= 0.5
        stated = all(record.key.family for record in sample)
        return self.share_near(sample, convention) >= (0.3 if stated else 0.4)

    def convinces(self, convention: Convention) -> bool:
        return self.share_near(_sample(self.records, 14), convention, 2e-4) >= 0.6

    def best_form(
        self, records: Sequence[Record], family: str, ripple: str, scales: Sequence[str]
    ) -> Convention:
        """The best scale and variants for one family and ripple."""
        by_parity = [[r for r in records if r.key.order % 2 == parity] for parity in (0, 1)]

        def best(scale: str, evens: Sequence[Variant], odds: Sequence[Variant]) -> Convention:
            def scores(parity: int, variants: Sequence[Variant]) -> list[float]:
                tried = (Convention(family, ripple, scale, (v, v)) for v in variants)
                return [round(self.score(by_parity[parity], each), 6) for each in tried]

            even, odd = scores(0, evens), scores(1, odds)
            i, k = even.index(max(even)), odd.index(max(odd))
            if evens == odds:
                joint = [round(a + b, 6) for a, b in zip(even, odd, strict=True)]
                if not self.kind.splits_by_parity or max(joint) + _SPLIT_MARGIN >= even[i] + odd[k]:
                    i = k = joint.index(max(joint))
            return Convention(family, ripple, scale, (evens[i], odds[k]), even[i] + odd[k])

        scales = [*scales, *FAMILIES[family].extra_scales] if len(scales) > 1 else scales
        found = _first_best([best(scale, self._variants, self._variants) for scale in scales])
        return best(found.scale, *map(self.kind.refinements, found.variants))

    def _candidates(self, free: bool) -> Iterator[tuple[str, str]]:
        stated = self.records[0].key.family
        ripples = [record.key.ripple for record in self.records]
        if self.kind.only_family:
            yield self.kind.only_family, HALF_POWER
            return
        keyed = any(record.key.stop for record in self.records)
        likely = [name for name, family in STANDARD.items() if family.needs_stop_band == keyed]
        for name in [stated] if stated and not free else likely:
            if not all(ripples):
                usual = USUAL_RIPPLES if FAMILIES[name].has_ripple else (HALF_POWER,)
                yield from ((name, ripple) for ripple in usual)
                continue
            yield name, "3"
            literal = self.kind.options.keys == "literal" and FAMILIES[name].has_ripple
            if not literal and any(r and _may_be_half_power(r.rough) for r in ripples):
                yield name, HALF_POWER

    def ranked(self, thorough: bool, free: bool = False) -> list[Convention]:
        """The best conventions, best first. A few rows thin the field before all rows decide.

        If `thorough`, unusual ripples are fitted too. If `free`, a stated family is doubted.
        """
        pinned = self.kind.options.normalize
        scales = ["edge"] if self.kind.only_family else [pinned] if pinned else SCALES

        def rank(pairs: Sequence[tuple[str, str]], size: int) -> list[Convention]:
            sample = _sample(self.records, size)
            found = [self.best_form(sample, family, ripple, scales) for family, ripple in pairs]
            return sorted(found, key=lambda convention: -round(convention.score, 6))

        pairs = list(self._candidates(free))
        leaders = rank(pairs, 4) if len(pairs) > 4 or thorough else []
        if leaders:
            kept = [(c.family, c.ripple) for c in leaders[:4]]
            pairs = [pair for pair in pairs if pair in kept]
        if thorough and not self.kind.only_family:
            pairs = list(dict.fromkeys([*pairs, *self._unusual_ripples(leaders, scales)]))
        best, *others = rank(pairs, 14)
        return [self.best_form(self.records, best.family, best.ripple, [best.scale]), *others]

    def _unusual_ripples(
        self, leaders: list[Convention], scales: Sequence[str]
    ) -> Iterator[tuple[str, str]]:
        sample = _sample([record for record in self.records if not record.key.ripple], 2)
        families = list(dict.fromkeys(leader.family for leader in leaders))[:3] if sample else []
        for family, scale in product(families, scales):
            if scale != "edge" and not FAMILIES[family].has_ripple:
                continue  # on the other scales its A_max makes no difference
            start = _first_best(
                [self.best_form(sample, family, ripple, [scale]) for ripple in ("0.1", "1")]
            )

            def score(ripple: str, start: Convention = start) -> float:
                return self.score(sample, replace(start, ripple=ripple))

            ripple = best_number(score, RIPPLE_GRID, digits=3)
            # A fitted number must earn its place: it may not just soak up a table's errors.
            if (
                self.share_near(_sample(self.records, 14), replace(start, ripple=ripple), 1e-4)
                >= 0.6
            ):
                yield family, ripple

    def nearest(self) -> list[tuple[Search, Convention]]:
        """Where nothing fits: the best readings with the family, ripple and scale left open."""
        records = _sample(self.records, 14)
        if len({record.key.ripple for record in self.records}) == 1:
            records = [replace(record, key=replace(record.key, ripple=None)) for record in records]
        kind = type(self.kind)(self.kind.table, VerifyOptions())
        search = Search(kind, records, self.models)
        return [(search, convention) for convention in search.ranked(thorough=True, free=True)[:3]]


def _sample(records: Sequence[Record], size: int) -> list[Record]:
    """Rows from across the table, of both parities. Orders above 3 tell the families apart."""
    if len(records) <= size:
        return list(records)
    telling = [record for record in records if 3 < record.key.order <= 16]
    pool = (
        telling
        if len(telling) >= size
        else sorted(records, key=lambda r: (r.key.order <= 3, r.key.order))[: 2 * size]
    )
    halves = [half for p in (0, 1) if (half := [r for r in pool if r.key.order % 2 == p])]
    each = size // len(halves)
    picked = (half[(2 * k + 1) * len(half) // (2 * each)] for half in halves for k in range(each))
    return list(dict.fromkeys(picked))


def best_number(score: Callable[[str], float], grid: Sequence[float], digits: int) -> str:
    """The short decimal with the best score: a scan of `grid`, then a golden-section search."""
    scores = [score(f"{point:.6g}") for point in grid]
    top = scores.index(max(scores))
    low, high = (math.log(grid[k]) for k in (max(top - 1, 0), min(top + 1, len(grid) - 1)))
    step = (math.sqrt(5) - 1) / 2
    known: dict[str, float] = {}

    def at(point: float, places: int = digits + 2) -> tuple[float, str]:
        text = f"{math.exp(point):.{places}g}"
        if text not in known:
            known[text] = score(text)
        return known[text], text

    while high - low > 10.0**-digits:
        left, right = high - step * (high - low), low + step * (high - low)
        low, high = (low, right) if at(left)[0] >= at(right)[0] else (left, high)
    rounded = (at((low + high) / 2, places) for places in range(1, digits + 1))
    return max(rounded, key=lambda found: round(found[0], 6))[1]
