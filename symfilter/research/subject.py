"""The filter whose poles are studied: at its ripple, or at samples of a symbol for that."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy

from symfilter.algebra.names import Parameter
from symfilter.algebra.real import Real
from symfilter.designer.result import Filter
from symfilter.designer.specification import read_specification
from symfilter.designer.symbols import names_in
from symfilter.errors import InputError, UnrealisableError
from symfilter.families import family_named
from symfilter.notation.numbers import read_number
from symfilter.options import DesignOptions, PolesOptions, design_options, names_of

_SAMPLES = ("1/2", "1/1000", "3", "100")  # of ε


class Subject:
    def __init__(self, options: PolesOptions) -> None:
        shared = set(names_of(PolesOptions)) & set(names_of(DesignOptions)) - {"rs"}
        self._given = {name: getattr(options, name) for name in shared}
        self._given["normalize"] = options.normalize or "edge"
        self.family = family_named(options.family)
        named = names_in(design_options(self._given)).get("epsilon")
        is_left_out = options.amax is None and options.epsilon is None and self.family.has_ripple
        self.is_symbolic = bool(named or is_left_out)
        self.ripple = sympy.Symbol(named[0][0] if named else "epsilon", positive=True)
        if self.is_symbolic and options.order is None and not self.family.needs_definition:
            raise InputError("give --order")

    def designed(self, epsilon: Any = _SAMPLES[0], **more: Any) -> Filter:
        """At the given ripple, or at this one if that is a symbol."""
        return self._with(more | ({"epsilon": epsilon} if self.is_symbolic else {}))

    def at_ripple(self, decibels: str, order: int) -> Filter:
        """With the stop band kept, and the edge at 1 rad/s."""
        changes = {"amax": decibels, "epsilon": None, "normalize": "edge", "order": order}
        return self._with(changes | ({} if self._given["stopband"] is None else {"amin": None}))

    def _with(self, changes: dict[str, Any]) -> Filter:
        given = self._given | {"realize": "none"} | changes
        return Filter.meeting(read_specification(design_options(given)))

    def in_its_symbol(self) -> Filter:
        return self.designed(Real.of(Parameter(self.ripple.name, read_number(_SAMPLES[0], ""))))

    def samples(self) -> Iterator[Filter]:
        """The one design, or those at the samples that the stop band allows."""
        yield self.designed()
        for epsilon in _SAMPLES[1:] if self.is_symbolic else ():
            with suppress(InputError, UnrealisableError):
                yield self.designed(epsilon)
