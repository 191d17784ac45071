"""Recognises a ladder between any terminations, by analysing it back to its denominator."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from symfilter.tables.claims import Series
from symfilter.tables.kinds.kind import Slot
from symfilter.tables.kinds.transfer_tables import Denominators
from symfilter.tables.models import Models
from symfilter.tables.reading.numerals import Numeral, read_numeral
from symfilter.tables.reading.tokens import Break
from symfilter.tables.recognition.alignment import Piece, Row
from symfilter.tables.recognition.catalogue import Entry, catalogue
from symfilter.tables.recognition.lookup import in_ranges
from symfilter.tables.recognition.strips import Strip

# Handbooks give a table for each of these, and name it in the caption alone.
USUAL_RATIOS = ("1", "2", "3", "4", "5", "8", "10")
_HIGHEST_ORDER = 12
_COARSEST = 4e-3  # the relative error beyond which a row's digits tell too little


def denominator(source: float, elements: Sequence[float], load: float) -> list[float]:
    """Monic, constant term first, for a ladder in Matthaei's g."""
    current, previous = [1.0], [1 / load]
    for g in reversed(elements):
        padded = previous + [0] * (len(current) + 1 - len(previous))
        current, previous = [a + g * b for a, b in zip(padded, [0, *current], strict=True)], current
    total = [source * a + b for a, b in zip(current, [*previous, 0], strict=True)]
    return [c / total[-1] for c in total]


class _Targets(NamedTuple):
    """The denominators of one order, by their constant terms."""

    series: list[Series]
    monic: np.ndarray


@lru_cache(maxsize=8 * _HIGHEST_ORDER)
def _targets(every: tuple[Series, ...], order: int) -> _Targets:
    models = Models()
    found = ((s, catalogue().numbers(Entry(Denominators, s, order), models)) for s in every)
    pairs = sorted(((s, n[: order + 1]) for s, n in found if n), key=lambda pair: pair[1])
    return _Targets([series for series, _ in pairs], np.array([monic for _, monic in pairs]))


def analysed_rows(
    strip: Strip, positions: Sequence[int], every: Sequence[Series], ratios: Sequence[str]
) -> Iterator[tuple[Series, Row]]:
    """Each run of numerals that is a ladder with the numeral beside it, or with one of `ratios`."""
    tokens = [strip.tokens[k] for k in positions]
    usable = np.array([1e-6 < token.size < 1e6 for token in tokens], bool)
    size = np.where(usable, [token.size for token in tokens], 1)
    # Trailing zeros and whole numbers may be exact; the analysis will tell.
    rough = np.array([0 if t.worth < 1.5 else 10**-t.worth for t in tokens])
    weak = np.array([token.worth < 2.1 for token in tokens], bool)
    parted = np.array(
        [
            k - b != 1 or strip.gaps[k] is Break.PROSE
            for b, k in zip([-2, *positions], positions, strict=False)
        ],
        bool,
    )
    logs, errors, bad, breaks, weaks = (
        np.concatenate([[0], np.cumsum(x)]) for x in (np.log(size), rough, ~usable, parted, weak)
    )
    for order in range(2, min(_HIGHEST_ORDER, len(tokens)) + 1):
        start = np.arange(len(tokens) - order + 1)
        stop = start + order
        sound = (bad[stop] == bad[start]) & (breaks[stop] == breaks[start + 1])
        start = start[sound & (2 * (weaks[stop] - weaks[start]) <= order)]
        if not len(start) or not (targets := _targets(tuple(every), order)).series:
            continue
        stop = start + order
        # Where each candidate's termination stands: before, behind, or in none of the row.
        before, behind = np.maximum(start - 1, 0), np.minimum(stop, len(tokens) - 1)
        keys = np.array(
            [
                np.where(
                    usable[before] & ~parted[start] & (size[before] != 1), size[before], np.nan
                ),
                np.where(
                    usable[behind] & ~parted[behind] & (behind == stop) & (size[behind] != 1),
                    size[behind],
                    np.nan,
                ),
                *(np.full(len(start), float(ratio)) for ratio in ratios),
            ]
        )
        slack = np.minimum(0.6 * (errors[stop] - errors[start]) + 2e-4, _COARSEST)
        ones = np.ones_like(keys)
        for source, load in ((keys, ones), (1 / keys, ones), (ones, keys), (ones, 1 / keys)):
            # Two coefficients have short formulas, and rule out nearly every run.
            constant = 1 / load + 1 / source if order % 2 else 1 + 1 / (source * load)
            constant = constant * np.exp(logs[start] - logs[stop])
            second = 1 / (source * size[start]) + 1 / (load * size[stop - 1])
            for where, k, target in _meeting(constant, second, slack, targets.monic):
                elements = size[start[k] : stop[k]].tolist()
                if max(abs(x - 1) for x in elements) < 0.02:
                    continue  # a ladder of ones suits any key near 1
                got = denominator(source[where, k], elements, load[where, k])
                wanted = targets.monic[target].tolist()
                error = max(abs(a / b - 1) for a, b in zip(got, wanted, strict=True))
                if error <= slack[k]:
                    key = tokens[(before, behind)[where][k]] if where < 2 else None
                    ratio = key.numeral if key else read_numeral(ratios[where - 2])
                    row = _row(strip, positions[start[k]], order, error, ratio)
                    row.key = key
                    yield targets.series[target], row


def _meeting(
    constant: np.ndarray, second: np.ndarray, slack: np.ndarray, targets: np.ndarray
) -> list[list[int]]:
    """Each place of a key, run and target at which both coefficients agree."""
    low, high = (np.searchsorted(targets[:, 0], constant * (1 + sign * slack)) for sign in (-1, 1))
    which, target = in_ranges(low.ravel(), high.ravel())
    where, run = np.divmod(which, len(slack))
    met = np.abs(second[where, run] / targets[target, -2] - 1) <= slack[run]
    return np.column_stack([where, run, target])[met].tolist()


def _row(strip: Strip, start: int, order: int, error: float, ratio: Numeral | None) -> Row:
    tokens = strip.tokens[start : start + order]
    slots = [Slot("element", token.size, k) for k, token in enumerate(tokens, start=1)]
    digits = -math.log10(max(error, 1e-7))
    weights = {j: min(max(token.worth, 0.4), digits) for j, token in enumerate(tokens)}
    # The choice of a termination, and of its place, costs some evidence.
    score = sum(weights.values()) - 1.5 - (strip.costs[start + order - 1] - strip.costs[start])
    piece = Piece(slots, strip, {j: start + j for j in range(order)}, weights, score)
    return Row(order, [piece], score, ratio=ratio)
