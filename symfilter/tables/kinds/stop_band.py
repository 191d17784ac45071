"""What a catalogue lists beside a filter with finite zeros: A_min, Ω_s, the zeros, the poles."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from symfilter.algebra.functions import decibels_of
from symfilter.algebra.real import Real
from symfilter.tables.claims import Claim
from symfilter.tables.kinds.kind import agreement
from symfilter.tables.models import View
from symfilter.tables.reading.slips import resembles
from symfilter.tables.scales import Scale, in_measure

STOP_BAND = ("amin", "stop", "zero")


def _candidates(view: View, quantity: str) -> list[Real]:
    prototype = view.prototype
    stop = prototype.approximation.stop
    if stop is None:
        return []
    if quantity == "zero":  # Zverev numbers the zeros and the poles' frequencies as one series
        return [
            *prototype.zero_frequencies,
            *(p.im for p in prototype.upper_poles if not p.is_real),
        ]
    return {
        "amin": [decibels_of(stop.loss)],
        "stop": [stop.frequency / prototype.reference],
        "re": [-pole.re for pole in prototype.upper_poles],
    }.get(quantity, [])


def _as_printed(claim: Claim, scale: Scale | None, view: View) -> list[Any]:
    values = view.numbers(claim.quantity, lambda: _candidates(view, claim.quantity))
    measure = claim.measure
    if claim.quantity == "re" and claim.numeral and claim.numeral.rough < 0:
        return [-value for value in values]
    if not (measure and claim.is_in_hertz):
        return values
    if not scale or scale.centre:
        return []
    return [in_measure(scale.frequency(value, measure), measure) for value in values]


@lru_cache(maxsize=8)  # each convention of a row asks in turn
def stop_band_values(
    claims: tuple[Claim, ...], scale: Scale | None, view: View
) -> Mapping[Claim, Any]:
    """Catalogues list zeros in any order, so each claim takes the best value that is still free."""
    pairs = [
        (agreement(claim.numeral, true) + 2 * resembles(claim.token, abs(true)), k, position)
        for k, claim in enumerate(claims)
        for position, true in enumerate(_as_printed(claim, scale, view.rough))
    ]
    found: dict[Claim, Any] = {}
    taken = set[object]()
    for _, k, position in sorted(pairs, key=lambda pair: -pair[0]):
        claim = claims[k]
        which = (claim.quantity, position, claim.measure)
        if claim not in found and which not in taken:
            found[claim] = _as_printed(claim, scale, view)[position]
            taken.add(which)
    return found
