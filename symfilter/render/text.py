"""Steps for the terminal."""

import textwrap
from collections.abc import Sequence

from symfilter.algebra.steps import Equation, Figure, Prose, Stage, Table
from symfilter.render.document import marked_up
from symfilter.render.notation import Notation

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


def text_document(title: str, stages: Sequence[Stage], digits: int, numbered: bool = True) -> str:
    writer = _Writer(stages, digits, numbered)
    blocks = [f"{title}\n{'=' * min(len(title), WIDTH)}"]
    for stage in stages:
        body = [writer.item(item) for item in stage.items if not isinstance(item, Figure)]
        blocks.append("\n".join([stage.title, "-" * len(stage.title), *body]).strip())
    return "\n\n".join(blocks).replace("\n\n\n", "\n\n") + "\n"


class _Writer:
    def __init__(self, stages: Sequence[Stage], digits: int, numbered: bool) -> None:
        self._notation = Notation(digits)
        self._numbered = numbered
        items = [item for stage in stages for item in stage.items]
        self._names: dict[str, str] = {}
        for kind, form in (
            (Equation, "({})"),
            (Table, "Table {}"),
            (Figure, "Figure {} (LaTeX only)"),
        ):
            keys = [
                item.key for item in items if isinstance(item, kind) and not isinstance(item, Prose)
            ]
            self._names |= {key: form.format(k) for k, key in enumerate(keys, start=1)}

    def _prose(self, text: str) -> str:
        return marked_up(text, str, str, self._names.__getitem__)

    def item(self, item: Prose | Equation | Table) -> str:
        if isinstance(item, Prose):
            return wrapped(self._prose(item.text))
        return self._equation(item) if isinstance(item, Equation) else self._table(item)

    def _equation(self, equation: Equation) -> str:
        number = f"{self._names[equation.key]:>6} " if self._numbered else ""
        left = f"  {number}{self._notation.formula(equation.left)} "
        sides = [f"{sign} {side}" for sign, side in self._notation.sides(equation)]
        sides[-1] += f" {equation.unit}".rstrip()
        if len(left + " ".join(sides)) <= WIDTH:
            return left + " ".join(sides)
        margin = " " * len(left)
        starts = [left, *[margin] * (len(sides) - 1)]
        return "\n".join(wrapped(s, i, margin + "  ") for s, i in zip(sides, starts, strict=True))

    def _table(self, table: Table) -> str:
        rows = [
            [self._prose(c) if isinstance(c, str) else self._notation.number(c) for c in row]
            for row in (table.header, *table.rows)
        ]
        number = f"{self._names[table.key]}. " if self._numbered else ""
        caption = wrapped(number + self._prose(table.caption))
        return "\n".join(["", caption, *("  " + line for line in aligned(rows)), ""])
