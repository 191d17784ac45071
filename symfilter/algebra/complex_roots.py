"""All roots of a square-free polynomial: located in floats or in mpmath, then proved with Arb.

Good seeds are taken as they are. Otherwise Aberth's iteration finds the roots in mpmath's
double-precision context, or in a multiprecision one where doubles cannot tell them apart. Newton's
method lifts them to half the working precision, and its last step is also the proof.

A disc of radius r = n·|p(c)/p'(c)| about any c holds a root of a polynomial of degree n. By
Taylor's theorem that root is within M·r²/(2|p'(c)|) of Newton's c - p(c)/p'(c), where M bounds
|p''| on the disc. And n disjoint discs that each hold a root hold one each.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, Protocol

from flint import acb, acb_poly, arb, arb_poly, ctx

from symfilter.algebra.marching import marched
from symfilter.algebra.precision import Undecided, WorkingPrecision

_DOUBLE = 53
_WIDEST = 300  # the logarithm of a root that doubles can work with
_SHARPEST = 2000  # bits asked of sharper seeds; Newton's method takes them further
Function = Callable[[acb], acb]
Circles = list[tuple[float, int]]  # the logarithm of each radius, and the roots near it


class Differentiable(Protocol):
    def __call__(self, point: acb, /) -> acb: ...

    def derivative(self) -> "Differentiable": ...


class RootFinder:
    """Encloses the roots of `polynomial(bits)`, none of which is zero, in a fixed order. Of the
    bits, `guard` are for what cancels.

    For a real polynomial only the roots on or above the real axis are given, and a real root has
    an imaginary part of exactly zero: a disc centred on the axis that holds one root holds its
    conjugate too. Its `seeds` are those roots too, as exact as floats beyond the `crowding` bits
    that neighbours share.

    Two aids may spare work, and the proof is the same. `rearranged(bits)` is the polynomial in a
    form that cancels less. `sharper(bits)` gives the seeds to about so many bits.
    """

    def __init__(
        self,
        polynomial: Callable[[int], acb_poly],
        real: bool,
        guard: int = 0,
        seeds: Sequence[acb] = (),
        crowding: int = 0,
        rearranged: Callable[[int], Differentiable] | None = None,
        sharper: Callable[[int], Sequence[acb]] | None = None,
    ) -> None:
        self._polynomial, self._real, self.guard = polynomial, real, guard
        self._seeds, self._crowding = seeds, crowding
        self._rearranged, self._sharper = rearranged, sharper
        self._discs: list[acb] = []
        self._failures = -1 if seeds else 0
        self.first_bits = 32 if self._failures else 96  # a close seed gives 32 without a step

    def enclose(self, bits: int) -> list[acb]:
        polynomial = self._polynomial(bits)
        coefficients = polynomial.coeffs()
        finite = all(c.is_finite() for c in coefficients)
        if not finite or coefficients[0].contains(0) or coefficients[-1].contains(0):
            raise Undecided
        self._failures += 1  # until this attempt has worked
        if self._discs:
            starts = [
                (d.mid(), max(d.rel_accuracy_bits() - self._crowding, 20)) for d in self._best(bits)
            ]
            discs = self._prove(polynomial, starts, bits)
            # Callers know roots by their index, so each must stay with its own disc.
            for index, (disc, old) in enumerate(zip(discs, self._discs, strict=True)):
                if not old.contains(disc) and _met(disc, self._discs) != [index]:
                    raise Undecided
        elif not self._failures:
            discs = self._prove(polynomial, [(z, 44) for z in self._seeds], bits)
        else:
            accuracy = bits // 2 if self._failures > 1 else _DOUBLE
            located = self._locate(polynomial, accuracy)
            discs = self._prove(polynomial, [(z, accuracy * 2 // 3) for z in located], bits)
        self._discs, self._failures = discs, max(self._failures - 1, 0)
        return discs

    def _best(self, bits: int) -> Sequence[acb]:
        """The narrowest balls to be had about the roots, short of Newton's method."""
        wanted = min(bits // 2, _SHARPEST) + self._crowding + 64
        if not self._sharper or 2 * _accuracy(self._discs) > wanted:
            return self._discs
        sharper, self._sharper = self._sharper, None  # once only, in case it misleads
        with WorkingPrecision(wanted):
            return max(self._discs, sharper(wanted), key=_accuracy)

    def _functions(
        self, polynomial: acb_poly, bits: int
    ) -> tuple[Function, Function, Callable[[acb, arb], arb]]:
        """p, p', and a bound on |p''| in a disc."""
        if not self._rearranged:
            with WorkingPrecision(_DOUBLE):
                sizes = arb_poly([abs(c) for c in polynomial.coeffs()]).derivative().derivative()
            value, slope = _function(polynomial), _function(polynomial.derivative())
            return value, slope, lambda centre, radius: sizes(abs(centre) + radius)
        other = self._rearranged(bits)
        first = other.derivative()
        second = first.derivative()

        def bend(centre: acb, radius: arb) -> arb:
            with WorkingPrecision(_DOUBLE + self._crowding):
                return abs(second(_square(centre, radius)))

        return other, first, bend

    def _locate(self, polynomial: acb_poly, accuracy: int) -> list[acb]:
        seeds, circles = [], _starting_circles(polynomial)
        if accuracy == _DOUBLE:
            seeds = list(map(complex, self._seeds))
            if self._real and not seeds and _suit_doubles(circles):
                seeds = marched(polynomial, math.exp(circles[0][0]))
        mirrored = self._real and bool(seeds)
        seeds += [z.conjugate() for z in seeds if mirrored and z.imag]
        roots = _aberth(polynomial, accuracy, seeds, mirrored, circles)
        if not self._real:
            return roots
        slack = arb(2) ** (-accuracy * 3 // 4)
        snapped = [acb(z.real) if abs(z.imag) < abs(z) * slack else z for z in roots]
        return [z for z in snapped if z.imag >= 0]

    def _prove(self, polynomial: acb_poly, starts: list[tuple[acb, int]], bits: int) -> list[acb]:
        degree, guard = polynomial.degree(), self.guard
        value, slope, bend = self._functions(polynomial, bits)
        # After a failure more may cancel than was thought, and nothing is spared.
        is_wary = self._failures > 1
        needed = bits if is_wary else min(bits - guard + degree.bit_length() + 2, bits // 2 + 8)
        discs = []
        for start, accuracy in starts:
            centre = _newton(value, slope, start, accuracy, needed, guard + 32, bits)
            residual = value(centre)
            ctx.prec = min(bits, needed + guard)
            at_centre = slope(centre)
            step = residual / at_centre
            ctx.prec = _DOUBLE
            size, radius = abs(centre), (degree * abs(step)).upper()
            rest = (bend(centre, radius).upper() * radius**2 / abs(at_centre)).upper()
            ctx.prec = bits
            if not radius < size / 2**20:
                raise Undecided
            if rest < radius:
                centre, radius = centre - step, rest
            discs.append(_square(centre, radius))
        on_axis = [self._real and start.imag.is_zero() for start, _ in starts]
        every = discs.copy()
        if self._real:
            every += [d.conjugate() for d, real in zip(discs, on_axis, strict=True) if not real]
        is_symmetric = all(
            d.imag.mid() == 0 for d, real in zip(discs, on_axis, strict=True) if real
        )
        if len(every) != degree or not (is_symmetric and _are_disjoint(every)):
            raise Undecided
        return [acb(d.real) if real else d for d, real in zip(discs, on_axis, strict=True)]


def _square(centre: acb, radius: arb) -> acb:
    return centre + acb(arb(0, radius), arb(0, radius))


def _accuracy(balls: Sequence[acb]) -> int:
    return int(min(ball.rel_accuracy_bits() for ball in balls))


def _met(disc: acb, others: Sequence[acb]) -> list[int]:
    return [k for k, other in enumerate(others) if other.overlaps(disc)]


def _are_disjoint(discs: list[acb]) -> bool:
    """In the order of their lower edges, each need only be told from those that it reaches."""
    rising = sorted(((d.imag.lower(), d.imag.upper(), d) for d in discs), key=lambda each: each[0])
    for index, (_, top, disc) in enumerate(rising, start=1):
        while index < len(rising) and not rising[index][0] > top:
            if disc.overlaps(rising[index][2]):
                return False
            index += 1
    return True


def _function(polynomial: acb_poly) -> Function:
    """One that is even or odd, but for one term, is evaluated in the square."""
    coefficients = polynomial.coeffs()
    for parity in (0, 1) if len(coefficients) > 9 else ():
        others = [k for k, c in enumerate(coefficients) if k % 2 != parity and not c.is_zero()]
        if len(others) < 2:
            inner, terms = acb_poly(coefficients[parity::2]), [(k, coefficients[k]) for k in others]
            return lambda z: sum(
                (c * z**k for k, c in terms), inner(z * z) * z if parity else inner(z * z)
            )
    return polynomial


def _newton(
    value: Function, slope: Function, point: acb, accuracy: int, wanted: int, guard: int, bits: int
) -> acb:
    targets = []
    while wanted > accuracy:
        targets.append(wanted)
        wanted = wanted // 2 + 4
    for target in reversed(targets):
        ctx.prec = min(target // 2 + guard, bits)
        at_point = slope(point).mid()
        ctx.prec = min(target + guard, bits)
        point = (point - value(point).mid() / at_point).mid()
    ctx.prec = bits
    return point


def _aberth(
    polynomial: acb_poly, accuracy: int, seeds: Sequence[complex], mirrored: bool, circles: Circles
) -> list[acb]:
    """Approximate roots. Arb evaluates p/p', since the powers cancel badly in doubles.

    If `mirrored`, the seeds end with the conjugates of those before, which need not be computed.
    """
    import mpmath  # with good seeds it is never needed

    context: Any = mpmath.fp
    to_ball: Callable[[Any], acb] = acb
    from_ball: Callable[[acb], Any] = complex
    if accuracy > _DOUBLE or not _suit_doubles(circles):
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
    mirrors = sum(z.imag < 0 for z in seeds) if mirrored else 0
    moving = list(range(len(roots) - mirrors))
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
                if mirrors and index + 2 * mirrors >= len(roots):
                    roots[index + mirrors] = roots[index].conjugate()
                if abs(step) > tolerance * abs(root):
                    unsettled.append(index)
            moving = unsettled
            if not moving:
                return [to_ball(root).mid() for root in roots]
    raise Undecided


def _suit_doubles(circles: Circles) -> bool:
    return all(abs(log_radius) <= _WIDEST for log_radius, _ in circles)


def _starting_circles(polynomial: acb_poly) -> Circles:
    """From the Newton polygon, as Bini starts Aberth's method."""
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
