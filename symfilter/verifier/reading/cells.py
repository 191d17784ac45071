"""Cells, and the numbers printed in them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache

from symfilter.algebra.expression import UNSIGNED_NUMBER, raise_superscripts
from symfilter.algebra.reading import read_number
from symfilter.algebra.real import Real
from symfilter.algebra.rounding import rational_of
from symfilter.errors import InputError
from symfilter.limits import MAX_DIGITS

_GREEK = dict(
    zip(
        "αβεζθρσωΩ",
        ["alpha", "beta", "epsilon", "zeta", "theta", "rho", "sigma", "omega", "Omega"],
        strict=True,
    )
)
_LONE_GREEK = re.compile(f"(?<![Ά-ώ])[{''.join(_GREEK)}](?![Ά-ώ])")  # a symbol, not a word
_CHARACTERS = str.maketrans(
    {**dict.fromkeys("−–—‐‑‒", "-"), "×": "*", "·": "*", "∞": "inf", "∓": "±"}
    | dict.fromkeys("\u200b\u200e\u200f\ufeff\u00ad$`")
)
_MACROS = {
    "pm": "±",
    "mp": "±",
    "infty": "inf",
    "times": "*",
    "cdot": "*",
    "quad": " ",
    "ldots": "",
}
_STYLES = (
    r"math\w+|text\w*|bf|it|rm|bm|emph|boldsymbol|num|left|right|displaystyle|sfbreak|ensuremath"
    r"|caption|(?:sub)*section\*?|paragraph|title"
)
_GROUP = r"\{([^{}]*)\}"
_BLANK = re.compile(r"[-.*_\s]*|n/?a|none|null", re.IGNORECASE)
_INFINITE = re.compile(r"\+?(inf(inity|\.)?|oo|open)", re.IGNORECASE)
_DECIMAL = re.compile(rf"([+-]?)\s*({UNSIGNED_NUMBER})(?:\s*[*x]\s*10\s*\^\(?([+-]?\d+)\)?)?")
THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """The text without LaTeX, Markdown emphasis or typography."""
    text = unicodedata.normalize("NFKC", raise_superscripts(text)).translate(_CHARACTERS).strip()
    text = _LONE_GREEK.sub(lambda found: _GREEK[found[0]], text)
    text = re.sub(r"^(\*\*?|__?)(.+?)\1$", r"\2", text).replace("+/-", "±")
    if "\\" not in text and "{" not in text:
        return text
    text = re.sub(r"\\[()\[\],;:!]|\\phantom\{[^{}]*\}", "", text.replace("{,}", ","))
    text = re.sub(rf"\\(?:{_STYLES})(?![A-Za-z]) ?", "", text.replace("\\ ", " "))
    for _ in range(12):  # innermost groups first; no table nests deeper
        text = re.sub(rf"\\[dt]?frac\s*{_GROUP}\s*{_GROUP}", r"(\1)/(\2)", text)
        text = re.sub(rf"(\\sqrt|\^)\s*{_GROUP}", r"\1(\2)", text)
        text = re.sub(rf"(?<!frac)(?<!\}}){_GROUP}", r"\1", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda m: _MACROS.get(m[1], f" {m[1]}"), text)
    return re.sub(r"[{}\\]", "", text).replace("~", " ").strip()


@dataclass(frozen=True, eq=False)
class Cell:
    """`span` finds it again: offsets into the text, or (sheet, row, column) in a workbook."""

    text: str
    line: int
    span: tuple[int, ...] = ()

    @cached_property
    def plain(self) -> str:
        return plain(self.text)

    @property
    def is_blank(self) -> bool:
        return bool(_BLANK.fullmatch(self.plain))


@dataclass(frozen=True, eq=False)
class Line:
    number: int
    cells: list[Cell]
    text: str  # the whole line, in case it is a title
    is_spaced: bool = False  # only spaces part its cells

    @staticmethod
    def of(number: int, cells: list[Cell]) -> Line:
        return Line(number, cells, " ".join(dict.fromkeys(cell.text for cell in cells)))

    @staticmethod
    def title(number: int, text: str) -> Line:
        return Line(number, [], text)


@dataclass(frozen=True)
class Numeral:
    """A printed number: a decimal, or else an exact form such as 10/3, `inf` or `limit`."""

    text: str
    decimal: Decimal | None = None

    @cached_property
    def value(self) -> Real | None:
        """None stands for infinity, and for `limit`."""
        if self.decimal is not None:
            return Real(rational_of(self.decimal))
        return (
            None if self.text == "inf" or "limit" in self.text else read_number(self.text, "cell")
        )

    @cached_property
    def rough(self) -> float:
        if self.decimal is not None:
            return float(self.decimal)
        return float("inf") if self.value is None else float(self.value)

    @property
    def place(self) -> int | None:
        """The power of ten of the last printed digit."""
        return None if self.decimal is None else int(self.decimal.as_tuple().exponent)

    @cached_property
    def unit(self) -> float:
        return 0 if self.place is None else float(Decimal(f"1e{self.place}"))

    @cached_property
    def digits(self) -> int:
        return 0 if self.decimal is None else len(self.decimal.as_tuple().digits)


def with_decimal_point(text: str, comma_groups: bool) -> str:
    """`comma_groups` settles the one ambiguous form, 1,234."""
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text) and (
        comma_groups or not THOUSANDS_OR_DECIMAL.fullmatch(text)
    ):
        return text.replace(",", "")
    if re.fullmatch(r"[+-]?\d{1,3}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    return re.sub(r"(?<![\d.,])(\d+),(\d+)(?![\d.,])", r"\1.\2", text)


def read_numeral(text: str, comma_groups: bool = False) -> Numeral | None:
    """The number that is all of this plain text, or None."""
    text = text.strip().lstrip("'=").rstrip("*†‡").strip('"').strip()
    if _INFINITE.fullmatch(text):
        return Numeral("inf")
    if text.lower() in ("limit", "1/limit"):
        return Numeral(text.lower())
    if re.fullmatch(r"[+-]?\d{1,3}([ ']\d{3})*([.,](\d{3} |\d{5} )*\d+)?", text):
        text = re.sub("[ ']", "", text)
    text = with_decimal_point(text, comma_groups)
    if found := _DECIMAL.fullmatch(text):
        mantissa, _, exponent = found[2].lower().partition("e")
        exponent = exponent or found[3] or "0"
        if len(exponent.lstrip("+-0")) > 3 or len(mantissa) > MAX_DIGITS + 10:
            return None
        return Numeral(text, Decimal(f"{found[1]}{mantissa}e{exponent}"))
    if re.search(r"\d", text) and re.search(r"/|sqrt|√|log10|pi", text):
        try:
            read_number(text, "cell")
        except InputError:
            return None
        return Numeral(text)
    return None
