"""The sums, products, powers and names of a formula in LaTeX, read whole or refused.

Where notation is open, the natural reading is taken and the doubt is noted. Reading again with
that doubt among the `variants` gives the other.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from decimal import Decimal

from symfilter.errors import InputError
from symfilter.notation.adapter import parse_term
from symfilter.notation.dimensions import unit_of, units_in
from symfilter.notation.expression import Call, Tree, calls_in, names_in, nodes_of
from symfilter.notation.formula_names import applied, is_complex, name_from, subscript
from symfilter.notation.latex_tokens import DOUBT, UNSURE, Stream, is_number, subscripted
from symfilter.notation.spellings import FUNCTIONS, RELATIONS

PLUS_OR_MINUS = "±"
_CLOSERS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", r"\lvert": r"\rvert", "|": "|"}
_CLOSERS |= {r"\lceil": r"\rceil", r"\lfloor": r"\rfloor", r"\|": r"\|"}
_ENCLOSING = {"|": "abs", r"\lvert": "abs", r"\|": "abs", r"\lceil": "ceiling", r"\lfloor": "floor"}
SIGNS = ("+", "-", r"\pm", r"\mp")
TIMES = {"*": r"\cdot", r"\cdot": r"\cdot", ".": r"\cdot", "/": "/"}
BEYOND = {
    **dict.fromkeys((r"\int", r"\oint", r"\iint", r"\iiint", r"\oiint"), "an integral"),
    **dict.fromkeys((*RELATIONS, r"\to"), "a relation within brackets"),
    **dict.fromkeys((r"\dots", ":", r"\langle"), "a list or a ratio"),
    **dict.fromkeys(
        (r"\circledast", r"\otimes", r"\odot", r"\circ", r"\exists", r"\oplus", r"\nabla"),
        "an operator",
    ),
    r"\lim": "a limit",
    r"\infty": "infinity",
}
_FREQUENCIES = (["(", "s", ")"], ["(", "j", r"\omega", ")"])
_MAX_DEPTH = 40


class NotEvaluated(InputError):
    """Sound mathematics of a kind that is beyond the reader."""


def product_of(factors: Sequence[Tree]) -> Tree:
    return factors[0] if len(factors) == 1 else Call("*", tuple(factors))


def inverse_of(tree: Tree) -> Tree:
    return Call("inverse", (tree,))


def _signed(sign: str, term: Tree) -> Tree:
    term = Call("*", (PLUS_OR_MINUS, term)) if sign in (r"\pm", r"\mp") else term
    return Call("neg", (term,)) if sign in ("-", r"\mp") else term


class Grammar(ABC):
    """`functions` are the names that a bracket applies; after any other, a bracket multiplies."""

    def __init__(self, functions: Collection[str] = (), variants: Collection[str] = ()) -> None:
        self._functions, self._variants = functions, variants
        self.doubts: set[str] = set()

    def read(self, tokens: Sequence[str]) -> Tree:
        """`tokens` have no spaces, and their units are marked."""
        labels = subscripted(tokens)
        if re.search(r"(\\vec\{[A-Z]\}(\^\w|\\cdot)?){2}", "".join(tokens)):
            raise NotEvaluated("it holds what may be a product of matrices")
        if tokens.count("(") > tokens.count(")") + tokens.count("]"):
            raise InputError("( is not closed")
        for k, token in enumerate(tokens):
            if token.startswith(r"\begin"):
                raise NotEvaluated("it holds a matrix or cases")
            if token in BEYOND and k not in labels:
                raise NotEvaluated(f"it holds {BEYOND[token]}")
        self.doubts |= {UNSURE} if DOUBT in tokens else set()
        has_lone_bar = tokens.count(r"\rvert") > tokens.count(r"\lvert")
        kept = ("|" if has_lone_bar and t[2:] == "vert" else t for t in tokens if t != DOUBT)
        self._stream, self._open = Stream(kept), [""]
        self._lone_a = all(
            after in (r"\sinh", r"\cosh", r"\tanh")
            for token, after in zip(tokens, [*tokens[1:], ""], strict=False)
            if token == "a"
        )
        return self._whole()

    def _whole(self) -> Tree:
        tree = self._sum()
        if self._next == ",":
            raise NotEvaluated("it holds a list")
        if self._next:
            raise InputError(f"unexpected {self._next}")
        return tree

    def _inner(self, tokens: Sequence[str]) -> Tree:
        outer, self._stream = self._stream, Stream(tokens)
        self._open.append("")
        tree = self._whole()
        self._open.pop()
        self._stream = outer
        return tree

    @property
    def _next(self) -> str:
        return self._stream.peek()

    def _other(self, doubt: str) -> bool:
        self.doubts.add(doubt)
        return doubt in self._variants

    def _signs(self) -> list[str]:
        return list(iter(lambda: self._stream.take(*SIGNS), ""))

    def _with_signs(self, signs: list[str], tree: Tree) -> Tree:
        for sign in signs:
            tree = _signed(sign, tree)
        return tree

    def _sum(self) -> Tree:
        terms = [self._with_signs(self._signs(), self._parallel())]
        while signs := self._signs():
            terms.append(self._with_signs(signs, self._parallel()))
        return terms[0] if len(terms) == 1 else Call("+", _with_shared_unit(terms))

    def _is_parallel(self) -> bool:
        is_doubled = self._next == self._stream.peek(1) == "|" and self._open[-1] != "|"
        return self._next == r"\parallel" or is_doubled or (self._next == r"\|" != self._open[-1])

    def _parallel(self) -> Tree:
        parts = [self._term()]
        while self._is_parallel():
            if self._stream.pop() == "|":
                self._stream.pop()
            parts.append(self._term())
        if len(parts) == 1:
            return parts[0]
        products = (part.arguments for part in parts if isinstance(part, Call) and part.name == "*")
        if any(sum(unit_of(factor) is None for factor in each) > 1 for each in products):
            self.doubts.add(UNSURE)  # it may bind more tightly than a product
        return inverse_of(Call("+", tuple(map(inverse_of, parts))))

    def _starts_factor(self) -> bool:
        token = self._next
        if token == "|":
            is_evaluation = self._stream.peek(1) == "_"
            return self._open[-1] != "|" and not is_evaluation and not self._is_parallel()
        ends = (*_CLOSERS.values(), *SIGNS, *TIMES, *RELATIONS, ",", ";", r"\at", r"\parallel")
        return bool(token) and token not in ends

    def _term(self) -> Tree:
        """Factors that stand side by side bind first, so 1/sC is 1/(sC)."""
        operands, operators = [product_of(self._adjacent())], []
        while self._next in TIMES:
            written = self._stream.pop()
            self.doubts |= {UNSURE} if written == "." else set()
            if "/" in operators and written != "/" and self._other("wide"):
                operands[-1] = Call("*", (operands[-1], self._term()))
                break
            signs, factors = self._signs(), self._adjacent()
            if written == "*" and _are_signals(operands[-1], product_of(factors)):
                raise NotEvaluated("it holds a convolution")
            if written == "/" and factors[1:] and self._other("narrow"):
                operands[-1], factors = product_of([operands[-1], *factors[1:]]), factors[:1]
            operators.append(TIMES[written])
            operands.append(self._with_signs(signs, product_of(factors)))
        if "/" in operators[:-1]:
            tree = parse_term(operators, operands)
        else:
            last = inverse_of(operands[-1]) if "/" in operators else operands[-1]
            tree = product_of([*operands[:-1], last])
        return tree

    def _evaluated(self, tree: Tree) -> Tree:
        """Under a subscript, which gives a symbol its value or is a label."""
        tokens = self._stream.argument()
        if self._next == "^" or "," in tokens or tokens.count("=") > 1:
            raise NotEvaluated("it is evaluated at several values")
        if "=" not in tokens:
            return Call(applied("|_" + subscript(tokens)), (tree,))
        cut = tokens.index("=")
        return Call("at", (tree, self._inner(tokens[:cut]), self._inner(tokens[cut + 1 :])))

    def _adjacent(self) -> list[Tree]:
        factors = [self._factor()]
        while self._starts_factor():
            last = factors[-1]
            if unit_of(last) and not self._next.startswith((r"\unit", r"\angle")):
                self.doubts |= set() if self._next in ("(", "j", "e") else {UNSURE}
            if isinstance(last, Decimal) and is_number(self._next):
                raise InputError(f"nothing joins {last} and {self._next}")
            if self._stream.take(r"\angle"):
                factors.append(Call("exp", (Call("*", ("j", self._polar_angle())),)))
                continue
            is_numbered = is_number(self._stream.peek(self._next == "{"))
            if isinstance(last, str) and last not in ("i", "j", "pi") and is_numbered:
                self.doubts.add(UNSURE)  # such as s2, R{9} or 5x10
            if _is_ratio_of_names(last) and any(map(self._skips, _FREQUENCIES)):
                continue  # the (s) after V_o/V_i is no factor
            is_mixed = isinstance(last, Decimal) and self._next == r"\frac"
            factors.append(self._factor())
            if is_mixed and not names_in(factors[-1]) and self._other("mixed"):
                factors[-2:] = [Call("+", tuple(factors[-2:]))]
        is_bar = self._next == "|" != self._open[-1] and self._stream.peek(1) == "_"
        if not (is_bar or self._next == r"\at"):
            return factors
        self.doubts |= {UNSURE} if is_bar else set()  # of how far back it reaches
        self._stream.pop()
        self._stream.pop()
        return [
            self._evaluated(product_of(factors)),
            *(self._adjacent() if self._starts_factor() else ()),
        ]

    def _polar_angle(self) -> Tree:
        """It ends with its degree sign or its bracket, or before another unit."""
        signs, is_bracketed, factors = self._signs(), self._next in ("(", "{"), [self._factor()]
        while self._starts_factor() and not unit_of(factors[-1]):
            is_degrees = self._next in (r"\unit{deg}", r"\unit{rad}")
            if not is_degrees and (is_bracketed or self._next.startswith(r"\unit")):
                break
            self.doubts |= set() if is_degrees else {UNSURE}
            factors.append(self._factor())
        self.doubts |= {UNSURE} if self._next in TIMES and not unit_of(factors[-1]) else set()
        return self._with_signs(signs, product_of(factors))

    def _factor(self) -> Tree:
        self._open.append(self._open[-1])
        if len(self._open) > 2 * _MAX_DEPTH:
            raise InputError(f"it is nested more than {_MAX_DEPTH} deep")
        tree = self._atom()
        while self._next in ("!", "^", "_", "'"):
            if self._takes_a_star():
                tree = conjugate_of(tree, "*")
                continue
            mark = self._stream.pop()
            if mark == "'" or (mark == self._next == "!"):
                raise NotEvaluated("it holds a derivative by a prime, or a double factorial")
            if mark == "^":
                tree = Call("^", (base := tree, exponent := self._exponent()))
                may_be_degrees = exponent == 0 and isinstance(base, Decimal) and base > 10
                self.doubts |= {UNSURE} if may_be_degrees else set()
            else:
                tree = Call("factorial", (tree,)) if mark == "!" else self._evaluated(tree)
        self._open.pop()
        return tree

    def _exponent(self) -> Tree:
        if re.match(r"\{[-+]\}|[-+]\)", "".join(map(self._stream.peek, range(3)))):
            raise NotEvaluated("it holds a limit from one side")
        if self._next in ("-", "("):  # as in plain text
            sign = self._stream.take("-")
            return _signed(sign, self._group()[0] if self._next == "(" else self._exponent())
        if is_number(self._next) and self._next[1:] and not self._other("digit"):
            return self._number(self._stream.pop())
        return self._atom() if self._next == r"\frac" else self._inner(self._stream.argument())

    def _takes_a_star(self) -> bool:
        return self._skips(["^", "*"]) or self._skips(["^", "{", "*", "}"])

    def _skips(self, tokens: list[str]) -> bool:
        if [self._stream.peek(k) for k in range(len(tokens))] != tokens:
            return False
        for _ in tokens:
            self._stream.pop()
        return True

    def _group(self, many: bool = False) -> tuple[Tree, ...]:
        opener = self._stream.pop()
        self._open.append(opener)
        items = [self._sum()]
        while self._stream.take(",", ";"):
            items.append(self._sum())
        if items[1:] and not many:
            raise NotEvaluated("it holds a list")
        if not self._stream.take(_CLOSERS[opener]):
            before = f" before {self._next}" if self._next else ""
            raise InputError(f"{opener} is not closed{before}")
        self._open.pop()
        return tuple(items)

    def _number(self, token: str) -> Tree:
        if len(token.lower().partition("e")[2].lstrip("+-")) > 4:
            raise InputError(f"the exponent of {token} is too large")
        is_grouped = "decimal comma" in self._variants or token.endswith(".000")
        if is_grouped and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", token) and self._other("comma"):
            return Decimal(token.replace(".", ""))
        if re.fullmatch(r"[1-9]\d*\.[1-9]\d*", token) and self._other("dot"):
            return product_of(list(map(Decimal, token.split("."))))
        may_group = re.fullmatch(r"[1-9]\d{0,2},\d{3}", token)
        groups = may_group and self._other("comma") == ("decimal comma" in self._variants)
        return Decimal(token.replace(",", "" if groups else "."))

    def _atom(self) -> Tree:
        if self._next == "{":
            inner = self._stream.argument()
            if not inner:
                return self._atom() if self._starts_factor() else Decimal(1)
            probe = Stream(inner)
            is_function = len(inner) == 1 and inner[0][1:] in FUNCTIONS
            if not is_function and (name_from(probe, self.doubts) is None or probe):
                return self._inner(inner)
            self._stream.push(inner)  # {g}_{k} is one name
        if self._next in _CLOSERS:
            opener, (enclosed,) = self._next, self._group()
            return Call(_ENCLOSING[opener], (enclosed,)) if opener in _ENCLOSING else enclosed
        if self._next == "a" and self._lone_a:  # `a \sinh`, as text recognition writes asinh
            self._stream.pop()
            return self._function("a" + self._stream.pop()[1:])
        if (
            self._next == r"\Gamma"
            and self._stream.peek(1) == "("
            and "Gamma" not in self._functions
        ):
            self._stream.pop()
            return Call("gamma", self._group())
        name = name_from(self._stream, self.doubts)
        return self._command(self._stream.pop()) if name is None else self._named(name)

    def _named(self, name: str) -> Tree:
        if name not in self._functions:
            return name
        if self._takes_a_star():
            return Call("conjugate", (self._named(name),))
        power = self._exponent() if self._stream.take("^") else None
        tree: Tree = name
        if self._next in ("(", "[", r"\{", *"{" * (name[0] == "\\")):
            tree = Call(applied(name), self._group(many=True))
            if power == Call("neg", (Decimal(1),)):
                return Call(applied(name + "^-1"), tree.arguments)
        return tree if power is None else Call("^", (tree, power))

    @abstractmethod
    def _command(self, token: str) -> Tree:
        """What begins with this token, which is no name and no bracket."""

    @abstractmethod
    def _function(self, name: str) -> Tree:
        """A function that is built in, applied to what follows."""


def conjugate_of(tree: Tree, mark: str) -> Tree:
    """On a real symbol the mark only makes another name."""
    is_label = isinstance(tree, str) and not is_complex(tree)
    return f"{tree}{mark}" if is_label else Call("conjugate", (tree,))


def _with_shared_unit(terms: list[Tree]) -> tuple[Tree, ...]:
    """The unit after a + jb is that of both parts."""
    first, *_, last = terms
    units = [node for node in nodes_of(last) if unit_of(node)]
    is_complex_number = (
        len(terms) == 2
        and not names_in(first)
        and names_in(last) - {PLUS_OR_MINUS} in ({"j"}, {"i"})
    )
    if (
        is_complex_number
        and len(units) == 1
        and not units_in(first)
        and "exp" not in calls_in(last)
    ):
        return Call("*", (first, units[0])), last
    return tuple(terms)


def _is_ratio_of_names(tree: Tree) -> bool:
    match tree:
        case Call("*", (str(top), Call("inverse", (str(bottom),)))):
            return top[0].lower() in "vui\\" and bottom[0].lower() in "vui\\"
    return False


def _are_signals(first: Tree, second: Tree) -> bool:
    """Both depend on time, and one is an unknown function."""
    is_applied = any(name.endswith("()") for name in calls_in(first) | calls_in(second))
    return is_applied and bool(names_in(first) & names_in(second) & {"t", "n", "k"})
