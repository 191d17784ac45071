"""Tables of ladder elements."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from symfilter.algebra.real import ONE, Real
from symfilter.designer.specification import End
from symfilter.errors import UnrealisableError
from symfilter.limits import MAX_DIGITS
from symfilter.synthesis.ladder import OTHER_ARM, Synthesis
from symfilter.synthesis.terminations import limit_ratio
from symfilter.verifier.kinds.base import Expected, Kind, Variant, total_agreement
from symfilter.verifier.models import View
from symfilter.verifier.reading.cells import Numeral
from symfilter.verifier.reading.claims import Claim, Record
from symfilter.verifier.reading.labels import Column
from symfilter.verifier.reading.tables import TERMINATIONS

_STANDS_FOR_INFINITY = 1e5


class _Reading(NamedTuple):
    """One meaning of a row's printed termination, over the other termination."""

    name: str
    ratio: End
    remark: str | None = None
    open_circuit: bool = False  # where `ratio` is None; otherwise a short circuit


class Ladders(Kind):
    name = "ladder"
    marks = frozenset({"element"})
    splits_by_parity = True

    @cached_property
    def heading(self) -> str | None:
        """The first arm as the headings have it."""
        claims = (c for record in self.table.records for c in record.claims)
        letter = next((c.letter for c in claims if c.quantity == "element" and c.index == 1), "")
        return {"L": "series", "C": "shunt"}.get(letter)

    @cached_property
    def _shared_indices(self) -> set[int]:
        counts = Counter(c.index for c in self.table.columns if c.role == "element")
        return {index for index, count in counts.items() if count > 1}

    def variants(self) -> list[Variant]:
        options, headed = self.options, self.heading or "series"
        keyed = any(record.key.ratio for record in self.table.records)
        stated = self.table.termination or ("rs" if keyed else "rl")
        terminations = sorted(TERMINATIONS, key=lambda t: (t != stated, t[-1] != stated[-1]))
        forms = [
            *product((headed, "either", OTHER_ARM[headed]), ("left", "right")),
            *product((headed, OTHER_ARM[headed]), ("either",)),
        ]
        variants = [
            {"termination": termination, "first": first, "zeros": zeros, "element_order": order}
            | ({} if keyed else {"ends": ends})
            for ends in ("matched", "single")[: 1 if keyed else 2]
            for order in ("source", "load")
            for termination in terminations
            for first, zeros in forms
        ]
        pinned = {
            n: getattr(options, n) for n in ("termination", "first", "zeros", "element_order")
        }
        return [v for v in variants if all(pin in (None, v[n]) for n, pin in pinned.items())]

    def refinements(self, variant: Variant) -> list[Variant]:
        claimed = {c.quantity for record in self.table.records for c in record.claims}
        variants = [variant]
        for end, pin in (("source", None), ("load", self.options.load)):
            if end in claimed:
                forms = [pin] if pin else ["g", "1/g", "r"]
                variants = [{**v, end: form} for v in variants for form in forms]
        return variants

    def form(self, record: Record) -> str:
        ratio, level = record.key.ratio, record.key.level
        return "c" if ratio is None or ratio.rough == (level.rough if level else 1) else "b"

    def needs(self, column: Column, order: int) -> bool:
        return column.role == "element" and 1 <= column.index <= order and self._is_main(column)

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        """Of the readings of the row's key, the one that the row fits best."""
        readings = view.model.once(
            (record.key, variant.get("ends")), lambda: list(self._readings(record, view, variant))
        )
        found, failures = [], []
        for reading in readings:
            try:
                found.append((reading, self._values(record, view.rough, variant, reading)))
            except UnrealisableError as error:
                failures.append((reading, error))
        if not found:
            raise failures[0][1]
        if len(found) > 1:
            scores = [round(total_agreement(record, values), 6) for _, (values, _) in found]
            found = [
                each for each, score in zip(found, scores, strict=True) if score == max(scores)
            ]
        if view.exact:
            found = [(r, self._values(record, view, variant, r)) for r, _ in found]
            if len(found) > 1:  # floats cannot tell a long key from the limit that it stands for
                found.sort(key=lambda each: -_roundings(record, each[1][0]))
        reading, (values, first) = found[0]
        forbidden = any(r is readings[0] and "forbidden" in str(e) for r, e in failures)
        return Expected(values, first, reading.remark, forbidden)

    def _readings(self, record: Record, view: View, variant: Variant) -> Iterator[_Reading]:
        printed, level = record.key.ratio, record.key.level
        if level and not 0 < level.rough < math.inf:
            raise UnrealisableError("the termination that does not vary must be a resistor")
        if printed is None:
            single = variant.get("ends") == "single"
            yield _Reading("ideal", None, None, True) if single else _Reading("limit", "limit")
            return
        if "limit" in printed.text:
            yield _Reading(printed.text, printed.text)
            return
        if printed.value is None or not printed.value:
            yield _Reading("ideal", None, None, printed.value is None)
            return
        unit = (level.value if level else None) or ONE
        yield _Reading(f"{printed.text}/{level and level.text}", printed.value / unit)
        if self.options.keys != "literal":
            yield from _other_readings(printed, unit, view)

    def _values(
        self, record: Record, view: View, variant: Variant, reading: _Reading
    ) -> tuple[list[Any], str]:
        """Every convention is the one ladder from 1 ohm, or its dual, rescaled or turned round."""
        order = record.key.order
        at_source = variant["termination"].endswith("s")
        inverted = variant["termination"].startswith("1/")
        backward = variant["element_order"] == "load"
        if reading.ratio is None:
            synthesis = view.model.synthesis("ideal", None, "left")
            dual, turned = reading.open_circuit == inverted, at_source != backward
        else:
            synthesis, dual = self._doubly(view, variant, reading, at_source != inverted, order)
            turned = backward
        if view.exact:
            view.model.confirm(synthesis)
        arms = synthesis.ladder.arms
        parts = view.model.once(
            (synthesis, "parts"),
            lambda: [(k, a.position, e) for k, a in enumerate(arms) for e in a.network.elements()],
        )
        load, *values = view.numbers(
            synthesis, lambda: [synthesis.ladder.rl, *(e.value for _, _, e in parts)], scaled=False
        )
        level = record.key.level
        level_value: Any = (
            (level.value if view.exact else level.rough) if level else view.number(ONE)
        )
        far: Any
        if load is None:
            source, far = level_value, math.inf
        else:
            relative = 1 / load if dual else load
            source = level_value / relative if at_source else level_value
            far = source * relative
        reference = view.numbers("reference", lambda: [view.prototype.reference])[0]
        table = {}
        for (k, position, element), value in zip(parts, values, strict=True):
            inductor = (element.kind == "L") != dual
            main = (element.kind == "L") == (position == "series")
            scaled = value * reference * source if inductor else value * reference / source
            table[order - k if turned else k + 1, main] = scaled
        first, last = (arms[k].position for k in ((-1, 0) if turned else (0, -1)))
        first, last = (OTHER_ARM[first], OTHER_ARM[last]) if dual else (first, last)
        near, far = (far, source) if turned else (source, far)
        ends = {"source": (near, first), "load": (far, last)}
        return [
            _termination(claim, *ends[claim.quantity], variant.get(claim.quantity, "g"))
            if claim.quantity in ends
            else table.get((claim.index, self._is_main(claim)))
            if claim.quantity == "element"
            else view.stop_band(claim.quantity)
            for claim in record.claims
        ], first

    def _doubly(
        self, view: View, variant: Variant, reading: _Reading, dual: bool, order: int
    ) -> tuple[Synthesis, bool]:
        wanted = variant["first"]
        if wanted != "either" and variant["element_order"] == "load" and order % 2 == 0:
            wanted = OTHER_ARM[wanted]
        for zeros in ("left", "right") if variant["zeros"] == "either" else (variant["zeros"],):
            synthesis = view.model.synthesis(reading.name, reading.ratio, zeros)
            if view.model.once((synthesis, "equal"), lambda s=synthesis: not s.ends.mismatch):
                arm = (self.heading or "series") if wanted == "either" else wanted
                return synthesis, synthesis.first != arm
            if wanted in ("either", OTHER_ARM[synthesis.first] if dual else synthesis.first):
                return synthesis, dual
        raise UnrealisableError(f"no ladder with this termination starts with a {wanted} arm")

    def _is_main(self, claim: Claim | Column) -> bool:
        """Where L2 and C2 share an index, the one that an all-pole ladder would have there."""
        if claim.index not in self._shared_indices or self.heading is None:
            return True
        return (claim.letter == "L") == ((self.heading == "series") == (claim.index % 2 == 1))


def _roundings(record: Record, values: list[Any]) -> int:
    printed = (claim.numeral for claim in record.claims)
    return sum(
        true.rounded(numeral.digits) == numeral.decimal
        for numeral, true in zip(printed, values, strict=True)
        if numeral and 0 < numeral.digits <= MAX_DIGITS and isinstance(true, Real)
    )


def _other_readings(printed: Numeral, unit: Real, view: View) -> Iterator[_Reading]:
    if printed.rough >= _STANDS_FOR_INFINITY * float(unit):
        yield _Reading("ideal", None, "infinity", True)
    if printed.digits < 3 or printed.value is None:
        return
    dc_loss = view.model.prototype.approximation.dc_loss
    if dc_loss:
        limit = limit_ratio(dc_loss)
        for name, value in (("limit", limit * unit), ("1/limit", unit / limit)):
            if abs(float(value) - printed.rough) <= max(printed.unit, 1e-14 * printed.rough):
                yield _Reading(name, name, f"the limit, {value.decimal(max(10, printed.digits))}")
    if 1e-3 < printed.rough < 1e3 and printed.unit < 2e-3:
        simple = Fraction(printed.rough).limit_denominator(12)
        close = abs(simple - printed.rough) < max(printed.unit, 1e-14)
        if close and printed.value != simple:
            yield _Reading(f"{simple}/{unit}", Real.of(simple) / unit, str(simple))


def _termination(claim: Claim, resistance: Any, beside: str, form: str) -> Any:
    """Matthaei's g is a resistance beside a shunt arm, and a conductance beside a series one."""
    if isinstance(resistance, float) and math.isinf(resistance):
        # Tables write an ideal end as 0, inf or some huge number.
        assert claim.numeral is not None
        ideal = not 0 < claim.numeral.rough < _STANDS_FOR_INFINITY
        return claim.numeral.rough if ideal else math.inf
    return resistance if form == "r" or (beside == "shunt") == (form == "g") else 1 / resistance
