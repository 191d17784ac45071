"""When a symbol means a standard polynomial, or one of the engine's quantities."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from symfilter.algebra.precision import WorkingPrecision
from symfilter.algebra.real import Real
from symfilter.errors import InputError, SymfilterError
from symfilter.families import family_named
from symfilter.formulas.attempts import Claim
from symfilter.formulas.calculus import substituted
from symfilter.formulas.comparison import free_names
from symfilter.formulas.engine_symbols import (
    PARAMETERS,
    Engine,
    depends_on_family,
    in_the_engines_terms,
)
from symfilter.formulas.scopes import Scope
from symfilter.formulas.standard import LETTERS, with_standard
from symfilter.limits import MAX_ORDER
from symfilter.notation.dimensions import without_units
from symfilter.notation.expression import Tree
from symfilter.notation.numbers import read_count, read_number, real_of

_FAMILIES_TRIED = ("pascal", "chebyshev", "butterworth")
# The engine's notation is that of the literature on the Pascal approximation.
_OUR_NOTATION = re.compile(r"Kasapoglou|Dimopoulos|Pascal\W+(?:[\w-]+\W+)?(?:approx|filter|polyn)")
_NAMED = {
    "chebyshev": r"(?i)\b(?:t?s?ch|cz|č)[eé]b[iy]|Чебыш|切比雪夫",
    "butterworth": r"(?i)butterworth|Баттерворт|巴特沃斯",
    "bessel": r"(?i)bessel|Бессел",
    "legendre": r"(?i)legendre",
}


@dataclass(frozen=True, eq=False)
class Meaning:
    claim: Claim
    remark: str
    is_asked_for: bool  # by the options, and not only suggested by the document's words
    is_plainest: bool = True  # on the usual scale, with the usual gain
    is_guessed: bool = False  # in its family, or in a parameter taken from another line


class Meanings:
    def __init__(self, options: Mapping[str, Any], text: str, is_typed: bool) -> None:
        self._options = dict(options)
        self._is_asked_for = is_typed or bool(options)
        self.has_engine = self._is_asked_for or bool(_OUR_NOTATION.search(text))
        self._designs: dict[Any, Any] = {}
        self._fixed: dict[str, Real] = {}
        family = family_named(options["family"]).name if "family" in options else None
        named = [name for name, words in _NAMED.items() if re.search(words, text)]
        typed = ["bessel", "butterworth", "chebyshev"] * is_typed
        self._asked = [name for name in (*typed, family) if name in LETTERS]
        self._families = list(dict.fromkeys([*named, *self._asked][::-1]))[::-1]
        for name, option in PARAMETERS.items():
            is_word = str(options.get(option)).lower() in ("inf", "limit", "1/limit")
            if option in options and not is_word:
                self._fixed[name] = _parameter(name, read_number(self._options.pop(option), option))

    def of(self, claim: Claim, scope: Scope) -> Iterator[Meaning]:
        """Each way in which the step may speak of known things."""
        met: set[str] = set()
        sides = [with_standard(side, self._families, met) for side in (claim.left, claim.right)]
        remark = ", ".join(f"{kind} polynomial" for kind in sorted(met))
        is_asked_for = all(
            any(kind in LETTERS[name].values() for name in self._asked) for kind in met
        )
        if "N" in self._fixed and met:
            sides = [substituted(side, {"n": "N"}) for side in sides]
        if self.has_engine:
            found = list(self._of_the_engine(claim.between(*sides), scope))
            for each in found:
                said = ", ".join(filter(None, (remark, each.remark)))
                yield replace(each, remark=said, is_asked_for=each.is_asked_for and is_asked_for)
            if found:
                return
        if met:
            yield Meaning(claim.between(*sides), remark, is_asked_for)
        if (
            "Butterworth" in met
            and "bessel" in self._families
            and self._options.get("family") != "butterworth"
        ):
            others = (with_standard(side, ["bessel"], met) for side in (claim.left, claim.right))
            yield Meaning(claim.between(*others), "reverse Bessel polynomial", is_asked_for)

    def _of_the_engine(self, claim: Claim, scope: Scope) -> Iterator[Meaning]:
        sides = in_the_engines_terms(claim.left), in_the_engines_terms(claim.right)
        names = free_names(sides[0]) | free_names(sides[1])
        stated = self._stated(scope)
        fixed = stated | self._fixed
        probe = Engine(self._options, fixed, False, self._designs)
        known = {name for name in names if probe.knows(name)}
        if not (known or names & self._fixed.keys() or sides != (claim.left, claim.right)):
            return
        domain = replace(claim.domain, whole=claim.domain.whole | ({"k"} if known else set()))
        claim = replace(claim, left=sides[0], right=sides[1], domain=domain)
        if known == {"H()"} and "N" not in fixed and "family" in self._options:
            fixed |= _order_of(claim)
        of_filter = any(map(depends_on_family, known))

        def choices(option: str, *usual: Any) -> tuple[Any, ...]:
            return (
                (self._options.get(option),) if option in self._options or not of_filter else usual
            )

        gains = (False, True) if "H()" in known else (False,)
        scales = choices("normalize", None, "3db")
        for scale, dc_gain, family in product(scales, gains, choices("family", *_FAMILIES_TRIED)):
            options = self._options | {"family": family, "normalize": scale}
            said = [
                family and f"family {family}",
                scale and f"scale {scale}",
                dc_gain and "gain 1 at DC",
            ]
            yield Meaning(
                replace(claim, engine=Engine(options, fixed, dc_gain, self._designs)),
                ", ".join(filter(None, said * of_filter)),
                self._is_asked_for,
                scale == scales[0] and not dc_gain,
                (of_filter and "family" not in self._options)
                or any(self._fixed.get(name, -1) != x for name, x in stated.items()),
            )

    @staticmethod
    def _stated(scope: Scope) -> dict[str, Real]:
        """The parameters to which the document has given numbers."""
        found = {}
        for name in (name for name in PARAMETERS if name in scope.latest):
            try:
                found[name] = _parameter(name, real_of(without_units(scope.latest[name].outcome)))
            except SymfilterError:
                continue
        return found


def _parameter(name: str, value: Real) -> Real:
    if name == "N":
        read_count(value, "order", MAX_ORDER)
    elif value < 0 or (not value and not name.startswith("R")):
        raise InputError(f"{name} must be greater than 0, not {value}")
    return value


def _order_of(claim: Claim) -> dict[str, Real]:
    """That of a transfer function in numbers."""
    formula: Tree = claim.right if "H()" in free_names(claim.left) else claim.left
    alone = claim.compared(formula, formula)
    if alone.variables != ["s"] or alone.unknown_functions:
        return {}
    with WorkingPrecision(128):
        both = alone.quotients(next(alone.points()), "s")
    degree = both[0].bottom.degree() if both else 0
    return {"N": Real(degree)} if 0 < degree <= MAX_ORDER else {}
