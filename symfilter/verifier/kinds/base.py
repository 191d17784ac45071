"""What a kind of table must say about itself, and how near a printed number is to a true one."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from symfilter.options import VerifyOptions
from symfilter.verifier.models import View
from symfilter.verifier.reading.cells import Numeral
from symfilter.verifier.reading.claims import Record
from symfilter.verifier.reading.labels import Column
from symfilter.verifier.reading.tables import PrintedTable

Variant = Mapping[str, str]  # a kind's own conventions, such as {"zeros": "left"}
_FLOAT_DIGITS = 11


@dataclass(frozen=True, eq=False)
class Expected:
    """A true value for each claim of a record; None where the filter has no such quantity."""

    values: list[Any]
    first: str | None = None  # the arm of a ladder's first column
    key_reading: str | None = None  # what the termination was taken to stand for
    key_forbidden: bool = False  # as printed, it allows no ladder
    gaps: tuple[str, ...] = ()  # headings left blank beside a pole that has such a value


def agreement(numeral: Numeral | None, true: float | None) -> float:
    """About how many digits agree. A correct rounding earns a little more than a near miss."""
    if numeral is None or true is None:
        return 0
    if true == 0 or math.isinf(true):
        return float(numeral.rough == true)
    error = max(abs(numeral.rough - true), abs(true) * 10.0**-_FLOAT_DIGITS)
    if not math.isfinite(error):
        return 0
    rounds = error <= numeral.unit * 0.500001
    return max(0, math.log10(abs(true) / max(error, numeral.unit / 2))) + 0.5 * rounds


def total_agreement(record: Record, values: Iterable[Any]) -> float:
    return sum(agreement(c.numeral, true) for c, true in zip(record.claims, values, strict=True))


def is_near(numeral: Numeral | None, true: float | None, slack: float = 5e-3) -> bool:
    if numeral is None or true is None:
        return False
    return numeral.rough == true or abs(numeral.rough - true) <= max(
        numeral.unit, slack * abs(true)
    )


class Kind(ABC):
    name: ClassVar[str]
    marks: ClassVar[frozenset[str]]  # a table is of this kind if it claims one of these
    only_family: ClassVar[str | None] = None  # set where no ripple or scale matters either
    splits_by_parity: ClassVar[bool] = False
    counts: ClassVar[bool] = False  # whole numbers, for which a near miss is simply wrong

    def __init__(self, table: PrintedTable, options: VerifyOptions) -> None:
        self.table, self.options = table, options

    def variants(self) -> list[Variant]:
        """The conventions to try, likeliest first."""
        return [{}]

    def refinements(self, variant: Variant) -> list[Variant]:
        """Conventions that touch few cells, and so can be tried last."""
        return [variant]

    @abstractmethod
    def expected(self, record: Record, view: View, variant: Variant) -> Expected:
        """May raise a `SymfilterError` that says why the record has no true values."""

    def form(self, record: Record) -> str:
        """The form of an even order with finite zeros."""
        return "a"

    def needs(self, column: Column, order: int) -> bool:
        """Whether a row of this order must have a number in the column."""
        return False

    def missing(self, record: Record) -> list[str]:
        """The headings under which this record should have a number, and has none."""
        broken = (claim for claim in self.table.stray if claim.cell.line == record.line)
        filled = {claim.column for claim in (*record.claims, *broken)}
        needed = (c.name for c in self.table.columns if self.needs(c, record.key.order))
        return [name for name in needed if name not in filled]
