"""Step and impulse responses, by partial fractions. The results are floats.

The residues of a high order cancel to many digits, so they are summed in ball arithmetic.
"""

import math
from collections.abc import Sequence

from flint import acb, arb, arb_poly

from symfilter.algebra.precision import Undecided, refine
from symfilter.realize.sections import Transfer

_NUDGE_BITS = 80  # each pole is moved by its own tiny share, so that none is repeated
_LEAST_POINTS, _MOST_POINTS = 500, 5000


def until_settled(transfer: Transfer) -> list[float]:
    """Even steps until the slowest pole has fallen to 1%, short enough to show the fastest."""
    poles = [complex(z) for z in refine(transfer.poles, 128, "find the poles")]
    delay = sum(-(1 / pole).real for pole in poles)
    span = delay + math.log(100) / min(-pole.real for pole in poles)
    points = min(max(_LEAST_POINTS, round(3 * span * max(map(abs, poles)))), _MOST_POINTS)
    return [span * k / points for k in range(points + 1)]


def transient(transfer: Transfer, times: Sequence[float], is_step: bool) -> list[float]:
    def summed(bits: int) -> list[float]:
        given = enumerate(transfer.poles(bits), start=1)
        poles = [pole.mid() * (1 + k * arb(2) ** -_NUDGE_BITS) for k, pole in given]
        poles += [acb(0)] * is_step
        top = arb_poly([c.ball(bits) for c in transfer.numerator])
        residues = [
            top(pole) / math.prod(pole - other for other in poles if other is not pole)
            for pole in poles
        ]
        size = transfer.peak.ball(bits) * (1 if is_step else min(abs(p).mid() for p in poles))
        if not sum(residue.rad() for residue in residues) < size * 2.0**-60:
            raise Undecided
        terms = list(zip(residues, poles, strict=True))
        sums = (acb(sum(r * (p * t).exp() for r, p in terms) if t >= 0 else 0) for t in times)
        return [0.0 if total.real.contains(0) else float(total.real) for total in sums]

    return refine(summed, 256, "sum the partial fractions")
