"""What a row's keys and the words about it say of its filter and its scale."""

import math
from collections.abc import Sequence
from dataclasses import replace

from symfilter.tables.claims import Key, Record
from symfilter.tables.recognition.circuit_search import Hints
from symfilter.tables.recognition.scaling import STATED, Choice, Stated
from symfilter.tables.words.captions import Captions

_MOST_AMOUNTS = 12


def stated_for(key: Key, captions: Captions, first: int, last: int) -> Stated:
    """A key costs nothing. Of the amounts in the text, the further cost more."""
    ends = (each for each in (key.level, key.ratio) if each and 0 < each.rough < 1e9)
    impedances, frequencies = [Choice(end.text, end.rough, 0) for end in ends], []
    if key.cutoff and 1e-9 < key.cutoff[0] < 1e13:
        frequencies.append(Choice(f"{key.cutoff[0]:f}", float(key.cutoff[0]), 0, key.cutoff[1]))
    for amount, symbol in captions.amounts(first, last):
        if symbol in ("ohm", "Hz", "rad/s") and 1e-9 < amount < 1e13:
            found = impedances if symbol == "ohm" else frequencies
            if len(found) < _MOST_AMOUNTS and float(amount) not in [each.size for each in found]:
                cost = STATED + math.log10(1 + len(found)) / 2
                found.append(Choice(f"{amount:f}", float(amount), cost, symbol))
    return Stated(impedances, frequencies, captions.bands(first, last))


def _led_by(first: str | None, others: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (first, *others))))


def hints_for(record: Record, captions: Captions, first: int, last: int) -> Hints:
    key, near = record.key, captions.near(first, last)
    said = record.said.over(captions.in_force(first))
    mentions = replace(
        near,
        families=_led_by(said.family, near.families),
        ripples=_led_by(said.ripple.text if said.ripple else None, near.ripples),
        shapes=_led_by(said.shape, near.shapes),
    )
    stops = [key.stop] if key.stop else [("theta", said.theta)] if said.theta else []
    return Hints(key, mentions, stated_for(key, captions, first, last), stops)
