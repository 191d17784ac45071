"""`poles`, `recognize` and `paper`."""

import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from symfilter.algebra.real import Real
from symfilter.api.display import Shown
from symfilter.api.documents import Derivation
from symfilter.api.signatures import taking
from symfilter.derivation.closed_forms import study_stages
from symfilter.derivation.paper import TITLE, paper_stages
from symfilter.limits import DEFAULT_DIGITS, MAX_RECOGNITION_DEGREE, MAX_RECOGNITION_DIGITS
from symfilter.notation.expression import UNSIGNED_NUMBER
from symfilter.notation.numbers import Number, read_count, read_number
from symfilter.notation.steps import Stage
from symfilter.options import PolesOptions
from symfilter.render.design_data import json_text
from symfilter.render.files import write_whole
from symfilter.render.plots import picture_format
from symfilter.render.pole_plots import locus_plot
from symfilter.render.study_data import study_data
from symfilter.research.recognition import Recognition, recognise
from symfilter.research.study import Study


class Poles(Study, Shown):
    """The poles of one order, with their closed forms or the proof that there are none."""

    def _document(self) -> Derivation:
        title = f"{self.subject.family.title} poles of order {self.order}"
        return Derivation(title[0].upper() + title[1:], study_stages(self), self.digits)

    def to_text(self) -> str:
        return self._document().to_text()

    def to_latex(self) -> str:
        return self._document().to_latex()

    def to_json(self) -> str:
        return json_text(study_data(self), self.digits)

    def plot(self, path: str | Path) -> Path:
        """The pole locus as the ripple varies, beside Chebyshev's ellipse; with `asymptotics`,
        beside Runge's curve too."""
        return write_whole(path, locus_plot(self._options, picture_format(path)))

    def _story(self) -> tuple[str, Sequence[Stage], int]:
        return self._document()._story()

    def _repr_latex_(self) -> str:
        return self._document()._repr_latex_()


@taking(PolesOptions)
def poles(options: PolesOptions) -> Poles:
    """Study the poles of one order."""
    return Poles(options)


def recognize(number: Number, *, degree: int = 8, digits: int = 200) -> Recognition:
    """Look for a polynomial with this root. A decimal is taken as rounded, so the answer is a
    conjecture. An exact number is rounded to `digits` for the search, and the answer is checked."""
    degree = read_count(degree, "degree", MAX_RECOGNITION_DEGREE)
    value = read_number(number, "number")
    if not isinstance(number, Real) and re.fullmatch(rf"\s*[-+]?{UNSIGNED_NUMBER}\s*", str(number)):
        printed = Decimal(str(number))
        long = len(printed.as_tuple().digits) > MAX_RECOGNITION_DIGITS
        return recognise(value.rounded(MAX_RECOGNITION_DIGITS) if long else printed, degree, None)
    digits = read_count(digits, "digits", MAX_RECOGNITION_DIGITS)
    return recognise(Decimal(f"{value.rounded(digits):.{digits - 1}e}"), degree, value)


def paper() -> Derivation:
    """A short paper on the Pascal poles: statements, proofs, formulas and the pole locus."""
    return Derivation(TITLE, paper_stages(), DEFAULT_DIGITS)
