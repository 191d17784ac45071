"""Tags: HTML, and the XML inside docx and OpenDocument files."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html.parser import HTMLParser

from symfilter.tables.reading.delimited import read_lines
from symfilter.tables.reading.latex_tables import read_latex, spanned
from symfilter.tables.reading.lines import Line, Place
from symfilter.tables.reading.traced import EMPTY, Traced

_WIDEST_SPAN = 250
_SPACE = re.compile(r"\s{2,}|[\t\r\n]")


@dataclass(frozen=True)
class Dialect:
    table: str
    row: str
    cells: tuple[str, ...]
    blocks: tuple[str, ...]  # each starts a line
    hidden: tuple[str, ...]
    marks: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # text for a tag's ends
    numbers_lines: bool = True  # since the lines of its XML mean nothing to a reader


HTML = Dialect(
    "table",
    "tr",
    ("td", "th"),
    ("p", "div", "br", "li", "pre", "caption", "title", "script", *(f"h{k}" for k in range(1, 7))),
    ("style", "svg", "annotation"),
    {"sup": ("^(", ")"), "sub": ("_", ""), "msqrt": ("sqrt(", ")")},
    numbers_lines=False,
)
WORD = Dialect(
    "w:tbl",
    "w:tr",
    ("w:tc",),
    ("w:p", "w:br"),
    ("w:del", "w:instrtext", "w:tabs", "mc:fallback", "wp:posoffset"),
    {"w:tab": ("\t", ""), "m:sup": ("^(", ")"), "m:sub": ("_", ""), "m:rad": ("sqrt(", ")")}
    | {"m:num": ("(", ")/"), "m:den": ("(", ")"), "m:d": ("(", ")"), "w:nobreakhyphen": ("-", "")},
)
OPEN_DOCUMENT = Dialect(
    "table:table",
    "table:table-row",
    ("table:table-cell", "table:covered-table-cell"),
    ("text:p", "text:h", "text:line-break"),
    ("office:annotation", "office:automatic-styles", "text:tracked-changes"),
    {"text:tab": ("\t", ""), "text:s": (" ", "")},
)


def read_markup(text: Traced, dialect: Dialect) -> list[Line]:
    reader = _Reader(text, dialect)
    # The parser tries each tag that is never closed against all the rest of the text.
    unclosed = text.text.find("<", text.text.rfind(">") + 1)
    reader.feed(text.text if unclosed < 0 else text.text[:unclosed])
    reader.close()
    reader.end_row()
    return reader.lines


class _Reader(HTMLParser):
    def __init__(self, text: Traced, dialect: Dialect) -> None:
        super().__init__(convert_charrefs=False)
        self._text, self._dialect = text, dialect
        self._starts = [0, *(found.end() for found in re.finditer("\n", text.text))]
        self.lines: list[Line] = []
        self._pieces: list[Traced] = []
        self._cells: list[Traced] = []
        self._width: int | None = None  # of the open cell
        self._covered: dict[int, int] = {}  # column: rows that a cell above still covers
        self._hidden = self._number = 0
        self._sheet: str | None = None
        self._is_spreadsheet = False

    @property
    def _offset(self) -> int:
        line, column = self.getpos()
        return min(self._starts[line - 1] + column, len(self._text.text) - 1)

    def _write(self, text: str) -> None:
        if text and not self._hidden:
            self._pieces.append(Traced.at(text, self._text.origin[self._offset]))

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self._pieces.append(self._text[self._offset : self._offset + len(data)])

    def handle_entityref(self, name: str) -> None:
        self._write(html.unescape(f"&{name};"))

    def handle_charref(self, name: str) -> None:
        self._write(html.unescape(f"&#{name[:8]};"))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Word's `<![if ...]>` and its like, on which the base class gives up."""
        return self.parse_bogus_comment(i)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        dialect, given = self._dialect, dict(attrs)

        def count(*names: str, most: int = _WIDEST_SPAN) -> int:
            value = next((str(given[name]).strip() for name in names if name in given), "")
            return min(max(1, int(value)), most) if re.fullmatch("[0-9]{1,9}", value) else 1

        self._hidden += tag in dialect.hidden
        self._is_spreadsheet |= tag == "office:spreadsheet"
        if tag == dialect.table:
            self.end_row()
            self._covered = {}
            if self._is_spreadsheet:
                self._sheet, self._number = given.get("table:name"), 0
                self._add(Line([Traced.at(self._sheet or "", 0)], False))
        elif tag == dialect.row:
            self.end_row()
            self._number += count("table:number-rows-repeated", most=10**9)
            self._covered = {k: rows - 1 for k, rows in self._covered.items() if rows > 1}
        elif tag in dialect.cells:
            self._end_cell()
            while len(self._cells) in self._covered:
                self._cells.append(EMPTY)
            self._width = count("colspan", "table:number-columns-repeated")
            if (rows := count("rowspan")) > 1:
                start = len(self._cells)
                self._covered |= dict.fromkeys(range(start, start + self._width), rows)
        elif tag == "w:gridspan" and self._width:
            self._width = count("w:val")
        elif tag == "w:vertalign" and given.get("w:val") == "superscript":
            self._write("^")
        elif tag in dialect.blocks:
            self._write("\n")
        self._write(dialect.marks.get(tag, ("", ""))[0])

    def handle_endtag(self, tag: str) -> None:
        dialect = self._dialect
        self._write(dialect.marks.get(tag, ("", "\n" * (tag in dialect.blocks)))[1])
        self._hidden = max(0, self._hidden - (tag in dialect.hidden))
        if tag in (dialect.table, dialect.row):
            self.end_row()
        elif tag in dialect.cells:
            self._end_cell()

    def _end_cell(self) -> None:
        text, self._pieces = Traced.join(self._pieces).strip(), []
        # A page's layout may put a whole document into one cell.
        if self._width and len(text.text) < 2000:
            self._cells += spanned(text.sub(_SPACE, " "), self._width)
        else:
            for line in read_latex(text, read_lines):
                self._number += 1
                self._add(line)
        self._width = None

    def end_row(self) -> None:
        self._end_cell()
        while self._cells and not self._cells[-1].text:
            self._cells.pop()
        if self._cells:
            self._add(Line(self._cells, True))
        self._cells = []

    def _add(self, line: Line) -> None:
        if self._dialect.numbers_lines:
            line.place = Place(max(self._number, 1), sheet=self._sheet)
        self.lines.append(line)
