"""Steps as one HTML page with MathML, which needs no other file and runs no script."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from html import escape
from itertools import count
from string import ascii_uppercase
from typing import Any

from symfilter.algebra.real import Real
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
from symfilter.render.displays import unit_of
from symfilter.render.figures import figure_svgs, without_plots
from symfilter.render.latex_notation import InlineNotation, LatexNotation
from symfilter.render.latex_width import width_of
from symfilter.render.notation import Side
from symfilter.render.text import printable
from symfilter.render.writer_parts import (
    LEFT_OUT,
    Run,
    blocks,
    marked_up,
    name_of,
    numbers_of,
    with_subscripts,
)

_TIGHT = re.compile(
    r"<mo(?=[^>]*>(?:&#x000(?:7C|2F|2E);|Re|Im)<)"  # | / . and the parts of a complex number
    r"|(?:(?<=&#x000(?:28|3D);</mo>)|(?<=&#x02248;</mo>))<mo(?=>&#x02212;)"  # minus after ( = ≈
)
_STYLE = """
body { font: 18px/1.5 "Latin Modern Roman", "STIX Two Text", Cambria, Georgia, serif; color: #111;
  background: #fff; max-width: 46em; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math }
h1 { font-size: 1.6em; text-align: center } h2 { font-size: 1.25em; margin: 1.4em 0 .4em }
p { margin: .5em 0 } a { color: #1a4f9c; text-decoration: none }
.scroll, .run { overflow: auto hidden }
.run { display: grid; grid-template-columns: 1fr auto auto 1fr; gap: .6em 0; margin: .7em 0;
  padding: .2em 0; align-items: baseline }
.left { grid-column: 2; text-align: right; white-space: nowrap }
.sides, .side { display: flex; flex-wrap: wrap; align-items: baseline; row-gap: .5em }
.side { padding-left: 1.3em } .side > :first-child { margin-left: -1.3em }
.whole { grid-column: 2 / 4 }
.tag { text-align: right; padding-left: 1em; white-space: nowrap }
figure { margin: 1.4em 0; text-align: center; break-inside: avoid }
figcaption { font-size: .92em; margin: .5em 0 }
svg { max-width: 100%; height: auto; display: block; margin: .5em auto }
table { border-collapse: collapse; margin: auto; border-block: 1.5px solid; font-size: .92em }
th { font-weight: normal; border-bottom: 1px solid }
td, th { padding: .2em .7em; text-align: left; overflow-wrap: normal }
.triangle { display: inline-block; vertical-align: top; margin: .3em 1em }
.triangle div { white-space: nowrap; line-height: 1.9 } .triangle span { display: inline-block }
"""


def html_page(title: str, style: str, body: Sequence[str]) -> str:
    opening = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">",
        f"<title>{html_text(title)}</title><style>{style}</style></head><body>",
        f"<h1>{html_text(title)}</h1>",
    ]
    return "\n".join([*opening, *body, "</body></html>\n"])


def html_text(text: object) -> str:
    return escape(printable(str(text)))


def html_document(
    title: str, stages: Sequence[Stage], digits: int, working_digits: int, plots: bool
) -> str:
    shown = stages if plots else without_plots(stages)
    writer, body = _Writer(shown, LatexNotation(digits, working_digits)), []
    marks = {"section": map(str, count(1)), "appendix": iter(ascii_uppercase)}
    for stage in shown:
        mark = f"{next(marks[stage.role])}&emsp;" if stage.role in marks else ""
        body += [f"<h2>{mark}{html_text(stage.title)}</h2>", *writer.blocks(stage.items)]
    return html_page(title, _STYLE, body)


def _math(latex: str, is_displayed: bool = False) -> str:
    from latex2mathml.converter import convert

    plain = latex.replace(r"\sfbreak ", "").replace(r"\lvert ", "|").replace(r"\rvert", "|")
    math = convert(plain, display="block" if is_displayed else "inline")
    # The converter's rows are flat, so a browser would space these as binary operators.
    math = _TIGHT.sub('<mo lspace="0" rspace="0"', math)
    # Capital Greek is upright, as in LaTeX.
    math = re.sub(r"<mi>(&#x003(?:9.|A[0-9]);)", r'<mi mathvariant="normal">\1', math)
    return re.sub("<math[^>]*>", '<math displaystyle="true">' if is_displayed else "<math>", math)


def _breakable(latex: str, is_displayed: bool = False) -> str:
    """MathML does not wrap, so a long number is cut where LaTeX may break it."""
    parts = latex.split(r"\sfbreak ")
    is_flat = all(
        part.count("{") == part.count("}") and part.count(r"\left") == part.count(r"\right")
        for part in parts
    )
    return "<wbr>".join(_math(part, is_displayed) for part in (parts if is_flat else [latex]))


class _Writer:
    def __init__(self, stages: Sequence[Stage], notation: LatexNotation) -> None:
        self._notation, self._numbers = notation, numbers_of(stages)
        self._inline = InlineNotation(notation.digits, notation.working_digits)

    def blocks(self, items: Sequence[Item], opening: Sequence[str] = ()) -> Iterator[str]:
        """Prose runs on in one paragraph until a display, a table or a figure stands between."""
        sentences = list(opening)
        for block in [*blocks(items, is_narrative=True), None]:
            if isinstance(block, Prose):
                sentences.append(self._prose(block.text, block.inline))
            if sentences and (not isinstance(block, Prose) or block.paragraph):
                yield f"<p>{' '.join(sentences)}</p>"
                sentences = []
            if isinstance(block, list):
                yield self._run(block)
            elif isinstance(block, Table | Triangles | Figure):
                yield self._figure(block)
            elif isinstance(block, Source):
                name = name_of(*self._numbers[block.key])
                yield f'<p id="{block.key}">{name} {html_text(block.text)}</p>'
            elif isinstance(block, Statement):
                name = name_of(*self._numbers[block.key]) if block.key else block.kind
                mark = f'<b id="{block.key}">{name}.</b>' if block.key else f"<i>{name}.</i>"
                ending = [Prose("∎")] * (not block.key)
                yield from self.blocks([*block.items, *ending], [mark])

    def _reference(self, inline: Sequence[Equation], key: str) -> str:
        if key.isdigit():
            equation = inline[int(key)]
            sides = [piece for side in self._inline.sides(equation) for piece in _pieces(side)]
            sides[-1] += unit_of(equation)
            return "".join(
                map(_breakable, [self._inline.formula(equation.left) + sides[0], *sides[1:]])
            )
        if key not in self._numbers:
            return LEFT_OUT
        return f'<a href="#{key}">{name_of(*self._numbers[key], "&nbsp;")}</a>'

    def _prose(self, text: str, inline: Sequence[Equation] = ()) -> str:
        return marked_up(
            with_subscripts(text),
            html_text,
            lambda formula: _breakable(self._inline.formula(formula)),
            partial(self._reference, inline),
        )

    def _run(self, run: Run) -> str:
        rows = []
        for equation, mark in run:
            left, sides = self._notation.formula(equation.left), self._notation.sides(equation)
            written = list(map(_pieces, sides))
            written[-1][-1] += unit_of(equation) + mark
            opening = f'<div class="left">{_math(left, True)}</div><div class="sides">'
            if width_of(left) > 9:
                written[0][:0] = _pieces(Side("", self._notation.pieces(equation.left)))
                opening = '<div class="sides whole">'
            spans = ("".join(_breakable(piece, True) for piece in side) for side in written)
            number = f"({self._numbers[equation.key][1]})" if equation.key else ""
            anchor = f' id="{equation.key}"' * bool(equation.key)
            rows.append(
                opening
                + "".join(f'<span class="side">{span}</span>' for span in spans)
                + f'</div><div class="tag"{anchor}>{number}</div>'
            )
        return '<div class="run">' + "\n".join(rows) + "</div>"

    def _figure(self, item: Table | Triangles | Figure) -> str:
        kind, number = self._numbers[item.key]
        caption = f"<figcaption>{kind} {number}: {self._prose(item.caption)}</figcaption>"
        if isinstance(item, Table):
            parts = [caption, f'<div class="scroll">{self._table(item)}</div>']
        elif isinstance(item, Triangles):
            parts = [
                f'<div class="scroll">{"".join(map(self._triangle, item.triangles))}</div>',
                caption,
            ]
        else:
            parts = [*figure_svgs(item), caption]
        return "\n".join([f'<figure id="{item.key}">', *parts, "</figure>"])

    def _cell(self, cell: Any) -> str:
        if isinstance(cell, str):
            return self._prose(cell)
        is_number = isinstance(cell, Real | int)
        return _breakable(self._notation.number(cell) if is_number else self._inline.formula(cell))

    def _table(self, table: Table) -> str:
        rows = (
            "<tr>" + "".join(f"<{tag}>{self._cell(cell)}</{tag}>" for cell in row) + "</tr>"
            for tag, row in [("th", table.header), *(("td", row) for row in table.rows)]
        )
        return "\n".join(["<table>", *rows, "</table>"])

    def _triangle(self, rows: Sequence[Sequence[Real]]) -> str:
        cells = [[self._notation.ratio(entry.constant) for entry in row] for row in rows]
        box = max(width_of(cell) for row in cells for cell in row) + 1
        lines = (
            "".join(f'<span style="width:{box:.1f}em">{_math(cell)}</span>' for cell in row)
            for row in cells
        )
        return '<div class="triangle">' + "".join(f"<div>{line}</div>" for line in lines) + "</div>"


def _pieces(side: Side) -> list[str]:
    """Each is set alone. The empty group before it keeps its sign spaced as a binary one."""
    first, *rest = side.pieces
    return [
        f"{{}} {side.relation} {first}" if side.relation else first,
        *(f"{{}} {x}" for x in rest),
    ]
