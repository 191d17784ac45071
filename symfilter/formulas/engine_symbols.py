"""The symbols that mean one of the engine's quantities, in the notation of the derivations."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import acb, ctx

from symfilter.algebra import dense
from symfilter.algebra.functions import loss_of
from symfilter.algebra.real import Real
from symfilter.cached import cached_property
from symfilter.designer.result import Filter
from symfilter.designer.specification import read_specification
from symfilter.families import FAMILIES, family_named
from symfilter.families.family import Goal
from symfilter.families.pascal_polynomial import pascal_polynomial
from symfilter.formulas.balls import Undefined, whole
from symfilter.formulas.sampling import Point
from symfilter.limits import MAX_ORDER
from symfilter.notation.expression import Call, Tree, calls_of, parse, rewritten
from symfilter.notation.formula_names import applied
from symfilter.options import design_options

ALIASES = {
    "a_max": "A_max",
    "a_min": "A_min",
    "H_C": "H_c",
    "H_S": "H_s",
    "Omega_S": "Omega_s",
    "P_MAX": "P_max",
    "R_S": "R_s",
    "epsilon_p": "epsilon_max",
    "beta_max": "epsilon_max",
}
DEFINED: dict[str, Tree] = {
    name: parse(formula, any_function=True)
    for name, formula in {
        "epsilon_max": "sqrt(10^(A_max/10) - 1)",
        "epsilon": "epsilon_max",
        "H_c": "H_0*10^(-A_max/20)",
        "H_s": "H_0*10^(-A_min/20)",
        "lambda_max": "epsilon_max/abs(P_max)",
        "lambda": "epsilon/abs(P_max)",
    }.items()
}
# The parameters of a filter, with the option that fixes each.
PARAMETERS = {"N": "order", "A_max": "amax", "A_min": "amin", "Omega_s": "stopband", "H_0": "gain"}
PARAMETERS |= {"R_s": "rs", "R_L": "rl"}
_POLE_PARTS = {"s_()": "", "p_()": "", "s_p()": "", "sigma()": "real", "sigma_()": "real"}
_POLE_PARTS |= {"Omega()": "imag", "omega_()": "imag"}
_POLYNOMIALS = ("P_D()", "P_A()")
_OF_THE_ORDER = ("P_max", "Omega_max", "Omega_D")
_OF_THE_FILTER = ("H()", "Omega_3dB", *_POLE_PARTS)
_OF_THE_STOP_BAND = ("lambda_min", "epsilon_min")
_ELEMENT = re.compile(r"[LC]_\d{1,3}")
FUNCTIONS = frozenset({"H", "P_D", "P_A", "C_N", "T_N", "T_n", "s_p"})


def in_the_engines_terms(tree: Tree) -> Tree:
    def change(node: Tree) -> Tree:
        if not isinstance(node, str):
            return node
        if pole := re.fullmatch(r"(s|p|sigma)_(\d+|k)", node):
            return Call(applied(pole[1] + "_"), (Decimal(pole[2]) if pole[2].isdigit() else "k",))
        name = ALIASES.get(node, node)
        return rewritten(DEFINED[name], change) if name in DEFINED else name

    return rewritten(tree, change)


def depends_on_family(name: str) -> bool:
    return name in (*_OF_THE_FILTER, "epsilon_min") or bool(_ELEMENT.fullmatch(name))


def _ball(value: Real) -> acb:
    return acb(value.ball(ctx.prec))


@dataclass(frozen=True, eq=False)
class Engine:
    """The engine's quantities in one family and scale. Parameters that are not `fixed` vary."""

    options: Mapping[str, Any]
    fixed: Mapping[str, Real]
    has_unit_dc_gain: bool
    designs: dict[Any, Filter]  # shared, so that none is made twice

    @property
    def order(self) -> dict[str, int]:
        return {"N": int(self.fixed["N"].constant.p)} if "N" in self.fixed else {}

    @property
    def has_ripple(self) -> bool:
        return family_named(self.options.get("family") or "pascal").has_ripple

    def knows(self, name: str) -> bool:
        is_complete = "N" in self.fixed and ("A_max" in self.fixed or not self.has_ripple)
        lists = (*_POLYNOMIALS, *_OF_THE_ORDER, *_OF_THE_FILTER, *_OF_THE_STOP_BAND)
        return name in lists or (is_complete and bool(_ELEMENT.fullmatch(name)))

    def variables_for(self, tree: Tree, names: set[str]) -> set[str]:
        """`names`, with each quantity replaced by the open parameters on which it depends."""
        found = {name for name in names if not self.knows(name)}
        if any(call.name in _POLYNOMIALS and len(call.arguments) == 1 for call in calls_of(tree)):
            found.add("N")
        if names & {*_OF_THE_ORDER, *_OF_THE_FILTER, *_OF_THE_STOP_BAND}:
            found.add("N")
        if names & {*_OF_THE_FILTER} and self.has_ripple:
            found.add("A_max")
        if names & {*_OF_THE_STOP_BAND}:
            found |= {"A_min", "Omega_s"}
        return found - self.fixed.keys()

    def at(self, point: Point) -> Quantities:
        sampled = {name: Real.of(point[name][0]) for name in PARAMETERS if name in point}
        return Quantities(self, sampled | dict(self.fixed))

    def values(self, point: Point, names: set[str]) -> dict[str, Any]:
        quantities = self.at(point)
        found = {name: quantities.value(name) for name in names if self.knows(name)}
        return found | {name: _ball(value) for name, value in self.fixed.items()}

    def nearest_pole(self, left: Tree, right: acb, values: Mapping[str, Any]) -> acb | None:
        """Authors number the poles as they please, so one alone on the left meets its nearest."""
        if not isinstance(left, Call) or left.name not in _POLE_PARTS:
            return None
        return min(values[left.name].every, key=lambda pole: abs(pole - right).mid())


class _Poles:
    def __init__(self, every: list[acb]) -> None:
        self.every = every

    def __call__(self, *index: acb) -> acb:
        if not 1 <= whole(index[-1]) <= len(self.every):
            raise Undefined
        return self.every[whole(index[-1]) - 1]


class Quantities:
    """At one choice of the parameters."""

    def __init__(self, engine: Engine, parameters: dict[str, Real]) -> None:
        self._engine, self._parameters = engine, parameters

    @cached_property
    def _order(self) -> int:
        return int(self._parameters["N"].constant.p)

    def _design(self, realize: str = "none") -> Filter:
        names = ("N", "A_max", "H_0", *(("R_s", "R_L") if realize == "ladder" else ()))
        given = {PARAMETERS[n]: self._parameters[n] for n in names if n in self._parameters}
        options = {**self._engine.options, **given, "realize": realize}
        if "amax" not in options and self._engine.has_ripple:
            options["amax"] = 1  # what is asked for does not depend on it
        if family_named(options.get("family") or "pascal").needs_stop_band:
            stop = (n for n in ("A_min", "Omega_s") if n in self._parameters)
            options |= {PARAMETERS[name]: self._parameters[name] for name in stop}
        key = tuple((n, v.key if isinstance(v, Real) else v) for n, v in options.items())
        if key not in self._engine.designs:
            self._engine.designs[key] = Filter.meeting(read_specification(design_options(options)))
        return self._engine.designs[key]

    def number(self, name: str) -> Real:
        if _ELEMENT.fullmatch(name):
            ladder = self._design("ladder").ladder
            found = {part.name: part.value for part in (ladder.elements if ladder else ())}
            value = found.get(name.replace("_", ""))
        elif name == "Omega_3dB":
            value = self._design().half_power[-1]
        elif name in _OF_THE_STOP_BAND:
            value = self._least_ripple(name)
        else:
            value = getattr(pascal_polynomial(self._order), name.lower())
        if value is None:
            raise Undefined
        return value

    def _least_ripple(self, name: str) -> Real:
        family = FAMILIES["pascal"] if name == "lambda_min" else self._design().specification.family
        goal = Goal(Real(1), self._parameters["Omega_s"], loss_of(self._parameters["A_min"]))
        least = family.least_edge_loss(self._order, goal).sqrt()
        return least * family.ripple_scale(self._order) if name == "lambda_min" else least

    def value(self, name: str) -> Any:
        if name in _POLE_PARTS:
            poles = sorted(self._design().poles, key=lambda pole: float(pole.im))
            balls = [acb(_ball(pole.re).real, _ball(pole.im).real) for pole in poles]
            part = _POLE_PARTS[name]
            return _Poles([acb(getattr(pole, part)) if part else pole for pole in balls])
        if name in _POLYNOMIALS:
            return lambda *arguments: self._polynomial(name, arguments)
        return (lambda *s: self._transfer(s[-1])) if name == "H()" else _ball(self.number(name))

    def _polynomial(self, name: str, arguments: tuple[Any, ...]) -> Any:
        order = whole(arguments[0]) if arguments[1:] else self._order
        omega = arguments[1] if arguments[1:] else arguments[0]
        if not 1 <= order <= MAX_ORDER:
            raise Undefined
        pascal = pascal_polynomial(order)
        if name == "P_A()" or len(arguments) > 2:
            omega = omega * _ball(1 / pascal.omega_d) * (arguments[2] if arguments[2:] else 1)
        return dense.evaluate(list(map(_ball, pascal.coefficients)), omega)

    def _transfer(self, s: Any) -> Any:
        design = self._design()
        top, bottom = (list(map(_ball, side)) for side in (design.numerator, design.denominator))
        if self._engine.has_unit_dc_gain:
            top = dense.scale(top, bottom[0] / top[0])
        return dense.evaluate(top, s) * dense.evaluate(bottom, s) ** -1
