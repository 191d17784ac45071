"""The Pascal approximation at high order, in floats. The paper has the proofs and the rates.

With Φ(z) = ((z+1)·ln(z+1) - (z-1)·ln(z-1))/2 - ln 2 and h = ln N + γ, off the pass band
ln K(Ω) = N·Φ(Ω) + B - κ·Ω·arcoth Ω + O(1/h²).
"""

import cmath
import math
from dataclasses import dataclass

from symfilter.algebra.functions import LN10, log10
from symfilter.algebra.real import Real
from symfilter.designer.result import Filter
from symfilter.designer.selection import least_order
from symfilter.families.family import Goal

_EULER = 0.5772156649015329
BETA = 0.2784645427610738  # β·e^β = 1/e
_LEAST_ORDER = 2  # at which the correction to the order is taken


@dataclass(frozen=True)
class OrderEstimate:
    """The order is about the next integer above `estimate`, and is `exact`."""

    estimate: float
    exact: int
    ratio_to_chebyshev: float  # the limit as the attenuation grows


@dataclass(frozen=True)
class Asymptotics:
    """For the poles on and above the real axis, with the edge at 1 rad/s. All are approximate."""

    limits: tuple[complex, ...]  # on Runge's curve
    poles: tuple[complex, ...]  # with the next term
    distances: tuple[float, ...]  # of those from the certified poles
    order: OrderEstimate | None


def potential(z: complex) -> complex:
    return ((z + 1) * cmath.log(z + 1) - (z - 1) * cmath.log(z - 1)) / 2 - math.log(2)


def _arcoth(z: complex) -> complex:
    return cmath.atanh(1 / z)


def harmonic(order: float) -> float:
    return math.log(order) + _EULER


def _gain_and_shrinkage(order: float) -> tuple[float, float]:
    """B and κ."""
    h = harmonic(order)
    return 1 + math.log(h * math.sqrt(order / (2 * math.pi))), 1 - 2 * BETA / h


def runge_point(angle: float) -> complex:
    """The ζ with Φ(ζ) = j·angle, for an angle between 0 and π, by Newton's method."""
    z = complex(math.cos(angle), math.sin(angle) / 2)
    for _ in range(50):
        step = (potential(z) - 1j * angle) / _arcoth(z)
        z = complex(z.real - step.real, max(z.imag - step.imag, z.imag / 4))
    return z


def limits(order: int) -> list[complex]:
    """In the s-plane, upward from the real axis."""
    angles = (math.pi * (2 * k - 1) / (2 * order) for k in range((order + 1) // 2, 0, -1))
    points = [1j * runge_point(angle) for angle in angles]
    return [complex(points[0].real), *points[1:]] if order % 2 else points


def with_next_term(limit: complex, order: int, log_epsilon: float) -> complex:
    gain, shrinkage = _gain_and_shrinkage(order)
    pole = limit + (shrinkage * limit - 1j * (gain + log_epsilon) / _arcoth(limit / 1j)) / order
    return pole if limit.imag else complex(pole.real)


def excess(order: float, omega: float) -> float:
    """ln K(Ω) - N·Φ(Ω), for Ω > 1."""
    gain, shrinkage = _gain_and_shrinkage(order)
    return gain - shrinkage * omega * _arcoth(omega).real


def estimated_order(log_discrimination: float, stop_edge: float) -> float:
    """N·Φ + excess = ln g, solved by two substitutions."""
    rate = _rate(stop_edge)
    order = log_discrimination / rate
    for _ in range(2):
        order = (log_discrimination - excess(max(order, _LEAST_ORDER), stop_edge)) / rate
    return order


def _rate(omega: float) -> float:
    """Φ(Ω) for Ω > 1, in a form that does not cancel at a large Ω."""
    return math.log((omega + 1) / 2) + (omega - 1) * _arcoth(omega).real


def ratio_to_chebyshev(stop_edge: float) -> float:
    return math.acosh(stop_edge) / _rate(stop_edge)


def _ln(number: Real) -> float:
    return float(log10(number) * LN10)


def estimate_for(goal: Goal) -> float:
    assert goal.stop_edge is not None and goal.stop_loss is not None
    return estimated_order(_ln(goal.stop_loss / goal.edge_loss) / 2, float(goal.stop_edge))


def asymptotics_of(design: Filter) -> Asymptotics:
    goal, prototype, estimate = design.specification.goal, design.prototype, None
    on_curve, log_epsilon = limits(design.order), _ln(design.epsilon)
    poles = [with_next_term(z, design.order, log_epsilon) for z in on_curve]
    certified = [complex(pole.scaled(prototype.reference)) for pole in prototype.upper_poles]
    if goal.stop_edge and goal.stop_loss and float(goal.stop_edge) > 1:
        exact = least_order(design.specification.family, goal)
        estimate = OrderEstimate(
            estimate_for(goal), exact, ratio_to_chebyshev(float(goal.stop_edge))
        )
    distances = (abs(a - b) for a, b in zip(poles, certified, strict=True))
    return Asymptotics(tuple(on_curve), tuple(poles), tuple(distances), estimate)
