"""What a table claims: each printed number, with the quantity and the filter that it is for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from symfilter.errors import InputError, quoted
from symfilter.verifier.reading.cells import Cell, Numeral, read_numeral
from symfilter.verifier.reading.compound import Term, read_poles, read_quotient
from symfilter.verifier.reading.labels import Column


@dataclass(frozen=True, eq=False)
class Claim:
    cell: Cell
    column: str
    quantity: str  # a column's role; for a formula, `power`, `factor`, `zero-power` or `constant`
    numeral: Numeral | None = None
    index: int = 0  # of an element or a power
    letter: str = ""
    item: tuple[int, ...] = ()  # the claims of one pole, stage or factor share this
    whole_cell: bool = True
    implied: bool = False  # not printed, and reported only if wrong
    problem: str = ""  # why it cannot be judged
    is_fault: bool = False  # whether that is the table's fault

    @property
    def printed(self) -> str:
        if self.whole_cell or self.numeral is None:
            return self.cell.text
        return self.numeral.text.removesuffix("/1")


@dataclass(frozen=True)
class Key:
    """The filter that some claims are about."""

    family: str | None
    ripple: Numeral | None
    order: int
    ratio: Numeral | None = None  # the termination that the table varies
    level: Numeral | None = None  # the other one, if stated
    stop: tuple[str, str] | None = None  # the role of a stop-band key, and its text


@dataclass(eq=False)
class Record:
    key: Key
    line: int
    claims: list[Claim] = field(default_factory=list)


def unreadable(cell: Cell, column: str, why: str = "") -> Claim:
    problem = why or f"cannot read {quoted(cell.text)} as a number"
    return Claim(cell, column, "", problem=problem, is_fault=True)


def claims_in(cell: Cell, column: Column, item: tuple[int, ...], comma_groups: bool) -> list[Claim]:
    label = column.name
    if cell.is_blank:
        return []
    if not column.role:
        problem = f"the heading {quoted(label)} is not understood" if label else "it has no heading"
        return [Claim(cell, label, "", problem=problem)] if re.search(r"\d", cell.plain) else []
    if column.role in ("pole", "formula"):
        return list((_poles if column.role == "pole" else _formula)(cell, label, item))
    text = (
        re.sub(r"^[±\s]*[ij]?\s*(?=[\d.])|(?<=\d)\s*[ij]$", "", cell.plain)
        if column.role == "im"
        else cell.plain
    )
    numeral = read_numeral(text, comma_groups)
    if numeral is None:
        return [unreadable(cell, label)]
    return [Claim(cell, label, column.role, numeral, column.index, column.letter, item)]


def _poles(cell: Cell, label: str, item: tuple[int, ...]) -> Iterator[Claim]:
    poles = read_poles(cell.plain)
    if poles is None:
        yield unreadable(cell, label, f"cannot read {quoted(cell.text)} as a pole")
    for number, (real, imaginary) in enumerate(poles or ()):
        alone = imaginary is None and poles is not None and len(poles) == 1
        claim = Claim(
            cell, label, "re", real, item=(*item, number) if number else item, whole_cell=alone
        )
        yield claim if alone else replace(claim, column=f"{label} re")
        if imaginary:
            yield replace(claim, column=f"{label} im", quantity="im", numeral=imaginary)


def _formula(cell: Cell, label: str, item: tuple[int, ...]) -> Iterator[Claim]:
    try:
        above, below = read_quotient(cell.plain)
    except InputError as error:
        yield unreadable(cell, label, str(error))
        return
    variable = Counter(t.variable for f in below for t in f if t.power).most_common(1) or [("s", 0)]

    def claims(terms: list[Term], quantity: str, number: int) -> Iterator[Claim]:
        degree = max(term.power for term in terms)
        absent = set(range(degree)) - {term.power for term in terms}
        for term in [*terms, *(Term(Numeral("0/1"), k, variable[0][0], True) for k in absent)]:
            name = "constant" if quantity == "constant" else f"s^{term.power}"
            claim = Claim(
                cell,
                f"{label} {name}",
                quantity,
                term.numeral,
                term.power,
                item=(*item, -1 - number, degree),
                whole_cell=False,
                implied=term.implied,
            )
            stray = term.power and term.variable != variable[0][0]
            if stray and term.variable != "s":
                claim = replace(
                    claim, problem=f"{term.variable} is typed for s", is_fault=True, implied=False
                )
            yield claim

    for number, terms in enumerate(above):
        if len(terms) == 1 and not terms[0].power and not number:
            yield from claims(terms, "constant", number)
        else:
            yield from claims(
                terms, "zero-power" if len(above) == 1 else "zero-factor", 100 + number
            )
    for number, terms in enumerate(below):
        yield from claims(terms, "power" if len(below) == 1 else "factor", number)
