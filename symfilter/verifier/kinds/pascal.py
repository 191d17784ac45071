"""Tables of the Pascal polynomial itself."""

from typing import Any

from symfilter.algebra.real import ZERO, Real
from symfilter.families.pascal import pascal_polynomial
from symfilter.verifier.kinds.base import Expected, Kind, Variant
from symfilter.verifier.models import View
from symfilter.verifier.reading.claims import Record
from symfilter.verifier.reading.labels import Column


class PascalConstants(Kind):
    name = "constants"
    marks = frozenset({"omega_max", "p_max", "omega_d"})
    only_family = "pascal"

    def needs(self, column: Column, order: int) -> bool:
        return column.role in self.marks and order > 1

    def variants(self) -> list[Variant]:
        return [{"p_max": "signed"}, {"p_max": "unsigned"}]

    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        pascal = pascal_polynomial(record.key.order)
        height = pascal.p_max if variant["p_max"] == "signed" else abs(pascal.p_max)
        true = {"omega_max": pascal.omega_max, "p_max": height, "omega_d": pascal.omega_d}
        values = (true.get(claim.quantity) for claim in record.claims)
        return Expected([value if value is None else view.number(value) for value in values])


class PascalCoefficients(Kind):
    name = "coefficients"
    marks = frozenset({"coefficient"})
    only_family = "pascal"

    def by_power(self, order: int) -> list[Real]:
        return list(pascal_polynomial(order).coefficients)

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
    counts = True

    def by_power(self, order: int) -> list[Real]:
        return list(map(Real, pascal_polynomial(order).term_counts))
