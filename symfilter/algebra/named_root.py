"""A SymPy number that is a root, named by its polynomial and its place."""

from typing import Any

import sympy

from symfilter.algebra.real import ZERO, Real
from symfilter.algebra.rounding import rational_of

_PLACE_DIGITS = 20


class NamedRoot(sympy.AtomicExpr):
    """The root of `polynomial`, in x, that lies at re + j·im.

    Unlike `CRootOf` it allows algebraic coefficients, needs no minimal polynomial, and evaluates
    through the certified enclosure.
    """

    is_number = True
    is_commutative = True
    is_finite = True

    def __new__(cls, polynomial: Any, re: Real, im: Real = ZERO) -> "NamedRoot":
        root = super().__new__(cls)
        root.polynomial, root.parts = polynomial, (re, im)
        root.place = _rounded(re, im, _PLACE_DIGITS)
        return root

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.polynomial, self.place

    def _eval_is_extended_real(self) -> bool:
        return not self.parts[1]

    def _eval_is_extended_positive(self) -> bool:
        return not self.parts[1] and self.parts[0] > 0

    def _eval_evalf(self, bits: int) -> Any:
        digits = bits // 3 + 5
        return _rounded(self.parts[0], self.parts[1], digits).evalf(digits)

    def _sympystr(self, printer: Any) -> str:
        return f"RootNear({printer.doprint(self.polynomial)}, {self.place.evalf(_PLACE_DIGITS)})"

    def _latex(self, printer: Any) -> str:
        polynomial, place = printer._print(self.polynomial), printer._print(self.place.evalf(8))
        return rf"\operatorname{{root}}\left({polynomial};\; x \approx {place}\right)"


def _rounded(re: Real, im: Real, digits: int) -> Any:
    real, imaginary = (Real(rational_of(part.rounded(digits))).formula() for part in (re, im))
    return real + sympy.I * imaginary
