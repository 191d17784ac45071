"""Tables of H(s): poles, stages, denominators and whole transfer functions.

One table often mixes these, so they share their true values and differ in name.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any

from symfilter.algebra.real import ONE, ZERO, Real
from symfilter.synthesis.hurwitz import Root
from symfilter.verifier.kinds.base import Expected, Kind, Variant, agreement
from symfilter.verifier.models import View
from symfilter.verifier.reading.claims import Claim, Record
from symfilter.verifier.reading.labels import Column

_OF_A_POLE = ("re", "im", "omega0", "q", "zeta", "damping", "a", "b", "k")
# Each convention, the quantities that it touches, and its forms.
_CONVENTIONS = {
    "real_parts": ({"re"}, ("signed", "unsigned")),
    "gain": ({"constant", "zero-power"}, ("peak", "dc")),
    "polynomials": ({"coefficient", "power", "factor"}, ("monic", "unit constant")),
    "stage": ({"a", "b"}, ("1 + a s + b s^2", "s^2 + a s + b")),
    "powers": ({"coefficient"}, ("ascending", "descending")),
}


def _pole_quantities(pole: Root) -> list[Real]:
    """In the order of `_OF_A_POLE`, with a and b those of 1 + a·s + b·s²."""
    sigma, omega0 = -pole.re, pole.modulus
    if pole.is_real:
        return [-sigma, ZERO, omega0, ONE / 2, ONE, ONE * 2, 1 / sigma, ZERO, sigma]
    zeta = sigma / omega0
    # k: where the stage alone is down to half its power at DC.
    bend = 1 - 2 * zeta**2
    k = omega0 * (bend + (bend**2 + 1) ** Fraction(1, 2)) ** Fraction(1, 2)
    return [
        -sigma,
        pole.im,
        omega0,
        1 / (2 * zeta),
        zeta,
        2 * zeta,
        2 * zeta / omega0,
        omega0**-2,
        k,
    ]


class Poles(Kind):
    name = "poles"
    marks = frozenset({"re", "im"})

    @cached_property
    def _claimed(self) -> set[str]:
        return {claim.quantity for record in self.table.records for claim in record.claims}

    def variants(self) -> list[Variant]:
        open_ = {
            n: forms for n, (touched, forms) in _CONVENTIONS.items() if touched & self._claimed
        }
        return [dict(zip(open_, forms, strict=True)) for forms in product(*open_.values())]

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        items: dict[tuple[int, ...], list[Claim]] = defaultdict(list)
        for claim in record.claims:
            if claim.quantity in (*_OF_A_POLE, "factor") or self._is_lone_factor(claim, record):
                items[claim.item].append(claim)
        true: dict[Claim, Any] = {}
        gaps: list[str] = []
        # Factors in a formula are a listing of their own, beside any columns of stages.
        for in_formula in (False, True):
            listing = [c for c in items.values() if (c[0].quantity not in _OF_A_POLE) == in_formula]
            for claims, pole in _matched(listing, view.rough, variant):
                true |= {claim: _of_pole(claim, claims, pole, view, variant) for claim in claims}
                if view.exact and not in_formula and not view.prototype.upper_poles[pole].is_real:
                    gaps += self._gaps(claims)
        return Expected(
            [true[c] if c in true else _of_whole(c, record, view, variant) for c in record.claims],
            gaps=tuple(gaps),
        )

    def _gaps(self, claims: list[Claim]) -> list[str]:
        broken = {c.column for c in self.table.stray if c.cell.line == claims[0].cell.line}
        headings = {
            c.role: c.name for c in self.table.columns if c.role in ("re", "im", "q", "a", "b")
        }
        present = {claim.quantity for claim in claims}
        return [
            name for role, name in headings.items() if role not in present and name not in broken
        ]

    @staticmethod
    def _is_lone_factor(claim: Claim, record: Record) -> bool:
        return claim.quantity == "power" and claim.item[-1] <= min(2, record.key.order - 1)


class Stages(Poles):
    name = "stages"
    marks = frozenset({"omega0", "q", "zeta", "damping", "a", "b"})


class TransferFunctions(Poles):
    name = "transfer"
    marks = frozenset({"power", "factor"})


class Denominators(Poles):
    name = "denominator"
    marks = frozenset({"coefficient"})

    def needs(self, column: Column, order: int) -> bool:
        return column.role == "coefficient" and 0 < column.index < order


def _pole_numbers(view: View, pole: int) -> dict[str, Any]:
    exact = lambda: _pole_quantities(view.prototype.upper_poles[pole])  # noqa: E731
    return dict(zip(_OF_A_POLE, view.numbers(("pole", pole), exact), strict=True))


def _matched(
    listing: list[list[Claim]], view: View, variant: Variant
) -> list[tuple[list[Claim], int]]:
    """Pair printed poles with true ones, best first, since tables list them in any order.

    A pole serves once, so that a row copied over another shows. A pair serves twice only if
    the table lists conjugates apart.
    """
    poles = view.prototype.upper_poles
    room = [1 if pole.is_real or len(listing) <= len(poles) else 2 for pole in poles]
    signs = {
        c.numeral.rough < 0
        for claims in listing
        for c in claims
        if c.quantity == "im" and c.numeral and c.numeral.rough
    }
    if len(signs) > 1:
        room = [1 if pole.is_real else 2 for pole in poles]

    def fit(pair: tuple[int, int]) -> float:
        claims, pole = listing[pair[0]], pair[1]
        total = sum(agreement(c.numeral, _of_pole(c, claims, pole, view, variant)) for c in claims)
        return total + 0.25 * (_looks_real(claims) == poles[pole].is_real)

    pairs = sorted(product(range(len(listing)), range(len(poles))), key=fit, reverse=True)
    chosen: dict[int, int] = {}
    for item, pole in pairs:
        if item not in chosen and room[pole]:
            chosen[item] = pole
            room[pole] -= 1
    for item, pole in pairs:  # more rows than poles: the rest take their nearest
        chosen.setdefault(item, pole)
    return [(listing[item], pole) for item, pole in chosen.items()]


def _looks_real(claims: list[Claim]) -> bool:
    second_order = (c for c in claims if c.quantity in ("im", "q", "b") or c.index == 2)
    return not any(c.numeral and c.numeral.rough for c in second_order)


def _of_pole(claim: Claim, beside: list[Claim], pole: int, view: View, variant: Variant) -> Any:
    assert claim.numeral is not None
    numbers = view.model.once((view.scale, view.exact, pole), lambda: _pole_numbers(view, pole))
    real = view.prototype.upper_poles[pole].is_real
    quantity = claim.quantity
    if quantity in ("factor", "power"):
        ascending = [view.number(ONE), numbers["a"], numbers["b"]]
        leading = ascending[1 if real else 2] if variant["polynomials"] == "monic" else 1
        return ascending[claim.index] / leading if claim.index <= 2 else None
    if quantity in ("a", "b") and variant["stage"].startswith("s"):
        if not real:
            return (numbers["a"] if quantity == "a" else 1) / numbers["b"]
        # s + σ has one coefficient, which tables put under either heading.
        others = [c.numeral.rough for c in beside if c.quantity == "b" and c.numeral]
        holder = "b" if others and others[0] else "a"
        return (
            numbers["omega0"] if quantity == holder else view.number(Real(claim.numeral.rough == 1))
        )
    flipped = (
        variant.get("real_parts") == "unsigned"
        if quantity == "re"
        else quantity == "im" and claim.numeral.rough < 0
    )
    return -numbers[quantity] if flipped else numbers[quantity]


def _of_whole(claim: Claim, record: Record, view: View, variant: Variant) -> Any:
    prototype, order = view.prototype, record.key.order
    if claim.quantity not in ("coefficient", "power", "constant", "zero-power"):
        return view.stop_band(claim.quantity)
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
