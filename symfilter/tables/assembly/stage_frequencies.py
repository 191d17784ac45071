"""Stages in hertz. Their Q has shown the filter, and their frequencies show its cutoff."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from symfilter.families import STANDARD
from symfilter.tables.assembly.hints import stated_for
from symfilter.tables.claims import Claim, Record, Series, claimed_rows
from symfilter.tables.models import NO_SUCH_FILTER, Models
from symfilter.tables.recognition.scaling import Choice, evidence_of, frequencies_near, uncertainty
from symfilter.tables.recognition.shapes import scale_cost
from symfilter.tables.scales import Scale, in_measure
from symfilter.tables.words.captions import Captions

_TO_JUDGE, _TO_ACCUSE = 1.5, 3.0  # digits for each filter, which is known already
_UNSURE = "too little shows the cutoff that it was meant for"
Scored = tuple[float, Scale, Choice]


def _in_hertz(record: Record) -> list[Claim]:
    return [
        c
        for c in record.claims
        if c.quantity == "omega0" and c.is_in_hertz and 0 < c.token.size < 1e15
    ]


def _scales(
    record: Record, series: Series, band: str, stated: Sequence[Choice], models: Models
) -> Iterator[Scored]:
    """Each cutoff at which one of its frequencies is one of the poles'."""
    claims, sign = _in_hertz(record), 1 if band == "lowpass" else -1
    try:
        view = models.view(series, record.key.order, record.key.stop)
        moduli = [view.pole(k)[2] for k in range(len(view.real_poles))]
    except NO_SUCH_FILTER:
        return
    for pivot, modulus in product(claims[:3], moduli):
        assert pivot.measure is not None
        omega = pivot.amount * (math.tau if pivot.measure.symbol == "Hz" else 1) / modulus**sign
        for width in frequencies_near(omega, uncertainty(pivot), stated):
            scale = Scale(band, width.text, width.unit)
            true = [
                min(
                    (in_measure(scale.frequency(each, c.measure), c.measure) for each in moduli),
                    key=lambda value: abs(value - c.token.size),
                )
                for c in claims
                if c.measure
            ]
            yield evidence_of(claims, true) - width.cost, scale, width


def find_cutoffs(records: Sequence[Record], captions: Captions, models: Models) -> None:
    """One band, and one meaning of the cutoff, serve the whole table."""
    own = [record for record in records if _in_hertz(record)]
    if not own:
        return
    rows = claimed_rows(own)
    stated = {r: stated_for(r.key, captions, min(rows), max(rows)).frequencies for r in own}
    found: dict[tuple[str, str], dict[Record, Scored]] = {}
    for band, name in product(
        ("lowpass", "highpass"), STANDARD[own[0].series.family].tabulated_scales
    ):
        best = found[band, name] = {}
        for record in own:
            earlier = [width.repeated() for _, _, width in best.values()]
            choices = [*stated[record], *earlier[-1:]]
            scored = _scales(record, record.series._replace(scale=name), band, choices, models)
            if top := max(scored, key=lambda each: each[0], default=None):
                best[record] = top

    def total(which: tuple[str, str]) -> float:
        cost = scale_cost(own[0].series._replace(scale=which[1])) + 0.5 * (which[0] == "highpass")
        return sum(score for score, _, _ in found[which].values()) - cost

    band, name = max(found, key=total)
    for record in records:
        record.series = record.series._replace(scale=name)
    for record, (score, scale, width) in found[band, name].items():
        if score < _TO_JUDGE and width.is_inferred:
            continue
        record.key, record.is_fitted = replace(record.key, scale=scale), width.is_fitted
        record.inferred = ("frequency",) * width.is_inferred
        if score < _TO_ACCUSE and width.cost:
            record.claims = [
                replace(c, doubt=_UNSURE) if c.is_in_hertz else c for c in record.claims
            ]
