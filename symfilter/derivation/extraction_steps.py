"""The extraction of a ladder's quotients, by Cauer's divisions and by zero shifting."""

from collections.abc import Iterator
from typing import Any

import sympy

from symfilter.algebra.real import Real
from symfilter.derivation.narration import Narration
from symfilter.designer.ladder_forms import LadderForms
from symfilter.notation.steps import Equation, Item, Prose, Stage
from symfilter.notation.telling import line, listed, meaning
from symfilter.synthesis.ladder import Synthesis

_LEVELS = 8  # of a continued fraction in one equation; more would not fit on a line


def resistor_name(synthesis: Synthesis) -> str:
    return "R_L" if synthesis.from_load else "R_s"


def extraction_stage(story: Narration, synthesis: Synthesis, forms: LadderForms) -> Stage:
    steps = _Steps(story, synthesis, forms)
    if synthesis.zero_order:
        return Stage("Zero shifting", [*steps.shifts(), *steps.divisions()])
    return Stage("Cauer extraction", [*steps.divisions(), *_continued_fraction(story, synthesis)])


class _Steps:
    def __init__(self, story: Narration, synthesis: Synthesis, forms: LadderForms) -> None:
        self._story, self._synthesis, self._forms = story, synthesis, forms
        unit = synthesis.prototype.unit
        self._values = {
            name: g * unit for name, g in zip(forms.quotients, synthesis.quotients, strict=True)
        }

    def _quotient(self, name: str, formula: Any) -> Equation:
        chain, value = self._story.chain, self._values[name]
        exact = chain.surd(value)
        if exact is None and self._synthesis.has_closed_quotients and self._story.is_explicit:
            exact = meaning(chain, self._forms.quotients[name])
        return Equation(name.replace("_", "-"), name, formula, value, exact=exact)

    def _remainder(self, k: int, formula: str, with_coefficients: bool = True) -> list[Item]:
        story, values = self._story, self._synthesis.remainders[k]
        forms = None
        if with_coefficients and story.is_explicit:
            forms = [self._spelt(k, i, c) for i, c in enumerate(self._forms.remainders[k])]
        return [story.polynomial(f"U_{k}(s)", forms, values, formula=formula, detail=True)]

    def _spelt(self, k: int, power: int, form: Any) -> Any:
        return meaning(self._story.chain, form) if str(form) == f"u_{k}_{power}" else form

    def _coefficient_names(self) -> list[str]:
        return [
            str(c) for each in self._forms.remainders[2:] for c in each if str(c).startswith("u_")
        ]

    def shifts(self) -> Iterator[Item]:
        yield Prose(
            "At a transmission zero `omega`, the quotient `U_0/U_1` is a pure reactance. Taking "
            "just that much of its pole at infinity leaves a zero there, which divides out. The "
            "reciprocal then has a pole at `omega`, and removing it gives a resonator, `g*s/(1 + "
            "g*h*s^2)`. The order of the zeros was searched for one that keeps every element "
            "positive.",
            defines=self._coefficient_names(),
        )
        unit = self._synthesis.prototype.unit
        for index, (y, form) in enumerate(
            zip(self._synthesis.zero_order, self._forms.zeros, strict=True)
        ):
            k = 2 * index + 1
            omega = f"omega_z_{k + 1}"
            at, factor = f"(j*{omega})", f"(s^2 + {omega}^2)"
            yield Prose(
                f"At {'the next zero, ' * bool(index)}[[0]]:",
                [line(self._story.chain, omega, form, y.sqrt() / unit)],
            )
            yield self._quotient(f"g_{k}", f"U_{k - 1}{at}/(j*{omega}*U_{k}{at})")
            yield from self._remainder(k + 1, f"(U_{k - 1}(s) - g_{k}*s*U_{k}(s))/{factor}", False)
            yield self._quotient(f"g_{k + 1}", f"U_{k}{at}/(j*{omega}^3*U_{k + 1}{at})")
            yield self._quotient(f"h_{k + 1}", f"1/(g_{k + 1}*{omega}^2)")
            yield from self._remainder(
                k + 2, f"(U_{k}(s) - s*U_{k + 1}(s)/h_{k + 1})/{factor}", False
            )

    def divisions(self) -> Iterator[Item]:
        story, synthesis, order = self._story, self._synthesis, self._forms.order
        first = 2 * len(synthesis.zero_order) + 1
        yield Prose(
            f"The quotient `U_{first - 1}/U_{first}` has a pole at infinity, which one division "
            "removes. The remainder is the next divisor. As the transmission zeros that are left "
            "all lie at infinity, `U_k` has the degree `N - k`. With `u_k_i` for its coefficient "
            "of `s^i`,",
            defines=self._coefficient_names(),
        )
        yield Equation("division", "g_k", "indexed(u, k - 1, N - k + 1)/indexed(u, k, N - k)")
        yield Equation("remainder", "sub(U, k + 1, s)", "sub(U, k - 1, s) - g_k*s*U_k(s)")
        if synthesis.has_closed_quotients and not story.surds(list(self._values.values())):
            yield from story.design.specification.family.closed_quotient_steps(
                order, synthesis.reflection is None
            )
            if synthesis.right:
                yield Prose("For zeros on the right, `eta` changes its sign in these.")
            if story.design.prototype.reference.rational != 1:
                yield Prose("That has the edge at 1 rad/s, so each is multiplied by `Omega_n`.")
        if not story.is_explicit and self._values["g_1"].parameters:
            return
        yield Prose("Step by step,")
        for k in range(first, order + 1):
            yield self._quotient(f"g_{k}", self._division(k))
            if k < order:
                yield from self._remainder(
                    k + 1, f"U_{k - 1}(s) - g_{k}*s*U_{k}(s)", not synthesis.zero_order
                )
        yield from self._minimal_polynomials()

    def _division(self, k: int) -> Any:
        """The two leading coefficients: as surds, else as the remainders were written."""
        story, order = self._story, self._forms.order
        if not story.is_explicit or self._synthesis.zero_order:
            return f"u_{k - 1}_{order - k + 1}/u_{k}_{order - k}"
        values: list[Real] = [self._synthesis.remainders[i][-1] for i in (k - 1, k)]
        top, bottom = story.surds(values) or [self._forms.remainders[i][-1] for i in (k - 1, k)]
        if bottom == 1:
            return top
        if top.is_Rational and bottom.is_Rational:
            return f"({top})/({bottom})"
        return sympy.Mul(top, sympy.Pow(bottom, -1, evaluate=False), evaluate=False)

    def _minimal_polynomials(self) -> Iterator[Item]:
        definitions = self._story.chain.definitions
        roots = [
            definitions[g]
            for g in self._forms.quotients.values()
            if g in definitions and definitions[g].root_of
        ]
        lead = "Their minimal polynomials are short: for"
        for polynomial in dict.fromkeys(each.root_of for each in roots):
            names = [f"`{each.name}`" for each in roots if each.root_of == polynomial]
            yield Prose(f"{lead} {listed(names)},")
            yield Equation("", polynomial, "0")
            lead = "and for"


def _continued_fraction(story: Narration, synthesis: Synthesis) -> list[Item]:
    order, resistor = story.design.order, resistor_name(synthesis)
    is_series = synthesis.starting_arm == "series"
    load = ""
    if synthesis.reflection is not None:
        load = "R_L/R_s" if is_series == (order % 2 == 0) else "R_s/R_L"
    items: list[Item] = [
        Prose(
            ("The last remainder leaves the load, and together" if load else "Together")
            + " the divisions are a continued fraction:"
        )
    ]
    for start in range(1, order + 1, _LEVELS):
        stop = min(start + _LEVELS, order + 1)
        # 1/g_(N+1) is the ratio of the terminations, turned over.
        tail = f"cfrac(W_{stop}(s))" if stop <= order else "/".join(load.split("/")[::-1])
        for k in reversed(range(start, stop)):
            level = f"g_{k}*s + {tail}" if tail else f"g_{k}*s"
            tail = f"cfrac({level})"
        first = f"Z_in(s)/{resistor}" if is_series else f"{resistor}/Z_in(s)"
        items.append(Equation(f"fraction-{start}", first if start == 1 else f"W_{start}(s)", level))
    return items
