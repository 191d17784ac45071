"""Where to start looking for the poles and the reflection zeros, in floats, without proof."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress

from symfilter.algebra.polynomial import Polynomial, Square
from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import Real

_BITS = 64


def _real_zeros(polynomial: Polynomial) -> list[float] | None:
    """In x, for a polynomial in x² whose roots are known."""
    if polynomial.factored is None:
        return None if polynomial.degree else []
    squares = (float(root.ball(_BITS)) for root in polynomial.factored[1])
    return [sign * math.sqrt(square) for square in squares for sign in (1, -1)]


def on_the_level_curve(square: Square, bottom: Polynomial, c: Real) -> list[complex]:
    """The s = jx in the upper left quadrant, upward, at which x^h·F(x²)/P(x²) = ±jc.

    If F and P have real roots, the logarithm of that quotient is one to one above the real axis
    of x. So each root is found from the last by Newton's method, a half turn of phase further,
    and the product of the factors has none of the cancellation of their expansion.
    """
    zeros, poles = _real_zeros(square.root), _real_zeros(bottom)
    if zeros is None or poles is None:
        return []
    zeros += [0.0] * square.parity
    with WorkingPrecision(_BITS):
        leading = square.root.coefficients[-1].ball(_BITS) / bottom.coefficients[-1].ball(_BITS)
        level = float(abs(c.ball(_BITS) / leading).log())
    middle = math.pi * (len(zeros) - len(poles)) / 2  # the phase on the imaginary axis
    phases = [middle - math.pi * turns / 2 for turns in range(1 - square.parity, square.degree, 2)]
    start = 1j * (max(zeros) or 1)
    rise = _logarithm([start - z for z in zeros], [start - p for p in poles]).real - level
    # Below the ripples the curve falls into ovals, so each root is approached from a higher one.
    for heights in ([level], [level + rise * share for share in (1, 1 / 4, 1 / 16, 1 / 64, 0)]):
        x, roots = start / 2, []
        with suppress(ArithmeticError, ValueError):
            for phase in phases:
                root = x = _solved(zeros, poles, complex(heights[0], phase), x)
                for height in heights[1:]:
                    root = _solved(zeros, poles, complex(height, phase), root)
                roots.append(complex(-root.imag, 0 if phase == middle else root.real))
            return roots
    return []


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
