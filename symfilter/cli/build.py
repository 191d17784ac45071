from pathlib import Path
from typing import Annotated

import typer

import symfilter
from symfilter.cli.shared import emit, text_option

EXAMPLE = "symfilter build derivations/lowpass.toml --output output --pdf"


def command(
    recipes: Annotated[Path, typer.Argument(help="A recipe, or a folder of them.")] = Path(
        "derivations"
    ),
    output: Annotated[
        Path, text_option("Where to build. Default: output.", "FOLDER", "--output", "-o")
    ] = Path("output"),
    pdf: Annotated[bool, text_option("Also compile each derivation.", "", "--pdf")] = False,
) -> None:
    """Turn TOML recipes into derivations, tables and errata."""
    emit("".join(f"{path}\n" for path in symfilter.build(recipes, output=output, pdf=pdf)), None)
