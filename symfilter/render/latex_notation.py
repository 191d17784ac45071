"""Formulas and numbers in LaTeX, written so that long ones can break across lines."""

import re
from typing import Any

from flint import fmpq

from symfilter.algebra.expression import Call, Tree
from symfilter.render.notation import Notation, Values

_GREEK = {
    *("alpha", "beta", "gamma", "delta", "theta", "lambda", "mu", "pi", "rho", "sigma", "tau"),
    *("phi", "omega", "Omega", "Delta", "xi", "eta"),
}
_OPERATORS = {"sin", "cos", "tan", "sinh", "cosh", "ln", "arcsin", "exp"}
_RELATIONS = {"~": r"\approx", ">=": r"\geq", "<=": r"\leq"}
_UNBROKEN_DIGITS = 24


def _head(name: str) -> str:
    if name == "epsilon":
        return r"\varepsilon"
    if name in _GREEK or name in ("max", "min"):
        return "\\" + name
    return name if len(name) == 1 or name.isdigit() else rf"\mathrm{{{name}}}"


class LatexNotation(Notation):
    def symbol(self, name: str) -> str:
        head, *subscripts = name.split("_")
        return _head(head) + (f"_{{{','.join(map(_head, subscripts))}}}" if subscripts else "")

    def numeral(self, text: str) -> str:
        mantissa, _, exponent = text.partition("e")
        if len(mantissa) > _UNBROKEN_DIGITS:
            mantissa = re.sub(r"(\d{10})(?=\d{3})", r"\1\\sfbreak ", mantissa)
        return mantissa + (rf" \cdot 10^{{{exponent}}}" if exponent else "")

    def ratio(self, value: fmpq) -> str:
        top, bottom = str(abs(value.p)), str(value.q)
        sign = "-" if value < 0 else ""
        if bottom == "1":
            return sign + self.numeral(top)
        if max(len(top), len(bottom)) > _UNBROKEN_DIGITS:
            return f"{sign}({self.numeral(top)}/{self.numeral(bottom)})"
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"

    def relation(self, sign: str) -> str:
        return _RELATIONS.get(sign, sign)

    def bracket(self, inner: str) -> str:
        tall = re.search(r"\\c?frac|\\prod|\\sum", inner)
        return rf"\left({inner}\right)" if tall else f"({inner})"

    def times(self, factors: list[str]) -> str:
        joined = factors[0]
        for factor in factors[1:]:
            joined += (r" \cdot " if re.match(r"\d|\\frac", factor) else r" \, ") + factor
        return joined

    def term(self, coefficient: str, power: str) -> str:
        return self.times([coefficient, power])

    def raised(self, base: str, exponent: Tree, values: Values) -> str:
        inline = _InlineNotation(self.digits)
        return f"{base}^{{{inline.tree(exponent, values)}}}"

    def over(self, top: list[Tree], bottom: list[Tree], values: Values) -> str:
        above, below = (
            self.tree(part[0], values) if len(part) == 1 else self.factors(part, values)
            for part in (top, bottom)
        )
        return rf"\frac{{{above}}}{{{below}}}"

    def call(self, name: str, arguments: tuple[Tree, ...], values: Values) -> str:
        shown = [self.tree(argument, values) for argument in arguments]
        if name in ("product", "sum"):
            body = self.factors([arguments[0]], values)
            operator = "prod" if name == "product" else "sum"
            return rf"\{operator}_{{{shown[1]} = {shown[2]}}}^{{{shown[3]}}} {body}"
        if name == "sub":
            return f"{shown[0]}_{{{shown[1]}}}" + "".join(map(self.bracket, shown[2:]))
        forms = {"sqrt": r"\sqrt{%s}", "cfrac": r"\cfrac{1}{%s}", "abs": r"\left|%s\right|"}
        if name == "factorial":
            return (self.bracket(shown[0]) if isinstance(arguments[0], Call) else shown[0]) + "!"
        if name in forms:
            return forms[name] % shown[0]
        if name in _OPERATORS or name == "log10":
            head = r"\log_{10}" if name == "log10" else "\\" + name
        else:
            head = rf"\operatorname{{{name}}}" if name in ("asinh", "acosh") else self.symbol(name)
        return head + self.bracket(", ".join(shown))

    def expression(self, expression: Any) -> str:
        from sympy import latex

        names = {symbol: self.symbol(symbol.name) for symbol in expression.free_symbols}
        return str(latex(expression, symbol_names=names, imaginary_unit="j", ln_notation=True))


class _InlineNotation(LatexNotation):
    """For exponents and running text, where a built-up fraction would be too small."""

    def over(self, top: list[Tree], bottom: list[Tree], values: Values) -> str:
        return Notation.over(self, top, bottom, values)


def inline_formula(formula: str, digits: int) -> str:
    return f"${_InlineNotation(digits).formula(formula)}$"
