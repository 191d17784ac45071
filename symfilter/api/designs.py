"""`design` and `derive`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from symfilter.algebra.reading import Number
from symfilter.algebra.steps import Equation, Series, Stage
from symfilter.derivation.design import derivation_of
from symfilter.derivation.report import report, title_of
from symfilter.designer.result import Filter, Response
from symfilter.designer.specification import read_specification
from symfilter.errors import InputError
from symfilter.limits import MAX_LISTED_LADDERS
from symfilter.options import design_options
from symfilter.render.design_data import design_csv, design_json
from symfilter.render.latex import equation_latex, latex_document
from symfilter.render.text import text_document
from symfilter.synthesis.circuit import Ladder


class Design(Filter):
    """A finished design. Each `to_` method can add the response `at` some frequencies, and
    `all_ladders` that have this response."""

    def _extras(
        self, at: Sequence[Number], all_ladders: bool
    ) -> tuple[list[Response], list[Ladder]]:
        if (
            all_ladders
            and len(list(islice(self._syntheses(), MAX_LISTED_LADDERS + 1))) > MAX_LISTED_LADDERS
        ):
            raise InputError(
                f"this response has more than {MAX_LISTED_LADDERS} distinct ladders, too many to "
                "list: pick one with --first and --zeros, or iterate over Design.ladders()"
            )
        frequencies = [at] if isinstance(at, str | int | float) else at
        return list(map(self.response, frequencies)), list(self.ladders() if all_ladders else ())

    def to_text(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        stages = report(self, *self._extras(at, all_ladders))
        return text_document(title_of(self), stages, self.digits, numbered=False)

    def to_latex(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        stages = report(self, *self._extras(at, all_ladders))
        return latex_document(title_of(self), stages, self.digits)

    def to_json(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        return design_json(self, *self._extras(at, all_ladders))

    def to_csv(self, *, at: Sequence[Number] = (), all_ladders: bool = False) -> str:
        return design_csv(self, *self._extras(at, all_ladders))

    def __str__(self) -> str:
        return self.to_text()

    def _repr_latex_(self) -> str:
        equations = [
            Equation("", "H(s)", "Z(s)/E(s)"),
            Equation("", "Z(s)", result=Series(self.numerator)),
            Equation("", "E(s)", result=Series(self.denominator)),
            *(
                Equation("", f"{part.kind}_{part.name[1:]}", result=part.value, show_exact=False)
                for part in (self.ladder.elements if self.ladder else ())
            ),
        ]
        return _for_notebook(equations, self.digits)


def _for_notebook(equations: Sequence[Equation], digits: int) -> str:
    lines = r" \\ ".join("& " + equation_latex(equation, digits) for equation in equations)
    return rf"$$\def\sfbreak{{}}\begin{{aligned}}{lines}\end{{aligned}}$$"


@dataclass(frozen=True, eq=False, repr=False)
class Derivation:
    """Each stage of a design as formula, substitution and result."""

    title: str
    stages: Sequence[Stage]
    digits: int

    def to_text(self) -> str:
        return text_document(self.title, self.stages, self.digits)

    def to_latex(self) -> str:
        return latex_document(self.title, self.stages, self.digits)

    def __str__(self) -> str:
        return self.to_text()

    def _repr_latex_(self) -> str:
        items = (item for stage in self.stages for item in stage.items)
        return _for_notebook([item for item in items if isinstance(item, Equation)], self.digits)


def design(family: str = "pascal", **options: Any) -> Design:
    """Design a filter. The keywords are the options of `symfilter design`.

    >>> design("pascal", order=7, amax=3).ladder.elements[0].value.decimal(10)
    '1.621082794'
    """
    return Design.meeting(read_specification(design_options({"family": family, **options})))


def derive(family: str = "pascal", **options: Any) -> Derivation:
    """Derive a design step by step. The keywords are those of `design`."""
    result = design(family, **options)
    return Derivation(title_of(result), derivation_of(result), result.digits)
