"""Steps as a LaTeX document, or as a fragment of someone else's."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from symfilter.algebra.real import Real
from symfilter.limits import WORKING_DIGITS
from symfilter.notation.steps import (
    Equation,
    Figure,
    Item,
    Prose,
    Source,
    Stage,
    Statement,
    Table,
    Triangles,
)
from symfilter.render.displays import MACROS, displays, unit_of
from symfilter.render.escaping import escape, escape_breakable
from symfilter.render.figures import figure_bodies, without_plots
from symfilter.render.latex_notation import BreakableNotation, InlineNotation, LatexNotation
from symfilter.render.latex_width import width_of
from symfilter.render.notation import Notation
from symfilter.render.writer_parts import LEFT_OUT, blocks, marked_up, numbers_of, with_subscripts

PACKAGES = "amsmath,array,booktabs,longtable,graphicx,circuitikz"

_PAGE_WIDTH, _FRAGMENT_WIDTH = 41.0, 32.5  # in em: our own page's, and the standard classes' least
_TABLE_WIDTH = 66  # characters, padding included, that fit 345 pt in small type
_MOST_FLOATING_ROWS = 30
_THEOREMS = r"""\usepackage{amsthm}
\newtheorem{theorem}{Theorem}
\newtheorem{lemma}[theorem]{Lemma}"""


def latex_document(
    title: str,
    stages: Sequence[Stage],
    digits: int,
    fragment: bool = False,
    prefix: str = "sf",
    stem: str | None = None,
    working_digits: int = WORKING_DIGITS,
    is_narrative: bool = False,
) -> str:
    """`stem` begins the names of the plot files; without it the plots are left out.

    In a narrative, equations are punctuated, and a table floats so as to stay in one piece.
    """
    stages = without_plots(stages) if stem is None else stages
    width = _FRAGMENT_WIDTH if fragment else _PAGE_WIDTH
    writer = _Writer(
        stages, LatexNotation(digits, working_digits), prefix, stem, width, is_narrative
    )
    heading = "subsection" if fragment else "section"
    body: list[str] = []
    for stage in stages:
        written = writer.blocks(stage.items)
        if stage.role == "appendix" and r"\appendix" not in body:
            body += ["", r"\appendix"]
        if stage.role == "abstract":
            body += [r"\begin{abstract}\noindent", *written, r"\end{abstract}"]
        elif stage.role == "references":
            body += [r"\begin{thebibliography}{9}", *written, r"\end{thebibliography}"]
        else:
            body += ["", rf"\{heading}{{{escape(stage.title)}}}", *written]
    if fragment:
        opening = [
            rf"% Written by symfilter. The preamble needs \usepackage{{{PACKAGES}}}",
            *_macros_for(body),
            rf"\section{{{escape(title)}}}\label{{{prefix}:section}}",
            r"\begingroup\allowdisplaybreaks\emergencystretch=3em",
        ]
        return "\n".join([*opening, *body, r"\par\endgroup", ""])
    return _standalone([rf"\begin{{center}}\Large\bfseries {escape(title)}\end{{center}}", *body])


def _macros_for(body: Sequence[str]) -> list[str]:
    needs = {r"\sf": MACROS, r"\begin{proof}": _THEOREMS}
    return [macros for sign, macros in needs.items() if any(sign in line for line in body)]


def _standalone(body: Sequence[str], geometry: str = "margin=25mm") -> str:
    # Loading circuitikz takes longer than setting most documents.
    has_schematic = any(r"\begin{circuitikz}" in line for line in body)
    packages = PACKAGES if has_schematic else PACKAGES.removesuffix(",circuitikz")
    preamble = [
        "% Written by symfilter.",
        r"\documentclass[a4paper,11pt]{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern}",
        rf"\usepackage[{geometry}]{{geometry}}",
        rf"\usepackage{{{packages}}}",
        *_macros_for(body),
        r"\allowdisplaybreaks",
        r"\makeatletter\setlength{\@fptop}{0pt}\setlength{\@fpsep}{20pt}\makeatother",
    ]
    return "\n".join(
        [*preamble, r"\emergencystretch=3em", r"\begin{document}", *body, "", r"\end{document}", ""]
    )


def wide_page(body: Sequence[str], characters: int) -> str:
    """A document on A4, or on a page wide enough for so many characters of small type."""
    width = min(max(210, round(characters * 1.85) + 30), 5700)  # TeX allows no more
    return _standalone(body, f"paperwidth={width}mm,margin=15mm")


def long_table(columns: str, caption: str, rows: Sequence[Sequence[str]], label: str = "") -> str:
    header, *lines = (" & ".join(row) + r" \\" for row in rows)
    return "\n".join(
        [
            r"\begingroup\small",
            rf"\begin{{longtable}}{{{columns}}}",
            rf"\caption{{{caption}}}" + (rf"\label{{{label}}}" if label else "") + r"\\",
            rf"\toprule {header} \midrule \endfirsthead",
            rf"\toprule {header} \midrule \endhead",
            r"\bottomrule \endfoot",
            *lines,
            r"\end{longtable}",
            r"\endgroup",
        ]
    )


def for_notebook(equations: Sequence[Equation], digits: int) -> str:
    notation = LatexNotation(digits)
    lines = r" \\ ".join(f"& {notation.equation(each)}{unit_of(each)}" for each in equations)
    return rf"$$\def\sfbreak{{}}\begin{{aligned}}{lines}\end{{aligned}}$$"


class _Writer:
    def __init__(
        self,
        stages: Sequence[Stage],
        notation: LatexNotation,
        prefix: str,
        stem: str | None,
        width: float,
        is_narrative: bool,
    ) -> None:
        self._notation, self._prefix, self._stem = notation, prefix, stem
        self._inline = InlineNotation(notation.digits, notation.working_digits)
        self._breakable = BreakableNotation(notation.digits, notation.working_digits)
        self._width, self._is_narrative = width, is_narrative
        self._numbers = numbers_of(stages)

    def _label(self, key: str) -> str:
        return f"{self._prefix}:{key}"

    def _reference(self, inline: Sequence[Equation], key: str) -> str:
        if key.isdigit():
            equation = inline[int(key)]
            return self._running(lambda notation: notation.equation(equation) + unit_of(equation))
        if key not in self._numbers:
            return LEFT_OUT
        kind, _ = self._numbers[key]
        if kind == "Equation":
            return rf"\eqref{{{self._label(key)}}}"
        if kind == "Source":
            return rf"\cite{{{self._label(key)}}}"
        return rf"{kind}~\ref{{{self._label(key)}}}"

    def _prose(self, text: str, inline: Sequence[Equation] = ()) -> str:
        return marked_up(
            with_subscripts(text),
            escape_breakable,
            lambda formula: f"${self._inline.formula(formula)}$",
            partial(self._reference, inline),
        )

    def blocks(self, items: Sequence[Item]) -> list[str]:
        return list(filter(None, map(self._block, blocks(items, self._is_narrative))))

    def _block(self, block: Any) -> str:
        if isinstance(block, Statement):
            name, label = block.kind.lower(), rf"\label{{{self._label(block.key)}}}"
            opening = rf"\begin{{{name}}}" + label * bool(block.key)
            return "\n".join([opening, *self.blocks(block.items), rf"\end{{{name}}}"])
        if isinstance(block, Source):
            return rf"\bibitem{{{self._label(block.key)}}} {escape(block.text)}"
        if isinstance(block, list):
            return displays(block, self._notation, self._width, self._label)
        if isinstance(block, Prose):
            return self._prose(block.text, block.inline) + "\n" * block.paragraph
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Triangles):
            return self._float(block, [r"\hfil".join(map(self._triangle, block.triangles))])
        return self._float(block, figure_bodies(block, self._stem or ""))

    def _caption(self, item: Figure | Triangles | Table) -> str:
        return rf"\caption{{{self._prose(item.caption)}}}\label{{{self._label(item.key)}}}"

    def _float(self, figure: Figure | Triangles, bodies: Sequence[str]) -> str:
        # A float cannot break across pages, so only the last rows of a long schematic are one.
        early = [rf"\begin{{center}}{body}\end{{center}}" for body in bodies[:-2]]
        if early:  # waiting floats could leave the first row too little of its page
            early.insert(0, r"\clearpage")
        last = "\n\\par\\medskip\n".join(bodies[-2:])
        opening = r"\begin{figure}[!htb]\centering"
        return "\n".join(["", *early, opening, last, self._caption(figure), r"\end{figure}", ""])

    def _triangle(self, rows: Sequence[Sequence[Real]]) -> str:
        """Every entry has a box of one width, so that centred rows interleave."""
        cells = [[self._notation.ratio(entry.constant) for entry in row] for row in rows]
        box = max(width_of(cell) for row in cells for cell in row) * 0.9 + 1
        lines = ("".join(rf"\makebox[{box:.1f}em]{{${cell}$}}" for cell in row) for row in cells)
        body = " \\\\[3pt]\n  ".join(lines)
        return f"\\begin{{tabular}}[t]{{@{{}}c@{{}}}}\n  {body}\n\\end{{tabular}}"

    def _cell(self, cell: Any) -> str:
        if isinstance(cell, str):
            return self._prose(cell)
        if isinstance(cell, Real | int):
            return f"${self._notation.number(cell)}$"
        return self._running(lambda notation: notation.formula(cell))

    def _running(self, written: Callable[[Notation], str]) -> str:
        """A formula in running text, where a long one must be able to break."""
        is_long = width_of(math := written(self._inline)) > self._width / 3
        return f"${written(self._breakable) if is_long else math}$"

    def _length(self, cell: Any) -> int:
        """In digits."""
        if isinstance(cell, str):
            return len(cell.replace("`", ""))
        if isinstance(cell, Real | int):
            return len(Notation(self._notation.digits).number(cell))
        return round(2 * width_of(self._inline.formula(cell)))

    def _table(self, table: Table) -> str:
        rows = [table.header, *table.rows]
        columns = _columns([max(map(self._length, column)) for column in zip(*rows, strict=True)])
        written = [list(map(self._cell, row)) for row in rows]
        is_small = len(rows) <= _MOST_FLOATING_ROWS and self._notation.digits * len(rows) <= 800
        if not (self._is_narrative and is_small and table.may_float):
            return long_table(columns, self._prose(table.caption), written, self._label(table.key))
        header, *lines = (" & ".join(row) + r" \\" for row in written)
        has_roots = any(r"\sqrt" in line for line in lines)
        return "\n".join(
            [
                "",
                r"\begin{table}[!htb]\centering\small"
                + r"\renewcommand{\arraystretch}{1.4}" * has_roots,
                self._caption(table) + r"\medskip",
                rf"\begin{{tabular}}{{{columns}}}",
                rf"\toprule {header} \midrule",
                *lines,
                r"\bottomrule",
                r"\end{tabular}",
                r"\end{table}",
                "",
            ]
        )


def _columns(lengths: list[int]) -> str:
    """Natural widths if they fit; otherwise the long columns share what the short ones leave."""
    padded = [length + 3 for length in lengths]
    if sum(padded) <= _TABLE_WIDTH:
        return "l" * len(lengths)
    fair = max(_TABLE_WIDTH / len(lengths), min(15, max(padded) - 1))
    if sum(width for width in padded if width <= fair) > _TABLE_WIDTH - 14:
        fair = _TABLE_WIDTH / len(lengths)
    long = [width for width in padded if width > fair]
    share = (_TABLE_WIDTH - sum(padded) + sum(long)) / len(long) / _TABLE_WIDTH
    wide = rf">{{\raggedright\arraybackslash}}p{{\dimexpr {share:.3f}\linewidth-2\tabcolsep\relax}}"
    return "".join(wide if width > fair else "l" for width in padded)
