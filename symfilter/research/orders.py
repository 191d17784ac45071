"""Pascal's exact orders: against Chebyshev's, and against the estimate."""

import math
from collections.abc import Iterator
from decimal import ROUND_FLOOR, Decimal
from itertools import product

from symfilter.algebra.functions import decibels_of, loss_of
from symfilter.algebra.real import ONE
from symfilter.designer.selection import least_order
from symfilter.families import FAMILIES
from symfilter.families.family import Goal
from symfilter.notation.numbers import read_number
from symfilter.research.asymptotics import estimate_for

_GRID = [f"{1 + k / 100:.2f}" for k in range(100, 0, -1)]
Example = tuple[str, str, int, int]  # A_min, Ω_s, and the orders of Pascal and Chebyshev


def _examples(order: int, least_amin: int) -> Iterator[Example]:
    """At 1 dB of ripple, ask for just what Chebyshev of this order gives."""
    pascal, chebyshev, ripple = FAMILIES["pascal"], FAMILIES["chebyshev"], loss_of(ONE)
    for edge in _GRID:
        stop = read_number(edge, "edge")
        reached = decibels_of(chebyshev.approximate(order, Goal(ripple)).loss(stop) or ONE)
        amin = str(reached.rounded(12).quantize(Decimal("0.01"), ROUND_FLOOR))
        goal = Goal(ripple, stop, loss_of(read_number(amin, "amin")))
        if reached >= least_amin and not pascal.meets(order + 2, goal):
            yield amin, edge, least_order(pascal, goal), least_order(chebyshev, goal)


def least_counter_example(least_amin: int) -> Example:
    """The one of least Chebyshev order with Ω_s from 1.01 to 2 in steps of 0.01."""
    found = (example for order in range(1, 30) for example in _examples(order, least_amin))
    return next(example for example in found if example[2] > example[3] + 2)


RIPPLES, ATTENUATIONS = ("0.01", "0.1", "0.5", "1", "3"), (20, 30, 40, 60, 80, 100, 150, 200)


def estimate_errors(edge: str) -> list[tuple[int, int]]:
    """For each ripple and attenuation that some order meets: that order, and the estimate's
    excess over it."""
    pascal, stop, errors = FAMILIES["pascal"], read_number(edge, "edge"), []
    reached = [pascal.approximate(order, Goal(ONE)).loss(stop) or ONE for order in pascal.orders]
    for amax, amin in product(RIPPLES, ATTENUATIONS):
        edge_loss, stop_loss = (loss_of(read_number(x, "attenuation")) for x in (amax, amin))
        needed = stop_loss / edge_loss
        order = next((n for n, square in enumerate(reached, start=1) if square >= needed), None)
        if order is not None:
            errors.append(
                (order, math.ceil(estimate_for(Goal(edge_loss, stop, stop_loss))) - order)
            )
    return errors
