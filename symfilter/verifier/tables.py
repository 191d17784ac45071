"""Verifies every table of a file."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from symfilter.algebra.reading import read_choice, read_count, read_number
from symfilter.algebra.real import Real
from symfilter.designer.specification import SCALES, read_decibels
from symfilter.errors import InputError, quoted
from symfilter.families import STANDARD
from symfilter.limits import MAX_ORDER, MAX_RIPPLE_DB
from symfilter.options import VerifyOptions
from symfilter.verifier.audit import Audit, describe
from symfilter.verifier.inference import Convention, Search
from symfilter.verifier.kinds import KINDS
from symfilter.verifier.models import Models
from symfilter.verifier.reading.cells import Numeral, read_numeral
from symfilter.verifier.reading.claims import Claim
from symfilter.verifier.reading.labels import Context
from symfilter.verifier.reading.layout import find_grids
from symfilter.verifier.reading.source import Source
from symfilter.verifier.reading.tables import (
    TERMINATIONS,
    PrintedTable,
    commas_group_thousands,
    layouts_of,
    read_table,
)
from symfilter.verifier.report import Finding, TableReport
from symfilter.verifier.verdicts import CellVerdict, unchecked

_CHOICES: dict[str, Collection[str]] = {
    "kind": KINDS,
    "family": STANDARD,
    "normalize": SCALES,
    "termination": TERMINATIONS,
    "first": ("series", "shunt"),
    "zeros": ("left", "right"),
    "element_order": ("source", "load"),
    "load": ("g", "1/g", "r"),
    "keys": ("auto", "literal"),
    "decimal": ("point", "comma"),
}
Attempt = tuple[Search, Convention]


def verify_source(source: Source, options: VerifyOptions) -> list[TableReport]:
    given = {
        name: getattr(options, name) for name in _CHOICES if getattr(options, name) is not None
    }
    options = replace(
        options, **{n: read_choice(v, n.replace("_", "-"), _CHOICES[n]) for n, v in given.items()}
    )
    tolerance = read_number(options.tolerance, "tolerance")
    if not 0 <= tolerance < 1:
        raise InputError(
            f"tolerance must be at least 0 and below 1, not {quoted(options.tolerance)}"
        )
    defaults = _defaults(options)
    grids = find_grids(source.lines())
    comma_groups = commas_group_thousands(grids, options.decimal)
    models, reports, refusals = Models(), [], []
    for grid in grids:
        try:
            layouts = [read_table(layout, defaults, comma_groups) for layout in layouts_of(grid)]
        except InputError as error:
            refusals.append(error)
            reports.append(
                TableReport(
                    grid.title, grid.line, "unknown", {}, (), (Finding(None, str(error), True),)
                )
            )
            continue
        found = list(_reports(layouts, options, models, tolerance))
        # Without a header, only a good fit shows that some numbers were a table at all.
        if grid.columns or any(
            2 * sum(c.verdict != "unchecked" for c in r.cells) > len(r.cells) for r in found
        ):
            reports += found
    if not any(report.cells for report in reports):
        raise (
            refusals[0]
            if refusals
            else InputError(
                f"found no table in {source.name}: it needs a row of headings such as "
                "'N, Rs, L1, C2' or "
                "'order, FSF, Q', with rows of numbers below"
            )
        )
    return reports


def _defaults(options: VerifyOptions) -> Context:
    def numeral(value: Any, name: str) -> Numeral | None:
        if value is None:
            return None
        found = read_numeral(str(value).lower().removesuffix("db"))
        if found is None or found.rough < 0:
            raise InputError(f"{name} must be a number that is not negative, not {quoted(value)}")
        return found

    if options.amax is not None:
        read_decibels(options.amax, "amax", MAX_RIPPLE_DB)
    order = None if options.order is None else read_count(options.order, "order", MAX_ORDER)
    return Context(options.family, numeral(options.amax, "amax"), order, numeral(options.rs, "rs"))


def _searches(
    table: PrintedTable, family: str | None, options: VerifyOptions, models: Models
) -> list[Search]:
    if family is not None and family not in STANDARD:
        return []
    records = [record for record in table.records if record.key.family == family]
    claimed = {claim.quantity for record in records for claim in record.claims}
    fitting = [k for n, k in KINDS.items() if k.marks & claimed and options.kind in (None, n)]
    # Kinds that answer to the same headings are rivals; otherwise the first that fits is it.
    return [
        Search(kind(replace(table, records=records), options), records, models)
        for kind in fitting
        if kind.marks == fitting[0].marks
        and (family in (None, kind.only_family) or not kind.only_family)
    ]


def _best(searches: list[Search]) -> Attempt | None:
    best = None
    for thorough in (False, True):
        attempts = [(search, search.ranked(thorough)[0]) for search in searches]
        best = max(attempts, key=lambda attempt: round(attempt[1].score, 6), default=None)
        if best is None or best[0].convinces(best[1]):
            break
    return best


def _reports(
    layouts: list[PrintedTable], options: VerifyOptions, models: Models, tolerance: Real
) -> Iterator[TableReport]:
    """One report for each family in the table. The first that fits settles the layout."""
    stray: list[CellVerdict] | None = None
    for family in list(dict.fromkeys(record.key.family for record in layouts[0].records)) or [None]:
        searches = {
            s: table for table in layouts for s in _searches(table, family, options, models)
        }
        attempt = _best(list(searches))
        table = searches[attempt[0]] if attempt else layouts[0]
        layouts = [table] if attempt and attempt[0].fits(attempt[1]) else layouts
        claims = [
            c for record in table.records if record.key.family == family for c in record.claims
        ]
        report = _report(table, family, claims, attempt, tolerance)
        stray = [unchecked(claim, claim.problem) for claim in table.stray] if stray is None else []
        cells = sorted([*report.cells, *stray], key=lambda cell: (cell.line, cell.claim.cell.span))
        yield replace(report, cells=tuple(cells))


def _all_unchecked(claims: list[Claim], reason: str) -> tuple[CellVerdict, ...]:
    return tuple(unchecked(claim, reason) for claim in claims if not claim.implied)


def _report(
    table: PrintedTable,
    family: str | None,
    claims: list[Claim],
    attempt: Attempt | None,
    tolerance: Real,
) -> TableReport:
    if attempt is None:
        lacking = family is not None and family not in STANDARD
        reason = (
            f"symfilter has no {quoted(family)} family"
            if lacking
            else "the kind of table is not known"
        )
        kind = next(
            (n for n, k in KINDS.items() if k.marks & {c.quantity for c in claims}), "unknown"
        )
        findings = (Finding(None, reason, fault=not lacking),) if claims else ()
        return TableReport(
            table.title, table.line, kind, {}, _all_unchecked(claims, reason), findings
        )
    search, convention = attempt
    if not search.fits(convention):
        reason = "no convention fits this table, so no cell is judged"
        nearest = tuple(
            describe(near, c) | {"cells_near": f"{near.share_near(near.records, c):.0%}"}
            for near, c in search.nearest()
        )
        cells, findings = _all_unchecked(claims, reason), (Finding(None, reason, True),)
        return TableReport(table.title, table.line, search.kind.name, {}, cells, findings, nearest)
    audit = Audit(search, convention, tolerance)
    described = describe(search, convention) | {"keys": search.kind.options.keys}
    return TableReport(
        table.title,
        table.line,
        search.kind.name,
        described,
        tuple(audit.cells),
        tuple(audit.findings),
    )
