"""A parser for plain formulas such as `10/3`, `sqrt(2)` or `s^2 + 1.5s + 1`. It runs no code."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from symfilter.cached import cached_property
from symfilter.errors import InputError, quoted
from symfilter.limits import MAX_EXPRESSION_LENGTH

FUNCTIONS = frozenset({"sqrt", "log10"})
UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"\s*({UNSIGNED_NUMBER}|[^\W\d]\w*|\*\*|[-+*/^(),])")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "π": " pi ", "√": " sqrt "})
_MAX_DEPTH = 50


@dataclass(frozen=True)
class Call:
    """An operator (`+`, `*`, `^`, `neg`, `inverse`) or a function, with its arguments."""

    name: str
    arguments: tuple["Tree", ...]

    @cached_property
    def called(self) -> frozenset[str]:
        """Its own name, and those of the calls within it."""
        return frozenset([call.name for call in calls_of(self)])


Tree = Decimal | str | Call  # a number, a name or a call


def parse(text: str, any_function: bool = False) -> Tree:
    """Parse all of `text`. Unless `any_function`, `s(s+1)` is a product."""
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise InputError(f"{quoted(text)} is longer than {MAX_EXPRESSION_LENGTH:,} characters")
    return _Parser(text, any_function).whole()


def raise_superscripts(text: str) -> str:
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", text)


def rewritten(tree: Tree, change: Callable[[Tree], Tree]) -> Tree:
    """The tree with `change` applied to every node, from the leaves up."""
    if isinstance(tree, Call):
        tree = Call(tree.name, tuple(rewritten(argument, change) for argument in tree.arguments))
    return change(tree)


def nodes_of(tree: Tree) -> Iterator[Tree]:
    pending = [tree]
    while pending:
        yield (node := pending.pop())
        pending += node.arguments if isinstance(node, Call) else ()


def calls_of(*trees: Tree) -> Iterator[Call]:
    return (node for tree in trees for node in nodes_of(tree) if isinstance(node, Call))


def calls_in(*trees: Tree) -> set[str]:
    return set().union(*(tree.called for tree in trees if isinstance(tree, Call)))


def times(*factors: Tree) -> Tree:
    return Call("*", factors)


def names_in(tree: Tree) -> set[str]:
    if isinstance(tree, Call):
        return set().union(*map(names_in, tree.arguments))
    return {tree} if isinstance(tree, str) else set()


class _Parser:
    def __init__(self, text: str, any_function: bool) -> None:
        self._text = text
        self._any_function = any_function
        self._depth = 0
        plain = raise_superscripts(text).translate(_TYPOGRAPHY)
        if stray := _TOKEN.sub("", plain).strip():
            raise self._error(f"unexpected {stray[0]!r}")
        self._tokens = ["", *reversed(_TOKEN.findall(plain))]

    def _error(self, cause: str) -> InputError:
        return InputError(f"cannot read {quoted(self._text)}: {cause}")

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in wanted else ""

    def whole(self) -> Tree:
        tree = self._sum()
        if self._tokens[-1] == ",":
            raise self._error("unexpected ','; write decimals with a point")
        if self._tokens[-1]:
            raise self._error(f"unexpected {quoted(self._tokens[-1])}")
        return tree

    def _sum(self) -> Tree:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            terms.append(self._product() if sign == "+" else Call("neg", (self._product(),)))
        return terms[0] if len(terms) == 1 else Call("+", tuple(terms))

    def _product(self) -> Tree:
        factors = [self._signed()]
        while True:
            following = self._tokens[-1][:1]
            if self._take("/"):
                factors.append(Call("inverse", (self._signed(),)))
            elif self._take("*") or following == "(" or following.isalpha():
                factors.append(self._signed())
            else:
                return factors[0] if len(factors) == 1 else Call("*", tuple(factors))

    def _signed(self) -> Tree:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise self._error(f"it is nested more than {_MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            tree = self._signed() if sign == "+" else Call("neg", (self._signed(),))
        else:
            tree = self._primary()
            if self._take("^", "**"):
                tree = Call("^", (tree, self._signed()))
        self._depth -= 1
        return tree

    def _primary(self) -> Tree:
        token = self._tokens[-1]
        if not token:
            raise self._error("it ends too soon")
        if token == "(":
            return self._bracketed(many=False)[0]
        self._tokens.pop()
        if re.fullmatch(UNSIGNED_NUMBER, token):
            if len(token.lower().partition("e")[2].lstrip("+-0")) > 4:
                raise self._error("the exponent is too large")
            return Decimal(token)
        if token in "+-**/^),":
            raise self._error(f"unexpected {token!r}")
        if self._tokens[-1] == "(" and (self._any_function or token in FUNCTIONS):
            return Call(token, self._bracketed(many=self._any_function))
        if token == "sqrt" and self._tokens[-1][:1].isdigit():  # √2
            return Call(token, (self._primary(),))
        return token

    def _bracketed(self, many: bool) -> tuple[Tree, ...]:
        self._take("(")
        items = [self._sum()]
        while many and self._take(","):
            items.append(self._sum())
        if not self._take(")"):
            raise self._error("a bracket is not closed")
        return tuple(items)
