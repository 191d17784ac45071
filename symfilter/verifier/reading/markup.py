"""Tables in HTML, LaTeX and JSON."""

import json
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import Any

from symfilter.errors import InputError
from symfilter.verifier.reading.cells import Cell, Line

TABULAR = re.compile(r"\\begin\{(tabular[x*y]?|longtable|array|tblr)\}")
_WIDEST_SPAN = 250


def _line_starts(text: str) -> list[int]:
    return [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]


def _line_finder(text: str) -> Callable[[int], int]:
    starts = _line_starts(text)
    return lambda offset: bisect_right(starts, offset)


def _spanned(cell: Cell, width: int) -> list[Cell]:
    """A heading stands over every column that it spans; a number stands in the first alone."""
    filler = Cell(cell.text if re.search("[A-Za-z]{2}", cell.text) else "", cell.line)
    return [cell, *[filler] * (min(width, _WIDEST_SPAN) - 1)]


def read_html(text: str) -> list[Line]:
    from bs4 import BeautifulSoup, NavigableString

    soup = BeautifulSoup(text, "html.parser")
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    line_of = _line_finder(text)

    def start_of(tag: Any) -> int:
        return int(starts[tag.sourceline - 1] + tag.sourcepos)

    def own_text(tag: Any) -> str:
        """Without the cells that an unclosed tag seems to hold."""
        parts = (s for s in tag.strings if s.find_parent(["td", "th"]) is tag)
        raised = (f"^({s})" if s.parent.name == "sup" else str(s) for s in parts)
        return " ".join("".join(raised).split())

    def count(tag: Any, attribute: str) -> int:
        value = str(tag.get(attribute, "1")).strip()
        return max(1, int(value)) if re.fullmatch("[0-9]{1,4}", value) else 1

    for tag in soup(["script", "style"]):
        tag.decompose()
    for tag in soup("br"):
        tag.replace_with(" ")
    lines: list[Line] = []
    held: dict[int, int] = {}  # column: rows that a cell above still covers
    prose = ""
    node: Any
    for node in soup.descendants:
        if type(node) is NavigableString and not node.find_parent(["td", "th"]):
            prose += node
        elif getattr(node, "name", None) in (
            "p",
            "div",
            "caption",
            "h1",
            "h2",
            "h3",
            "h4",
            "table",
        ):
            prose += "\n"
        elif getattr(node, "name", None) == "tr":
            number = line_of(start_of(node))
            lines += [Line.title(number, t) for t in prose.splitlines() if t.strip()]
            prose = ""
            cells: list[Cell] = []
            covered, held = held, {k: rows - 1 for k, rows in held.items() if rows > 1}
            for tag in (t for t in node(["td", "th"]) if t.find_parent("tr") is node):
                while len(cells) in covered:
                    cells.append(Cell("", number))
                start = text.find(">", start_of(tag)) + 1
                end = re.compile(r"</?t[dhr]\b|\Z", re.IGNORECASE).search(text, start)
                cell = Cell(own_text(tag), line_of(start), (start, end.start() if end else start))
                for each in _spanned(cell, count(tag, "colspan")):
                    if count(tag, "rowspan") > 1:
                        held[len(cells)] = count(tag, "rowspan") - 1
                    cells.append(each)
            lines.append(Line.of(number, cells))
    return lines


_RULES = re.compile(
    r"^\s*\[[-\d.]+\w\w\]|\\(?:hline|(?:top|mid|bottom)rule|end(?:first)?head|end(?:last)?foot|"
    r"addlinespace)(?:\[[^\]]*\])?|\\(?:cline|cmidrule|label|rowcolor|noalign)(?:\([a-z]*\))?\{[^{}]*\}"
)
_SETUP = re.compile(r"\s*(\\(begin|end|usepackage|documentclass|centering|providecommand)|$)")
_SPAN = re.compile(r"\\multi(column|row)\s*\{(-?\d{1,3})\}\s*\{(?:[^{}]|\{[^{}]*\})*\}")


def read_latex(text: str) -> list[Line]:
    from pylatexenc.latexwalker import LatexWalker

    # Comments become spaces, so that offsets still point into the original.
    text = re.sub(r"(?<!\\)%[^\r\n]*", lambda found: " " * len(found[0]), text)
    line_of, lines, done = _line_finder(text), [], 0
    for begin in TABULAR.finditer(text):
        if begin.start() < done:
            continue
        end = text.find(rf"\end{{{begin[1]}}}", begin.end())
        end = len(text) if end < 0 else end
        number = line_of(begin.start())
        before = text[done : begin.start()]
        closing = re.compile(r"\\end\{table|\\begin\{(?:table|tabular|longtable)|\Z").search(
            text, end
        )
        done = closing.start() if closing and closing[0].startswith(r"\end") else end
        # A caption may stand below its table, inside the same float.
        titles = [*before.splitlines(), *re.findall(r"\\caption.*", text[end:done])]
        lines += [Line.title(number, title) for title in titles if not _SETUP.match(title)]
        body = text[begin.end() : end]
        nodes = LatexWalker(body, tolerant_parsing=True).get_latex_nodes()[0]
        groups = (node for node in nodes if body[node.pos] == "{")
        preamble = [
            next(groups, None)
            for _ in range(2 if begin[1][-1] in "x*y" and begin[1] != "array" else 1)
        ]
        start = preamble[-1].pos + preamble[-1].len if preamble[-1] else 0
        for spans in _latex_rows(body, [n for n in nodes if n.pos >= start], start):
            cells = [
                cell
                for a, b in spans
                for cell in _latex_cell(text, a + begin.end(), b + begin.end(), line_of)
            ]
            caption = r"\caption" in cells[0].text
            lines.append(
                Line.title(number, cells[0].text) if caption else Line.of(cells[-1].line, cells)
            )
    return lines


def _latex_rows(body: str, nodes: list[Any], start: int) -> Iterator[list[tuple[int, int]]]:
    spans: list[tuple[int, int]] = []
    for node in nodes:
        ends_row = getattr(node, "macroname", "") in ("\\", "tabularnewline")
        if ends_row or getattr(node, "specials_chars", "") == "&":
            spans.append((start, node.pos))
            start = node.pos + node.len
        if ends_row:
            yield spans
            spans = []
    yield [*spans, (start, len(body))]


def _latex_cell(text: str, start: int, end: int, line_of: Callable[[int], int]) -> list[Cell]:
    content = _RULES.sub(lambda found: " " * len(found[0]), text[start:end])
    width = 1
    for found in _SPAN.finditer(content):
        width = int(found[2]) if found[1] == "column" else width
    content = _SPAN.sub(lambda found: " " * len(found[0]), content)
    start += len(content) - len(content.lstrip())
    return _spanned(Cell(content.strip(), line_of(start), (start, end)), width)


def read_json(text: str) -> list[Line]:
    """`columns` and `rows`, as `symfilter table` writes them, or a list of objects."""
    try:
        data = json.loads(text, parse_float=str, parse_int=str)
        table = data if isinstance(data, dict) else {"rows": data}
        rows = table["rows"]
        columns = table.get("columns") or list(dict.fromkeys(key for row in rows for key in row))
        rows = [
            [row.get(c) for c in columns] if isinstance(row, dict) else list(row) for row in rows
        ]
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(
            f"this JSON holds no table ({error}): it needs 'columns' and 'rows', "
            "or a list of objects"
        ) from None
    line_of, cursor = _line_finder(text), max(text.find('"rows"'), 0)
    lines = [
        Line.title(1, str(table.get("title", ""))),
        Line.of(1, [Cell(str(c), 1) for c in columns]),
    ]
    for row in rows:
        cells = []
        for value in ("" if value is None else str(value) for value in row):
            found = re.compile(rf"(?<![\w.]){re.escape(value)}").search(text, cursor)
            start, cursor = found.span() if found and value else (cursor, cursor)
            cells.append(Cell(value, line_of(start), (start, cursor)))
        lines.append(Line.of(line_of(cursor), cells))
    return lines
