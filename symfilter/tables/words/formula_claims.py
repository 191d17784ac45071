"""The claims that a formula makes of its coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symfilter.limits import MAX_ORDER
from symfilter.tables.claims import Claim, Key, Record
from symfilter.tables.reading.numerals import Numeral
from symfilter.tables.reading.polynomials import Term
from symfilter.tables.reading.tokens import Document, Formula, Token
from symfilter.tables.words.captions import Captions


def formula_claims(
    formula: Formula, document: Document, label: str, item: tuple[int, ...]
) -> Iterator[Claim]:
    quotient, unused = formula.quotient, list(formula.tokens)
    line = document.lines[formula.row]
    whole = line.plain[formula.cell][quotient.start : quotient.end]

    def claims(terms: list[Term], quantity: str, number: int) -> Iterator[Claim]:
        degree = max(term.power for term in terms)
        absent = set(range(degree)) - {term.power for term in terms}
        for term in [*terms, *(Term(Numeral("0/1"), k, quotient.variable, True) for k in absent)]:
            size = abs(term.numeral.rough)
            found = (t for t in unused if not term.implied and abs(t.size - size) <= 1e-12 * size)
            token = next(found, None)
            if token:
                del unused[: unused.index(token) + 1]
            else:
                shown = whole.at(term.numeral.text.removesuffix("/1"), whole.origin[0])
                token = Token(
                    term.numeral,
                    shown,
                    line,
                    formula.row,
                    formula.cell,
                    quotient.start,
                    quotient.start,
                )
            name = "constant" if quantity == "constant" else f"s^{term.power}"
            claim = Claim(
                token,
                f"{label} {name}".strip(),
                quantity,
                term.numeral,
                term.power,
                item=(*item, -1 - number, degree),
                implied=term.implied,
            )
            if term.power and term.variable != quotient.variable:
                problem = f"{term.variable} is typed for {quotient.variable}"
                claim = replace(claim, problem=problem, is_fault=True, implied=False)
            yield claim

    above, below = quotient.above, quotient.below
    for number, terms in enumerate(above):
        is_constant = len(terms) == 1 and not terms[0].power and not number
        name = "constant" if is_constant else "zero-power" if len(above) == 1 else "zero-factor"
        yield from claims(terms, name, 100 + number)
    for number, terms in enumerate(below):
        yield from claims(terms, "power" if len(below) == 1 else "factor", number)


def formula_groups(document: Document, captions: Captions, used: set[int]) -> list[list[Record]]:
    """The formulas under no heading that we know. Those on neighbouring lines make one table."""
    groups: dict[tuple[int, int], list[Record]] = {}
    found, last_row = [], -10
    for row, formulas in document.formulas.items():
        free = [
            f
            for f in formulas
            if used.isdisjoint(t.index for t in f.tokens) and 0 < f.quotient.degree <= MAX_ORDER
        ]
        if not free:
            continue
        if row - last_row > 4:
            groups = {}
        last_row, said = row, captions.in_force(row)
        for k, formula in enumerate(free):
            claims = list(formula_claims(formula, document, "", (row, k)))
            # Over a filter's denominator, a polynomial makes some other function, such as ρ(s).
            if any(claim.quantity.startswith("zero") for claim in claims):
                claims = [claim for claim in claims if claim.quantity in ("power", "factor")]
            record = Record(
                Key(formula.quotient.degree),
                claims,
                is_headed=True,
                said=said.of_the_series,
            )
            if (formula.cell, k) not in groups:
                found.append(groups.setdefault((formula.cell, k), []))
            groups[formula.cell, k].append(record)
    return found
