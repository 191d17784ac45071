"""The verdicts on formulas as text, JSON and LaTeX."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from symfilter.notation.steps import Stage, Table, Verbatim
from symfilter.render.text import printable, wrapped

if TYPE_CHECKING:
    from symfilter.formulas.document import FormulaVerdict


def _in_words(verdict: "FormulaVerdict") -> str:
    said = f"agrees numerically to {verdict.digits} digits" if verdict.digits else verdict.status
    if verdict.step:
        said += f" at step {verdict.step} of {len(verdict.steps)}"
    if verdict.step and verdict.status != "agrees":
        said += f", {_short(verdict.steps[verdict.step - 1].latex)}"
    said += f": {verdict.counter_example}" if verdict.counter_example else ""
    return said + (f" ({verdict.remark})" if verdict.remark else "")


def _short(latex: str) -> str:
    return latex if len(latex) < 85 else latex[:82] + "..."


def verdict_text(verdict: "FormulaVerdict", total: int) -> str:
    """Its part of the report, but for the summary."""
    if total == 1:
        return wrapped(printable(_in_words(verdict))) + "\n"
    heading = printable(f"L{str(verdict.place)[1:]}: {_short(verdict.latex)}")
    return f"{heading}\n{wrapped(printable(_in_words(verdict)), '    ')}\n"


def summary_text(verdicts: Sequence["FormulaVerdict"]) -> str:
    counts = Counter(verdict.status for verdict in verdicts)
    said = ", ".join(f"{count} {status}" for status, count in counts.items())
    return f"\n{said}\n" if len(verdicts) > 1 else ""


def checks_text(verdicts: Sequence["FormulaVerdict"]) -> str:
    return "".join(verdict_text(each, len(verdicts)) for each in verdicts) + summary_text(verdicts)


def checks_json(verdicts: Sequence["FormulaVerdict"]) -> str:
    from symfilter.render.design_data import json_text

    return json_text({"equations": list(map(asdict, verdicts))}, 0)


def checks_stage(verdicts: Sequence["FormulaVerdict"]) -> Stage:
    """Formulas are shown as source: a user's LaTeX is text, never commands."""
    rows = [
        [Verbatim(str(v.place).removeprefix("line ")), Verbatim(v.latex), Verbatim(_in_words(v))]
        for v in verdicts
    ]
    return Stage("Formulas", [Table("formulas", "Verdicts.", ["line", "formula", "verdict"], rows)])
