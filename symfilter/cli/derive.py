from typing import Annotated, Any

import symfilter
from symfilter.cli.shared import Output, choose_format, emit, given, takes, text_option
from symfilter.options import DesignOptions

EXAMPLE = "symfilter derive --order 7 --amax 3 --output appendix.tex"


@takes(DesignOptions)
def command(
    format: Annotated[str | None, text_option("latex or text.", "FORMAT")] = None,
    output: Output = None,
    **options: Any,
) -> None:
    """Write each stage of a design as formula, substitution and result."""
    chosen = choose_format(format, output, "latex", "text")
    emit(getattr(symfilter.derive(**given(options)), f"to_{chosen}")(), output)
