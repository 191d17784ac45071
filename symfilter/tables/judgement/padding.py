"""Zeros that only fill numbers up to one length, as 1.0320 does for 1.032."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from symfilter.tables.claims import Claim, Record
from symfilter.tables.reading.numerals import read_numeral


def _trailing_zeros(claim: Claim) -> int:
    found = re.fullmatch(r"-?\d*\.\d+?(0*)", claim.numeral.text if claim.numeral else "")
    return len(found[1]) if found else 0


def padding_of(records: Sequence[Record]) -> int:
    """The zeros that end every telling number, of so many that it is no chance."""
    claims = {c.token.size: c for r in records for c in r.claims if c.token.worth > 2}
    return min(map(_trailing_zeros, claims.values())) if len(claims) >= 6 else 0


def unpadded(claim: Claim, padding: int) -> Claim:
    if not (claim.numeral and 0 < padding <= _trailing_zeros(claim)):
        return claim
    return replace(claim, numeral=read_numeral(claim.numeral.text[:-padding]))


def are_mostly_padded(claims: Iterable[Claim]) -> bool:
    """Too few to judge all without their zeros, but too many to accuse one for its own."""
    printed = (claim.token.printed.text for claim in claims if claim.token.worth > 1)
    decimals = [text for text in printed if "." in text]
    return 10 * sum(text.endswith("0") for text in decimals) > 8 * len(decimals) > 16
