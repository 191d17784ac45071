"""The reader of LaTeX: its grammar, with the functions, fractions and other commands."""

import re
from decimal import Decimal

from symfilter.errors import InputError
from symfilter.notation.expression import Call, Tree, calls_in, names_in, rewritten
from symfilter.notation.formula_names import applied, is_complex
from symfilter.notation.latex_grammar import (
    BEYOND,
    SIGNS,
    TIMES,
    UNSURE,
    Grammar,
    NotEvaluated,
    conjugate_of,
    inverse_of,
    product_of,
)
from symfilter.notation.latex_tokens import Stream, is_number, words_of
from symfilter.notation.spellings import FUNCTIONS, TRIGONOMETRIC


class Reader(Grammar):
    def _command(self, token: str) -> Tree:
        stream = self._stream
        if is_number(token):
            return self._number(token)
        if token.startswith(r"\unit{"):
            return Call(f"unit {token[6:-1]}", ())
        if token == r"\frac":
            return self._fraction(stream.argument(), stream.argument())
        if token == r"\binom":
            return Call(
                "binomial", (self._inner(stream.argument()), self._inner(stream.argument()))
            )
        if token == r"\sqrt":
            index = stream.optional()
            radicand = self._atom() if self._next in ("(", r"\frac") else self._exponent()
            return (
                Call("root", (radicand, self._inner(index))) if index else Call("sqrt", (radicand,))
            )
        if token == r"\bar":
            return conjugate_of(self._inner(stream.argument()), "¯")
        if token in (r"\sum", r"\prod"):
            return self._iterated("sum" if token == r"\sum" else "product")
        if token == r"\angle":
            return self._angle(self._with_signs(self._signs(), product_of(self._adjacent())))
        if token[1:] in FUNCTIONS:
            return self._function(FUNCTIONS[token[1:]])
        if token in BEYOND:
            raise NotEvaluated(f"it holds {BEYOND[token]}")
        if words_of(token) is not None:
            raise NotEvaluated("it holds words")
        raise InputError(
            f"{token} is not supported here" if token[0] == "\\" else f"unexpected {token}"
        )

    def _angle(self, operand: Tree) -> Tree:
        """Some write the sign before an angle, and not before what has one."""
        calls = calls_in(operand)
        is_complex_value = any(name in "ij" or is_complex(name) for name in names_in(operand))
        if is_complex_value or any(name.endswith("()") for name in calls):
            return Call("arg", (operand,))
        self.doubts.add(UNSURE)
        return operand if calls & {"atan", "acos", "asin", "unit deg"} else Call("arg", (operand,))

    def _fraction(self, above: list[str], below: list[str]) -> Tree:
        if not (
            above[:1] == below[:1] == ["d"] and below[1:2] and below[1] not in ("_", "^", *SIGNS)
        ):
            return Call("*", (self._inner(above), inverse_of(self._inner(below))))
        rest, variable, times = Stream(above[1:]), self._inner(below[1:]), 1
        if rest.take("^"):
            order = "".join(rest.argument())
            if order not in tuple("2345") or not (
                isinstance(variable, Call) and variable.name == "^"
            ):
                raise NotEvaluated("it holds a derivative of general order")
            variable, times = variable.arguments[0], int(order)
        if not isinstance(variable, str):
            raise NotEvaluated("it holds a derivative by a formula")
        tokens = rest.remaining()
        tree = self._inner(tokens) if tokens else self._operand()
        for _ in range(times):
            tree = Call("derivative", (tree, variable))
        return tree

    def _operand(self) -> Tree:
        """Of d/dx: the rest of the term."""
        is_bracket = self._next in ("(", "[", r"\{")
        return self._factor() if is_bracket and self._other("narrow") else self._term()

    def _function(self, name: str) -> Tree:
        stream, base, power = self._stream, None, None
        while mark := stream.take("_", "^"):
            base, power = (self._exponent(), power) if mark == "_" else (base, self._exponent())
        if name == "exp" and power is not None and not self._starts_factor():
            return Call(name, (power,))
        if name == "log" and is_number(self._next) and stream.peek(1) == "(":  # log10(x)
            base = self._number(stream.pop())
        if base is not None and name != "log":
            raise NotEvaluated(f"it holds {name} under a subscript")
        if power == Call("neg", (Decimal(1),)) and name in TRIGONOMETRIC:
            name, power = "a" + name, None
        arguments = self._arguments(name)
        is_extremum, usual = name in ("max", "min"), 2 if name == "mod" else 1
        if len(arguments) == 1 if is_extremum else len(arguments) != usual:
            return Call(applied(name), arguments)
        call = Call(name, arguments)
        if base is not None:
            quotient = Call("*", (Call("ln", arguments), inverse_of(Call("ln", (base,)))))
            call = Call("log10", arguments) if base == 10 else quotient
        return call if power is None else Call("^", (call, power))

    def _arguments(self, name: str) -> tuple[Tree, ...]:
        if self._next == "{" and self._stream.peek(1) == "}":
            self._stream.argument()
        if self._next in ("(", "[", "{", r"\{"):
            arguments = self._group(many=True)
            is_logarithm = name in ("log", "ln", "log10")
            if self._next == "^" and len(arguments) == 1 and self._other("power") != is_logarithm:
                self._stream.pop()
                arguments = (Call("^", (arguments[0], self._exponent())),)
            if len(arguments) == 1 and self._goes_on(brackets=True) and self._other("wide"):
                return (product_of([*arguments, self._term()]),)
            return arguments
        signs, factors = self._signs(), [self._factor()]
        while self._goes_on(brackets=False) and not self._other("narrow"):
            factors.append(self._factor())
        while self._next in ("(", *TIMES) and self._other("wide") != self._is_angle_fraction():
            divides = self._next == "/"
            self._stream.take(*TIMES)
            factors.append(inverse_of(self._factor()) if divides else self._factor())
        return (self._with_signs(signs, product_of(factors)),)

    def _is_angle_fraction(self) -> bool:
        """As in sin π/4, but not log a/log b."""
        return self._next == "/" and self._stream.peek(1)[1:] not in FUNCTIONS

    def _goes_on(self, brackets: bool) -> bool:
        token = self._next
        is_function = token[1:] in FUNCTIONS and token != r"\sqrt"
        is_unit = token.startswith(r"\unit{") and token not in (r"\unit{deg}", r"\unit{rad}")
        is_bracket = token in ("(", "[") and not brackets
        return self._starts_factor() and not (is_function or is_unit or is_bracket)

    def _iterated(self, name: str) -> Tree:
        limits = {}
        while mark := self._stream.take("_", "^"):
            limits[mark] = self._stream.argument()
        if limits.keys() != {"_", "^"} or limits["_"][1:2] != ["="]:
            raise NotEvaluated(f"it holds a {name} without both its limits")
        index, low, high = map(self._inner, (limits["_"][:1], limits["_"][2:], limits["^"]))
        body = self._with_signs(self._signs(), self._term())
        if not isinstance(index, str):
            raise InputError(f"the index of a {name} must be a name")
        if self._next in SIGNS:
            self.doubts.add(UNSURE)  # the next term may be under it too
        return Call(name, (_indexed(body, index), index, low, high))


def _indexed(body: Tree, index: str) -> Tree:
    """A subscript is only a name, so s_k must become a function of the running index."""

    def change(node: Tree) -> Tree:
        name = node.name.removesuffix("()") if isinstance(node, Call) else str(node)
        head, _, label = name.partition("_")
        if not re.search(rf"{index}$|{index}[^A-Za-z]", label):
            return node
        others = node.arguments if isinstance(node, Call) else ()
        return Call(applied(head + "_" if label == index else name), (index, *others))

    return rewritten(body, change)
