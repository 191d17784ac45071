"""Mends numbered headings. In many fonts g1 looks like gl, which heads a load's conductance."""

import re
from collections.abc import Sequence

from symfilter.tables.reading.page_layout import Word

_NUMBERED = re.compile(r"([A-Za-z])([\dlIO]{1,2})")
_DIGITS = str.maketrans("lIO", "110")


def with_numbered_headings(row: Sequence[Word]) -> list[Word]:
    """Only names change, and only beside their like: no numeral does."""
    names = [_NUMBERED.fullmatch(word.text) for word in row]
    numbered = {name[0] for name in names if name and name[2].isdigit()}
    letters = {name[0] for name in numbered}

    def mended(word: Word, name: re.Match[str] | None) -> Word:
        text = name[1] + name[2].translate(_DIGITS) if name and name[1] in letters else word.text
        return word if text in numbered else word._replace(text=text)

    return list(map(mended, row, names))
