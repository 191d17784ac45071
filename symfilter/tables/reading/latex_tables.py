"""LaTeX's tables, whose rows need not be lines."""

import re
from collections.abc import Callable, Iterable, Iterator

from symfilter.tables.reading.lines import Line
from symfilter.tables.reading.traced import EMPTY, Traced

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(tabular[x*y]?|longtable|array|tblr)\}}(?:\s*(?:\[\w*\]|{_GROUP})){{1,2}}"
    r"|([pbv]?matrix)\})"
)
_COMMENT = re.compile(r"(?<!\\)%[^\r\n]*")
_RULES = re.compile(
    r"(?<=\\\\)\[[-\d.]+\w\w\]|\\(?:hline|(?:top|mid|bottom)rule|end(?:first)?head|"
    r"end(?:last)?foot|addlinespace)(?:\[[^\]]*\])?|"
    r"\\(?:cline|cmidrule|label|rowcolor|noalign)(?:\([a-z]*\))?\{[^{}]*\}|[\r\n]+"
)
_SPAN = re.compile(rf"\\multi(column|row)\s*\{{(-?\d{{1,2}})\}}\s*(?:{_GROUP}|\*)")
_STRUCTURE = re.compile(r"(\\\\|\\tabularnewline)|\\.|[{}&]")
_NEXT = re.compile(r"\\end\{table|\\begin\{(?:table|tabular|longtable)|\Z")


def read_latex(text: Traced, read_rest: Callable[[Traced], Iterable[Line]]) -> Iterator[Line]:
    done = 0
    for begin in _BEGIN.finditer(text.text):
        end = text.text.find(rf"\end{{{begin[1] or begin[2]}}}", begin.end())
        if end < 0:
            break
        if begin.start() < done:
            continue
        yield from read_rest(text[done : begin.start()])
        closing = _NEXT.search(text.text, end)
        done = end
        # A caption below its table, inside the same float, is read first like any other.
        if closing and closing[0].startswith(r"\end"):
            done = closing.start()
            yield from read_rest(text[end:done])
        yield from _rows(text[begin.end() : end].sub(_COMMENT, "").sub(_RULES, " "))
    yield from read_rest(text[done:])


def _rows(body: Traced) -> Iterator[Line]:
    cells: list[Traced] = []
    start = depth = 0
    for found in _STRUCTURE.finditer(body.text + " \\\\"):
        depth = max(0, depth + {"{": 1, "}": -1}.get(found[0], 0))
        if depth or not (found[1] or found[0] == "&"):
            continue
        cell, start = body[start : found.start()], found.end()
        widths = [int(span[2]) for span in _SPAN.finditer(cell.text) if span[1] == "column"]
        cells += spanned(cell.sub(_SPAN, r"\text").strip(), max(widths, default=1))
        if found[1]:
            if any(cell.text for cell in cells):
                yield Line(cells, True)
            cells = []


def spanned(cell: Traced, width: int) -> list[Traced]:
    """A heading stands over every column that it spans; a number stands in the first alone."""
    is_heading = re.search(r"[^\W\d]{2}", cell.text) and not re.search(r"\d[.,]\d{3}", cell.text)
    return [cell, *[cell if is_heading else EMPTY] * (width - 1)]
