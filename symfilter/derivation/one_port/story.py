"""How the values and functions of one synthesis are written: exactly, unless it is approximate."""

from __future__ import annotations

from collections.abc import Sequence

from symfilter.algebra.field import Number
from symfilter.algebra.field_reals import real_of
from symfilter.algebra.real import Real
from symfilter.derivation.stated_conventions import certified_to
from symfilter.designer.one_port import OnePort
from symfilter.notation.steps import Equation, Item, Prose, Stage
from symfilter.notation.telling import completed, line, told
from symfilter.synthesis.one_port.immittance import Immittance
from symfilter.synthesis.one_port.networks import FORMS


def letter_of(function: Immittance) -> str:
    return "Z" if function.arm == "series" else "Y"


def title_of(result: OnePort) -> str:
    what = "Synthesis" if result.deviation is None else "Approximate synthesis"
    return f"{what} of an {result.kind}" + f" in {FORMS[result.form]}" * (result.form != "auto")


def notes_of(result: OnePort) -> list[str]:
    if result.deviation is None:
        return []
    rounded_up = f"{result.deviation * 21 / 20:.1e}"
    return [
        "Approximate: the network is that of a nearby function, none of whose coefficients differs "
        f"from the given one by more than {rounded_up} of itself."
    ]


def numbers_convention(result: OnePort) -> str:
    if result.deviation is not None:
        return "approximate, as the nearby function was chosen by an optimiser"
    return certified_to(result.digits)


class Story:
    def __init__(self, result: OnePort, working_digits: int) -> None:
        self.result, self._digits = result, working_digits
        # A chain of its own, so that its names do not depend on what else was asked for.
        self.forms = result.new_forms() if result.deviation is None else None
        self._told: set[str] = set()  # the frequencies whose values have been given

    def function(self, left: str, function: Immittance, key: str = "") -> Equation:
        if self.forms:
            return Equation(key, left, exact=self.forms.of_function(function))
        lead = function.bottom[-1]
        above, below = (self._decimals(part, lead) for part in (function.top, function.bottom))
        return Equation(key, left, above if below == "1" else f"({above})/({below})", relation="~")

    def _decimals(self, polynomial: list[Number], lead: Number) -> str:
        terms = [
            f"{real_of(c / lead).decimal(self._digits)}*s^{k}"
            for k, c in enumerate(polynomial)
            if c
        ]
        plain = [term.removesuffix("*s^0").removesuffix("^1").removeprefix("1*") for term in terms]
        return " + ".join(reversed(plain))

    def value(self, name: str, value: Real, unit: str = "") -> Equation:
        if not self.forms:
            return Equation("", name, result=value, unit=unit, working=True)
        return line(
            self.forms.chain,
            name,
            self.forms.of(value),
            value,
            unit=unit * (not self.forms.symbols),
        )

    def places(self, places: Sequence[tuple[str, Real]]) -> list[Item]:
        """What follows a formula in these frequencies, up to the values of its parts."""
        new = [(name, value) for name, value in places if name not in self._told]
        self._told.update(name for name, _ in new)
        if self.forms:
            chain = self.forms.chain
            found = [chain.definitions.get(self.forms.of(value)) for _, value in new]
            if roots := [each for each in found if each and each.root_of is not None]:
                others = [p for p, each in zip(new, found, strict=True) if each not in roots]
                lines = [self.value(*place) for place in others]
                return [*told(chain, roots, are_used=True), Prose("Then"), *lines]
        return [Prose("with"), *(self.value(*place) for place in new)]

    def finished(self, stages: list[Stage]) -> list[Stage]:
        if self.forms:
            stages = completed(stages, self.forms.chain)
            self.forms.chain.check()
        return stages
