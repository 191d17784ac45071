"""Tables of the Pascal polynomial itself."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import Any

from symfilter.algebra.real import ZERO, Real
from symfilter.designer.result import Filter
from symfilter.families.pascal_polynomial import pascal_polynomial
from symfilter.tables.claims import Record
from symfilter.tables.kinds.kind import Expected, Kind, Row, Slot, Template, Variant
from symfilter.tables.models import View
from symfilter.tables.words.headings import Column

_CONSTANTS = {"omega_max": "Omega_max", "p_max": "P_max", "omega_d": "Omega_D"}


def _constants(order: int) -> dict[str, Any]:
    return {name: getattr(pascal_polynomial(order), name) for name in _CONSTANTS}


class PascalConstants(Kind):
    name = title = "constants"
    marks = frozenset(_CONSTANTS)
    only_family = "pascal"

    @classmethod
    def tabulate(cls, design: Filter, point: Mapping[str, Any]) -> list[Row]:
        named = _constants(design.order).items()
        return [{_CONSTANTS[n]: "" if x is None else x.decimal(design.digits) for n, x in named}]

    @classmethod
    def numbers(cls, view: View) -> list[float]:
        order = view.model.order
        return [float(x) for x in _constants(order).values()] if order > 1 else []

    @classmethod
    def templates(cls, order: int, numbers: Sequence[float]) -> list[Template]:
        slots = [Slot(name, size) for name, size in zip(_CONSTANTS, numbers, strict=False)]
        return [Template(each, str(k)) for k, each in enumerate(permutations(slots)) if each]

    @classmethod
    def label(cls, slot: Slot) -> str:
        return _CONSTANTS[slot.quantity]

    def needs(self, column: Column, order: int) -> bool:
        return column.role in self.marks and order > 1

    def variants(self) -> list[Variant]:
        return [{"p_max": "signed"}, {"p_max": "unsigned"}]

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        true = _constants(record.key.order)
        if variant["p_max"] == "unsigned":
            true["p_max"] = abs(true["p_max"])
        values = (true.get(claim.quantity) for claim in record.claims)
        return Expected([value if value is None else view.number(value) for value in values])


class PascalCoefficients(Kind):
    name = "coefficients"
    title = "polynomial coefficients"
    marks = frozenset({"coefficient"})
    only_family = "pascal"

    @classmethod
    def by_power(cls, order: int) -> list[Real]:
        return list(pascal_polynomial(order).coefficients)

    @classmethod
    def tabulate(cls, design: Filter, point: Mapping[str, Any]) -> list[Row]:
        return [
            {
                f"a_{k}": str(c.rational) if cls.counts else c.decimal(design.digits)
                for k, c in enumerate(cls.by_power(design.order))
            }
        ]

    @classmethod
    def numbers(cls, view: View) -> list[float]:
        return list(map(float, cls.by_power(view.model.order)))

    @classmethod
    def templates(cls, order: int, numbers: Sequence[float]) -> list[Template]:
        slots = tuple(Slot("coefficient", size, k, not size) for k, size in enumerate(numbers))
        return [Template(slots, "ascending"), Template(slots[::-1], "descending")]

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        true = self.by_power(record.key.order)

        def value(quantity: str, power: int) -> Any:
            if quantity == "sum":
                return view.number(sum(true, ZERO))
            if quantity == "coefficient":
                return view.number(true[power] if power < len(true) else ZERO)
            return None

        return Expected([value(claim.quantity, claim.index) for claim in record.claims])


class TermCounts(PascalCoefficients):
    name = "term-counts"
    title = "term counts"
    counts = True

    @classmethod
    def by_power(cls, order: int) -> list[Real]:
        return list(map(Real, pascal_polynomial(order).term_counts))
