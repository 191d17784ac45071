"""The polynomial whose roots are all the sums, or all the products, of those of two others.

The sums of the powers of its roots follow from theirs, and give its coefficients by Newton's
identities. In power series that is several times quicker than a resultant.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from operator import mul

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from symfilter.algebra.precision import WorkingPrecision


def with_products_of_roots(first: fmpq_poly, second: fmpq_poly) -> fmpq_poly:
    degree = first.degree() * second.degree()
    return _with_power_sums(list(map(mul, _power_sums(first, degree), _power_sums(second, degree))))


def with_sums_of_roots(first: fmpq_poly, second: fmpq_poly) -> fmpq_poly:
    """By the binomial theorem, the series Σ s_k·x^k/k! multiply."""
    degree = first.degree() * second.degree()
    factorials = list(accumulate(range(1, degree + 1), mul, initial=1))
    a, b = (
        fmpq_poly([s / f for s, f in zip(_power_sums(each, degree), factorials, strict=True)])
        for each in (first, second)
    )
    product = a.mul_low(b, degree + 1)
    return _with_power_sums([product[k] * f for k, f in enumerate(factorials)])


def _power_sums(polynomial: fmpq_poly, highest: int) -> list[fmpq]:
    """s_0 to s_highest, from p'/p = Σ s_k/x^(k+1)."""
    return list((polynomial.derivative().left_shift(highest + 1) // polynomial).coeffs()[::-1])


def _with_power_sums(sums: list[fmpq]) -> fmpq_poly:
    """Monic. Its reversal is Π(1 - root·x) = exp(-Σ s_k·x^k/k)."""
    with _series_of_length(len(sums)):
        reversal = fmpq_series(-fmpq_poly(sums[1:]).integral(), prec=len(sums)).exp().coeffs()
    return fmpq_poly(reversal[::-1]).left_shift(len(sums) - len(reversal))


@contextmanager
def _series_of_length(length: int) -> Iterator[None]:
    """FLINT's cap on a series is global, like its precision, and so shares that lock."""
    with WorkingPrecision(64):
        outer, ctx.cap = ctx.cap, length
        try:
            yield
        finally:
            ctx.cap = outer
