"""All roots of a square-free polynomial: located in mpmath, then proved with Arb.

Aberth's iteration finds the roots in mpmath's double-precision context, or in a multiprecision
one where doubles cannot tell them apart. Newton's method lifts them to the working precision.
The proof: a disc of radius n·|p(z)/p'(z)| about any z holds a root of a polynomial of degree n,
so n such discs that are disjoint hold one each.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import Any

import mpmath
from flint import acb, acb_poly, arb

from symfilter.algebra.precision import Undecided, WorkingPrecision

_DOUBLE = 53


class RootFinder:
    """Encloses the roots of `polynomial(bits)`, none of which is zero, in a fixed order.

    For a real polynomial only the roots on or above the real axis are given, and a real root has
    an imaginary part of exactly zero: a disc centred on the axis that holds one root holds its
    conjugate too.
    """

    def __init__(
        self, polynomial: Callable[[int], acb_poly], real: bool, seeds: Sequence[complex] = ()
    ) -> None:
        self._seeds = seeds  # one for each root, in turn from the real one if there is one
        self._polynomial = polynomial
        self._real = real
        self._discs: list[acb] = []
        self._failures = 0

    def enclose(self, bits: int) -> list[acb]:
        polynomial = self._polynomial(bits)
        coefficients = polynomial.coeffs()
        finite = all(c.is_finite() for c in coefficients)
        if not finite or coefficients[0].contains(0) or coefficients[-1].contains(0):
            raise Undecided
        self._failures += 1  # until this attempt has worked
        if self._discs:
            starts = [(disc.mid(), max(disc.rel_accuracy_bits(), 20)) for disc in self._discs]
            discs = self._prove(polynomial, starts, bits)
            # Callers know roots by their index, so each must stay with its own disc.
            for index, disc in enumerate(discs):
                if [k for k, old in enumerate(self._discs) if old.overlaps(disc)] != [index]:
                    raise Undecided
        else:
            accuracy = bits // 2 if self._failures > 1 else _DOUBLE
            located = self._locate(polynomial, accuracy)
            discs = self._prove(polynomial, [(z, accuracy * 2 // 3) for z in located], bits)
        self._discs = discs
        self._failures -= 1
        return discs

    def _locate(self, polynomial: acb_poly, accuracy: int) -> list[acb]:
        seeds = self._seeds if accuracy == _DOUBLE else ()
        roots = _aberth(polynomial, accuracy, seeds, mirrored=self._real and bool(seeds))
        if not self._real:
            return roots
        slack = arb(2) ** (-accuracy * 3 // 4)
        snapped = [acb(z.real) if abs(z.imag) < abs(z) * slack else z for z in roots]
        return [z for z in snapped if z.imag >= 0]

    def _prove(self, polynomial: acb_poly, starts: list[tuple[acb, int]], bits: int) -> list[acb]:
        slope = polynomial.derivative()
        degree = polynomial.degree()
        discs = []
        rough = bits if self._failures > 1 else 3 * degree + 96
        for start, accuracy in starts:
            centre = _newton(polynomial, slope, start, accuracy, bits)
            residual = polynomial(centre)
            with WorkingPrecision(min(bits, rough)):  # a radius needs few digits
                radius = (degree * abs(residual) / abs(slope(+centre))).upper()
            if not radius < abs(centre) / 2**20:
                raise Undecided
            discs.append(acb(arb(centre.real, radius), arb(centre.imag, radius)))
        on_axis = [self._real and disc.imag.mid().is_zero() for disc in discs]
        every = discs.copy()
        if self._real:
            every += [d.conjugate() for d, real in zip(discs, on_axis, strict=True) if not real]
        if len(every) != degree or any(a.overlaps(b) for a, b in combinations(every, 2)):
            raise Undecided
        return [acb(d.real) if real else d for d, real in zip(discs, on_axis, strict=True)]


def _newton(polynomial: acb_poly, slope: acb_poly, point: acb, accuracy: int, bits: int) -> acb:
    cancellation = 2 * polynomial.degree() + 32
    targets = [bits]
    while targets[-1] > 2 * accuracy:
        targets.append(targets[-1] // 2 + 4)
    for target in reversed(targets):
        with WorkingPrecision(min(target + cancellation, bits)):
            value = polynomial(point).mid()
            with WorkingPrecision(min(target // 2 + cancellation, bits)):
                step = value / slope(point).mid()
            point = (point - step).mid()
    return point


def _aberth(
    polynomial: acb_poly, accuracy: int, seeds: Sequence[complex], mirrored: bool
) -> list[acb]:
    """Approximate roots. Arb evaluates p/p', since the powers cancel badly in doubles.

    If `mirrored`, root -k is the conjugate of root k, and only half need be computed.
    """
    context: Any = mpmath.fp
    to_ball: Callable[[Any], acb] = acb
    from_ball: Callable[[acb], Any] = complex
    circles = _starting_circles(polynomial)
    if accuracy > _DOUBLE or any(abs(log_radius) > 300 for log_radius, _ in circles):
        context = mpmath.MPContext()  # private, so mpmath's global precision is left alone
        context.prec = accuracy

        def from_ball(ball: acb) -> Any:
            return context.mpc(ball.real.mid(), ball.imag.mid()) if ball.is_finite() else 0

    roots = [context.mpc(z) for z in seeds] or [
        context.exp(log_radius) * cmath.rect(1, (2 * math.pi * k + 1.1) / count + 0.3 * ring)
        for ring, (log_radius, count) in enumerate(circles)
        for k in range(count)
    ]
    slope = polynomial.derivative()
    tolerance = context.mpf(2) ** (-accuracy // 2)  # the convergence is cubic
    moving = list(range(len(roots) // 2 + 1 if mirrored else len(roots)))
    with WorkingPrecision(2 * accuracy + 3 * len(roots)):
        for _ in range(50 + len(roots) + 2 * accuracy):
            unsettled = []
            for index in moving:
                root = roots[index]
                point = to_ball(root)
                newton = from_ball(polynomial(point).mid() / slope(point).mid())
                repulsion = sum([1 / (root - other) for other in roots if other != root])
                step = newton / (1 - newton * repulsion or 1)
                roots[index] = root - step
                if mirrored and index:
                    roots[-index] = roots[index].conjugate()
                if abs(step) > tolerance * abs(root):
                    unsettled.append(index)
            moving = unsettled
            if not moving:
                return [to_ball(root).mid() for root in roots]
    raise Undecided


def _starting_circles(polynomial: acb_poly) -> list[tuple[float, int]]:
    """(log radius, number of roots) from the Newton polygon, as Bini starts Aberth's method."""
    hull: list[tuple[int, float]] = []
    with WorkingPrecision(_DOUBLE):
        for power, coefficient in enumerate(polynomial.coeffs()):
            if coefficient.contains(0):
                continue
            height = float(abs(coefficient.mid()).log())
            while len(hull) > 1:
                (a, at_a), (b, at_b) = hull[-2:]
                if (at_b - at_a) * (power - a) > (height - at_a) * (b - a) + 1e-9:
                    break
                hull.pop()
            hull.append((power, height))
    return [((at_a - at_b) / (b - a), b - a) for (a, at_a), (b, at_b) in pairwise(hull)]
