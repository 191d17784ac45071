"""The polynomial E whose phase is ω ± δ at N alternate extremes, enclosed by interval Newton.

E is monic, with the coefficients b_m. Its phase touches the line ω + sign·δ at x_k if
F(x) = Im(E(jx)·exp(-j(x + sign·δ))) has a double root there. That makes 2N equations in the b_m
and the x_k. The delay is 1 at N positive frequencies at most, so the error has no other extreme.
"""

from __future__ import annotations

import math
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from flint import acb, acb_poly, arb, arb_mat, arb_poly

from symfilter.algebra import dense
from symfilter.algebra.computed import computed
from symfilter.algebra.functions import PI
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import Real
from symfilter.errors import PrecisionError

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain

_MOST_EXCHANGES = 40


def signs(order: int) -> list[int]:
    """Of the error at each extreme. After the last, the phase falls behind for good."""
    return [(-1) ** (order - k) for k in range(1, order + 1)]


def _linearised(point: list[arb], error: arb) -> tuple[arb_mat, arb_mat]:
    """F and F' at each x_k, and their Jacobian. `point` holds the b_m and then the x_k."""
    order = len(point) // 2
    e = acb_poly([*point[:order], 1])
    once = e.derivative() - e
    twice = once.derivative() - once
    values, rows = [], []
    for k, (x, sign) in enumerate(zip(point[order:], signs(order), strict=True)):
        s, turn = acb(0, x), acb(0, -x - sign * error).exp()
        terms = [turn]
        for _ in range(order - 1):
            terms.append(terms[-1] * s)
        slopes = [(m * terms[m - 1] - term).real for m, term in enumerate(terms)]
        slope, bend = (once(s) * turn).real, -(twice(s) * turn).imag
        values += [[(e(s) * turn).imag], [slope]]
        for in_b, in_x in (([term.imag for term in terms], slope), (slopes, bend)):
            rows.append([*in_b, *(in_x if i == k else 0 for i in range(order))])
    return arb_mat(values), arb_mat(rows)


def _solved(matrix: arb_mat, right: arb_mat, algorithm: str | None = None) -> list[arb]:
    try:
        return list(matrix.solve(right, algorithm=algorithm).entries())
    except ZeroDivisionError:
        raise Undecided from None


def _newton_step(point: list[arb], error: arb) -> list[arb]:
    values, jacobian = _linearised(point, error)
    step = _solved(jacobian.mid(), values.mid(), "approx")
    return [(x - dx).mid() for x, dx in zip(point, step, strict=True)]


def _box_around(point: list[arb], error: arb, bits: int) -> list[arb]:
    """A box that holds one solution and no other, since Newton's operator maps it into itself."""
    box = [arb(x, (x * arb(2) ** -bits).mid()) for x in point]
    step = _solved(_linearised(box, error)[1], _linearised(point, error)[0])
    if not all(
        each.contains_interior(x - dx) for each, x, dx in zip(box, point, step, strict=True)
    ):
        raise Undecided
    return box


def _roots(polynomial: Any, tolerance: float) -> list[acb]:
    try:
        return list(acb_poly(polynomial).roots(tol=tolerance))
    except ValueError:
        raise Undecided from None


def _exchanged(nodes: list[arb], error: arb) -> list[arb]:
    """Remez's step: the b_m that put the error at ±δ on these nodes, and its new extremes."""
    order = len(nodes)
    values, jacobian = _linearised([*[arb(0)] * order, *nodes], error)
    matrix = arb_mat([row[:order] for row in jacobian.tolist()[::2]])
    lower = _solved(matrix.mid(), -arb_mat(values.tolist()[::2]).mid(), "approx")
    e = arb_poly([*lower, 1])
    excess = (e.derivative() - e) * arb_poly(dense.mirror(e.coeffs()))  # its even part: delay - 1
    squares = _roots([c.mid() for c in dense.mirror(excess.coeffs()[::2])], 1e-25)
    if not all(y.real > 0 and y.imag.contains(0) for y in squares):
        raise _not_found()
    return [*lower, *sorted(y.real.sqrt().mid() for y in squares)]


def _remez(nodes: list[arb], error: arb, tolerance: float) -> list[arb]:
    order = len(nodes)
    for _ in range(_MOST_EXCHANGES):
        last, point = nodes[-1], _exchanged(nodes, error)
        nodes = point[order:]
        if abs(nodes[-1] / last - 1) < tolerance:
            return point
    raise _not_found()


@lru_cache(maxsize=256)
def _rough_extremes(order: int, degrees: Real) -> list[arb]:
    """Remez's method needs a close start, so each order begins at the extremes of the last."""
    below = _rough_extremes(order - 1, degrees) if order > 1 else []
    bits = 128 + _guard_bits(order, degrees)
    with WorkingPrecision(bits):
        error = (degrees * PI / 180).ball(bits)
        first = below[0] if below else (3 * error / 2).root(3).mid()
        return _remez([first, *((x + 2 * first).mid() for x in below)], error, 0.01)[order:]


def _require_equal_ripples(box: list[arb], error: arb) -> None:
    """F only fixes the phase up to a multiple of π, and allows an unstable E."""
    order = len(box) // 2
    poles, extremes = _roots([*box[:order], 1], 1e-6), box[order:]
    lags = (sum(((x - p.imag) / -p.real).atan() for p in poles) for x in extremes)
    if not (
        all(pole.real < 0 for pole in poles)
        and all(a < b for a, b in zip([0, *extremes], extremes, strict=False))
        and all(abs(lag - x) < arb.pi() / 2 for lag, x in zip(lags, extremes, strict=True))
    ):
        raise _not_found()


def _not_found() -> PrecisionError:
    return PrecisionError("no filter with this phase error was found: take a smaller one")


def _guard_bits(order: int, degrees: Real) -> int:
    """What the equations lose: their ripple is small, and their powers are ill-conditioned."""
    return 32 + 8 * order + 2 * max(0, math.ceil(-math.log2(float(degrees))))


@lru_cache(maxsize=256)
def _first_box(order: int, degrees: Real) -> list[arb]:
    guard = _guard_bits(order, degrees)

    def attempt(bits: int) -> list[arb]:
        error = (degrees * PI / 180).ball(bits)
        point = _remez(_rough_extremes(order, degrees), error, 1e-15)
        for _ in range(math.ceil(math.log2(bits / 32))):
            point = _newton_step(point, error)
        box = _box_around(point, error, bits // 2)
        _require_equal_ripples(box, error)
        return box

    return refine(attempt, 2 * (64 + guard), "enclose the equiripple phase")


def _enclosed(order: int, degrees: Real, bits: int) -> list[arb]:
    """The solution in the first box, to so many bits."""
    first, guard = _first_box(order, degrees), _guard_bits(order, degrees)
    point, known = [x.mid() for x in first], min(x.rel_accuracy_bits() for x in first)
    if bits <= known + 8:
        return first
    while known < bits + guard:
        known = min(2 * known - guard // 2, bits + guard)
        with WorkingPrecision(known + guard):
            point = _newton_step(point, (degrees * PI / 180).ball(known + guard))
    with WorkingPrecision(known + guard):
        box = _box_around(point, (degrees * PI / 180).ball(known + guard), bits)
    if not all(outer.contains(inner) for outer, inner in zip(first, box, strict=True)):
        raise Undecided
    return box


def unknowns(order: int) -> list[str]:
    return [*(f"b_{m}" for m in range(order)), *(f"x_{k}" for k in range(1, order + 1))]


def _equations(error: Any, symbols: list[Any]) -> list[Any]:
    from sympy import Add, cos, sin

    order, touching, tangent = len(symbols) // 2, [], []
    b = [*symbols[:order], 1]
    lower = dense.subtract([m * c for m, c in enumerate(b)][1:], b)  # E' - E
    for x, sign in zip(symbols[order:], signs(order), strict=True):
        (re, im), (lower_re, lower_im) = (
            [Add(*((-1) ** (m // 2) * p[m] * x**m for m in range(k, order + 1, 2))) for k in (0, 1)]
            for p in (b, lower)
        )
        angle = x + sign * error
        touching.append(im * cos(angle) - re * sin(angle))
        tangent.append(lower_re * cos(angle) + lower_im * sin(angle))
    return touching + tangent


def _formulas(order: int, degrees: Real, chain: Chain) -> list[Any]:
    equations = partial(_equations, chain.name("phi", degrees * PI / 180))
    return chain.define_system(unknowns(order), equations, solution(order, degrees))


def solution(order: int, degrees: Real) -> list[Real]:
    """The b_m and then the x_k, for a phase error of so many degrees."""
    return computed(
        partial(_enclosed, order, degrees), partial(_formulas, order, degrees), 2 * order
    )
