"""Proof by SymPy that two formulas are equal, within a bound on time."""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import sympy

from symfilter.algebra.real import Real
from symfilter.algebra.rounding import rational_of
from symfilter.formulas.balls import UNIT
from symfilter.notation.expression import Tree
from symfilter.notation.symbolic import OPERATIONS


class OutOfTime(BaseException):
    """Not an `Exception`, which SymPy would swallow."""


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Stop pure-Python work in this thread. Signals would serve only the main one, on Unix.

    The seconds are the processor's, so that a busy machine gives the same verdicts.
    """
    end, outer = time.thread_time() + seconds, sys.getprofile()
    soonest = time.monotonic() + seconds  # the wall's clock is far cheaper to read

    def watch(frame: Any, event: str, _: Any) -> None:
        # Only inside the libraries, and never half-way through importing one.
        is_late = event == "call" and time.monotonic() > soonest and time.thread_time() > end
        if is_late and _may_stop(frame):
            raise OutOfTime

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(outer)


def _may_stop(frame: Any) -> bool:
    if frame.f_code.co_flags & 0x20 or frame.f_code.co_name in ("__exit__", "__enter__", "__del__"):
        return False  # a generator or a scope that is being closed
    while frame and frame.f_code.co_name != "_find_and_load":
        frame = frame.f_back
    return frame is None


_NAMED = {
    **OPERATIONS,
    "abs": sympy.Abs,
    "mod": sympy.Mod,
    "ln": sympy.log,
    "max": sympy.Max,
    "min": sympy.Min,
    "Chebyshev": sympy.chebyshevt,
    "root": lambda x, n: sympy.real_root(x, n) if x.is_negative else x ** (1 / n),
    "sum": lambda body, *limits: sympy.Sum(body, limits),
    "product": lambda body, *limits: sympy.Product(body, limits),
}


def to_sympy(tree: Tree, symbols: Mapping[str, Any]) -> Any:
    if isinstance(tree, Decimal):
        return Real(rational_of(tree)).formula()
    if isinstance(tree, str):
        return symbols[tree] if tree in symbols else sympy.Symbol(tree, integer=True)
    arguments = [to_sympy(argument, symbols) for argument in tree.arguments]
    if tree.name.endswith("()"):
        return sympy.Function(tree.name[:-2])(*arguments)
    return (_NAMED.get(tree.name) or getattr(sympy, tree.name))(*arguments)


_FACTS = {
    "whole": {"integer": True, "positive": True},
    "positive": {"positive": True},
    "real": {"real": True},
    "complex": {},
}


def is_zero_by_sympy(left: Tree, right: Tree, kinds: Mapping[str, str], seconds: float) -> bool:
    """`kinds` says what each symbol ranges over."""
    symbols = {name: sympy.Symbol(name, **_FACTS[kind]) for name, kind in kinds.items()}
    symbols |= {"pi": sympy.pi, "e": sympy.E, UNIT: sympy.I}
    routes = (
        lambda d: d,
        lambda d: sympy.cancel(sympy.expand(d.rewrite(sympy.exp))),
        sympy.simplify,
        lambda d: sympy.minimal_polynomial(d).is_Symbol - 1 if d.is_algebraic else 1,
    )
    try:
        with deadline(seconds):
            difference = (to_sympy(left, symbols) - to_sympy(right, symbols)).doit()
            return any(route(difference) == 0 for route in routes)
    except (OutOfTime, Exception):  # SymPy gives up in many ways; none of them is a proof
        return False
