"""`compare`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from symfilter.api.display import Shown
from symfilter.api.signatures import taking
from symfilter.designer.advice import warn_about
from symfilter.designer.family_comparison import FIGURES, Entry, compare_families
from symfilter.families import STANDARD, family_named
from symfilter.notation.steps import Prose, Stage, Table, Verbatim
from symfilter.options import CompareOptions, argument, design_options, given_in
from symfilter.render import plots
from symfilter.render.design_data import csv_text, json_text
from symfilter.render.files import write_whole
from symfilter.render.latex import latex_document
from symfilter.render.text import text_document

_HEADER = (
    "family",
    "`N`",
    "highest `Q`",
    "ripple factor",
    "`A_max`",
    "`A_min`",
    "`tau(0)`",
    "`tau(1)`",
    "`r`",
)
_TITLE = "Comparison of families"
_CONVENTIONS = (
    "Attenuations are those reached at the edges, in dB. The delays are the low-pass prototype's, "
    "in seconds, with its pass-band edge at 1 rad/s. A ladder needs a ratio of terminations "
    "outside 1/r to r; where no r is given, any ratio will do. Numbers are correctly rounded."
)


_USUAL = [name for name, family in STANDARD.items() if family.is_common]


@dataclass(frozen=True, eq=False)
class Comparison(Shown):
    """One of `entries` for each family, with its `figures`, or a `remark` on why it has none."""

    entries: tuple[Entry, ...]
    digits: int

    def _rows(self) -> list[list[Any]]:
        found = (entry for entry in self.entries if entry.figures)
        return [[e.family, *("" if v is None else v for v in e.figures.values())] for e in found]

    def _stages(self) -> list[Stage]:
        remarks = [
            Prose(Verbatim(f"{e.family}: {e.remark}."), paragraph=True)
            for e in self.entries
            if e.remark
        ]
        tables = [
            Table(
                f"part-{k}",
                caption,
                [_HEADER[0], *_HEADER[a:b]],
                [[r[0], *r[a:b]] for r in self._rows()],
            )
            for k, (caption, a, b) in enumerate(
                [("Selectivity.", 1, 6), ("Delay and terminations.", 6, 9)]
            )
        ]
        return [Stage("Figures", [*tables, *remarks, Prose(_CONVENTIONS)])]

    def to_text(self) -> str:
        return text_document(_TITLE, self._stages(), self.digits, numbered=False)

    def to_latex(self) -> str:
        return latex_document(_TITLE, self._stages(), self.digits)

    def to_csv(self) -> str:
        return csv_text([("family", *FIGURES), *self._rows()], self.digits)

    def to_json(self) -> str:
        families = [
            {"family": e.family, **(e.figures or {"remark": e.remark})} for e in self.entries
        ]
        return json_text({"conventions": _CONVENTIONS, "families": families}, self.digits)

    def plot(self, path: str | Path) -> Path:
        """Attenuation, pass band, delay, and the forbidden terminations against the ripple."""
        return write_whole(path, plots.comparison_plot(self.entries, plots.picture_format(path)))

    def nomograph(self, path: str | Path) -> Path:
        """Each family's order chart. The least order is the first curve above the marked point."""
        return write_whole(path, plots.nomograph_plot(self.entries, plots.picture_format(path)))

    def _story(self) -> tuple[str, Sequence[Stage], int]:
        return _TITLE, self._stages(), self.digits


@dataclass(frozen=True)
class _Compared(CompareOptions):
    families: str | Sequence[str] | None = argument("Their names; the usual ones if None.", None)


@taking(_Compared)
def compare(options: _Compared) -> Comparison:
    """Set families side by side for one specification."""
    families, given = options.families, {"digits": 6} | given_in(options, CompareOptions)
    listed = families.split(",") if isinstance(families, str) else families
    names = [family_named(name).name for name in listed] if listed else _USUAL
    warn_about(design_options(given), 4)
    entries = compare_families(names, given)
    return Comparison(tuple(entries), next(e.design.digits for e in entries if e.design))
