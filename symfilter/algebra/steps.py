"""Derivation steps as data. Stages describe what they did; `render` decides how it looks.

A formula is text in the grammar of `expression`, or a SymPy expression. In prose, `backticks`
hold a formula and [[key]] refers to an equation, table or figure.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from symfilter.algebra.real import Real


class Verbatim(str):
    """Text from a user, in which nothing is markup."""


@dataclass(frozen=True, eq=False)
class Series:
    """A polynomial to be written with decimal coefficients, given constant term first."""

    coefficients: Sequence[Real]
    variable: str = "s"
    exact: bool = False  # write rational coefficients as fractions


@dataclass(frozen=True, eq=False)
class Equation:
    """left = formula = the formula with `values` put in = exact form = result."""

    key: str
    left: str
    formula: Any = None
    result: Real | Series | None = None
    values: Mapping[str, Real | int] = field(default_factory=dict)
    relation: str = "="
    unit: str = ""
    show_exact: bool = True  # where the result has a short exact form
    detail: bool = False  # left out of a brief derivation


@dataclass(frozen=True, eq=False)
class Prose:
    text: str
    detail: bool = False
    paragraph: bool = False  # stands apart from what follows


@dataclass(frozen=True, eq=False)
class Table:
    key: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Real | int | str]]
    detail: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """A schematic or plot of `subject`; `key` says which."""

    key: str
    caption: str
    subject: Any
    detail: bool = False


Item = Equation | Prose | Table | Figure


@dataclass(frozen=True, eq=False)
class Stage:
    title: str
    items: Sequence[Item]
