"""Steps as a LaTeX document, or as a fragment of someone else's."""

from collections.abc import Sequence

from symfilter.algebra.steps import Equation, Figure, Item, Prose, Stage, Table
from symfilter.render.document import marked_up
from symfilter.render.escaping import escape, escape_breakable
from symfilter.render.figures import figure_bodies, is_plot
from symfilter.render.latex_notation import LatexNotation, inline_formula
from symfilter.render.notation import Notation

PACKAGES = "amsmath,array,booktabs,longtable,graphicx,circuitikz"

# \sfequation measures its formula. One too wide for a display is set as a paragraph instead, so
# that TeX breaks it at any line width and across pages.
MACROS = r"""\providecommand{\sfbreak}{\penalty3000\relax}
\providecommand{\sfequation}[2]{%
  \sbox0{$\displaystyle #2$}%
  \ifdim\wd0<\dimexpr\linewidth-5em\relax
    \begin{equation}\label{#1}#2\end{equation}%
  \else
    \par\nopagebreak\medskip\refstepcounter{equation}\label{#1}%
    {\leftskip=3em \rightskip=4em plus 1fil \parfillskip=-4em \parindent=-2em
     \lineskiplimit=3pt \lineskip=5pt
     \indent$\displaystyle #2$\nobreak\hfill\hbox to 4em{\hss\textup{(\theequation)}}\par}%
    \medskip\noindent
  \fi\ignorespaces}"""

_SHORT_EQUATION = 45  # characters that fit a display at any usual text width
_TABLE_WIDTH = 66  # characters, padding included, that fit 345 pt in small type
_UNITS = {"ohm": r"\Omega"}


def latex_document(
    title: str,
    stages: Sequence[Stage],
    digits: int,
    fragment: bool = False,
    prefix: str = "sf",
    stem: str | None = None,
) -> str:
    """`stem` begins the names of the plot files; without it the plots are left out."""
    writer = _Writer(stages, digits, prefix, stem)
    heading = "subsection" if fragment else "section"
    body = []
    for stage in stages:
        body += ["", rf"\{heading}{{{escape(stage.title)}}}", *map(writer.item, stage.items)]
    if fragment:
        opening = [
            rf"% Written by symfilter. The preamble needs \usepackage{{{PACKAGES}}}",
            MACROS,
            rf"\section{{{escape(title)}}}\label{{{prefix}:section}}",
        ]
        return "\n".join([*opening, *body, ""])
    return _standalone([rf"\begin{{center}}\Large\bfseries {escape(title)}\end{{center}}", *body])


def _standalone(body: Sequence[str], geometry: str = "margin=25mm") -> str:
    preamble = [
        "% Written by symfilter.",
        r"\documentclass[a4paper,11pt]{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage{lmodern}",
        rf"\usepackage[{geometry}]{{geometry}}",
        rf"\usepackage{{{PACKAGES}}}",
        MACROS,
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


def equation_latex(equation: Equation, digits: int) -> str:
    notation = LatexNotation(digits)
    sides = (f"{sign} {side}" for sign, side in notation.sides(equation))
    unit = _UNITS.get(equation.unit, rf"\mathrm{{{equation.unit}}}")
    return " ".join([notation.formula(equation.left), *sides]) + (
        rf"\ {unit}" if equation.unit else ""
    )


def for_notebook(equations: Sequence[Equation], digits: int) -> str:
    lines = r" \\ ".join("& " + equation_latex(equation, digits) for equation in equations)
    return rf"$$\def\sfbreak{{}}\begin{{aligned}}{lines}\end{{aligned}}$$"


class _Writer:
    def __init__(self, stages: Sequence[Stage], digits: int, prefix: str, stem: str | None) -> None:
        self._stem = stem
        self._digits = digits
        self._prefix = prefix
        items = (item for stage in stages for item in stage.items)
        self._kinds = {item.key: type(item) for item in items if not isinstance(item, Prose)}

    def _label(self, key: str) -> str:
        return f"{self._prefix}:{key}"

    def _reference(self, key: str) -> str:
        if self._kinds[key] is Equation:
            return rf"\eqref{{{self._label(key)}}}"
        return rf"{self._kinds[key].__name__}~\ref{{{self._label(key)}}}"

    def _prose(self, text: str) -> str:
        return marked_up(
            text, escape_breakable, lambda f: inline_formula(f, self._digits), self._reference
        )

    def item(self, item: Item) -> str:
        if isinstance(item, Prose):
            return self._prose(item.text) + "\n" * item.paragraph
        if isinstance(item, Equation):
            return self._equation(item)
        return self._table(item) if isinstance(item, Table) else self._figure(item)

    def _figure(self, figure: Figure) -> str:
        if is_plot(figure) and self._stem is None:
            return ""
        bodies = figure_bodies(figure, self._stem or "")
        caption = rf"\caption{{{self._prose(figure.caption)}}}\label{{{self._label(figure.key)}}}"
        # A float cannot break across pages, so only the last rows of a long schematic are one.
        early = [rf"\begin{{center}}{body}\end{{center}}" for body in bodies[:-2]]
        last = "\n\\par\\medskip\n".join(bodies[-2:])
        return "\n".join(
            [*early, r"\begin{figure}[!htbp]\centering", last, caption, r"\end{figure}"]
        )

    def _equation(self, equation: Equation) -> str:
        label, math = self._label(equation.key), equation_latex(equation, self._digits)
        if len(math) > _SHORT_EQUATION:
            return rf"\sfequation{{{label}}}{{{math}}}"
        return rf"\begin{{equation}}\label{{{label}}}{math}\end{{equation}}"

    def _table(self, table: Table) -> str:
        plain, notation = Notation(self._digits), LatexNotation(self._digits)
        rows = [table.header, *table.rows]
        lengths = [
            max(len(c.replace("`", "") if isinstance(c, str) else plain.number(c)) for c in column)
            for column in zip(*rows, strict=True)
        ]
        written = [
            [self._prose(c) if isinstance(c, str) else f"${notation.number(c)}$" for c in row]
            for row in rows
        ]
        return long_table(
            _columns(lengths), self._prose(table.caption), written, self._label(table.key)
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
