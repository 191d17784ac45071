"""The standard polynomials, by their usual names: T_3(x), B_4(s), θ_n(s)."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from flint import fmpq_poly, fmpz_poly

from symfilter.errors import InputError
from symfilter.families.bessel import bessel_polynomial
from symfilter.limits import MAX_ORDER
from symfilter.notation.expression import Call, Tree, names_in, parse, rewritten

STANDARD = ("Chebyshev", "Butterworth", "reverse Bessel", "Bessel", "Legendre")
LETTERS = {
    "chebyshev": {"T": "Chebyshev", "C": "Chebyshev"},
    "butterworth": {"B": "Butterworth"},
    "bessel": {"theta": "reverse Bessel", "B": "reverse Bessel", "y": "Bessel"},
    "legendre": {"P": "Legendre"},
}


def _fraction(top: int, bottom: int) -> Tree:
    size = Call("*", (Decimal(abs(top)), Call("inverse", (Decimal(bottom),))))
    return Call("neg", (size,)) if top < 0 else size


@lru_cache(maxsize=256)
def polynomial_tree(kind: str, order: int, x: Tree) -> Tree:
    if kind == "Butterworth":
        angles = (Call("*", (_fraction(k, 2 * order), "pi")) for k in range(1, order, 2))
        middles = (Call("*", (Decimal(2), Call("sin", (angle,)), x)) for angle in angles)
        factors = [Call("+", (Call("*", (x, x)), middle, Decimal(1))) for middle in middles]
        return Call("*", (Decimal(1), *factors, *[Call("+", (x, Decimal(1)))] * (order % 2)))
    if "Bessel" in kind:
        coefficients = bessel_polynomial(order).coeffs()[:: -1 if kind == "Bessel" else 1]
    elif kind == "Legendre":
        coefficients = fmpq_poly.legendre_p(order).coeffs()
    else:
        coefficients = fmpq_poly(fmpz_poly.chebyshev_t(order)).coeffs()
    terms = (
        Call("*", (_fraction(int(c.p), int(c.q)), Call("^", (x, Decimal(k)))))
        for k, c in enumerate(coefficients)
        if c
    )
    return Call("+", tuple(terms))


def with_standard(tree: Tree, families: Sequence[str], met: set[str]) -> Tree:
    """With these families' letters as their polynomials. `met` gains those that were used."""
    letters = {letter: kind for name in families for letter, kind in LETTERS[name].items()}

    def change(node: Tree) -> Tree:
        named = isinstance(node, Call) and re.fullmatch(r"(\w+?)_([\dnNkm+-]+)\(\)", node.name)
        if not named or not isinstance(node, Call) or not (kind := letters.get(named[1])):
            return node
        *stated, x = node.arguments
        # T_1(s) is as a rule a transfer function, and C_2(x) a capacitor times x.
        is_other = kind == "Chebyshev" and x == "s"
        if (
            is_other
            or stated[1:]
            or (named[1] == "C" and named[2].isdigit() and x not in ("x", "Omega", "omega"))
        ):
            return node
        try:
            order = stated[0] if stated else parse(named[2])
        except InputError:
            return node
        if not names_in(order) <= set("nNkm"):
            return node
        met.add(kind)
        if isinstance(order, Decimal) and order == int(order) <= MAX_ORDER:
            return polynomial_tree(kind, int(order), x)
        return Call(kind, (order, x))

    return rewritten(tree, change)
