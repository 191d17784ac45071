import sys
from typing import Annotated, Any

import typer

import symfilter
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
from symfilter.options import CHECK_OPTIONS, DesignOptions

EXAMPLE = "symfilter check '(s+1)(s^2+s+1) = s^3+2s^2+2s+1'"


@takes(DesignOptions, only=CHECK_OPTIONS)
def command(
    formula: Annotated[
        str, typer.Argument(help="An equation, a .tex file, or - for standard input.")
    ],
    against: Annotated[
        str | None, text_option("Hold one expression against pole, H, P_D, lambda_max, ...", "NAME")
    ] = None,
    format: Annotated[str | None, text_option("text, json or latex.", "FORMAT")] = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Say whether LaTeX equations hold: proved, numerically, or not."""
    chosen = choose_format(format, output, "text", "json", "latex")
    protect(formula, output)
    result = symfilter.check(
        source_of("-") if formula == "-" else formula, against=against, **given(options)
    )
    emit(getattr(result, f"to_{chosen}")(), output)
    statuses = [equation.status for equation in result.equations]
    if "fails" in statuses:
        sys.exit(1)
    if not result.passed:
        unread = statuses.count("unreadable")
        raise InputError(
            f"{unread} of the equations could not be read" if unread else "nothing could be checked"
        )
