"""The roots of a real polynomial in floats, without proof, each found from its neighbour.

A filter's roots lie evenly along a curve. Newton's method is kept from those that it has found by
Maehly's deflation. Arb evaluates the polynomial, since the powers cancel badly in doubles.
"""

import cmath
import math
from contextlib import suppress

from flint import acb, acb_poly

from symfilter.algebra.precision import WorkingPrecision


def marched(polynomial: acb_poly, least_size: float) -> list[complex]:
    """The real roots, then those above the axis; none if that fails."""
    degree = polynomial.degree()
    with WorkingPrecision(106 + 3 * degree), suppress(ArithmeticError, ValueError):
        march = _March(polynomial)
        while len(march.found) < degree:
            march.descend_from(march.next_start() or cmath.rect(least_size, 1.1))
        if len(march.found) == degree:
            return sorted(march.trail, key=lambda root: root.imag)
    return []


class _March:
    def __init__(self, polynomial: acb_poly) -> None:
        self._value, self._slope = polynomial, polynomial.derivative()
        self._steps_left = 200 + 12 * polynomial.degree()
        self.trail: list[complex] = []  # on and above the axis
        self.found: list[complex] = []  # with their conjugates
        self._strides: list[tuple[complex, complex]] = []  # from a root, to where another may be

    def descend_from(self, point: complex) -> None:
        """Inside the curve the polynomial is flat, so a step is halved until it leads down."""
        lowest, step = math.inf, 0j
        while True:
            self._steps_left -= 1
            if self._steps_left < 0:
                raise ArithmeticError
            gaps, value = [point - root for root in self.found], self._value(at := acb(point)).mid()
            height = _log_size(value) - sum(map(math.log, map(abs, gaps)))
            if height > lowest:
                step /= 2
                point += step
                continue
            newton = complex(value / self._slope(at).mid())
            lowest, step = height, newton / (1 - newton * sum([1 / gap for gap in gaps]))
            if abs(step) < 1e-9 * abs(point):
                return self._keep(point - step)
            step *= min(1, 0.9 * abs(point) / abs(step))
            point -= step

    def _keep(self, root: complex) -> None:
        is_real = abs(root.imag) < 1e-12 * abs(root)
        self.trail.append(root := complex(root.real, 0 if is_real else abs(root.imag)))
        self.found += {root, root.conjugate()}
        if len(self.trail) > 2:
            first, second = self.trail[-2] - self.trail[-3], root - self.trail[-2]
            if abs(second - first) < abs(first) / 2:
                self._strides.append((root, second * second / first))
                return
        if spacing := self._spacing_at(root):
            self._strides += [(root, -spacing), (root, spacing)]

    def _spacing_at(self, root: complex) -> complex:
        """Near the curve p is like e^(az) - e^(bz), whose roots are 2πj/(a - b) apart."""
        at, bend = acb(root), self._slope.derivative()
        first = self._slope(at)
        second, third = (complex((p(at) / first).mid()) for p in (bend, bend.derivative()))
        difference = cmath.sqrt(4 * third - 3 * second * second)
        return 2j * math.pi / difference if difference else 0

    def next_start(self) -> complex | None:
        """Never on the real axis, which Newton's method could not leave."""
        while self._strides:
            root, stride = self._strides.pop()
            point = root + stride * (1 + 1e-3j)
            if min(abs(point - each) for each in self.found) > abs(stride) / 2:
                return point
        return None


def _log_size(value: acb) -> float:
    mantissa, exponent = value.abs_upper().man_exp()
    return math.log(int(mantissa)) + int(exponent) * math.log(2) if mantissa else -math.inf
