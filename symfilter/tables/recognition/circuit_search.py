"""Identifies one circuit: from its neighbours, the words, the catalogue, and last by a fit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import permutations

from symfilter.families import CATALOGUED_BY_ANGLE, STANDARD
from symfilter.tables.claims import Key, Series
from symfilter.tables.models import NO_SUCH_FILTER, Models
from symfilter.tables.reading.measures import Measure
from symfilter.tables.recognition.arrangements import Circuit
from symfilter.tables.recognition.catalogue import USUAL_RIPPLES, series_of
from symfilter.tables.recognition.scaling import STATED, Fit, Scaling, Shape, Stated
from symfilter.tables.recognition.shapes import (
    all_pole_shapes,
    likeliest,
    matched_values,
    scale_cost,
    unnamed_cost,
)
from symfilter.tables.recognition.strips import NEAR
from symfilter.tables.recognition.tuning import Said, Tuning
from symfilter.tables.ripples import HALF_POWER
from symfilter.tables.words.captions import Mentions

_WRONG_UNIT, _HOPELESS = 2.5, -9.0  # in digits
_AS_BEFORE = -1.0  # a table keeps to its series, even where another has a rounder cutoff
_MOST_VAIN_FITS = 12  # in one document, since each takes some fifty syntheses
# Where no family is named, likeliest first.
_WITH_TRAPS = sorted(
    (name for name, family in STANDARD.items() if family.needs_stop_band),
    key=lambda name: name != CATALOGUED_BY_ANGLE,
)
_WITH_RIPPLE = [n for n, f in STANDARD.items() if f.for_equal_ends and n not in _WITH_TRAPS]


@dataclass(frozen=True)
class Hints:
    """All that is said of one circuit. `key` holds what its own row says."""

    key: Key
    mentions: Mentions
    stated: Stated
    stops: Sequence[tuple[str, str]]
    neighbours: Sequence[Fit] = ()


def is_perfect(fit: Fit | None) -> bool:
    return fit is not None and fit.share(0) == 1 and not fit.is_fitted and fit.net > 2


class CircuitSearch:
    def __init__(self, models: Models) -> None:
        self._models, self._vain_fits = models, 0

    def best_fit(self, circuits: Sequence[Circuit], hints: Hints) -> Fit | None:
        """The cheap sources come first, and a fit that is right in every digit ends the search."""
        best = None
        for source in (self._like_neighbours, self._named, self._catalogued, self._tuned):
            scalings = [
                Scaling(circuit, shape, band)
                for circuit in circuits
                for band in circuit.bands
                for shape in source(circuit, band, hints, best)
            ]
            for each in sorted(scalings, key=lambda each: round(each.shape.cost - each.ceiling)):
                least = each.shape.cost + (best.net + 1e-6 if best else _HOPELESS)
                best = each.best(hints.stated, least) or best
            if is_perfect(best):
                break
        return best

    def _shapes(
        self, circuit: Circuit, band: str, series: Series, cost: float, hints: Hints
    ) -> Iterator[Shape]:
        if STANDARD[series.family].needs_stop_band != circuit.has_traps:
            return
        if not circuit.has_traps:
            for ends, more in _terminations(hints):
                yield from all_pole_shapes(circuit, series, cost + more, self._models, ends)
        elif stop := hints.key.stop:
            for g in matched_values(circuit, band, series, stop, self._models):
                yield Shape(series, g, cost, stop)

    def _like_neighbours(
        self, circuit: Circuit, band: str, hints: Hints, _: object
    ) -> Iterator[Shape]:
        for other in (fit.shape for fit in hints.neighbours if fit.band == band):
            own = replace(hints, key=replace(hints.key, stop=hints.key.stop or other.stop))
            for shape in self._shapes(circuit, band, other.series, _AS_BEFORE, own):
                yield shape._replace(is_fitted=other.is_fitted)

    def _named(self, circuit: Circuit, band: str, hints: Hints, _: object) -> Iterator[Shape]:
        said = hints.mentions
        keyed = _WITH_TRAPS if hints.key.stop else ()
        for name in _families(circuit, hints) or keyed:
            every = series_of(name, said.ripples[:3], said.shapes[:2])
            if STANDARD[name].needs_stop_band:
                ripples = [*said.ripples[:3], *[HALF_POWER] * (not STANDARD[name].has_ripple)]
                every = [
                    Series(name, r, "edge", f) for r in ripples for f in _forms(circuit, hints)
                ]
            for series in every:
                yield from self._shapes(circuit, band, series, _cost(series, said), hints)

    def _catalogued(self, circuit: Circuit, band: str, hints: Hints, _: object) -> Iterator[Shape]:
        every = [] if circuit.has_traps else likeliest(circuit, band, hints.stated)
        if every and next(_terminations(hints))[0]:  # the catalogue has none between unequal ends
            ripples = hints.mentions.ripples[:3] or USUAL_RIPPLES[:7]
            every += (series for name in STANDARD for series in series_of(name, ripples))
        for series in dict.fromkeys(every):
            yield from self._shapes(circuit, band, series, _cost(series, hints.mentions), hints)

    def _tuned(
        self, circuit: Circuit, band: str, hints: Hints, best: Fit | None
    ) -> Iterator[Shape]:
        names = _families(circuit, hints) or (_WITH_TRAPS if circuit.has_traps else _WITH_RIPPLE)
        telling = len({c.token.size for c in circuit.claims if c.token.worth > 2})
        if not circuit.has_traps:
            # A near miss of the catalogue shows the band, and that a ripple is worth fitting.
            is_close = (
                best and (best.circuit, best.band) == (circuit, band) and best.share(0.2) > 0.6
            )
            names = [name for name in names if STANDARD[name].has_ripple and is_close]
        elif band != _band_of_traps(circuit):
            return
        usual = 1 if max(claim.amount for claim in circuit.claims) > 0.1 else 50
        impedance = next((each.size for each in hints.stated.impedances), usual)
        said = Said(hints.mentions.ripples, hints.stops, impedance)
        for name in names[:2] if telling > 2 else ():
            for form in _forms(circuit, hints) if STANDARD[name].has_ripple else [""]:
                if self._vain_fits >= _MOST_VAIN_FITS:
                    return
                shapes: list[Shape] = []
                tuning = Tuning(circuit, band, Series(name, "", "edge", form), said, self._models)
                with suppress(*NO_SUCH_FILTER, ValueError):
                    shapes = list(tuning.shapes(STATED if name in hints.mentions.families else 0.8))
                self._vain_fits += not shapes
                yield from shapes


def _families(circuit: Circuit, hints: Hints) -> list[str]:
    named = (STANDARD[name] for name in hints.mentions.families if name in STANDARD)
    return [family.name for family in named if family.needs_stop_band == circuit.has_traps][:3]


def _forms(circuit: Circuit, hints: Hints) -> list[str]:
    if circuit.order % 2 or not circuit.has_traps:
        return [""]
    return [form for form in "cb" if form in hints.mentions.shapes] or ["c", "b"]


def _band_of_traps(circuit: Circuit) -> str:
    """A trap resonates in the stop band, so its extra element is small only in a low-pass."""
    main, extra = (
        [claim.amount for claim in circuit.claims if (claim.letter, claim.part) == (letter, part)]
        for letter in {claim.letter for claim in circuit.claims if claim.part == "extra"}
        for part in ("main", "extra")
    )
    return "lowpass" if min(extra) < max(main, default=0) else "highpass"


def _cost(series: Series, said: Mentions) -> float:
    family = STANDARD[series.family]
    is_ripple_said = said.has_ripple(series.ripple)
    if series.family not in said.families:
        return unnamed_cost(series, is_ripple_said)
    return STATED + scale_cost(series) + 1.1 * (family.has_ripple and not is_ripple_said)


def _terminations(hints: Hints) -> Iterator[tuple[tuple[str, str] | None, float]]:
    """Matched or single, and any two that differ; each with its cost."""
    ratio, level = hints.key.ratio, hints.key.level
    if (
        ratio
        and level
        and 0 < ratio.rough < 1e9
        and 0 < level.rough < 1e9
        and ratio.rough != level.rough
    ):
        yield (repr(ratio.rough), repr(level.rough)), 0
    yield None, 0
    stated = [each.text for each in hints.stated.impedances if each.unit]
    yield from ((pair, 1.0) for pair in permutations(list(dict.fromkeys(stated))[:2], 2))


def with_other_units(fit: Fit, stated: Stated) -> Fit | None:
    """The same numbers under other prefixes, if only those give a stated or a usual impedance."""
    if not fit.impedance.is_inferred and fit.share(NEAR) >= 0.75:
        return None
    # Its neighbours' scale counts for nothing here, since they have the same units.
    fit = Scaling(fit.circuit, fit.shape, fit.band).best(stated, -math.inf) or fit
    claims = fit.circuit.claims
    powers = [claim.measure.power if claim.measure else 0 for claim in claims]
    changes = [[0] * len(claims)] + [
        [
            power + shift * (claim.letter == letter)
            for claim, power in zip(claims, powers, strict=True)
        ]
        for letter in "CL"
        for shift in (-3, 3, -6, 6)
    ]
    fits = []
    for change in (each for each in changes if -12 <= min(each) <= max(each) <= 0):
        moved = [
            replace(claim, measure=Measure("H" if claim.letter == "L" else "F", power))
            for claim, power in zip(claims, change, strict=True)
        ]
        scaling = Scaling(replace(fit.circuit, claims=moved), fit.shape, fit.band)
        fits.append(scaling.best(stated, fit.score + _WRONG_UNIT))
    usual = (each for each in fits if each and each.impedance.cost <= 1 and each.width.cost < 2.5)
    best = max(usual, key=lambda each: each.score, default=None)
    return (
        replace(best, score=best.score - _WRONG_UNIT) if best and best.share(NEAR) >= 0.75 else None
    )
