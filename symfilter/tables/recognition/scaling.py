"""The impedance and the frequency at which a prototype gives a circuit's values.

Evidence is counted in digits, as elsewhere. A scale pays for itself: a stated one next to nothing,
and one that is inferred as many digits as it has.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from symfilter.tables.claims import Claim, Series
from symfilter.tables.preferred import is_preferred, stands_for
from symfilter.tables.recognition.arrangements import Circuit
from symfilter.tables.recognition.strips import NEAR
from symfilter.tables.scales import Scale, in_measure, scaled_element

STATED = 0.3
TO_CONFIRM, TO_JUDGE, TO_ACCUSE = 1.5, 3.3, 4.5  # once the series and the scale have paid
_USUAL_IMPEDANCES = {"50": 0.4, "75": 1.0, "600": 1.0, "1": 1.0}
_RARER_BAND, _IMPLAUSIBLE, _MISS, _REPEAT = 0.8, 2.5, 1.5, 0.4
_MOST_DIGITS = 12  # of floats


Estimates = dict[str, list[tuple[float, float]]]  # of Z/ω for L, and of 1/(Zω) for C


class Choice(NamedTuple):
    text: str
    size: float
    cost: float
    unit: str = ""
    is_inferred: bool = False
    is_fitted: bool = False  # it has about as many digits as the numbers could show

    def repeated(self) -> Choice:
        """As the scale of the row before, which costs next to nothing."""
        return self._replace(cost=min(self.cost, 0.45))


class Shape(NamedTuple):
    """A prototype, with its g for each of a circuit's claims."""

    series: Series
    g: Sequence[float]
    cost: float
    stop: tuple[str, str] | None = None
    ends: tuple[str, str] | None = None  # in ohms, if they were stated and differ
    is_fitted: bool = False


@dataclass(frozen=True)
class Stated:
    impedances: Sequence[Choice] = ()
    frequencies: Sequence[Choice] = ()
    bands: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Fit:
    circuit: Circuit
    shape: Shape
    band: str
    impedance: Choice
    width: Choice
    centre: Choice | None
    values: list[float]  # in each claim's own unit
    score: float  # before the shape has paid

    @property
    def net(self) -> float:
        return self.score - self.shape.cost

    @property
    def scale(self) -> Scale:
        centre = self.centre.text if self.centre else ""
        return Scale(self.band, self.width.text, self.width.unit, centre)

    @property
    def is_fitted(self) -> bool:
        choices = (self.shape, self.impedance, self.width, self.centre)
        return any(each and each.is_fitted for each in choices)

    def share(self, slack: float) -> float:
        """Of the values that are meant to be exact, those this near or right in the last digit."""
        near = [
            error <= max(1.01 * claim.token.unit, slack * true)
            for claim, true in zip(self.circuit.claims, self.values, strict=True)
            if (error := abs(claim.token.size - true)) <= claim.token.unit
            or not stands_for(claim.numeral, true)
        ]
        return sum(near) / max(len(near), 1)


@lru_cache(maxsize=4096)
def uncertainty(claim: Claim) -> float:
    """Relative. Zeros that end a whole number may only fill it up."""
    token = claim.token
    if is_preferred(claim.numeral) and (token.is_whole or token.unit > token.size / 99):
        return 0.04
    zeros = len(text := token.printed.text) - len(text.rstrip("0"))
    return max(token.unit * 10 ** (zeros * token.is_whole) / 2 / token.size, 10.0**-_MOST_DIGITS)


def evidence_of(claims: Sequence[Claim], values: Sequence[float]) -> float:
    total, seen = 0.0, set()
    for claim, true in zip(claims, values, strict=True):
        token, own = claim.token, uncertainty(claim)
        error = abs(token.size / true - 1)
        if error > max(NEAR, token.unit / true):
            total += 0.2 if stands_for(claim.numeral, true) else -_MISS
            continue
        digits = -math.log10(2 * max(error, own, 1e-8)) + 0.3 * (error <= 1.01 * own)
        total += (
            min(digits, _REPEAT + digits / 20) if (claim.letter, token.size) in seen else digits
        )
        seen.add((claim.letter, token.size))
    return total


def roundings(size: float, slack: float, unit: str = "") -> Iterator[Choice]:
    """Its shortest decimal within the slack, after any that sloppy work may have missed."""
    last = 0.0
    for digits in range(1, _MOST_DIGITS + 2):
        text = f"{size:.{digits - 1}e}"
        error = abs(float(text) / size - 1)
        is_striking = error <= min(NEAR, 0.1 / 10**digits)
        if (error <= slack or is_striking) and float(text) != last:
            last, is_fitted = float(text), digits > 2 and slack * 10**digits > 0.3
            # One that is as long as the numbers allow has used up a whole number's evidence.
            cost = max(digits + 0.2, is_fitted * (0.4 - math.log10(2 * slack)))
            yield Choice(f"{Decimal(text):f}", last, cost, unit, True, is_fitted)
        if error <= slack:
            return


def _consensus(estimates: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """The values that most of these (value, uncertainty) share. A typo has one of its own."""
    groups = {
        tuple(e for e in estimates if abs(e[0] / value - 1) <= 2 * (slack + e[1]) + 1e-3 * wide)
        for value, slack in estimates
        for wide in (0, 1)
    }
    strength = {group: sum(-math.log10(slack) for _, slack in group) for group in groups}
    best = sorted(groups, key=lambda group: (-strength[group], group))[:3]
    found = []
    for group in (each for each in best if strength[each] > 0.45 * strength[best[0]]):
        weights = [slack**-2 for _, slack in group]
        mean = sum(w * value for w, (value, _) in zip(weights, group, strict=True)) / sum(weights)
        found.append((mean, min(slack for _, slack in group)))
    return found


def _impedances(estimates: Estimates, stated: Stated) -> list[Choice]:
    usual = (Choice(z, float(z), cost, is_inferred=True) for z, cost in _USUAL_IMPEDANCES.items())
    found = [*stated.impedances, *usual]
    sizes, rarity = [], 0.5 + bool(stated.impedances)
    for (inductive, a), (capacitive, b) in product(estimates["L"], estimates["C"]):
        sizes.append(size := math.sqrt(inductive / capacitive))
        found += (z._replace(cost=z.cost + rarity) for z in roundings(size, (a + b) / 2))
    # Where one letter has a single value, that may be the typo.
    cheapest: dict[float, Choice] = {}
    for each in sorted(found, key=lambda choice: choice.cost):
        if each.cost <= 0.5 or any(abs(each.size / size - 1) < 0.11 for size in sizes):
            cheapest.setdefault(each.size, each)
    return [
        z._replace(cost=z.cost + _IMPLAUSIBLE * (not 1 <= z.size <= 1e5)) for z in cheapest.values()
    ]


def _angular(choice: Choice) -> float:
    return choice.size * (math.tau if choice.unit == "Hz" else 1)


def frequencies_near(omega: float, slack: float, stated: Sequence[Choice]) -> list[Choice]:
    found = [each for each in stated if abs(_angular(each) / omega - 1) <= max(slack, NEAR)]
    found += roundings(omega / math.tau, slack, "Hz")
    for each in roundings(omega, slack, "rad/s"):
        if not each.is_fitted:
            found.append(each._replace(cost=STATED if each.size == 1 else each.cost + 0.7))
    return found


def _bandwidths(stated: Sequence[Choice]) -> list[Choice]:
    """Between two stated edges."""
    return [
        Choice(f"{high.text}-{low.text}", high.size - low.size, STATED + low.cost, low.unit)
        for low, high in combinations(sorted(stated[:8], key=lambda each: each.size), 2)
        if low.unit == high.unit and low.size < high.size
    ]


@lru_cache(maxsize=64)
def _resonance(circuit: Circuit) -> tuple[float, float] | None:
    """Of the arms of a band-pass or a band-stop, in rad/s, with its uncertainty."""
    if not any(claim.part == "partner" for claim in circuit.claims):
        return None
    claims = sorted(circuit.claims, key=lambda claim: claim.index)
    pairs = zip(claims[::2], claims[1::2], strict=True)
    return _consensus(
        [((a.amount * b.amount) ** -0.5, (uncertainty(a) + uncertainty(b)) / 2) for a, b in pairs]
    )[0]


def _centres(circuit: Circuit, width: Choice, stated: Stated) -> list[Choice | None]:
    """Where the arms resonate: a round frequency, or the mean of two round edges."""
    if (resonance := _resonance(circuit)) is None:
        return [None]
    omega, slack = resonance
    turn, half = _angular(width) / width.size, _angular(width) / 2
    found = frequencies_near(omega, slack, stated.frequencies)
    lowest = math.hypot(omega, half) - half
    for low in (
        frequencies_near(lowest, slack * omega / lowest, stated.frequencies) if lowest else ()
    ):
        size = math.sqrt(low.size * (low.size + 2 * half / turn))
        found.append(low._replace(text=f"sqrt({low.text}*({low.text}+{width.text}))", size=size))
    return [each for each in found if each.unit == width.unit]


def _values(
    circuit: Circuit, g: Sequence[float], impedance: float, omega: float, centre: Choice | None
) -> list[float]:
    values = []
    for claim, size in zip(circuit.claims, g, strict=True):
        resonance = _angular(centre) if centre and claim.part == "partner" else None
        value = scaled_element(size, impedance, claim.letter, omega, resonance)
        values.append(in_measure(value, claim.measure))
    return values


class Scaling:
    """One shape for one circuit, in one band."""

    def __init__(self, circuit: Circuit, shape: Shape, band: str) -> None:
        self.circuit, self.shape, self.band = circuit, shape, band
        self._g = list(shape.g) if band == circuit.bands[0] else [1 / each for each in shape.g]
        self._estimates: Estimates = {}
        partners = [claim for claim in circuit.claims if claim.part == "partner"]
        # The evidence if the scale were free, which no real one passes by much.
        self.ceiling = 1 + evidence_of(partners, [claim.token.size for claim in partners])
        for letter in "LC":
            pairs = zip(circuit.claims, self._g, strict=True)
            own = {c: g for c, g in pairs if c.letter == letter and c.part != "partner"}
            levels = _consensus(
                [(claim.amount / g, uncertainty(claim)) for claim, g in own.items()]
            )
            rows = ([in_measure(x * g, c.measure) for c, g in own.items()] for x, _ in levels)
            self._estimates[letter] = levels
            self.ceiling += max((evidence_of(list(own), row) for row in rows), default=0)

    def best(self, stated: Stated, least: float) -> Fit | None:
        """If any scale gives a greater score than `least`."""
        circuit, ends, widths = self.circuit, self.shape.ends, list(stated.frequencies)
        extra = _RARER_BAND * (self.band not in (*stated.bands, circuit.bands[0]))
        if self.ceiling - extra <= least:
            return None
        widths += _bandwidths(widths) if circuit.bands[0] != "lowpass" else []
        impedances = (
            [Choice(ends[1], float(ends[1]), STATED)]
            if ends
            else _impedances(self._estimates, stated)
        )
        best = None
        for impedance in sorted(impedances, key=lambda choice: choice.cost):
            z = impedance.size
            omegas = [(z / x, slack) for x, slack in self._estimates["L"]]
            omegas += [(1 / (z * x), slack) for x, slack in self._estimates["C"]]
            choices = dict.fromkeys(w for each in omegas for w in frequencies_near(*each, widths))
            for width in sorted(choices, key=lambda choice: choice.cost):
                if self.ceiling - (cost := extra + impedance.cost + width.cost) <= least:
                    break
                for centre in _centres(circuit, width, stated):
                    values = _values(circuit, self._g, z, _angular(width), centre)
                    score = (
                        evidence_of(circuit.claims, values) - cost - (centre.cost if centre else 0)
                    )
                    if score > least:
                        best = Fit(
                            circuit, self.shape, self.band, impedance, width, centre, values, score
                        )
                        least = score + 1e-6
        return best
