"""A verification as a terminal report, JSON, and a LaTeX errata sheet."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from symfilter.algebra.steps import Item, Prose, Stage, Table, Verbatim
from symfilter.render.design_data import json_text
from symfilter.render.latex import latex_document
from symfilter.render.text import aligned, printable, wrapped
from symfilter.verifier.report import TableReport
from symfilter.verifier.verdicts import CellVerdict

_SHORT_LIST = 12
_HEADER = ("line", "column", "printed", "should be", "digits", "verdict", "likely cause")
_WORDS = {
    "amax": "A_max {} dB",
    "normalize": "scale {}",
    "termination": "the key is {}",
    "first": "{} arm first",
    "zeros": "{} reflection zeros",
    "element_order": "listed from the {}",
    "ends": "{} terminations",
    "source": "source as {}",
    "load": "load as {}",
    "family": "{}",
}


def convention_in_words(convention: dict[str, Any]) -> str:
    def phrase(name: str, value: Any) -> str:
        if isinstance(value, dict):
            value = f"{value['odd']} (odd N) or {value['even']} (even N)"
        return (
            _WORDS.get(name, name.replace("_", " ") + " {}")
            .format(value)
            .replace("power dB", "power")
            .replace("either arm first", "the first arm that the zeros need")
        )

    return ", ".join(phrase(name, value) for name, value in convention.items())


def _heading(table: TableReport) -> str:
    return f"Line {table.line}: {table.kind}" + (f", {table.title}" if table.title else "")


def _summary(table: TableReport) -> list[str]:
    lines = [f"Convention: {convention_in_words(table.convention)}."] if table.convention else []
    counts = ", ".join(f"{count} {verdict}" for verdict, count in table.counts.items() if count)
    lines.append(f"{len(table.cells)} cells: {counts or 'none read'}.")
    for finding in table.findings:
        lines.append(f"{f'Line {finding.line}' if finding.line else 'Note'}: {finding.message}.")
    lines += [f"Nearest reading: {convention_in_words(each)}." for each in table.nearest]
    skipped = defaultdict(list)
    for cell in table.cells:
        if cell.verdict == "unchecked" and not any(
            str(cell.reason) in f.message for f in table.findings
        ):
            skipped[cell.reason].append(cell)
    for reason, cells in skipped.items():
        more = f" and {len(cells) - 1} more" if len(cells) > 1 else ""
        lines.append(f"Line {cells[0].line}, {cells[0].column}{more}: unchecked, {reason}.")
    return lines


def _fault_row(cell: CellVerdict) -> list[str]:
    shown = (
        cell.line,
        cell.column,
        cell.printed,
        cell.should_be or cell.true,
        cell.digits,
        cell.verdict,
        cell.reason,
    )
    return ["" if value is None else str(value) for value in shown]


def verification_text(tables: Sequence[TableReport], everything: bool) -> str:
    blocks = []
    for table in tables:
        lines = [
            printable(_heading(table)),
            *(wrapped(printable(t), "  ", "    ") for t in _summary(table)),
        ]
        faults = table.faults
        # Wrong cells and explained ones are never cut from the list.
        shown = [
            cell
            for k, cell in enumerate(faults)
            if everything
            or k < _SHORT_LIST
            or cell.verdict == "wrong"
            or (cell.reason and cell.verdict == "imprecise")
        ]
        if shown:
            rows = [[printable(text) for text in _fault_row(cell)] for cell in shown]
            lines += ["", *("  " + line for line in aligned([_HEADER, *rows]))]
        if len(shown) < len(faults):
            lines.append(f"  ... and {len(faults) - len(shown)} lesser faults; --all lists them.")
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks) + "\n"


def _cell_data(cell: CellVerdict) -> dict[str, Any]:
    names = ("line", "column", "printed", "true", "verdict")
    optional = {name: getattr(cell, name) for name in ("should_be", "digits", "reason")}
    optional["cell"] = None if cell.claim.whole_cell else cell.claim.cell.text
    return {n: getattr(cell, n) for n in names} | {
        n: v for n, v in optional.items() if v is not None
    }


def verification_json(tables: Sequence[TableReport]) -> str:
    data = [
        {
            "kind": table.kind,
            "title": table.title,
            "line": table.line,
            "convention": table.convention,
            "nearest": table.nearest,
            "counts": table.counts,
            "findings": list(map(vars, table.findings)),
            "cells": list(map(_cell_data, table.cells)),
        }
        for table in tables
    ]
    return json_text({"passed": all(table.passed for table in tables), "tables": data}, 0)


def errata_stages(tables: Sequence[TableReport], everything: bool, prefix: str = "") -> list[Stage]:
    """Lesser faults are counted; they are listed only if few, explained, or asked for."""
    stages = []
    for number, table in enumerate(tables):
        items: list[Item] = [Prose(Verbatim(line), paragraph=True) for line in _summary(table)]
        faults = table.faults
        if not everything and len(faults) > 3 * _SHORT_LIST:
            faults = [cell for cell in faults if cell.verdict == "wrong" or cell.reason]
        if faults:
            rows = [
                [Verbatim(text) for k, text in enumerate(_fault_row(c)) if k != 4] for c in faults
            ]
            header = [label for label in _HEADER if label != "digits"]
            items.append(Table(f"{prefix}faults-{number}", "Faults, worst first.", header, rows))
        stages.append(Stage(prefix + _heading(table), items))
    return stages


def errata_latex(title: str, tables: Sequence[TableReport], everything: bool) -> str:
    return latex_document(title, errata_stages(tables, everything), 0)
