"""A user's file: its bytes, its text, and its lines of cells."""

import codecs
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from symfilter.errors import InputError, quoted
from symfilter.limits import MAX_FILE_BYTES, MAX_TABLE_CELLS
from symfilter.verifier.reading import delimited, markup, workbook
from symfilter.verifier.reading.cells import Line

Readable = str | os.PathLike[str] | bytes | IO[Any]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = ["cp1252", "cp1253", "cp1251", "cp1250", "cp932", "gb18030", "cp949"]


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    data: bytes
    declared_encoding: str | None = None

    @staticmethod
    def read(source: Readable, encoding: str | None = None) -> "Source":
        """From a path, bytes, an open file, or text of more than one line."""
        name, data = "the input", source
        try:
            if isinstance(source, os.PathLike) or (isinstance(source, str) and "\n" not in source):
                name = os.fspath(source)
                with Path(source).open("rb") as file:
                    data = file.read(MAX_FILE_BYTES + 1)
            elif not isinstance(source, str | bytes):
                data = source.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
        if isinstance(data, str):
            data, encoding = data.encode(errors="replace"), "utf-8"
        assert isinstance(data, bytes)
        if len(data) > MAX_FILE_BYTES:
            raise InputError(f"{name} is past the limit of {MAX_FILE_BYTES:,} bytes: split it")
        return Source(name, data, encoding)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def mark(self) -> bytes:
        return next((mark for mark in _MARKS if self.data.startswith(mark)), b"")

    @cached_property
    def encoding(self) -> str:
        if self.mark or self.declared_encoding:
            return _MARKS.get(self.mark) or str(self.declared_encoding)
        head = self.data[:4096]
        for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high_bytes.count(0) * 2 > len(high_bytes):
                return encoding
        if re.search(rb"[\0-\x08\x0e-\x19]", head):
            raise InputError(
                f"{self.name} is a binary file: save the table as CSV, text, HTML, LaTeX or xlsx"
            )
        try:
            self.data.decode()
        except UnicodeDecodeError:
            from charset_normalizer import from_bytes

            # Digits are the same in every code page; only labels depend on the guess.
            foreign = b"\n".join(
                line for line in self.data.splitlines()[:2000] if not line.isascii()
            )
            best = from_bytes(foreign, cp_isolation=_CODE_PAGES).best()
            lone = not re.search(rb"[\xc0-\xff]{3}", foreign)
            return (
                "cp1252"
                if best is None or (lone and best.encoding[:5] == "cp125")
                else best.encoding
            )
        return "utf-8"

    @cached_property
    def text(self) -> str:
        try:
            text = self.data[len(self.mark) :].decode(self.encoding, errors="replace")
        except LookupError:
            raise InputError(f"unknown encoding {quoted(self.encoding)}") from None
        if not text.strip():
            raise InputError(f"{self.name} is empty")
        return text

    def lines(self) -> list[Line]:
        if self.is_workbook:
            return workbook.read_workbook(self.data)
        text = self.text
        if len(re.findall(r"(?<![\d.])\d", text)) > MAX_TABLE_CELLS:
            raise InputError(
                f"{self.name} is past the limit of {MAX_TABLE_CELLS:,} numbers: split it"
            )
        try:
            if re.search(r"<t(able|r)\b", text, re.IGNORECASE):
                return markup.read_html(text)
            if markup.TABULAR.search(text):
                return markup.read_latex(text)
        except RecursionError:
            raise InputError(f"{self.name} is nested too deeply to be a table") from None
        if re.match(r'\s*(\{\s*"|\[\s*\{)', text):
            return markup.read_json(text)
        return delimited.read_lines(text)
