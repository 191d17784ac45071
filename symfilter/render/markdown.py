"""Steps as Markdown for a notebook, with the mathematics in LaTeX. Figures are left out."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from symfilter.algebra.real import Real
from symfilter.notation.steps import Equation, Item, Prose, Source, Stage, Statement, Table
from symfilter.render.displays import unit_of
from symfilter.render.latex_notation import InlineNotation, LatexNotation
from symfilter.render.text import printable
from symfilter.render.writer_parts import blocks, marked_up, name_of, numbers_of, with_subscripts

_MOST_ROWS = 60  # of stored data


def markdown_text(text: str) -> str:
    """Users' text stays text. MathJax would find a dollar behind an entity, but not in a span."""
    escaped = re.sub(r"[\\`*_\[\]<>|#&~]", lambda found: f"&#{ord(found[0])};", printable(text))
    return escaped.replace("$", "<span>&#36;</span>")


def markdown_table(rows: Sequence[Sequence[str]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def markdown_document(title: str, stages: Sequence[Stage], digits: int) -> str:
    writer, parts = _Writer(stages, digits), [f"### {markdown_text(title)}"]
    for stage in stages:
        parts += [f"**{markdown_text(stage.title)}**", *writer.blocks(stage.items)]
    return "\n\n".join(parts).replace(r"\sfbreak ", "")


def _is_plain(value: Any) -> bool:
    parts = value if isinstance(value, list) else [value]
    return not any(isinstance(part, dict | list) for part in parts)


def _data_table(name: str, rows: Sequence[Sequence[Any]]) -> Iterator[str]:
    def text(value: Any) -> str:
        parts = value if isinstance(value, list) else [] if value is None else [value]
        return markdown_text(", ".join(map(str, parts)))

    yield from [f"**{markdown_text(name)}**"] * bool(name)
    yield markdown_table([list(map(text, row)) for row in rows[: _MOST_ROWS + 1]])
    yield from [f"and {len(rows) - 1 - _MOST_ROWS} more"] * (len(rows) - 1 > _MOST_ROWS)


def data_tables(data: dict[str, Any], path: str = "") -> Iterator[str]:
    """Those of a JSON object: its plain values, and then each part."""
    if plain := [item for item in data.items() if _is_plain(item[1])]:
        yield from _data_table(path, [("key", "value"), *plain])
    for key, value in (item for item in data.items() if not _is_plain(item[1])):
        name, parts = f"{path} {key}".strip(), value if isinstance(value, list) else [value]
        if not all(isinstance(part, dict) for part in parts):
            yield from _data_table(name, [data.get("columns", range(len(parts[0]))), *parts])
        elif parts is value and all(_is_plain(x) for part in parts for x in part.values()):
            keys = list(dict.fromkeys(each for part in parts for each in part))
            yield from _data_table(name, [keys, *([p.get(k) for k in keys] for p in parts)])
        else:
            for part in parts[:_MOST_ROWS]:
                yield from data_tables(part, name)


class _Writer:
    def __init__(self, stages: Sequence[Stage], digits: int) -> None:
        self._numbers = numbers_of(stages)
        self._notation, self._inline = LatexNotation(digits), InlineNotation(digits)

    def _reference(self, inline: Sequence[Equation], key: str) -> str:
        if key.isdigit():
            return f"${self._inline.equation(inline[int(key)])}{unit_of(inline[int(key)])}$"
        return markdown_text(name_of(*self._numbers[key]))

    def _prose(self, text: str, inline: Sequence[Equation] = ()) -> str:
        return marked_up(
            with_subscripts(text),
            markdown_text,
            lambda formula: f"${self._inline.formula(formula)}$",
            partial(self._reference, inline),
        )

    def _cell(self, cell: Any) -> str:
        if isinstance(cell, str):
            return self._prose(cell)
        is_number = isinstance(cell, Real | int)
        return f"${self._inline.number(cell) if is_number else self._inline.formula(cell)}$"

    def blocks(self, items: Sequence[Item]) -> Iterator[str]:
        for block in blocks(items, is_narrative=False):
            if isinstance(block, list):
                for equation, _ in block:
                    tag = rf"\tag{{{self._numbers[equation.key][1]}}}" if equation.key else ""
                    yield f"$${self._notation.equation(equation)}{unit_of(equation)}{tag}$$"
            elif isinstance(block, Prose):
                yield self._prose(block.text, block.inline)
            elif isinstance(block, Table):
                yield f"{self._reference((), block.key)}. {self._prose(block.caption)}"
                yield markdown_table(
                    [list(map(self._cell, r)) for r in (block.header, *block.rows)]
                )
            elif isinstance(block, Statement):
                yield f"*{self._reference((), block.key) if block.key else block.kind}.*"
                yield from self.blocks(block.items)
            elif isinstance(block, Source):
                yield f"{self._reference((), block.key)} {markdown_text(block.text)}"
