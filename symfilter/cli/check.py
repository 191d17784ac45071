import sys
from typing import Annotated, Any

import typer

import symfilter
from symfilter.cli.progress import report_progress
from symfilter.cli.shared import (
    Output,
    choose_format,
    emit,
    given,
    protect,
    source_of,
    takes,
    text_option,
)
from symfilter.errors import InputError
from symfilter.options import CheckOptions

EXAMPLE = "symfilter check '(s+1)(s^2+s+1) = s^3+2s^2+2s+1'"


@takes(CheckOptions)
def command(
    formula: Annotated[
        str,
        typer.Argument(help="An equation; a .tex, .md or .ipynb file; or - for standard input."),
    ],
    against: Annotated[
        str | None, text_option("Hold one expression against pole, H, P_D, T_3, B_4, ...", "NAME")
    ] = None,
    strict: Annotated[
        bool, text_option("Take every equation of a file as an identity.", "", "--strict")
    ] = False,
    format: Annotated[str | None, text_option("text, json or latex.", "FORMAT")] = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Say whether each step of LaTeX equations holds: proved, numerically, or not."""
    from symfilter.render.formula_verdicts import summary_text, verdict_text

    chosen = choose_format(format, output, "text", "json", "latex")
    protect(formula, output)
    source = source_of("-") if formula == "-" else formula
    is_live = chosen == "text" and output is None

    def heard(verdict: Any, done: int, total: int) -> None:
        report_progress("Checking", done, total)
        if is_live:
            count = f"[{done}/{total}] " * (total > 1 and sys.stdout.isatty())
            emit(count + verdict_text(verdict, total), None)

    result = symfilter.check(
        source, against=against, strict=strict, progress=heard, **given(options)
    )
    for path in result.sources:
        protect(str(path), output)
    emit(summary_text(result.equations) if is_live else getattr(result, f"to_{chosen}")(), output)
    statuses = [equation.status for equation in result.equations]
    if "fails" in statuses:
        sys.exit(1)
    if not result.passed:
        unread = statuses.count("unreadable")
        raise InputError(
            f"{unread} of the equations could not be read" if unread else "nothing could be checked"
        )
