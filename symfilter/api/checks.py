"""`check`."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

from symfilter.api.display import Shown
from symfilter.api.signatures import taking
from symfilter.errors import InputError, quoted
from symfilter.formulas.document import Document, FormulaVerdict
from symfilter.formulas.sources import ENDINGS, Manuscript, is_typed
from symfilter.limits import MAX_FORMULAS
from symfilter.notation.numbers import read_choice
from symfilter.notation.steps import Stage
from symfilter.options import CheckOptions, argument, given_in
from symfilter.render.formula_verdicts import checks_json, checks_stage, checks_text
from symfilter.tables.reading.source import Readable, Source

_QUANTITIES = {
    "pole": "s_p(1)",
    "h": "H(s)",
    "p-d": r"P_D(N, \Omega)",
    "epsilon": r"\epsilon",
    "lambda-max": r"\lambda_{max}",
    "lambda-min": r"\lambda_{min}",
    "p-max": "P_{max}",
    "omega-d": r"\Omega_D",
    "omega-max": r"\Omega_{max}",
    "omega-3db": r"\Omega_{3dB}",
}


@dataclass(frozen=True)
class Check(Shown):
    """The verdict on each equation."""

    equations: tuple[FormulaVerdict, ...]
    sources: tuple[Path, ...] = ()  # the files that were read

    @property
    def passed(self) -> bool:
        """Something was checked, nothing fails, and nothing is unreadable."""
        statuses = {equation.status for equation in self.equations}
        return bool(statuses & {"proved", "agrees"}) and not statuses & {"fails", "unreadable"}

    def to_text(self) -> str:
        return checks_text(self.equations)

    def to_json(self) -> str:
        return checks_json(self.equations)

    def to_latex(self) -> str:
        from symfilter.render.latex import latex_document

        return latex_document(*self._story())

    def _story(self) -> tuple[str, Sequence[Stage], int]:
        return "Formula check", [checks_stage(self.equations)], 0


@dataclass(frozen=True)
class _Checked(CheckOptions):
    formula: Readable = argument("An equation; or a path, an open file or text with several.")
    _: KW_ONLY
    against: str | None = argument("Hold one expression against pole, H, P_D, T_3, ...", None)
    strict: bool = argument("Take every equation of a file as an identity.", False)
    progress: Callable[[FormulaVerdict, int, int], None] | None = argument(
        "Is told each verdict as it is reached, with how many are done, of how many.", None
    )


@taking(_Checked)
def check(options: _Checked) -> Check:
    """Check a LaTeX equation, or each displayed one of a .tex, Markdown or notebook file."""
    manuscript, typed = _read(options.formula, options.against)
    document = Document(manuscript, given_in(options, CheckOptions), bool(options.strict), typed)
    total = len(document)
    if not 0 < total <= MAX_FORMULAS:
        raise InputError(
            f"found {total:,} displayed equations; there must be 1 to {MAX_FORMULAS:,}"
        )
    verdicts = []
    for verdict in document.verdicts():
        if total == 1 and verdict.status == "unreadable":
            raise InputError(f"cannot read {quoted(verdict.latex)}: {verdict.remark}")
        verdicts.append(verdict)
        if options.progress:
            options.progress(verdict, len(verdicts), total)
    return Check(tuple(verdicts), tuple(manuscript.files))


def _read(formula: Readable, against: str | None) -> tuple[Manuscript, bool]:
    """The formulas, and whether they were given alone."""
    manuscript = Manuscript(lambda path: Source.read(path).text)
    is_text = isinstance(formula, str) and (
        "\n" in formula or not (formula.lower().endswith(ENDINGS) or os.path.isfile(formula))
    )
    text = str(formula) if is_text else Source.read(formula).text
    if against is not None:
        lines = (line.strip().strip("$") for line in text.splitlines() if line.strip())
        parts = [text.strip().strip("$")] if is_typed(text) else lines
        text = " \\\\\n".join(f"{_left_side(against, part)} = {part}" for part in parts)
    elif not (is_text and is_typed(text)):
        is_path = not is_text and isinstance(formula, str | os.PathLike)
        manuscript.read(text, Path(os.path.abspath(str(formula))) if is_path else None)
        return manuscript, False
    manuscript.read_typed(text)
    return manuscript, True


def _left_side(against: str, formula: str) -> str:
    if polynomial := re.fullmatch(r"([TBPy]|theta)_?(\d+|[nN])", against.strip()):
        letters = re.findall(r"\\[Oo]mega|(?<![\\A-Za-z])[psuwxz](?![A-Za-z])", formula)
        return f"{polynomial[1]}_{{{polynomial[2]}}}({next(iter(letters), 'x')})"
    return _QUANTITIES[read_choice(against, "against", [*_QUANTITIES, "T_3", "B_3", "theta_3"])]
