"""Formulas and numbers as plain text. `LatexNotation` changes only how each piece looks."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from flint import fmpq

from symfilter.algebra.expression import Call, Tree, parse
from symfilter.algebra.real import Real
from symfilter.algebra.rounding import decimal_text, rational_of
from symfilter.algebra.steps import Equation, Series

Values = Mapping[str, Real | int]
_SHOWN_DIGITS = 6  # of a value put into a formula
_LONGEST_EXACT_FORM = 60
RELATION = re.compile(r"\s*(<=|>=|=|<|>)\s*")


def is_exact(value: Real | int, digits: int) -> bool:
    """Whether rounding to `digits` digits is known to change nothing."""
    if isinstance(value, int):
        return True
    rational = value.rational
    return rational is not None and rational == rational_of(Real(rational).rounded(digits))


def _is(tree: Tree, *names: str) -> bool:
    return isinstance(tree, Call) and tree.name in names


class Notation:
    def __init__(self, digits: int) -> None:
        self.digits = digits

    def symbol(self, name: str) -> str:
        return name

    def numeral(self, text: str) -> str:
        return text

    def ratio(self, value: fmpq) -> str:
        return str(value)

    def relation(self, sign: str) -> str:
        return sign

    def bracket(self, inner: str) -> str:
        return f"({inner})"

    def times(self, factors: list[str]) -> str:
        return "*".join(factors)

    def term(self, coefficient: str, power: str) -> str:
        return f"{coefficient} {power}"

    def raised(self, base: str, exponent: Tree, values: Values) -> str:
        return f"{base}^{self._operand(exponent, values)}"

    def over(self, top: list[Tree], bottom: list[Tree], values: Values) -> str:
        below = self.factors(bottom, values)
        return f"{self.factors(top, values)}/{self.bracket(below) if len(bottom) > 1 else below}"

    def call(self, name: str, arguments: tuple[Tree, ...], values: Values) -> str:
        shown = [self.tree(argument, values) for argument in arguments]
        if name == "sub":
            return f"{shown[0]}_({shown[1]})" + "".join(map(self.bracket, shown[2:]))
        forms = {"cfrac": "1/({})", "abs": "|{}|", "factorial": "{}!"}
        return forms.get(name, name + "({})").format(", ".join(shown))

    def expression(self, expression: Any) -> str:
        return re.sub(r"\bI\b", "j", str(expression).replace("**", "^"))

    def number(self, value: Real | int, digits: int | None = None) -> str:
        whole = isinstance(value, int)
        return self.numeral(str(value) if whole else Real.of(value).decimal(digits or self.digits))

    def formula(self, formula: Any, values: Values | None = None) -> str:
        """Text in the grammar of `expression`, perhaps with relations, or a SymPy expression."""
        if not isinstance(formula, str):
            return self.expression(formula)
        return " ".join(
            self.relation(part)
            if k % 2
            else self.tree(parse(part, any_function=True), values or {})
            for k, part in enumerate(RELATION.split(formula))
        )

    def tree(self, tree: Tree, values: Values) -> str:
        if isinstance(tree, Decimal):
            return self.numeral(decimal_text(tree))
        if isinstance(tree, str):
            return self.number(values[tree], _SHOWN_DIGITS) if tree in values else self.symbol(tree)
        arguments = tree.arguments
        if tree.name == "+":
            return _signed_sum([self.tree(term, values) for term in arguments])
        if tree.name == "neg":
            inner = self.tree(arguments[0], values)
            return "-" + (
                self.bracket(inner) if _is(arguments[0], "+") or inner[0] == "-" else inner
            )
        if tree.name == "^":
            return self.raised(self._operand(arguments[0], values), arguments[1], values)
        if tree.name != "*":
            return self.call(tree.name, arguments, values)
        top = [factor for factor in arguments if not _is(factor, "inverse")]
        bottom = [f.arguments[0] for f in arguments if isinstance(f, Call) and f.name == "inverse"]
        sign = ""
        if isinstance(top[0], Call) and top[0].name == "neg":
            sign, top[0] = "-", top[0].arguments[0]
        return sign + (self.over(top, bottom, values) if bottom else self.factors(top, values))

    def factors(self, trees: list[Tree], values: Values) -> str:
        shown = [(tree, self.tree(tree, values)) for tree in trees]
        return self.times(
            [self.bracket(t) if _is(tree, "+", "*") or t[0] == "-" else t for tree, t in shown]
        )

    def _operand(self, tree: Tree, values: Values) -> str:
        text = self.tree(tree, values)
        compound = _is(tree, "+", "*", "^", "neg")
        if isinstance(tree, str) and tree in values:
            compound = not Real.of(values[tree]).decimal(_SHOWN_DIGITS).replace(".", "").isdigit()
        return self.bracket(text) if compound else text

    def series(self, series: Series) -> str:
        terms = []
        for power, c in reversed(list(enumerate(series.coefficients))):
            if c.rational == 0:
                continue
            exactly = series.exact and c.rational is not None
            text = self.ratio(c.constant) if exactly else self.number(c)
            if power:
                variable = self.formula(series.variable + (f"^{power}" if power > 1 else ""))
                text = text[:-1] + variable if text in ("1", "-1") else self.term(text, variable)
            terms.append(text)
        return _signed_sum(terms or ["0"])

    def sides(self, equation: Equation) -> list[tuple[str, str]]:
        """What follows the left side, as (relation, side): formula, substitution, result."""
        sides = []
        if equation.formula is not None:
            sides.append(("=", self.formula(equation.formula)))
        if equation.values:
            exact = all(is_exact(value, _SHOWN_DIGITS) for value in equation.values.values())
            sides.append(("=" if exact else "~", self.formula(equation.formula, equation.values)))
        result = equation.result
        if isinstance(result, Series):
            exact = all(
                c.rational is not None if result.exact else is_exact(c, self.digits)
                for c in result.coefficients
            )
            sides.append(("=" if exact else "~", self.series(result)))
        elif result is not None:
            exact = is_exact(result, self.digits)
            spelt_out = bool(equation.values) and not result.rational and sides[-1][0] == "="
            wanted = equation.show_exact and not exact and not spelt_out
            if wanted and (form := _short_form(result)) is not None:
                # Before any rounded side, so that its sign of equality is true.
                place = next((k for k, side in enumerate(sides) if side[0] == "~"), len(sides))
                sides.insert(place, ("=", self.expression(form)))
            rounded = not exact or any(sign == "~" for sign, _ in sides)
            sides.append(("~" if rounded else "=", self.number(result)))
        if equation.relation != "=":
            sides[0] = (equation.relation, sides[0][1])
        unique = [side for k, side in enumerate(sides) if side[1] not in [t for _, t in sides[:k]]]
        return [(self.relation(sign), text) for sign, text in unique]


def _short_form(value: Real) -> Any:
    form = value.exact
    if form is None or form.count_ops() > 20:
        return None
    short = all(abs(n.p) < 10**18 and n.q < 10**18 for n in form.atoms() if n.is_Rational)
    named = any(hasattr(atom, "polynomial") for atom in form.atoms())
    return form if short and not named and len(str(form)) <= _LONGEST_EXACT_FORM else None


def _signed_sum(terms: list[str]) -> str:
    return terms[0] + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in terms[1:])
