"""The true filters that a table is held against, computed once each."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from symfilter.algebra.precision import bits_for
from symfilter.algebra.real import ONE, Real
from symfilter.cached import cached_property
from symfilter.designer.catalogue_options import read_angle
from symfilter.designer.normalisation import normalised
from symfilter.designer.selection import terminations
from symfilter.designer.specification import End, read_decibels
from symfilter.errors import SymfilterError, UnrealisableError
from symfilter.families import CATALOGUED_BY_ANGLE, FAMILIES
from symfilter.families.family import Goal
from symfilter.limits import DEFAULT_DIGITS, MAX_ATTENUATION_DB, MAX_RIPPLE_DB
from symfilter.notation.numbers import read_positive
from symfilter.synthesis.hurwitz import Root
from symfilter.synthesis.ladder import Synthesis, all_syntheses, synthesise
from symfilter.synthesis.prototype import Prototype
from symfilter.synthesis.reanalysis import reanalyse
from symfilter.tables.claims import Series

_MOST_PLACINGS = 64
_MOST_RESULTS_KEPT = 400  # by a model, for the next document
# What asking for a filter that has no numbers raises; the second, beyond the range of floats.
NO_SUCH_FILTER = (SymfilterError, ArithmeticError)


class ForbiddenTermination(UnrealisableError):
    """An even order cannot work between terminations so nearly equal."""


def stages_of(prototype: Prototype) -> list[Root]:
    """The poles as tables count them: a double real pole is one stage, with Q = 1/2."""
    poles = prototype.upper_poles
    return poles[len(poles) - (prototype.approximation.order + 1) // 2 :]


@dataclass(eq=False)
class Model:
    """One family, order and ripple, with the pass-band edge at 1 rad/s."""

    family: str
    order: int
    ripple: str
    stop: tuple[str, str] | None
    shape: str
    _cache: dict[Any, Any] = field(default_factory=dict)

    def once(self, key: Any, compute: Any) -> Any:
        cache = self._cache
        return cache[key] if key in cache else cache.setdefault(key, compute())

    def lightened(self) -> Model:
        if len(self._cache) > _MOST_RESULTS_KEPT:
            self._cache = {}
        return self

    @cached_property
    def prototype(self) -> Prototype:
        family = FAMILIES[self.family]
        family.require_order(self.order)
        goal = Goal(read_decibels(self.ripple, "the ripple", MAX_RIPPLE_DB))
        if self.stop:
            goal = _with_stop_band(replace(goal, form=self.shape), self.family, *self.stop)
        elif family.phase_errors:
            family = family.with_phase_error(self.shape or None)
        return Prototype.of(family.approximate(self.order, goal))

    def scaled(self, scale: str) -> Prototype:
        return self.once(scale, lambda: normalised(self.prototype, scale))

    def synthesis(self, load: End, zeros: str, ranks: tuple[int, ...] = ()) -> Synthesis:
        """The ladder from a 1 ohm source into `load`.

        `zeros` is left, right, or the number of any placing of the reflection zeros. `ranks` may
        give the order of the transmission zeros.
        """
        into = "into", load.key if isinstance(load, Real) else load

        def attempt() -> Synthesis | UnrealisableError:
            dc_loss = self.prototype.approximation.dc_loss
            ends = terminations(ONE, load, dc_loss)
            if not ends.allow(dc_loss):
                return ForbiddenTermination("the termination lies in the forbidden range")
            try:
                if zeros.isdigit():
                    found = all_syntheses(self.prototype, ends)
                    placings = self.once(into, lambda: list(islice(found, _MOST_PLACINGS)))
                    synthesis = placings[min(int(zeros), len(placings) - 1)]
                else:
                    synthesis = synthesise(self.prototype, ends, zeros=zeros)
                synthesis = replace(synthesis, zero_ranks=ranks) if ranks else synthesis
                _ = synthesis.zero_order  # which refuses negative elements
                return synthesis
            except UnrealisableError as error:
                return error

        found = self.once((into, zeros, ranks), attempt)
        if isinstance(found, UnrealisableError):
            raise type(found)(str(found))
        return found

    def confirm(self, synthesis: Synthesis) -> None:
        """No verdict rests on a ladder that has not been analysed back."""
        approximation, unit = self.prototype.approximation, self.prototype.unit
        bits = bits_for(DEFAULT_DIGITS)
        self.once(synthesis, lambda: reanalyse(synthesis.ladder, approximation, unit, bits))


def _with_stop_band(goal: Goal, family: str, role: str, text: str) -> Goal:
    if role == "amin":
        goal = replace(goal, stop_loss=read_decibels(text, "A_min", MAX_ATTENUATION_DB))
    elif role == "theta" and family == CATALOGUED_BY_ANGLE:
        goal = replace(goal, optimum_edge=read_angle(text))
    else:
        edge = read_angle(text) if role == "theta" else read_positive(text, "the stop-band key")
        goal = replace(goal, stop_edge=edge)
    if (goal.stop_edge and goal.stop_edge <= 1) or (
        goal.stop_loss and goal.stop_loss <= goal.edge_loss
    ):
        raise UnrealisableError(f"the stop-band key {text} leaves no transition band")
    return goal


class View(NamedTuple):
    """A model on one frequency scale. Floats serve the search; verdicts take exact numbers."""

    model: Model
    scale: str
    exact: bool = False

    @property
    def prototype(self) -> Prototype:
        return self.model.scaled(self.scale)

    def numbers(self, name: Any, compute: Any, scaled: bool = True) -> list[Any]:
        """The list of `Real` or None that `compute` gives, in this view's kind of number."""
        key = (name, self.scale if scaled else None)
        exact = self.model.once(key, compute)
        if self.exact:
            return exact
        return self.model.once((key, float), lambda: [x if x is None else float(x) for x in exact])

    def pole(self, index: int) -> list[Any]:
        """σ, ω and the modulus of a pole on or above the real axis."""
        pole = stages_of(self.prototype)[index]
        return self.numbers(("pole", index), lambda: [-pole.re, pole.im, pole.modulus])

    @property
    def real_poles(self) -> list[bool]:
        """For each stage, whether it is of the first order."""
        order = self.model.order
        return [index < order % 2 for index in range((order + 1) // 2)]

    def number(self, value: Real) -> Any:
        return value if self.exact else float(value)

    @property
    def rough(self) -> View:
        return View(self.model, self.scale)


# The files of a folder, or a table and its correction, mostly ask for the same filters.
_recent_model = lru_cache(maxsize=256)(Model)


class Models:
    """Those of one document, which are all kept until it is judged."""

    def __init__(self) -> None:
        self._models: dict[tuple[Any, ...], Model] = {}

    def view(
        self, series: Series, order: int, stop: tuple[str, str] | None = None, form: str = "a"
    ) -> View:
        shape = (series.shape or form if order % 2 == 0 else "a") if stop else series.shape
        key = (series.family, order, series.ripple, stop, shape)
        if key not in self._models:
            self._models[key] = _recent_model(*key).lightened()
        return View(self._models[key], series.scale)
