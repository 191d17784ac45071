"""The single root of a polynomial in an interval, proved by a change of sign."""

from fractions import Fraction
from typing import Any

from flint import acb_poly, arb, arb_poly, fmpq_poly

from symfilter.algebra.algebraic import Algebraic
from symfilter.algebra.computed import Computation, Computed
from symfilter.algebra.polynomial import Pencil, Polynomial
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import Real


def root_between(pencil: Pencil, low: Real, high: Real | None) -> Real:
    """The root of `pencil` above `low` ≥ 0 and below `high` (None for no bound).

    The caller knows that there is just one, and that the sign changes there.
    """
    if pencil.second.degree == 0 and pencil.first.is_binomial:
        constant, *_, leading = pencil.expanded().coefficients
        return (-constant / leading) ** Fraction(1, pencil.degree)
    guard = 3 * pencil.degree + 16

    def enclose(bits: int) -> list[arb]:
        upper = None if high is None else high.ball(bits)
        return [_enclose(pencil.balls(bits), low.ball(bits), upper, bits, guard)]

    def write() -> Any:
        import sympy

        from symfilter.algebra.named_root import NamedRoot

        return NamedRoot(pencil.expanded().formula(sympy.Symbol("x")), root)

    run = Computation(enclose, guard)
    key = ("root", pencil.first.key, pencil.weight.key, pencil.second.key, low.key)
    atom = Computed(
        lambda bits: run.balls(bits)[0],
        lambda: Algebraic.root_of(pencil.norm(), root.ball),
        write,
        key,
    )
    atom.positive = True
    root: Real = Real.of(atom)
    return root


def positive_roots(polynomial: fmpq_poly) -> list[Real]:
    """Those of a square-free rational polynomial, ascending."""

    def isolate(bits: int) -> list[Real]:
        roots = []
        for factor, _ in polynomial.factor()[1]:
            for z, _ in factor.complex_roots():
                if z.imag.is_zero() and z.real > 0:
                    low, high = (Real(end.fmpq()) for end in (z.real.lower(), z.real.upper()))
                    roots.append(
                        (z.real, root_between(Pencil(Polynomial(factor), Real()), low, high))
                    )
                elif z.imag.is_zero() and not z.real <= 0:
                    raise Undecided
        return [root for _, root in sorted(roots, key=lambda pair: pair[0].mid())]

    return refine(isolate, 64, "isolate the real roots")


def _enclose(polynomial: arb_poly, low: arb, high: arb | None, bits: int, guard: int) -> arb:
    at_low = polynomial(low)
    if not (at_low > 0 or at_low < 0):
        raise Undecided
    if at_low > 0:
        polynomial = -polynomial
    slope = polynomial.derivative()
    top = (acb_poly(polynomial).root_bound() * 2).upper() if high is None else high.mid()
    if not top.is_finite():
        raise Undecided
    point = _approach(polynomial, slope, low.mid(), top, bits)
    accuracy = 40
    while accuracy < bits:
        accuracy *= 2
        with WorkingPrecision(min(accuracy + guard + bits // 8, bits)):
            point = (point - polynomial(point).mid() / slope(point).mid()).mid()
    radius = (4 * abs(polynomial(point) / slope(point)) + abs(point) * arb(2) ** (4 - bits)).upper()
    left, right = (point - radius).mid(), (point + radius).mid()
    inside = left > low and (high is None or right < high)
    if not (inside and polynomial(left) < 0 and polynomial(right) > 0):
        raise Undecided
    return left.union(right)


def _approach(polynomial: arb_poly, slope: arb_poly, low: arb, high: arb, bits: int) -> arb:
    """Newton's method, kept inside a shrinking bracket, until it converges quadratically."""
    point, stride = ((low + high) / 2).mid(), high - low
    for _ in range(4 * bits):
        value = polynomial(point)
        if not (value > 0 or value < 0):
            return point
        low, high = (low, point) if value > 0 else (point, high)
        step = (value / slope(point)).mid()
        if abs(step) * 2**20 < abs(stride) and abs(step) * 2**50 < point:
            return (point - step).mid()
        target = (point - step).mid()
        if not (low < target < high and 2 * abs(step) < abs(stride)):
            wide = low > 0 and high > 4 * low
            target = ((low * high).sqrt() if wide else (low + high) / 2).mid()
        point, stride = target, target - point
    raise Undecided
