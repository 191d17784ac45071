"""Lines of text: CSV, TSV, Markdown and columns aligned with spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise

from symfilter.verifier.reading.cells import Cell, Line, read_numeral
from symfilter.verifier.reading.layout import is_header

_WIDE, _SPACE = "  ", " "
_DELIMITERS = ("|", "\t", ";", "&", ",", _WIDE, _SPACE)
# A quoted cell may hold a line break.
_LINE = re.compile(
    r'((?:(?<![^,;\t\n])"[^"\r\n]{0,200}(?:\r?\n[^"\r\n]{0,200}){0,3}"|[^\r\n])*+)(?:\r\r?\n|\r|\n|\Z)'
)
_QUOTE_MARKS = re.compile(r"\s*(?:>\s?)+|(?:#+|//|%)\s?(?=\S)")
# A word, or the parts of a complex number or a formula joined by their operators.
_TOKEN = re.compile(
    r"(?:[-+±−]\s)?\S+"
    r"(?:\s(?:[-+±−/]\s\S+|[-+±−](?:[ji][\d.]\S*|\S+[ji]\b)|[_₀-₉]\S*)|(?<=\d)\s[ji]\b)*"
)


def read_lines(text: str) -> list[Line]:
    """Each header sets the delimiter of the lines after it."""
    raw = list(_numbered(text))
    delimiter = _likeliest(raw)
    lines: list[Line] = []
    header: list[tuple[int, int]] = []
    for number, start, content in raw:
        cells = _split(content, delimiter, number, start)
        if sum(bool(read_numeral(cell.plain)) for cell in cells) * 2 <= len(cells) or not header:
            for candidate in _DELIMITERS:
                tried = _split(content, candidate, number, start)
                if is_header(tried):
                    delimiter, cells = candidate, tried
                    header = [(cell.span[0] - start, cell.span[1] - start) for cell in cells]
                    break
        if delimiter == _WIDE:
            cells = _under(header, cells, start)
        lines.append(Line(number, cells, content, delimiter in (_WIDE, _SPACE)))
    return lines


def _numbered(text: str) -> Iterator[tuple[int, int, str]]:
    number = 1
    for found in _LINE.finditer(text):
        content, start = found[1].rstrip(" \x1a"), found.start()
        if marks := _QUOTE_MARKS.match(content):
            content, start = content[marks.end() :], start + marks.end()
        if whole := re.fullmatch(r'"((?:[^"]|"")*[,;\t](?:[^"]|"")*)"[,;]*', content):
            content, start = whole[1].replace('""', '"'), start + 1  # saved as one cell
        if re.search(r"[^\W_]", content):
            yield number, start, re.sub(r"[\r\n]", " ", content)
        number += 1 + found[1].count("\n")


def _likeliest(lines: list[tuple[int, int, str]]) -> str:
    """For a table without a header: the delimiter that leaves the largest share of numbers."""

    def share(delimiter: str) -> float:
        rows = [_split(content, delimiter, 0, 0) for _, _, content in lines[:60]]
        cells = [cell for row in rows if len(row) > 1 for cell in row if cell.text]
        return sum(bool(read_numeral(cell.plain)) for cell in cells) / (len(cells) + 10)

    return max((*_DELIMITERS[:-2], _SPACE), key=share)


def _split(content: str, delimiter: str, number: int, start: int) -> list[Cell]:
    if delimiter == _SPACE:
        texts = _joined_brackets(_TOKEN.findall(content))
    elif delimiter == _WIDE:
        texts = [t for wide in re.split(r"\s{2,}|\t", content.strip()) for t in _apart(wide)]
    elif delimiter in "|&":
        bare = re.sub(r"\\\\.*", "", content) if delimiter == "&" else content.strip()
        texts = re.split(rf"(?<!\\)\{delimiter}", bare.removeprefix("|").removesuffix("|"))
    elif '"' in content and len(content) < csv.field_size_limit():
        texts = next(
            csv.reader([content.replace("\0", "")], delimiter=delimiter, skipinitialspace=True)
        )
    else:
        texts = content.split(delimiter)
    cells, cursor = [], 0
    for text in map(str.strip, texts):
        position = max(content.find(text, cursor), cursor)
        cursor = position + len(text)
        cells.append(Cell(text, number, (start + position, start + cursor)))
    return cells


def _joined_brackets(words: list[str]) -> list[str]:
    """A formula goes on until its brackets close."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1].count("(") > joined[-1].count(")"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _apart(text: str) -> list[str]:
    """Numbers that have only one space between them."""
    words = text.split()
    several = not read_numeral(text) and all(read_numeral(Cell(w, 0).plain) for w in words)
    return words if several else [text]


def _under(header: list[tuple[int, int]], cells: list[Cell], start: int) -> list[Cell]:
    """Put the cells of a short row under the headings that they overlap, if that is clear."""
    places = [
        [
            k
            for k, (a, b) in enumerate(header)
            if a < cell.span[1] - start and cell.span[0] - start < b
        ]
        for cell in cells
    ]
    if len(cells) >= len(header) or any(len(found) != 1 for found in places):
        return cells
    if any(a >= b for a, b in pairwise(places)):
        return cells
    placed = {found[0]: cell for found, cell in zip(places, cells, strict=True)}
    return [placed.get(k, Cell("", cells[0].line)) for k in range(len(header))]
