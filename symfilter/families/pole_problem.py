"""What a family is asked about the closed forms of its poles, and the answers it may give."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from symfilter.algebra.real import ONE, Real
from symfilter.notation.steps import Item

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain
    from symfilter.families.approximation import Approximation
    from symfilter.families.family import Goal


class PoleProblem(NamedTuple):
    chain: Chain
    approximation: Approximation
    goal: Goal  # which tells what was given from what follows
    epsilon: Real  # the root of the loss at the edge, under its name


class ClosedPoles(NamedTuple):
    """Formulas among which, with their conjugates, are the poles with the pass-band edge at
    `edge`."""

    forms: list[Any]
    steps: Sequence[Item]
    edge: Real = ONE
    has_radicals: bool = True  # whether they are proved to exist
    constants: Sequence[Any] = ()  # named roots that belong to the closed form
    is_whole: bool = True  # or else some poles are not among them


class Descent(NamedTuple):
    """How the poles follow from those of a parent family."""

    parent: PoleProblem
    pole_from: Callable[[Any], Any]
    steps: Sequence[Item]
    edge: Real = ONE
