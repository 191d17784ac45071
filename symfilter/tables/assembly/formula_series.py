"""The series of formulas on neighbouring lines. Most polynomials in a text are no prototypes."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from symfilter.tables.assembly.identification import Attempt, Identifier, Reading
from symfilter.tables.assembly.rivals import Rivals
from symfilter.tables.claims import Record, Series
from symfilter.tables.reading.slips import resembles
from symfilter.tables.words.captions import Captions

_ANOTHER = "the polynomial may be another one"
_RIGHT = 2e-3  # relative error


def readings_of_formulas(
    group: list[Record], rivals: Rivals, identifier: Identifier, captions: Captions
) -> dict[Record, Reading]:
    attempts = _best_attempts(group, rivals, identifier)
    sound: dict[Series, dict[int, float]] = defaultdict(dict)  # the evidence of each right order
    for record, attempt in attempts.items():
        if attempt.share(_RIGHT) == 1:
            sound[attempt.series][record.key.order] = sum(attempt.near(_RIGHT))
    found = {}
    for record, attempt in attempts.items():
        is_named = (
            attempt.series.family in captions.near(record.first.row, record.first.row).families
        )
        if _earns_its_place(attempt, record.key.order, sound[attempt.series], is_named):
            found[record] = attempt.reading
            if len(sound[attempt.series]) < 2 or record.key.order in sound[attempt.series]:
                _doubt_all_but_slips(record, attempt)
    # What is no prototype as a polynomial is none as a list of stages either.
    for record in (each for each in group if each not in found and each.key.order > 2):
        rivals.give_up(claim.token for claim in record.claims if claim.quantity == "power")
    return found


def _best_attempts(
    group: list[Record], rivals: Rivals, identifier: Identifier
) -> dict[Record, Attempt]:
    said = group[0].said.over(identifier.defaults)
    own = {record: rivals.beaten_by(record, [], identifier) for record in group}
    common = [reading for reading in dict.fromkeys(own.values()) if reading][:4]
    if not common and (fitting := identifier.identify(group, said)[0]):
        common = [fitting.reading]
    best = {}
    for record in group:
        tried = (identifier.attempt(record, each) for each in (own[record], *common) if each)
        attempt = max(filter(None, tried), key=lambda each: each.score, default=None)
        if len(group) > 1 and not (attempt and attempt.share() >= 0.7) and not rivals.of(record):
            attempt = identifier.identify([record], record.said.over(said))[0] or attempt
        if attempt:
            best[record] = attempt
    return best


def _earns_its_place(attempt: Attempt, order: int, sound: dict[int, float], is_named: bool) -> bool:
    if attempt.share(_RIGHT) == 1:
        is_telling = bool(attempt.near()) or len(sound) > 1
        return is_telling and sum(sound.values()) >= (0.7 if is_named else 3.7)
    if len(sound) > 1 and order not in sound and min(sound) - 2 < order < max(sound) + 2:
        return attempt.share() >= 0.3 or min(sound) < order < max(sound)
    evidence = sum(set(attempt.near(_RIGHT)))
    return attempt.share(_RIGHT) >= 0.66 and evidence >= (6 if is_named else 9)


def _doubt_all_but_slips(record: Record, attempt: Attempt) -> None:
    """Outside a table, a polynomial near a filter's may be E + F, and no mistake at all."""
    (held,) = attempt.trial.kind.records
    true = attempt.trial.rough(held, attempt.convention[record.key.order % 2])
    record.claims = [
        claim if resembles(claim.token, abs(value or 0)) else replace(claim, doubt=_ANOTHER)
        for claim, value in zip(record.claims, true, strict=True)
    ]
