"""Where to start looking for the poles and the reflection zeros, in floats, without proof."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from flint import acb, arb

from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import Real

_BITS = 64


class Seeds(NamedTuple):
    points: list[acb]
    crowding: int = 0  # the leading bits that the nearest of them share


def _real_zeros(polynomial: Polynomial, bits: int) -> list[arb]:
    """In x, for a polynomial in x² whose roots are known."""
    squares = polynomial.factored[1] if polynomial.factored else ()
    roots = [square.ball(bits).sqrt() for square in squares]
    if not all(root.is_finite() for root in roots):
        raise Undecided
    return [x for root in roots for x in (root, -root)]


def _about_an_origin(
    top: Polynomial, bottom: Polynomial, edge: Real | None, bits: int
) -> tuple[arb, list[float], list[float]]:
    """It is the edge at which they crowd, if any: floats could not tell them apart there."""
    zeros, poles, origin = _real_zeros(top, bits), _real_zeros(bottom, bits), arb(0)
    if edge is not None:
        origin = edge.ball(bits).mid()
        if min((x - origin).rel_accuracy_bits() for x in (*zeros, *poles)) < 52:
            raise Undecided
    return origin, [float(x - origin) for x in zeros], [float(x - origin) for x in poles]


def on_the_level_curve(square: Square, bottom: Polynomial, c: Real, edge: Real | None) -> Seeds:
    """The s = jx in the upper left quadrant, upward, at which x^h·F(x²)/P(x²) = ±jc.

    If F and P have real roots, the logarithm of that quotient is one to one above the real axis
    of x. So each root is found from the last by Newton's method, a half turn of phase further,
    and the product of the factors has none of the cancellation of their expansion.
    """
    if any(each.factored is None and each.degree for each in (square.root, bottom)):
        return Seeds([])
    about = partial(_about_an_origin, square.root, bottom, edge)
    origin, zeros, poles = refine(about, _BITS, "part the pass band from the stop band")
    shift = float(origin)
    zeros += [-shift] * square.parity
    with WorkingPrecision(_BITS):
        leading = square.root.coefficients[-1].ball(_BITS) / bottom.coefficients[-1].ball(_BITS)
        level = float(abs(c.ball(_BITS) / leading).log())
    middle = math.pi * (len(zeros) - len(poles)) / 2  # the phase on the imaginary axis
    phases = [middle - math.pi * turns / 2 for turns in range(1 - square.parity, square.degree, 2)]
    start = 1j * (max(zeros) + shift or 1) - shift
    rise = _logarithm([start - z for z in zeros], [start - p for p in poles]).real - level
    # Below the ripples the curve falls into ovals, so each root is approached from a higher one.
    for heights in ([level], [level + rise * share for share in (1, 1 / 4, 1 / 16, 1 / 64, 0)]):
        x, roots = complex(-shift, start.imag / 2), []
        with suppress(ArithmeticError, ValueError):
            for phase in phases:
                root = x = _solved(zeros, poles, complex(heights[0], phase), x)
                for height in heights[1:]:
                    root = _solved(zeros, poles, complex(height, phase), root)
                roots.append(complex(-shift, root.imag) if phase == middle else root)
            return _in_s(roots, origin, zeros, poles)
    return Seeds([])


def _in_s(roots: list[complex], origin: arb, zeros: list[float], poles: list[float]) -> Seeds:
    """All three are in x, about the origin."""
    shift, last = float(origin), roots[-1]
    if not shift:
        return Seeds([acb(-x.imag, x.real) for x in roots])
    crowding = math.ceil(-math.log2(min(abs(last - x) for x in (*zeros, *poles)) / shift))
    with WorkingPrecision(_BITS + max(crowding, 0)):
        points = [acb(-x.imag, 0 if x.real == -shift else origin + x.real) for x in roots]
    return Seeds(points, max(crowding, 0))


def _logarithm(above: Sequence[complex], below: Sequence[complex]) -> complex:
    return sum(map(cmath.log, above)) - sum(map(cmath.log, below))


def _solved(zeros: Sequence[float], poles: Sequence[float], target: complex, x: complex) -> complex:
    for _ in range(200):
        above, below = [x - zero for zero in zeros], [x - pole for pole in poles]
        error = _logarithm(above, below) - target
        step = error / (sum([1 / d for d in above]) - sum([1 / d for d in below]))
        nearest = min(map(abs, above + below))
        # The logarithm is like its tangent only well short of the nearest zero or pole.
        x -= step if 2 * abs(step) < nearest else step * nearest / (2 * abs(step))
        x = complex(x.real, abs(x.imag))
        if abs(step) < 1e-8 * nearest + 1e-15 * abs(x):
            return x
    raise ArithmeticError
