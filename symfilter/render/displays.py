"""Equations in plain amsmath environments, broken into lines that fit a given width."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from symfilter.notation.steps import Equation
from symfilter.render.latex_notation import BreakableNotation, LatexNotation
from symfilter.render.latex_width import width_of
from symfilter.render.notation import Side
from symfilter.render.writer_parts import Run

# Widths are in em.
_TAG, _INDENT, _WIDEST_LEFT = 3.3, 1.5, 9.0
_MOST_ALIGNED = 24  # equations in one environment
_MOST_UNBROKEN = 6  # lines
_UNITS = {"ohm": r"\Omega", "µ": r"\mu"}

# For a term that is wider than a line, such as a number of 100 digits: TeX sets the formula as a
# paragraph, and breaks it at any line width and across pages.
MACROS = r"""\providecommand{\sfbreak}{\penalty3000\relax}
\providecommand{\sfparagraph}[2]{%
  \par\nopagebreak\medskip
  {\leftskip=3em \rightskip=4em plus 1fil \parfillskip=-4em \parindent=-2em
   \lineskiplimit=3pt \lineskip=5pt
   \indent$\displaystyle #2$\nobreak\hfill\hbox to 4em{\hss#1}\par}%
  \medskip\noindent\ignorespaces}
\providecommand{\sfnumbered}[2]{%
  \par\refstepcounter{equation}\label{#1}\sfparagraph{\textup{(\theequation)}}{#2}}"""


class _Display(NamedTuple):
    equation: Equation
    left: str
    sides: list[Side]
    mark: str


def unit_of(equation: Equation) -> str:
    parts = filter(None, re.split("(µ|ohm)", equation.unit))
    unit = "".join(_UNITS.get(part, rf"\mathrm{{{part}}}") for part in parts)
    return rf"\ {unit}" if unit else ""


def displays(run: Run, notation: LatexNotation, width: float, label: Callable[[str], str]) -> str:
    made = [_display(equation, mark, notation) for equation, mark in run]
    written = []
    for fits, group in groupby(made, lambda display: _fits(display, width)):
        if fits:
            written += [_environment(each, width, label) for each in _aligned(list(group), width)]
        else:
            written += [_paragraph(display, notation, label) for display in group]
    return "\n".join(written)


def _display(equation: Equation, mark: str, notation: LatexNotation) -> _Display:
    left, sides = notation.formula(equation.left), notation.sides(equation)
    if width_of(left) > _WIDEST_LEFT:  # it starts the first line, and may itself be broken
        left, sides = "", [Side("", notation.pieces(equation.left)), *sides]
    sides[-1].pieces[-1] += unit_of(equation) + mark
    return _Display(equation, left, sides, mark)


def _room(group: list[_Display], width: float) -> float:
    is_numbered = any(display.equation.key for display in group)
    return width - _TAG * is_numbered - max(width_of(display.left) for display in group)


def _widest_piece(display: _Display) -> float:
    return max(width_of(piece) for side in display.sides for piece in side.pieces) + _INDENT


def _fits(display: _Display, width: float) -> bool:
    return _widest_piece(display) <= _room([display], width)


def _aligned(run: list[_Display], width: float) -> Iterator[list[_Display]]:
    """Groups that can share the place of their first relation."""
    group = run[:1]
    for display in run[1:]:
        both = [*group, display]
        if (
            display.left
            and group[0].left
            and len(group) < _MOST_ALIGNED
            and max(map(_widest_piece, both)) <= _room(both, width)
        ):
            group = both
        else:
            yield group
            group = [display]
    yield group


def _lines(display: _Display, room: float) -> list[str]:
    """A side starts a new line unless all of it fits on the last, and breaks between terms."""
    lines, used = [""], 0.0
    for side in display.sides:
        first, *rest = side.pieces
        if used and (
            used + width_of(str(side)) > room
            or (lines[-1].startswith(r"\quad") and len(side.pieces) > 1)
        ):
            lines, used = [*lines, ""], 0.0
        lines[-1] += f" {side.relation} {first}"
        used += width_of(f"{side.relation} {first}")
        for piece in rest:
            if used + width_of(piece) > room:
                lines, used = [*lines, r"\quad {}"], _INDENT
            lines[-1] += f" {piece}"
            used += width_of(piece)
    return [line.strip() for line in lines]


def _environment(group: list[_Display], width: float, label: Callable[[str], str]) -> str:
    room, is_numbered = _room(group, width), any(display.equation.key for display in group)
    broken = [_lines(display, room) for display in group]
    is_single = len(group) == len(broken[0]) == 1
    rows = []
    for display, lines in zip(group, broken, strict=True):
        key, silent = display.equation.key, r" \notag" * is_numbered
        lines = [
            f"{display.left} {'&' * (not is_single)}{lines[0]}".strip(),
            *(f"&{x}" for x in lines[1:]),
        ]
        # A short equation stays on one page.
        rows += [
            line + silent + r" \\" + "*" * (len(lines) <= _MOST_UNBROKEN) for line in lines[:-1]
        ]
        rows.append(lines[-1] + (rf" \label{{{label(key)}}}" if key else silent) + r" \\")
    name = ("equation" if is_single else "align") + "*" * (not is_numbered)
    body = "\n  ".join(rows).removesuffix(r" \\")
    return f"\\begin{{{name}}}\n  {body}\n\\end{{{name}}}"


def _paragraph(display: _Display, notation: LatexNotation, label: Callable[[str], str]) -> str:
    equation, breakable = (
        display.equation,
        BreakableNotation(notation.digits, notation.working_digits),
    )
    math = breakable.equation(equation) + unit_of(equation) + display.mark
    return (
        rf"\sfnumbered{{{label(equation.key)}}}{{{math}}}"
        if equation.key
        else rf"\sfparagraph{{}}{{{math}}}"
    )
