"""A printed number, exactly as its digits have it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal

from symfilter.algebra.real import Real
from symfilter.algebra.rounding import rational_of
from symfilter.cached import cached_property
from symfilter.errors import InputError
from symfilter.limits import MAX_DIGITS
from symfilter.notation.expression import UNSIGNED_NUMBER
from symfilter.notation.numbers import read_number

_INFINITE = re.compile(r"\+?(inf(inity|\.)?|oo|open)", re.IGNORECASE)
_DECIMAL = re.compile(rf"([+-]?)\s*({UNSIGNED_NUMBER})(?:\s*[*x]\s*10\s*\^\(?([+-]?\d+)\)?)?")
_SIMPLE = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,300})?")
THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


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

    @cached_property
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
    if _SIMPLE.fullmatch(text):
        return Numeral(text, Decimal(text))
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
