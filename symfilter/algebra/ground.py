"""The field of a typed function's coefficients: fractions, surds and symbols, held by SymPy."""

from __future__ import annotations

import copyreg
import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy.polys.domains import AlgebraicField
from sympy.polys.fields import FracField
from sympy.polys.rings import PolyRing

from symfilter.algebra import euclid
from symfilter.errors import InputError, quoted

_X = sympy.Dummy("x")
_MOST_TERMS, _MOST_SURD_DEGREE = 10**6, 128


def _degree_of_surds(expression: Any) -> int:
    """A bound on that of their field."""
    indices: dict[Any, int] = {}
    for power in expression.atoms(sympy.Pow):
        if power.exp.is_Rational and power.base.is_number:
            indices[power.base] = math.lcm(indices.get(power.base, 1), power.exp.q)
    return math.prod(indices.values())


def _terms_when_expanded(node: Any) -> int:
    """A bound on those of its top and its bottom."""
    if node.is_Pow and node.exp.is_Integer:
        return math.comb(abs(node.exp.p) + _terms_when_expanded(node.base) - 1, abs(node.exp.p))
    if node.is_Mul:
        parts = sympy.fraction(node)
        return max(math.prod(map(_terms_when_expanded, sympy.Mul.make_args(p))) for p in parts)
    return sum(map(_terms_when_expanded, node.args)) if node.is_Add else 1


class Ground:
    """What is neither algebraic nor a symbol, such as π, computes as one more symbol."""

    def __init__(self, domain: Any, meanings: dict[Any, Any]) -> None:
        self.domain, self._meanings = domain, meanings

    @staticmethod
    def of_quotient(expression: Any, variable: Any) -> tuple[Ground, list[Any], list[Any]]:
        """The field of a rational function, and its top and bottom in lowest terms."""
        require_finite_and_real(expression)
        if not expression.is_rational_function(variable):
            raise InputError(f"{quoted(expression)} is no quotient of polynomials in {variable}")
        whole = sympy.together(expression)
        if len(expression.free_symbols) > 2 and _terms_when_expanded(whole) > _MOST_TERMS:
            raise InputError(f"{quoted(expression)} has too many terms when multiplied out")
        if _degree_of_surds(whole) > _MOST_SURD_DEGREE:
            raise InputError(
                f"{quoted(expression)} has too many different surds to compute with exactly: give "
                "decimals for them"
            )
        ground, parts = Ground.of_polynomials(sympy.fraction(whole), variable)
        top, bottom = map(euclid.trimmed, parts)
        if not (top and bottom):
            raise InputError(f"{quoted(expression)} is zero or infinite everywhere")
        return ground, *ground.lowest_terms(top, bottom)

    def lowest_terms(self, top: list[Any], bottom: list[Any]) -> tuple[list[Any], list[Any]]:
        common = self.gcd(top, bottom)
        return euclid.quotient(top, common), euclid.quotient(bottom, common)

    @staticmethod
    def of_polynomials(parts: Sequence[Any], variable: Any) -> tuple[Ground, list[list[Any]]]:
        """The field of these polynomials, and the coefficients of each, constant term first."""
        meanings, plain = {}, {}
        radicals = {p for part in parts for p in part.atoms(sympy.Pow) if p.base.is_Symbol}
        for symbol in sorted({p.base for p in radicals} - {variable}, key=str):
            # √L and L must be powers of one symbol.
            index = sympy.lcm([sympy.denom(p.exp) for p in radicals if p.base == symbol])
            if index != 1:
                root = sympy.Dummy(symbol.name, positive=True)
                meanings[root], plain[symbol] = symbol ** (1 / index), root**index
        given = [variable, *(part.xreplace(plain) for part in parts)]
        (_, *polynomials), found = sympy.parallel_poly_from_expr(given, extension=True)
        others = [each for each in found.gens if each != variable]
        numbers = found.domain.get_field()
        ground = Ground(numbers.frac_field(*others) if others else numbers, meanings)
        every = (polynomial.set_domain(numbers).rep.to_dict() for polynomial in polynomials)
        return ground, [ground._collected(terms, found.gens.index(variable)) for terms in every]

    def formula(self, element: Any) -> Any:
        return self.domain.to_sympy(self.domain.convert(element)).xreplace(self._meanings)

    def terms(self, element: Any) -> int:
        return len(element.numer) + len(element.denom) if self.domain.is_FractionField else 1

    def cost(self, element: Any) -> float:
        """Of an operation with this result, against one on short fractions."""
        if self.domain.is_FractionField:
            return 20 * self.terms(element) ** 1.5
        parts = [element] if self.domain.is_QQ else element.to_list()
        bits = sum(part.numerator.bit_length() for part in parts)
        return (1 if self.domain.is_QQ else 10) + (bits / 300) ** 1.3

    def tidy(self, element: Any) -> Any:
        form = self.formula(element)
        return sympy.factor(form) if self.domain.is_FractionField else form

    def _whole(self, coefficients: Sequence[Any]) -> Any:
        """The polynomial without fractions of symbols; FLINT's, where that can hold it."""
        has_symbols = self.domain.is_FractionField
        if not (has_symbols and self.domain.domain.is_QQ):
            polynomial = sympy.Poly.from_list(coefficients[::-1], _X, domain=self.domain)
            return polynomial.clear_denoms(convert=True)[1] if has_symbols else polynomial
        # SymPy's dense polynomials take minutes over a dozen symbols.
        context = fmpq_mpoly_ctx.get(("x", len(self.domain.symbols) + 1))
        common = reduce(lambda a, b: a.lcm(b), (c.denom for c in coefficients))
        scaled = (c.numer * common.exquo(c.denom) for c in coefficients)
        terms = {(k, *powers): x for k, c in enumerate(scaled) for powers, x in c.items()}
        return context.from_dict(
            {p: fmpq(int(x.numerator), int(x.denominator)) for p, x in terms.items()}
        )

    def _monic(self, whole: Any) -> list[Any]:
        if isinstance(whole, sympy.Poly):
            return list(whole.set_domain(self.domain).monic().rep.to_list()[::-1])
        terms = {
            tuple(map(int, p)): sympy.QQ(int(x.p), int(x.q)) for p, x in whole.to_dict().items()
        }
        coefficients = self._collected(terms, 0)
        return [c / coefficients[-1] for c in coefficients]

    def _collected(self, terms: dict[tuple[int, ...], Any], place: int) -> list[Any]:
        """The coefficients of the variable at this place among the powers."""
        by_power: list[dict[Any, Any]] = [
            {} for _ in range(max((p[place] + 1 for p in terms), default=0))
        ]
        for powers, c in terms.items():
            by_power[powers[place]][powers[:place] + powers[place + 1 :]] = c
        if not self.domain.is_FractionField:
            return [each.get((), self.domain.zero) for each in by_power]
        return [self.domain.field(self.domain.field.ring.from_dict(each)) for each in by_power]

    def gcd(self, first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
        return self._monic(self._whole(first).gcd(self._whole(second)))

    def factors(self, polynomial: Sequence[Any]) -> list[list[Any]]:
        """The irreducible ones, monic, and each once."""
        whole = self._whole(polynomial)
        found = whole.factor_list() if isinstance(whole, sympy.Poly) else whole.factor()
        return [monic for factor, _ in found[1] if len(monic := self._monic(factor)) > 1]

    def quotient_formula(self, top: Sequence[Any], bottom: Sequence[Any], variable: Any) -> Any:
        """With whole coefficients, where it can have them."""
        whole = [c / bottom[-1] for c in (*top, *bottom)]
        forms = [self.formula(c) for c in whole]
        denominators = [sympy.denom(sympy.together(form)) for form in forms]
        common = sympy.lcm_list(denominators)
        tidy = sympy.factor if self.domain.is_FractionField else sympy.expand
        forms = [tidy(form * common) for form in forms]
        above, below = (
            sympy.Add(*(c * variable**k for k, c in enumerate(part)))
            for part in (forms[: len(top)], forms[len(top) :])
        )
        if below.is_Number:
            return above / below
        return sympy.Mul(above, 1 / below, evaluate=not above.is_Add)


# SymPy cannot pickle these, as they hold generated functions.
copyreg.pickle(AlgebraicField, lambda field: (AlgebraicField, (field.dom, *field.orig_ext)))
for _kind in (PolyRing, FracField):
    copyreg.pickle(_kind, lambda each: (type(each), (each.symbols, each.domain, each.order)))


def require_finite_and_real(expression: Any) -> None:
    if expression.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{quoted(expression)} must have finite, real coefficients")
