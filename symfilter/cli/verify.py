import sys
from pathlib import Path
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
from symfilter.options import VerifyOptions
from symfilter.render.files import write_whole

EXAMPLE = "symfilter verify table.csv --family pascal --amax 0.5 --corrected fixed.csv"


@takes(VerifyOptions)
def command(
    file: Annotated[str, typer.Argument(help="The table; standard input if left out or -.")] = "-",
    all: Annotated[bool, text_option("List every fault, however small.", "", "--all")] = False,
    corrected: Annotated[Path | None, text_option("Also write a corrected copy.", "FILE")] = None,
    format: Annotated[str | None, text_option("text, json, or latex for errata.", "FORMAT")] = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Judge each cell of a published table, inferring its conventions."""
    chosen = choose_format(format, output, "text", "json", "latex")
    protect(file, output, corrected)
    result = symfilter.verify(source_of(file), **given(options))
    emit(result.to_json() if chosen == "json" else getattr(result, f"to_{chosen}")(all=all), output)
    if corrected:
        write_whole(corrected, result.corrected())
    sys.exit(0 if result.passed else 1)
