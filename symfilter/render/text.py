"""Steps for the terminal."""

import re
import textwrap
from collections.abc import Iterator, Sequence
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
from symfilter.render.notation import Notation
from symfilter.render.writer_parts import marked_up, name_of, numbers_of

WIDTH = 100


def printable(text: str) -> str:
    """Users' text without control characters, which a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def wrapped(text: str, indent: str = "", later: str | None = None) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=indent,
        subsequent_indent=indent if later is None else later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def text_document(
    title: str,
    stages: Sequence[Stage],
    digits: int,
    numbered: bool = True,
    working_digits: int = WORKING_DIGITS,
) -> str:
    writer = _Writer(stages, Notation(digits, working_digits), numbered)
    blocks = [f"{title}\n{'=' * min(len(title), WIDTH)}"]
    for stage in stages:
        heading = "Appendix: " * (stage.role == "appendix") + stage.title
        blocks.append("\n".join([heading, "-" * len(heading), *writer.lines(stage.items)]).strip())
    return re.sub("\n{3,}", "\n\n", "\n\n".join(blocks)) + "\n"


class _Writer:
    def __init__(self, stages: Sequence[Stage], notation: Notation, numbered: bool) -> None:
        self._notation, self._numbered = notation, numbered
        self._numbers = numbers_of(stages)
        self._pictures = {i.key for stage in stages for i in stage.items if isinstance(i, Figure)}

    def _name(self, key: str, inline: Sequence[Equation] = ()) -> str:
        if key.isdigit():
            return f"{self._notation.equation(inline[int(key)])} {inline[int(key)].unit}".rstrip()
        return name_of(*self._numbers[key]) + " (in LaTeX and HTML)" * (key in self._pictures)

    def _prose(self, text: str, inline: Sequence[Equation] = ()) -> str:
        return marked_up(text, str, self._notation.formula, partial(self._name, inline=inline))

    def lines(self, items: Sequence[Item], opening: Sequence[str] = ()) -> Iterator[str]:
        """In a numbered document, prose runs on in one paragraph."""
        sentences = list(opening)
        for item in [*items, None]:
            if isinstance(item, Prose):
                sentences.append(self._prose(item.text, item.inline))
            if sentences and not (
                isinstance(item, Prose) and self._numbered and not item.paragraph
            ):
                yield wrapped(" ".join(sentences))
                sentences = []
            if isinstance(item, Equation | Table | Triangles):
                yield self._item(item)
            elif isinstance(item, Source):
                yield wrapped(f"{self._name(item.key)} {item.text}", later="    ")
            elif isinstance(item, Statement):
                name = self._name(item.key) if item.key else item.kind
                yield from ["", *self.lines(item.items, [f"{name}."]), ""]

    def _item(self, item: Equation | Table | Triangles) -> str:
        if isinstance(item, Equation):
            return self._equation(item)
        lines = self._table(item) if isinstance(item, Table) else self._triangles(item)
        number = f"{self._name(item.key)}. " if self._numbered else ""
        caption = wrapped(number + self._prose(item.caption))
        return "\n".join(["", caption, *(f"  {line}".rstrip() for line in lines), ""])

    def _equation(self, equation: Equation) -> str:
        number = f"{equation.key and self._name(equation.key):>6} " if self._numbered else ""
        left = f"  {number}{self._notation.formula(equation.left)} "
        sides = list(map(str, self._notation.sides(equation)))
        sides[-1] += f" {equation.unit}".rstrip()
        if len(left + " ".join(sides)) <= WIDTH:
            return left + " ".join(sides)
        if len(left) > WIDTH // 3:
            return wrapped(
                left.strip() + " " + " ".join(sides),
                " " * (2 + len(number)),
                " " * (4 + len(number)),
            )
        margin = " " * len(left)
        starts = [left, *[margin] * (len(sides) - 1)]
        return "\n".join(wrapped(s, i, margin + "  ") for s, i in zip(sides, starts, strict=True))

    def _cell(self, cell: Any) -> str:
        if isinstance(cell, str):
            return self._prose(cell)
        return (
            self._notation.number(cell)
            if isinstance(cell, Real | int)
            else self._notation.formula(cell)
        )

    def _table(self, table: Table) -> list[str]:
        return aligned([list(map(self._cell, row)) for row in (table.header, *table.rows)])

    def _triangles(self, figure: Triangles) -> list[str]:
        drawn = []
        for rows in figure.triangles:
            box = 2 * (max(len(str(entry.constant)) for row in rows for entry in row) // 2 + 2)
            lines = ["".join(str(entry.constant).center(box) for entry in row) for row in rows]
            drawn.append([line.center(len(lines[-1])) for line in lines])
        return ["  ".join(row) for row in zip(*drawn, strict=True)]
