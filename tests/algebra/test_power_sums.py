"""Sums and products of roots, against resultants."""

import random

import pytest
import sympy
from flint import ctx, fmpq, fmpq_poly

from symfilter.algebra.power_sums import with_products_of_roots, with_sums_of_roots

x, y = sympy.symbols("x y")


def in_sympy(polynomial, variable):
    return sum(sympy.Rational(str(c)) * variable**k for k, c in enumerate(polynomial.coeffs()))


@pytest.mark.parametrize("seed", range(12))
def test_they_are_the_resultants(seed):
    chance, cap = random.Random(seed), ctx.cap

    def random_polynomial():
        lower = [fmpq(chance.randint(-3, 3), chance.randint(1, 3)) for _ in range(4)]
        return fmpq_poly([*lower[: chance.randint(1, 4)], chance.choice([1, -2])])

    a = random_polynomial()
    b = a(fmpq_poly([0, -1])) if seed % 3 == 0 else random_polynomial()  # then some sums are zero
    for found, other in (
        (with_sums_of_roots(a, b), in_sympy(b, x - y)),
        (with_products_of_roots(a, b), sympy.expand(y ** b.degree() * in_sympy(b, x / y))),
    ):
        resultant = sympy.Poly(sympy.resultant(in_sympy(a, y), other, y), x)
        assert in_sympy(found, x) == resultant.monic().as_expr()
    assert ctx.cap == cap
