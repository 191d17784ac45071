"""Tables of H(s): poles, stages, gains, denominators and whole transfer functions.

One table often mixes these, so they share their true values and differ in what they list.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, ClassVar

from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.designer.result import Filter
from symfilter.tables.claims import Claim, Record
from symfilter.tables.kinds.kind import (
    Expected,
    Kind,
    Row,
    Slot,
    Template,
    Variant,
    agreement,
    is_near,
)
from symfilter.tables.kinds.quantities import QUANTITIES, quantity_of
from symfilter.tables.kinds.stop_band import STOP_BAND, stop_band_values
from symfilter.tables.models import View, stages_of
from symfilter.tables.scales import Scale, in_measure
from symfilter.tables.words.headings import Column

# Each convention, the quantities that it touches, and its forms.
_CONVENTIONS = {
    "real_parts": ({"re"}, ("signed", "unsigned")),
    "gain": ({"constant", "zero-power"}, ("peak", "dc")),
    "polynomials": ({"coefficient", "power", "factor"}, ("monic", "unit constant")),
    "stage": ({"a", "b"}, ("1 + a s + b s^2", "s^2 + a s + b")),
    "powers": ({"coefficient"}, ("ascending", "descending")),
}


def pole_slots(order: int, numbers: Sequence[float]) -> list[dict[str, Slot]]:
    """The catalogue's numbers for each pole, by quantity, from the real axis upward."""
    sizes = iter(numbers)
    return [
        {
            name: Slot(name, next(sizes), 0, pole < order % 2 and not callable(each.of_real), pole)
            for name, each in QUANTITIES.items()
        }
        for pole in range((order + 1) // 2)
    ]


class Poles(Kind):
    name = title = "poles"
    marks = frozenset({"re", "im"})
    listed: ClassVar[tuple[str, ...]] = ("re", "im")

    @classmethod
    def tabulate(cls, design: Filter, point: Mapping[str, Any]) -> list[Row]:
        rows = []
        prototype = design.prototype
        poles = prototype.upper_poles if "re" in cls.listed else stages_of(prototype)
        for k, pole in enumerate(poles):
            row, is_real = {}, k < design.order % 2
            for name in cls.listed:
                value = quantity_of(name, -pole.re, pole.im, pole.modulus, is_real)
                blank = value is None or (is_real and name == "q")
                label = QUANTITIES[name].label
                if point["passband"] and name == "omega0":
                    label = f"f_0 ({design.band.unit})"
                    (value,) = design.band.frequencies(value * prototype.reference)
                row[label] = "" if blank else value.decimal(design.digits)
            rows += [row] * any(row.values())
        return rows

    @classmethod
    def numbers(cls, view: View) -> list[float]:
        poles = [(*view.pole(k), is_real) for k, is_real in enumerate(view.real_poles)]
        values = (quantity_of(name, *pole) for pole in poles for name in QUANTITIES)
        return [math.nan if value is None else value for value in values]

    @classmethod
    def label(cls, slot: Slot) -> str:
        return QUANTITIES[slot.quantity].label

    def variants(self) -> list[Variant]:
        open_ = {n: forms for n, (touched, forms) in _CONVENTIONS.items() if touched & self.claimed}
        return [dict(zip(open_, forms, strict=True)) for forms in product(*open_.values())]

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        items: dict[tuple[int, ...], list[Claim]] = defaultdict(list)
        for claim in record.claims:
            if claim.quantity in QUANTITIES or claim.quantity == "factor":
                items[claim.item].append(claim)
            elif claim.quantity == "power" and claim.item[-1] <= min(2, record.key.order - 1):
                items[claim.item].append(claim)  # a factor that stands alone
        gaps, scale = list[str](), record.key.scale
        beside = tuple(claim for claim in record.claims if claim.quantity in STOP_BAND)
        true = dict(stop_band_values(beside, scale, view)) if beside else {}
        # Factors in a formula are a listing of their own, beside any columns of stages.
        for in_formula in (False, True):
            listing = [c for c in items.values() if (c[0].quantity not in QUANTITIES) == in_formula]
            for claims, pole in _matched(listing, view.rough, variant, scale):
                true |= {c: _of_pole(c, claims, pole, view, variant, scale) for c in claims}
                if view.exact and not in_formula and not view.real_poles[pole]:
                    gaps += _gaps(record, claims)
        return Expected(
            [true[c] if c in true else _of_whole(c, record, view, variant) for c in record.claims],
            gaps=tuple(gaps),
        )


class Stages(Poles):
    name = title = "stages"
    marks = frozenset(QUANTITIES) - {"re", "im", "gain", "gain-1", "rc"}
    listed = ("omega0", "q")
    has_real_units = True


class Qualities(Poles):
    name = "q"
    title = "Q factors"
    marks = frozenset({"q"})
    listed = ("q",)


class Gains(Poles):
    name = "gains"
    title = "Sallen-Key gains"
    marks = frozenset({"gain", "gain-1", "rc"})
    listed = ("omega0", "gain")


class TransferFunctions(Poles):
    name = "transfer"
    title = "transfer functions"
    marks = frozenset({"power", "factor"})

    @classmethod
    def tabulate(cls, design: Filter, point: Mapping[str, Any]) -> list[Row]:
        top, bottom = (_written(p, design.digits) for p in (design.numerator, design.denominator))
        return [{"H(s)": f"({top})/({bottom})"}]


class Denominators(Poles):
    name = "denominator"
    title = "denominator coefficients"
    marks = frozenset({"coefficient"})

    @classmethod
    def tabulate(cls, design: Filter, point: Mapping[str, Any]) -> list[Row]:
        return [{f"a_{k}": c.decimal(design.digits) for k, c in enumerate(design.denominator)}]

    @classmethod
    def numbers(cls, view: View) -> list[float]:
        """Monic, and then with a constant term of 1."""
        monic = view.numbers("denominator", lambda: view.prototype.denominator)
        return [*monic, *(c / monic[0] for c in monic)]

    @classmethod
    def templates(cls, order: int, numbers: Sequence[float]) -> list[Template]:
        found = {}
        for form, sizes in (("monic", numbers[: order + 1]), ("unit", numbers[order + 1 :])):
            slots = tuple(
                Slot("coefficient", size, k, k in (0, order) and abs(size - 1) < 1e-6)
                for k, size in enumerate(sizes)
            )
            for way, each in (("up", slots), ("down", slots[::-1])):
                found[form, way] = Template(each, f"{form} {way}")
        return list(found.values())

    @classmethod
    def label(cls, slot: Slot) -> str:
        return f"s^{slot.number}"

    def needs(self, column: Column, order: int) -> bool:
        return column.role == "coefficient" and 0 < column.index < order


def _written(coefficients: tuple[Real, ...], digits: int) -> str:
    terms = (
        f"{c.decimal(digits)} s^{k}".removesuffix(" s^0").removesuffix("^1").removeprefix("1 ")
        for k, c in enumerate(coefficients)
        if c.rational != 0
    )
    return " + ".join(reversed(list(terms)))


def _gaps(record: Record, claims: list[Claim]) -> list[str]:
    """The headings left blank beside a complex pole."""
    if record.header is None or not record.is_headed or claims[0].pole is not None:
        return []
    broken = {c.column for c in record.stray if c.token.row == claims[0].token.row}
    columns = (c for c in record.header.columns if c.role in ("re", "im", "q", "a", "b"))
    headings = {c.role: c.name for c in columns}
    present = {claim.quantity for claim in claims}
    return [name for role, name in headings.items() if role not in present and name not in broken]


def _matched(
    listing: list[list[Claim]], view: View, variant: Variant, scale: Scale | None
) -> list[tuple[list[Claim], int]]:
    """Pair printed poles with true ones, best first, since tables list them in any order.

    A pole serves once, so that a row copied over another shows. A pair serves twice only if
    the table lists conjugates apart.
    """
    placed = [(claims, claims[0].pole) for claims in listing if claims[0].pole is not None]
    listing = [claims for claims in listing if claims[0].pole is None]
    poles = view.real_poles
    room = [1 if is_real or len(listing) <= len(poles) else 2 for is_real in poles]
    signs = {
        c.numeral.rough < 0
        for claims in listing
        for c in claims
        if c.quantity == "im" and c.numeral and c.numeral.rough
    }
    if len(signs) > 1:
        room = [1 if is_real else 2 for is_real in poles]

    def fit(pair: tuple[int, int]) -> float:
        claims, pole = listing[pair[0]], pair[1]
        true = ((c, _of_pole(c, claims, pole, view, variant, scale)) for c in claims)
        # A Q near 1/2 is a pair's, since a real pole has just that or none.
        total = sum(
            agreement(c.numeral, value)
            for c, value in true
            if not (poles[pole] and c.quantity == "q") or is_near(c.numeral, value, 0)
        )
        return total + 0.25 * (_looks_real(claims) == poles[pole])

    pairs = sorted(product(range(len(listing)), range(len(poles))), key=fit, reverse=True)
    chosen: dict[int, int] = {}
    for item, pole in pairs:
        if item not in chosen and room[pole]:
            chosen[item] = pole
            room[pole] -= 1
    for item, pole in pairs:  # more rows than poles: the rest take their nearest
        chosen.setdefault(item, pole)
    return [*placed, *((listing[item], pole) for item, pole in chosen.items())]


def _looks_real(claims: list[Claim]) -> bool:
    second_order = (c for c in claims if c.quantity in ("im", "q", "b") or c.index == 2)
    return not any(c.numeral and c.numeral.rough for c in second_order)


def _of_pole(
    claim: Claim, beside: list[Claim], pole: int, view: View, variant: Variant, scale: Scale | None
) -> Any:
    assert claim.numeral is not None
    real, quantity = view.real_poles[pole], claim.quantity

    def number(name: str) -> Any:
        sigma, omega, modulus = view.pole(pole)
        return quantity_of(name, sigma, omega, modulus, real)

    def known(name: str) -> Any:
        return view.model.once((view.scale, view.exact, pole, name), lambda: number(name))

    if quantity in ("factor", "power"):
        if claim.index > 2 - real:
            return view.number(ZERO) if claim.index == 2 else None
        names = ["", "a", "b"]
        if variant["polynomials"] == "monic":
            names = ["omega0", ""] if real else ["omega0^2", "2sigma", ""]
        return known(names[claim.index]) if names[claim.index] else view.number(ONE)
    if quantity in ("a", "b") and variant["stage"].startswith("s"):
        if not real:
            return known("2sigma" if quantity == "a" else "omega0^2")
        # s + σ has one coefficient, which tables put under either heading.
        others = [c.numeral.rough for c in beside if c.quantity == "b" and c.numeral]
        if quantity == ("b" if others and others[0] else "a"):
            return known("omega0")
        return view.number(Real(claim.numeral.rough == 1))
    flipped = (
        variant.get("real_parts") == "unsigned"
        if quantity == "re"
        else quantity == "im" and claim.numeral.rough < 0
    )
    value = known(quantity)
    if claim.measure and claim.is_in_hertz:
        if not (scale and quantity == "omega0"):
            return None
        return in_measure(scale.frequency(value, claim.measure), claim.measure)
    return -value if flipped else value


def _of_whole(claim: Claim, record: Record, view: View, variant: Variant) -> Any:
    prototype, order = view.prototype, record.key.order
    if claim.quantity not in ("coefficient", "power", "constant", "zero-power"):
        return None
    bottom = view.numbers("denominator", lambda: prototype.denominator)
    divisor = bottom[0] if variant.get("polynomials") == "unit constant" else 1
    if claim.quantity in ("constant", "zero-power"):
        constant, *top = view.numbers(
            "numerator", lambda: [prototype.constant, *prototype.zeros_polynomial]
        )
        if variant["gain"] == "dc":
            constant = bottom[0] / top[0]
        if claim.quantity == "constant":
            return constant / divisor
        return constant * top[claim.index] / divisor if claim.index < len(top) else None
    reverse = (
        claim.quantity == "coefficient"
        and claim.letter != "s"
        and variant["powers"] == "descending"
    )
    power = order - claim.index if reverse else claim.index
    return bottom[power] / divisor if 0 <= power <= order else view.number(ZERO)
