"""The polynomial E whose phase is ω ± δ at N alternate extremes, enclosed by interval Newton.

E is monic, with the coefficients b_m. Its phase touches the line ω + sign·δ at x_k if
F(x) = Im(E(jx)·exp(-j(x + sign·δ))) has a double root there. That makes 2N equations in the b_m
and the x_k. The delay is 1 at N positive frequencies at most, so the error has no other extreme.
"""

from __future__ import annotations

import math
from functools import lru_cache, partial
from itertools import accumulate
from operator import mul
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


def _turns(nodes: list[arb], error: arb) -> list[acb]:
    """exp(-j(x + sign·δ)) at each."""
    pairs = zip(nodes, signs(len(nodes)), strict=True)
    return [acb(0, -x - sign * error).exp() for x, sign in pairs]


def _terms(x: arb, turn: acb, count: int) -> list[acb]:
    """(jx)^m times the turn. F is the sum of their imaginary parts, each times its b_m."""
    return list(accumulate([acb(0, x)] * (count - 1), mul, initial=turn))


def _derivatives(point: list[arb], turns: list[acb]) -> list[tuple[arb, arb, arb]]:
    """F, F' and F'' at each x_k. `point` holds the b_m and then the x_k."""
    order = len(point) // 2
    e = acb_poly([*point[:order], 1])
    once = e.derivative() - e
    twice = once.derivative() - once
    return [
        ((e(s := acb(0, x)) * turn).imag, (once(s) * turn).real, -(twice(s) * turn).imag)
        for x, turn in zip(point[order:], turns, strict=True)
    ]


def _jacobian(point: list[arb], error: arb) -> arb_mat:
    """Of F and F' at each x_k in turn."""
    order, rows = len(point) // 2, []
    turns = _turns(point[order:], error)
    nodes = zip(point[order:], turns, _derivatives(point, turns), strict=True)
    for k, (x, turn, (_, slope, bend)) in enumerate(nodes):
        terms = _terms(x, turn, order)
        slopes = [(m * terms[m - 1] - term).real for m, term in enumerate(terms)]
        for in_b, in_x in (([term.imag for term in terms], slope), (slopes, bend)):
            rows.append([*in_b, *[0] * k, in_x, *[0] * (order - 1 - k)])
    return arb_mat(rows)


def _solved(matrix: arb_mat, right: arb_mat, algorithm: str | None = None) -> list[arb]:
    try:
        return list(matrix.solve(right, algorithm=algorithm).entries())
    except ZeroDivisionError:
        raise Undecided from None


def _touching(nodes: list[arb], turns: list[acb]) -> list[arb]:
    """The b_m that put the error at ±δ on these nodes."""
    pairs = zip(nodes, turns, strict=True)
    rows = [[term.imag for term in _terms(x, turn, len(nodes) + 1)] for x, turn in pairs]
    matrix, right = arb_mat([row[:-1] for row in rows]), arb_mat([[-row[-1]] for row in rows])
    return _solved(matrix.mid(), right.mid(), "approx")


def _newton_step(nodes: list[arb], error: arb) -> list[arb]:
    """F is flat at the x_k, so the b_m can be solved for first, with twice their digits."""
    turns = _turns(nodes, error)
    lower = _touching(nodes, turns)
    pairs = zip(nodes, _derivatives([*lower, *nodes], turns), strict=True)
    return [*lower, *((x - slope.mid() / bend.mid()).mid() for x, (_, slope, bend) in pairs)]


def _box_around(point: list[arb], error: arb, bits: int, step_bits: int) -> list[arb]:
    """A box that holds one solution and no other, since Newton's operator maps it into itself."""
    box = [arb(x, (x * arb(2) ** -bits).mid()) for x in point]
    turns = _turns(point[len(point) // 2 :], error)
    values = arb_mat([[part] for each in _derivatives(point, turns) for part in each[:2]])
    with WorkingPrecision(step_bits):  # the step is tiny, so few of its bits matter
        step = _solved(_jacobian([+x for x in box], error), values)
    if not all(
        each.contains_interior(x - dx) for each, x, dx in zip(box, point, step, strict=True)
    ):
        raise Undecided
    return box


def _exchanged(nodes: list[arb], error: arb) -> list[arb]:
    """Remez's step: the b_m that put the error at ±δ on these nodes, and its new extremes."""
    lower = _touching(nodes, _turns(nodes, error))
    e = arb_poly([*lower, 1])
    excess = (e.derivative() - e) * arb_poly(dense.mirror(e.coeffs()))  # its even part: delay - 1
    in_y = arb_poly(dense.mirror(excess.coeffs()[::2]))
    squares = _real_roots(in_y, [float(x) ** 2 for x in nodes])
    return [*lower, *(arb(math.sqrt(y)) for y in squares)]


def _real_roots(polynomial: arb_poly, near: list[float]) -> list[float]:
    """By Aberth's method from points near them, which are positive."""
    slope, roots = polynomial.derivative(), near.copy()
    for _ in range(_MOST_EXCHANGES):
        last = roots.copy()
        for k, y in enumerate(roots):
            newton = float(polynomial(at := arb(y)).mid() / slope(at).mid())
            roots[k] -= newton / (1 - newton * sum([1 / (y - x) for x in roots if x != y]))
        # The convergence is cubic.
        if all(abs(y - x) < 1e-4 * y for x, y in zip(last, roots, strict=True)):
            return sorted(roots)
    raise _not_found()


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
    try:
        poles, extremes = acb_poly([*box[:order], 1]).roots(tol=1e-6), box[order:]
    except ValueError:
        raise Undecided from None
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
        point = _remez(_rough_extremes(order, degrees), error, 1e-8)
        for _ in range(math.ceil(math.log2(bits / 40))):
            point = _newton_step(point[order:], error)
        box = _box_around(point, error, bits // 2, bits)
        _require_equal_ripples(box, error)
        return box

    return refine(attempt, 2 * (64 + guard), "enclose the equiripple phase")


def _enclosed(order: int, degrees: Real, bits: int) -> list[arb]:
    """The solution in the first box, to so many bits."""
    first, guard = _first_box(order, degrees), _guard_bits(order, degrees)
    point, known = [x.mid() for x in first], min(x.rel_accuracy_bits() for x in first)
    if bits <= known + 8:
        return first
    step_bits = 2 * known + 8  # as sufficed for the first
    while known < bits + guard:
        known = min(2 * known - guard // 2, bits + guard)
        with WorkingPrecision(known + guard):
            point = _newton_step(point[order:], (degrees * PI / 180).ball(known + guard))
    with WorkingPrecision(known + guard):
        box = _box_around(point, (degrees * PI / 180).ball(known + guard), bits, step_bits)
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
