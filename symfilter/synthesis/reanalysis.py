"""The check that every ladder passes before it is shown: analyse it back to H(s)H(-s)."""

import math

from flint import arb, arb_poly

from symfilter.algebra import dense
from symfilter.algebra.precision import Undecided, refine
from symfilter.algebra.real import ONE, Real
from symfilter.errors import SymfilterError
from symfilter.families.base import Approximation
from symfilter.synthesis.circuit import Ladder


def reanalyse(ladder: Ladder, approximation: Approximation, unit: Real, bits: int) -> int:
    """Confirm a low-pass ladder whose frequency is x/unit; give the digits of the agreement.

    Each coefficient of the circuit's denominator times its mirror image must enclose the exact
    one, in a ball narrow enough for that to mean something. So must the numerator's.
    """

    def compare(working: int) -> None:
        output, drive = ladder.transfer(lambda number: number.ball(working))
        to_x = unit.ball(working) ** 2
        for found, exact in (
            (drive, approximation.level_set(-ONE).balls(working)),
            (output, approximation.squared_denominator.balls(working)),
        ):
            normalised = dense.scale(found, 1 / arb(drive[0]))
            expected = dense.stretch(dense.mirror((exact * (1 / exact[0])).coeffs()), to_x)
            _require_square(normalised, dense.spread(expected), bits)

    refine(compare, bits + 16, "analyse the ladder back")
    return math.floor(bits * math.log10(2))


def _require_square(factor: list[arb], expected: list[arb], bits: int) -> None:
    sizes = arb_poly([abs(c) for c in factor]) ** 2
    residual = arb_poly(factor) * arb_poly(dense.mirror(factor)) - arb_poly(expected)
    for power in range(0, len(residual), 2):
        if not residual[power].contains(0):
            raise SymfilterError(
                f"the ladder failed its re-analysis at s^{power} and is not shown. This is a "
                "fault in symfilter: please report the options that led to it"
            )
        if not residual[power].rad() * arb(2) ** bits <= sizes[power]:
            raise Undecided
