"""The prototypes that a circuit may be scaled from. Ratios of like elements need no scale."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from symfilter.families import STANDARD
from symfilter.notation.numbers import read_number
from symfilter.tables.claims import Key, Series
from symfilter.tables.kinds.g_values import listings_into
from symfilter.tables.kinds.ladders import Ladders, printed_ranks
from symfilter.tables.models import NO_SUCH_FILTER, Models
from symfilter.tables.recognition.arrangements import Circuit
from symfilter.tables.recognition.catalogue import Entry, catalogue, has_own_tables, is_at_three_db
from symfilter.tables.recognition.scaling import Shape, Stated, uncertainty
from symfilter.tables.recognition.strips import NEAR
from symfilter.tables.scales import Scale

_SINGLE = 0.8
_SCALES = {"3db": 0.6, "3db-dc": 0.9, "stopband": 0.9}  # the cost of those that people use
_SHORT_LIST = 8
Stop = tuple[str, str] | None


def unnamed_cost(series: Series, is_ripple_said: bool = False) -> float:
    """Of picking it from the catalogue, in digits."""
    family = STANDARD[series.family]
    is_rare = not family.is_common or has_own_tables(series.family)
    cost = 0.6 + is_rare + scale_cost(series) + 1.5 * family.is_known_by_name_only
    rank = catalogue().rank.get(series, 200)
    return cost + rank / 3000 + (1.1 + rank / 300) * (family.has_ripple and not is_ripple_said)


def scale_cost(series: Series) -> float:
    family = STANDARD[series.family]
    cost = 0.4 if series.scale == family.default_scale else _SCALES.get(series.scale, 2.0)
    return cost * (series.scale != family.tabulated_scales[0]) + 1.5 * is_at_three_db(series)


def _listed(series: Series, order: int, models: Models) -> Iterator[tuple[list[float], float]]:
    numbers = catalogue().numbers(Entry(Ladders, series, order), models)
    for template in Ladders.templates(order, numbers) if numbers else ():
        yield [slot.size for slot in template.slots[1:-1]], _SINGLE * (template.form == "single")


@cache
def _catalogued(order: int) -> tuple[list[Series], np.ndarray, np.ndarray]:
    """For each listing of each series: the logs of its g, and its cost."""
    known, models = catalogue(), Models()
    every = (series for series in known.rank if Entry(Ladders, series, order) in known)
    rows = [(s, g, unnamed_cost(s) + cost) for s in every for g, cost in _listed(s, order, models)]
    return (
        [series for series, _, _ in rows],
        np.log([g for _, g, _ in rows]),
        np.array([cost for _, _, cost in rows]),
    )


def _roundness(sizes: np.ndarray, slack: float, stated: Sequence[float]) -> np.ndarray:
    """About what each would cost as a scale."""
    mantissas = 10 ** (np.log10(sizes) % 1)
    costs = np.full(len(sizes), 4.5)
    for digits in (3, 2, 1):
        costs[np.abs(mantissas.round(digits - 1) / mantissas - 1) <= slack] = digits
    for size in stated:
        costs[np.abs(size / sizes - 1) <= slack] = 0
    return costs


def likeliest(circuit: Circuit, band: str, stated: Stated) -> list[Series]:
    """The few of the catalogue whose ratios fit best, at the roundest scale."""
    every, logs, costs = _catalogued(circuit.order)
    scores, levels, slack = -costs, {}, 1e-3
    for letter in "LC":
        claims = [c for c in circuit.claims if (c.letter, c.part) == (letter, "main")]
        if not claims:
            return []
        sign, errors = 1 if band == circuit.bands[0] else -1, np.array([*map(uncertainty, claims)])
        rest = np.log([c.amount for c in claims]) - sign * logs[:, [c.index - 1 for c in claims]]
        apart = np.abs(rest[:, :, None] - rest[:, None, :])
        both = np.maximum(errors[:, None] + errors, 1e-6)
        digits = np.where(apart > np.maximum(NEAR, both), -1, -np.log10(np.maximum(apart, both)))
        totals = digits.sum(1)
        levels[letter] = np.take_along_axis(rest, totals.argmax(1)[:, None], 1)[:, 0]
        scores, slack = scores + totals.max(1), max(slack, 1.5 * errors.min())
    impedance = np.exp((levels["L"] - levels["C"]) / 2)
    omega = np.exp(-(levels["L"] + levels["C"]) / 2)
    scores -= _roundness(impedance, slack, [50, *(each.size for each in stated.impedances)])
    scores -= np.minimum(
        _roundness(omega / math.tau, slack, [each.size for each in stated.frequencies]),
        _roundness(omega, slack, []) + 0.7,
    )
    return list(dict.fromkeys(every[k] for k in np.argsort(-scores)[:60]))[:_SHORT_LIST]


def all_pole_shapes(
    circuit: Circuit, series: Series, cost: float, models: Models, ends: tuple[str, str] | None
) -> Iterator[Shape]:
    """Floats of single precision will not do here, so the engine gives the numbers."""
    view, order = models.view(series, circuit.order), circuit.order
    try:
        if ends is None:
            numbers = view.model.once((Ladders, series.scale), lambda: Ladders.numbers(view))
            templates = Ladders.templates(order, numbers)
        else:
            ratio = read_number(ends[0], "R") / read_number(ends[1], "R")
            templates = listings_into(view, ratio)
    except NO_SUCH_FILTER:
        return
    for slots, form in templates:
        sizes = [slots[claim.index].size for claim in circuit.claims]
        if max(sizes) - min(sizes) > 1e-9 or abs(sizes[0] - 1) > 1e-9:  # or any resonator is one
            yield Shape(series, sizes, cost + _SINGLE * (form == "single"), ends=ends)


def matched_values(
    circuit: Circuit, band: str, series: Series, stop: Stop, models: Models
) -> list[list[float]]:
    """The g of each claim, with 1 ohm at the source and then at the load; none if it has no ladder.

    The resonators have their zeros in the order that the circuit shows.
    """
    order = circuit.order
    is_turned = any(claim.part == "extra" and claim.index % 2 for claim in circuit.claims)
    ranks = printed_ranks(circuit.claims, Key(order, stop=stop, scale=Scale(band, "1")))
    try:
        view = models.view(series, order, stop, "c")
        ranks = ranks[:: -1 if is_turned else 1]
        ladder = view.model.synthesis("limit", "left", ranks).ladder
        reference, load = float(view.prototype.reference), float(ladder.rl or 1)
        arms = [list(arm.network.elements()) for arm in ladder.arms][:: -1 if is_turned else 1]
        parts = [arms[claim.index - 1][claim.part == "extra"] for claim in circuit.claims]
        g = [float(part.value) * reference for part in parts]
    except NO_SUCH_FILTER:
        return []
    at_load = [x / load if p.kind == "L" else x * load for x, p in zip(g, parts, strict=True)]
    return [g, at_load] if abs(load - 1) > 1e-9 else [g]
