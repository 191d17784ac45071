"""Exact numbers that one computation yields together, such as the elements of a ladder."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache, cached_property
from typing import Any

from flint import arb

from symfilter.algebra.algebraic import Algebraic, BeyondAlgebra
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import Atom, NoFormula, Real


class Computation:
    """Runs `evaluate(bits)` with `guard` spare bits, and keeps the most precise result."""

    def __init__(self, evaluate: Callable[[int], Sequence[Any]], guard: int = 0) -> None:
        self._evaluate = evaluate
        self._guard = guard
        self._bits = 0
        self._balls: Sequence[Any] = ()

    def balls(self, bits: int) -> Sequence[Any]:
        with WorkingPrecision(bits + self._guard):
            if self._bits < bits:
                self._balls = self._evaluate(bits + self._guard)
                self._bits = bits
            return self._balls


class Computed(Atom):
    """A number given by a way to enclose it and, where there is one, a way to pin it down."""

    def __init__(
        self,
        enclose: Callable[[int], arb],
        pin_down: Callable[[], Algebraic] | None = None,
        write: Callable[[], Any] | None = None,
        key: Hashable = None,
    ) -> None:
        super().__init__(key)
        self._enclose, self._pin_down, self._write = enclose, pin_down, write

    def ball(self, bits: int) -> arb:
        return self._enclose(bits)

    @cached_property
    def _pinned(self) -> Algebraic:
        if self._pin_down is None:
            raise BeyondAlgebra
        return self._pin_down()

    def algebraic(self) -> Algebraic:
        return self._pinned

    def formula(self) -> Any:
        if self._write is None:
            raise NoFormula
        return self._write()


def computed(
    evaluate: Callable[[int], Sequence[arb]], count: int, guard: int = 0, name: Hashable = None
) -> list[Real]:
    """The `count` numbers that `evaluate(bits)` encloses. One `name` means the same numbers."""
    run = Computation(evaluate, guard)

    def output(index: int) -> Real:
        key = None if name is None else (name, index)
        return Real.of(Computed(lambda bits: run.balls(bits)[index], key=key))

    return [output(index) for index in range(count)]


def combine(
    kernel: Callable[[list[Any]], Sequence[Any]],
    inputs: Sequence[Real],
    count: int,
    guard: int = 0,
    name: str = "",
) -> list[Real]:
    """The `count` results of `kernel`, which uses only + - * / and so runs over any field.

    It runs on balls for digits, and again on algebraic numbers if a tie must be settled.
    Results of kernels with one `name` and the same inputs are known to be equal.
    """
    run = Computation(lambda bits: [arb(b) for b in kernel([x.ball(bits) for x in inputs])], guard)
    exactly = cache(lambda: kernel([x.algebraic() for x in inputs]))

    call = Atom((name, *(x.key for x in inputs))) if name else None

    def output(index: int) -> Real:
        return Real.of(
            Computed(
                lambda bits: run.balls(bits)[index],
                lambda: Algebraic.of(exactly()[index]),
                key=(call, index) if name else None,
            )
        )

    return [output(index) for index in range(count)]


def with_closed_form(value: Real, closed_form: Callable[[], Real | None]) -> Real:
    """`value`, whose ties and formula come from a closed form that is built only on demand."""
    if value.rational is not None:
        return value

    @cache
    def best() -> Real:
        form = closed_form()
        if form is None:
            return value

        def agrees(bits: int) -> bool:
            first, second = form.ball(bits), value.ball(bits)
            if min(first.rel_accuracy_bits(), second.rel_accuracy_bits()) < 64:
                raise Undecided
            return first.overlaps(second)

        if not refine(agrees, 128, "check a closed form"):
            raise AssertionError("a closed form disagrees with the certified value")
        return form

    return Real.of(Computed(value.ball, lambda: best().algebraic(), lambda: best().formula()))
