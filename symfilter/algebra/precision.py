"""The one precision loop, and the lock on FLINT's global precision."""

import math
import os
import threading
from collections.abc import Callable
from typing import TypeVar

from flint import ctx

from symfilter.errors import PrecisionError

T = TypeVar("T")

# FLINT's precision is one variable for the whole process, so threads take turns.
_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit it from a thread that it lacks
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )


class Undecided(Exception):
    """The balls are too wide to answer: try again with more bits."""


class WorkingPrecision:
    """A scope in which Arb works with `bits` bits."""

    __slots__ = ("_bits", "_outer")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _LOCK.acquire()
        self._outer = ctx.prec
        if self._outer != self._bits:  # scopes nest deeply, and to read it is cheap
            ctx.prec = self._bits

    def __exit__(self, *_: object) -> None:
        if ctx.prec != self._outer:
            ctx.prec = self._outer
        _LOCK.release()


def bits_for(digits: int) -> int:
    """Bits that settle the rounding of `digits` digits in all but rare cases."""
    return math.ceil(digits * math.log2(10)) + 32


def refine(attempt: Callable[[int], T], bits: int, goal: str) -> T:
    """Call `attempt(bits)` at doubling precision until it stops raising `Undecided`."""
    cap = 4 * bits + 2**15
    while bits <= cap:
        try:
            with WorkingPrecision(bits):
                return attempt(bits)
        except Undecided:
            bits *= 2
    raise PrecisionError(
        f"could not {goal} with {bits // 2} bits of working precision. The input is on, or "
        "extremely near, a boundary that algebra could not settle: change it slightly, or ask "
        "for one digit more"
    )
