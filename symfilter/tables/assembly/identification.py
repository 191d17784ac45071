"""Finds the series of records that headings or formulas placed, and that no alignment reached."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from symfilter.families import CATALOGUED_BY_ANGLE, STANDARD
from symfilter.options import VerifyOptions
from symfilter.tables.claims import Record, Series, quantities_of
from symfilter.tables.judgement.conventions import Convention, Trial, best_number, scattered
from symfilter.tables.judgement.diagnosis import RIPPLE_GRID
from symfilter.tables.kinds import Couplings, Denominators, Ladders, Poles, kinds_claiming
from symfilter.tables.kinds.kind import Kind
from symfilter.tables.models import Models
from symfilter.tables.reading.numerals import Numeral, read_numeral
from symfilter.tables.reading.tokens import Token
from symfilter.tables.recognition.catalogue import USUAL_RIPPLES
from symfilter.tables.recognition.fitting import fitted, refined
from symfilter.tables.recognition.ladder_analysis import denominator
from symfilter.tables.recognition.lookup import series_holding
from symfilter.tables.ripples import HALF_POWER, REFLECTION_RIPPLES, same_ripple, size_of
from symfilter.tables.words.context import Context

_SCALES = ("edge", "3db", "3db-dc", "delay")
_UNPINNED = VerifyOptions()


class Reading(NamedTuple):
    kind: type[Kind]
    series: Series


@dataclass(frozen=True)
class Attempt:
    """Some records, read as one kind and one series under the convention that suits them best."""

    trial: Trial
    convention: Convention

    @staticmethod
    def of(kind: type[Kind], series: Series, records: Sequence[Record], models: Models) -> Attempt:
        trial = Trial(
            kind([replace(record, series=series) for record in records], _UNPINNED), models
        )
        return Attempt(trial, trial.best_convention())

    @property
    def series(self) -> Series:
        return self.trial.kind.records[0].series

    @property
    def reading(self) -> Reading:
        return Reading(type(self.trial.kind), self.series)

    @property
    def score(self) -> float:
        records = self.trial.kind.records
        return round(sum(self.trial.score(r, self.convention[r.key.order % 2]) for r in records), 6)

    def share(self, slack: float = 1e-2) -> float:
        return self.trial.share_near(self.trial.kind.records, self.convention, slack)

    def near(self, slack: float = 1e-2) -> list[float]:
        """The worth of each telling numeral that is about right."""
        records, convention = self.trial.kind.records, self.convention
        rows = (self.trial.telling(r, convention[r.key.order % 2], slack) for r in records)
        return [
            c.token.worth for row in rows for c, is_near in row.items() if is_near and not c.implied
        ]

    def fits(self, said: Context) -> bool:
        """The more that was guessed, the more of the table must agree."""
        is_family = self.series.family == said.family
        needs_ripple = STANDARD[self.series.family].has_ripple and not self.trial.kind.only_family
        if is_family and (not needs_ripple or (said.ripple and is_said(self.series, said))):
            return self.share(5e-3) >= 0.5
        evidence = sum(max(worth, 0.7) for worth in self.near(5e-4))
        return self.share(5e-4) >= 0.5 and evidence >= (2 if is_family else 3.7)


def is_said(series: Series, said: Context) -> bool:
    family = STANDARD[series.family]
    if said.ripple and family.has_ripple:
        return said.family in (None, family.name, *family.also_called) and same_ripple(
            said.ripple.rough, series.ripple
        )
    return said.family == series.family


@dataclass(frozen=True)
class Identifier:
    options: VerifyOptions
    defaults: Context
    models: Models

    def attempt(self, record: Record, reading: Reading) -> Attempt | None:
        """As that series, and as that kind if the record claims its quantities."""
        kinds = kinds_claiming({claim.quantity for claim in record.claims}, None)
        if reading.kind not in kinds and (not kinds or kinds[0].only_family):
            return None
        kind = reading.kind if reading.kind in kinds else kinds[0]
        return Attempt.of(kind, reading.series, [record], self.models)

    def identify(
        self, records: Sequence[Record], said: Context
    ) -> tuple[Attempt | None, list[Attempt]]:
        """The reading that fits, if there is one, and the best that were tried."""
        # Orders above 3 tell the families apart, and low ones are cheap.
        sample = sorted(scattered(records), key=lambda r: (r.key.order <= 3, r.key.order > 10))[:3]
        has_both_parities = len({record.key.order % 2 for record in sample}) > 1
        tried: dict[Reading, Attempt] = {}
        for readings in self._rounds(sample, said):
            for reading in (each for each in readings if each not in tried):
                tried[reading] = attempt = Attempt.of(*reading, sample, self.models)
                # Past a reading that is right in every digit, the rest could only tie.
                if has_both_parities and attempt.share(0) == 1 and sum(attempt.near(0)) > 12:
                    break
            best = max(tried.values(), key=lambda attempt: attempt.score, default=None)
            if best and best.share(2e-4) >= 0.6 and best.fits(said):
                break
        ranked = sorted(tried.values(), key=lambda attempt: -attempt.score)[:3]
        if ranked and len(records) > len(sample):
            # The sample may not tell readings apart that the whole table does.
            close = [each.reading for each in ranked if each.score >= ranked[0].score - 0.5]
            wider = [Attempt.of(*each, scattered(records)[:12], self.models) for each in close]
            ranked[: len(close)] = sorted(wider, key=lambda attempt: -attempt.score)
        return (ranked[0] if ranked and ranked[0].fits(said) else None), ranked

    def _rounds(self, sample: Sequence[Record], said: Context) -> Iterator[list[Reading]]:
        """The likeliest and cheapest first: the words, the catalogue, a fit, and then a search."""
        every = kinds_claiming(quantities_of(sample), self.options.kind)
        kinds = [kind for kind in every if not kind.only_family]
        has_stop = any(record.key.stop for record in sample)
        families = [name for name, family in STANDARD.items() if family.needs_stop_band == has_stop]
        named = [family for family in families if family == said.family]
        tokens = [token for record in sample for token in record.tokens]
        forms = [""]
        if has_stop and any(record.key.order % 2 == 0 for record in sample):
            forms += ["b", "c"]  # beside the one that its kind and its terminations suggest
        yield [
            *(Reading(k, s) for f in named for s in self._worded(f, said, forms) for k in kinds),
            *(Reading(k, s) for k in kinds if not has_stop for s in _held(k, sample)),
            *(
                Reading(k, Series(k.only_family, HALF_POWER, "edge"))
                for k in every
                if k.only_family
            ),
        ]
        for numerals in () if has_stop or not kinds else (tokens, *_analysed(sample[0])):
            finer = [refined(*each, numerals, self.models) for each in fitted(numerals)]
            yield [Reading(kind, series) for series in finer for kind in kinds]
        # The catalogue holds no finite zeros, no high orders and no impedance but 1 ohm.
        is_scaled = any(record.key.level and record.key.level.rough != 1 for record in sample)
        if kinds and sample[0].header and (has_stop or is_scaled or sample[0].key.order > 12):
            # Only the elliptic family is keyed by an angle.
            is_angled = any(record.key.stop and record.key.stop[0] == "theta" for record in sample)
            families.sort(key=lambda name: name != CATALOGUED_BY_ANGLE)
            for family in named or families[: 1 if is_angled else None]:
                if worded := self._worded(family, said, forms):
                    yield [Reading(kind, series) for series in worded for kind in kinds]
                    continue
                # An odd order shows the ripple whatever the form.
                record = max(sample, key=lambda each: has_stop and each.key.order % 2)
                shapes = [said.shape] if said.shape else forms
                for scale in (
                    [self.options.normalize] if self.options.normalize else ["edge", "3db"]
                ):
                    for shape in shapes:
                        series = _searched_ripple(
                            kinds[0], Series(family, "", scale, shape), record, self.models
                        )
                        rivals = [series._replace(shape=each) for each in shapes]
                        yield [Reading(kind, each) for each in rivals for kind in kinds]

    def _worded(self, name: str, said: Context, forms: Sequence[str]) -> list[Series]:
        """The family on each scale, at the stated ripple if it needs one."""
        family, pinned = STANDARD[name], self.options.normalize
        stated = [said.ripple.text] if said.ripple and said.ripple.rough else []
        is_half_power = bool(said.ripple and same_ripple(said.ripple.rough, HALF_POWER))
        if family.has_ripple:
            ripples = stated + [HALF_POWER] * is_half_power + _reflections_near(said.ripple)
        else:
            ripples = [HALF_POWER, *stated] if is_half_power else [*stated, HALF_POWER]
        scales = [pinned] if pinned else dict.fromkeys((*_SCALES, *family.tabulated_scales))
        shapes = family.phase_errors or forms
        shapes = [said.shape] if said.shape and shapes[-1] else shapes
        return [Series(name, *each) for each in product(ripples, scales, shapes)]


def _reflections_near(stated: Numeral | None) -> list[str]:
    """0.177 dB stands for a reflection of 20%."""
    if stated is None or stated.digits < 2:
        return []
    return [r for r in REFLECTION_RIPPLES if abs(size_of(r) - stated.rough) <= stated.unit]


def _analysed(record: Record) -> Iterator[list[Token]]:
    """The denominator of a ladder, for each end and way in which its key may be meant."""
    claims = [claim for claim in record.claims if claim.quantity == "element"]
    sizes, key = [claim.token.size for claim in claims], record.key.ratio
    if (
        not key
        or len(sizes) != record.key.order
        or not all(1e-6 < x < 1e6 for x in (*sizes, key.rough))
    ):
        return
    digits = max(3, min(6, round(min(claim.token.worth for claim in claims) + 0.5)))
    for source, load in ((key.rough, 1), (1 / key.rough, 1), (1, key.rough), (1, 1 / key.rough)):
        texts = (f"{c:.{digits - 1}e}" for c in denominator(source, sizes, load)[:-1])
        yield [replace(claims[0].token, numeral=read_numeral(text)) for text in texts]


def _searched_ripple(kind: type[Kind], series: Series, record: Record, models: Models) -> Series:
    starts = (Attempt.of(kind, series._replace(ripple=r), [record], models) for r in ("0.1", "1"))
    start = max(starts, key=lambda attempt: attempt.score)

    def at(ripple: str) -> Record:
        return replace(record, series=series._replace(ripple=ripple))

    def score(ripple: str) -> float:
        return start.trial.score(at(ripple), start.convention[record.key.order % 2])

    ripple = max((*USUAL_RIPPLES, *REFLECTION_RIPPLES), key=score)
    is_right = start.trial.share_near([at(ripple)], start.convention, 2e-4) >= 0.5
    if not is_right and start.share(0.25) >= 0.6:
        ripple = best_number(score, RIPPLE_GRID, digits=3)
    return series._replace(ripple=ripple)


def _held(kind: type[Kind], records: Sequence[Record]) -> list[Series]:
    """The series under which the catalogue has these numbers, in the kind that stands for this."""
    if kind is Denominators or any(c.quantity == "power" for r in records for c in r.claims):
        kind = Denominators
    else:
        kind = next(base for base in (Couplings, Ladders, Poles) if issubclass(kind, base))
    return series_holding([(t, r.key.order) for r in records for t in r.tokens], kind)
