"""A document made of stages, which can be shown as text or LaTeX and saved with its plots."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from symfilter.algebra.steps import Equation, Figure, Stage
from symfilter.errors import InputError, quoted
from symfilter.render.figures import is_plot, plot_file
from symfilter.render.files import write_whole
from symfilter.render.latex import for_notebook, latex_document
from symfilter.render.pdf import compile_pdf
from symfilter.render.text import text_document


@dataclass(frozen=True, eq=False, repr=False)
class Derivation:
    """Each stage as formula, substitution and result."""

    title: str
    stages: Sequence[Stage]
    digits: int
    fragment: bool = False
    label_prefix: str | None = None

    def __post_init__(self) -> None:
        if self.label_prefix is not None and not re.fullmatch(
            r"[A-Za-z0-9:.-]{1,60}", self.label_prefix
        ):
            raise InputError(
                f"label prefix {quoted(self.label_prefix)} may hold only letters, digits and : . -"
            )

    def to_text(self) -> str:
        return text_document(self.title, self.stages, self.digits)

    def to_latex(self) -> str:
        """The LaTeX alone. Plots are files of their own, so only `save` includes them."""
        return self._latex(None)

    def _latex(self, stem: str | None) -> str:
        # Different derivations get different labels without being asked.
        prefix = self.label_prefix or "sf"
        if self.fragment and not self.label_prefix:
            prefix += "-" + sha256(self.to_text().encode(errors="replace")).hexdigest()[:6]
        return latex_document(self.title, self.stages, self.digits, self.fragment, prefix, stem)

    def files(self, name: str, *, pdf: bool = False, plots: bool = True) -> dict[str, bytes]:
        """The contents of the .tex file called `name` and of the files that go beside it."""
        pdf = pdf or name.lower().endswith(".pdf")
        if pdf and self.fragment:
            raise InputError("a fragment cannot be compiled alone: leave out --pdf or --fragment")
        stem = Path(name).stem
        safe = re.sub(r"[^A-Za-z0-9-]", "-", stem)
        safe += "" if safe == stem else "-" + sha256(stem.encode(errors="replace")).hexdigest()[:4]
        figures = [
            i for stage in self.stages for i in stage.items if isinstance(i, Figure) and is_plot(i)
        ]
        pictures = {f"{safe}-{f.key}.pdf": plot_file(f) for f in figures if plots}
        latex = self._latex(safe if plots else None)
        made = {
            f"{stem}.tex" if name.lower().endswith(".pdf") else name: latex.encode(),
            **pictures,
        }
        return made | ({f"{stem}.pdf": compile_pdf(latex, pictures)} if pdf else {})

    def save(self, path: str | Path, *, pdf: bool = False, plots: bool = True) -> list[Path]:
        """Write the .tex file and its plots; with `pdf`, compile it too."""
        path = Path(path)
        made = self.files(path.name, pdf=pdf, plots=plots and (path.is_file() or not path.exists()))
        return [write_whole(path.parent / name, content) for name, content in made.items()]

    def __str__(self) -> str:
        return self.to_text()

    def _repr_latex_(self) -> str:
        items = (item for stage in self.stages for item in stage.items)
        return for_notebook([item for item in items if isinstance(item, Equation)], self.digits)
