"""Exact numbers that one computation yields together, such as the elements of a ladder.

The functions given here are module-level ones or `partial`s of them, so that numbers pickle.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from flint import arb

from symfilter.algebra.algebraic import Algebraic
from symfilter.algebra.atom import Atom, Wrapper
from symfilter.algebra.precision import Undecided, WorkingPrecision, refine
from symfilter.algebra.real import Real
from symfilter.cached import cached_property

if TYPE_CHECKING:
    from symfilter.algebra.definitions import Chain
    from symfilter.algebra.writer import Writer

Kernel = Callable[[list[Any]], Sequence[Any]]
Formulas = Callable[["Chain"], Sequence[Any]]
_MOST_RATIONAL_INPUTS = 110  # beyond them the fractions run to thousands of digits


class Computation:
    """Runs `evaluate(bits)` with `guard` spare bits, and keeps the most precise result.

    It may give up to `ahead` bits more than was asked, if its users ask in small steps upward.
    """

    def __init__(
        self, evaluate: Callable[[int], Sequence[Any]], guard: int = 0, ahead: int = 0
    ) -> None:
        self._evaluate, self._guard, self._ahead = evaluate, guard, ahead
        self._bits = 0
        self._balls: Sequence[Any] = ()

    def remember(self, balls: Sequence[Any], working_bits: int) -> None:
        self._balls, self._bits = balls, max(working_bits - self._guard, 0)

    def balls(self, bits: int) -> Sequence[Any]:
        if self._bits < bits:
            given = bits + min(bits // 3 + 192, self._ahead)
            with WorkingPrecision(given + self._guard):
                if self._bits < bits:  # or another thread has done better meanwhile
                    self._balls = self._evaluate(given + self._guard)
                    self._bits = given
        return self._balls


class Output(Atom):
    """One of the results of a computation."""

    may_be_simpler = True

    def __init__(self, run: Computation, index: int, key: Hashable) -> None:
        super().__init__(key)
        self.run, self.index = run, index

    def ball(self, bits: int) -> arb:
        return self.run.balls(bits)[self.index]


def _key_of(value: Any) -> Hashable:
    """Of a function with its arguments: equal keys mean the same call."""
    if isinstance(value, partial):
        return value.func, _key_of(value.args), _key_of(sorted(value.keywords.items()))
    if isinstance(value, list | tuple):
        return tuple(map(_key_of, value))
    return value.key if isinstance(value, Real) else value


class _Computed(Output):
    def __init__(self, run: Computation, index: int, call: Atom, formulas: Formulas) -> None:
        super().__init__(run, index, (call, index))
        self._call, self._formulas = call, formulas

    def formula(self, writer: Writer) -> Any:
        return writer.results(self._call, self._formulas)[self.index]


def computed(
    evaluate: Callable[[int], Sequence[arb]],
    formulas: Formulas,
    count: int,
    guard: int = 0,
    ahead: int = 0,
) -> list[Real]:
    """The `count` numbers that `evaluate(bits)` encloses, and that `formulas(chain)` defines."""
    run, call = Computation(evaluate, guard, ahead), Atom(_key_of(evaluate))
    return [Real.of(_Computed(run, index, call, formulas)) for index in range(count)]


def _on_balls(kernel: Kernel, inputs: Sequence[Real], bits: int) -> list[arb]:
    # A constant term is often a part of what the later ones need more precisely, so it comes last.
    balls = [x.ball(bits) for x in reversed(inputs)][::-1]
    return [arb(ball) for ball in kernel(balls)]


class _Combination(Computation):
    def __init__(self, kernel: Kernel, inputs: Sequence[Real], guard: int, quick: Kernel) -> None:
        super().__init__(partial(_on_balls, quick, inputs), guard)
        self._kernel, self._inputs = kernel, inputs

    @cached_property
    def exactly(self) -> Sequence[Any]:
        return self._kernel([x.algebraic() for x in self._inputs])

    @cached_property
    def fractions(self) -> Sequence[Any] | None:
        """The results, if the inputs are rational by construction."""
        given = [x.rational for x in self._inputs]
        is_modest = len(given) <= _MOST_RATIONAL_INPUTS and all(q is not None for q in given)
        return self._kernel(given) if is_modest else None

    def traced(self, chain: Chain) -> Sequence[Any]:
        return chain.traced(self._kernel, self._inputs)


class _Combined(_Computed):
    run: _Combination

    def algebraic(self) -> Algebraic:
        return Algebraic.of((self.run.fractions or self.run.exactly)[self.index])

    def formula(self, writer: Writer) -> Any:
        if self.run.fractions:
            return writer.of(Real(self.run.fractions[self.index]))
        return super().formula(writer)


def combine(
    kernel: Kernel,
    inputs: Sequence[Real],
    count: int,
    guard: int = 0,
    for_balls: Kernel | None = None,
    known: tuple[Sequence[arb], int] = ((), 0),
) -> list[Real]:
    """The `count` results of `kernel`, which uses only + - * / and so runs over any field.

    It runs on balls for digits, on algebraic numbers if a tie must be settled, and on formulas.
    `for_balls` may give the same results by a way that suits them better. `known` may hold them
    already, with the working precision that gave them.
    """
    run = _Combination(kernel, inputs, guard, for_balls or kernel)
    run.remember(*known)
    call = Atom(_key_of((kernel, inputs)))
    return [Real.of(_Combined(run, index, call, run.traced)) for index in range(count)]


class _WithFormula(Wrapper):
    def __init__(self, value: Real, formula: Callable[[Writer], Any]) -> None:
        super().__init__(("formula", value.key), value)
        self._formula = formula

    def formula(self, writer: Writer) -> Any:
        return self._formula(writer)


def with_formula(value: Real, formula: Callable[[Writer], Any]) -> Real:
    """`value`, to be written as `formula(writer)`."""
    return Real.of(_WithFormula(value, formula))


class _ClosedForms:
    def __init__(self, build: Callable[[], Sequence[Real] | None]) -> None:
        self._build = build

    @cached_property
    def values(self) -> Sequence[Real] | None:
        return self._build()


class _WithClosedForm(Wrapper):
    may_be_simpler = True

    def __init__(self, value: Real, forms: _ClosedForms, index: int, sign: int) -> None:
        super().__init__(("closed", value.key), value)
        self._forms, self._index, self._sign = forms, index, sign

    @cached_property
    def _best(self) -> Real:
        if self._forms.values is None:
            return self.inner
        form = self._forms.values[self._index] * self._sign

        def agrees(bits: int) -> bool:
            first, second = form.ball(bits), self.inner.ball(bits)
            if min(first.rel_accuracy_bits(), second.rel_accuracy_bits()) < 64:
                raise Undecided
            return first.overlaps(second)

        if not refine(agrees, 128, "check a closed form"):
            raise AssertionError("a closed form disagrees with the certified value")
        return form

    def closed_form(self) -> Real:
        return self._best

    def algebraic(self) -> Algebraic:
        return self._best.algebraic()

    def formula(self, writer: Writer) -> Any:
        return writer.unless_long(writer.of(self._best))


def with_closed_forms(
    values: Sequence[Real], build: Callable[[], Sequence[Real] | None]
) -> list[Real]:
    """`values`, whose ties and formulas come from closed forms that are built only on demand.

    A theorem must make the two equal: the comparison here only guards against a slip.
    """
    forms = _ClosedForms(build)

    def closed(index: int, value: Real) -> Real:
        sign = -1 if (-value).is_plainly_positive else 1
        return Real.of(_WithClosedForm(value * sign, forms, index, sign)) * sign

    return [x if x.rational is not None else closed(k, x) for k, x in enumerate(values)]
