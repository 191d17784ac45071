"""Cells that hold several numbers: complex poles, and whole transfer functions."""

import re
from dataclasses import dataclass
from decimal import Decimal

from symfilter.algebra.expression import UNSIGNED_NUMBER, Call, Tree, names_in, parse
from symfilter.algebra.reading import real_of
from symfilter.errors import InputError
from symfilter.limits import MAX_ORDER
from symfilter.verifier.reading.cells import Numeral, read_numeral, with_decimal_point

_PART = rf"{UNSIGNED_NUMBER}(?:\*10\^\(?-?\d+\)?)?"
_POLE = re.compile(
    rf"\(?(?P<re>[-+]?{_PART})(?![\d.]|\*?[ij])"
    rf"(?:(?P<sign>[-+±]|\+-)(?:[ij]\*?(?P<after>{_PART})|(?P<before>{_PART})\*?[ij]))?\)?"
)


def read_poles(text: str) -> list[tuple[Numeral, Numeral | None]] | None:
    """(real part, imaginary part) of each pole in a cell, or None if it holds anything else."""
    text = re.sub(
        r"(?<=[\dij])\s+(?=[-+]?[\d.]+(?![\d.]|\s*[ij]))", ";", with_decimal_point(text, False)
    )
    poles = []
    for piece in filter(None, re.split("[;,]", re.sub(r"\s", "", text))):
        found = _POLE.fullmatch(piece)
        real = read_numeral(found["re"]) if found else None
        if not found or not real:
            return None
        size = found["after"] or found["before"]
        poles.append((real, read_numeral("-" * (found["sign"] == "-") + size) if size else None))
    return poles


@dataclass(frozen=True)
class Term:
    numeral: Numeral
    power: int
    variable: str
    implied: bool = False  # the 1 that is not written before a power


def read_quotient(text: str) -> tuple[list[list[Term]], list[list[Term]]]:
    """The polynomial factors above and below the line. A lone polynomial is a denominator."""
    tree = parse(
        with_decimal_point(text.rpartition("=")[2], False).translate(str.maketrans("[]", "()"))
    )
    above, below = _factors(tree)
    if not below:
        above, below = [], above
    return [_terms(factor) for factor in above], [_terms(factor) for factor in below]


def _factors(tree: Tree) -> tuple[list[Tree], list[Tree]]:
    if not isinstance(tree, Call) or tree.name not in ("*", "inverse") or not names_in(tree):
        return [tree], []
    if tree.name == "inverse":
        return _factors(tree.arguments[0])[::-1]
    parts = list(map(_factors, tree.arguments))
    return [f for above, _ in parts for f in above], [f for _, below in parts for f in below]


def _terms(tree: Tree) -> list[Term]:
    return list(
        map(_term, tree.arguments if isinstance(tree, Call) and tree.name == "+" else [tree])
    )


def _term(tree: Tree) -> Term:
    sign = ""
    if isinstance(tree, Call) and tree.name == "neg":
        sign, tree = "-", tree.arguments[0]
    factors = tree.arguments if isinstance(tree, Call) and tree.name == "*" else (tree,)
    constants = [factor for factor in factors if not names_in(factor)]
    powers = [factor for factor in factors if names_in(factor)]
    variable, power = "s", 0
    match powers:
        case []:
            pass
        case [str(name)]:
            variable, power = name, 1
        case [Call("^", (str(name), Decimal() as n))] if n <= MAX_ORDER and n == int(n):
            variable, power = name, int(n)
        case _:
            raise InputError("a term is not a number times a power of s")
    if not constants:
        return Term(Numeral(f"{sign}1/1"), power, variable, implied=True)
    return Term(_coefficient(sign, constants), power, variable)


def _coefficient(sign: str, constants: list[Tree]) -> Numeral:
    match constants:
        case [Decimal() as number]:
            numeral = read_numeral(f"{sign}{number}")
        case [Decimal() as number, Call("^", (Decimal() as ten, exponent))] if ten == 10:
            numeral = read_numeral(f"{sign}{number:f}e{real_of(exponent).rational}")
        case _:
            numeral = read_numeral(f"{sign}{real_of(Call('*', tuple(constants))).exact}/1")
    if numeral is None:
        raise InputError("a coefficient is not a number")
    return numeral
