"""Exact numbers and the Pascal polynomial, on their own."""

from symfilter.algebra.reading import Number, read_count, read_number
from symfilter.algebra.real import Real
from symfilter.families import pascal
from symfilter.limits import MAX_ORDER


def exact(value: Number) -> Real:
    """An exact number from text such as "10/3" or "sqrt(2)", or from a Python number."""
    return read_number(value, "value")


def pascal_polynomial(order: int) -> pascal.PascalPolynomial:
    """The modified Pascal polynomial of an order, with its basic terms and constants."""
    return pascal.pascal_polynomial(read_count(order, "order", MAX_ORDER))
