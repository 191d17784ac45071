"""What a document's other lines say that its symbols stand for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile

from symfilter.formulas.balls import CONSTANTS
from symfilter.formulas.calculus import carried_out, substituted
from symfilter.formulas.comparison import free_names
from symfilter.formulas.equations import Equation
from symfilter.formulas.roundings import as_result
from symfilter.formulas.sources import Place
from symfilter.notation.expression import Call, Tree, calls_of, names_in, nodes_of
from symfilter.notation.formula_names import applied

_MOST_NODES = 3000
_MOST_ROUNDS = 10
_BINDING = ("sum", "product", "derivative", "at")  # whose second argument is their own variable


@dataclass(frozen=True, eq=False)
class Definition:
    """`target` is a name, a function's name, or a formula in unknowns such as |H(jω)|."""

    target: Tree
    parameters: tuple[Tree, ...]
    values: tuple[Tree, ...]  # the other sides of its chain
    place: Place
    position: int
    is_implied: bool = False  # by another, so no line can replace it unnoticed

    def _loose(self, value: Tree) -> set[str]:
        own = names_in(self.target) if isinstance(self.target, Call) else set()
        return free_names(value) - set(self.parameters) - own

    @property
    def formula(self) -> Tree:
        """The first value that shows how it depends on others."""
        explicit = [v for v in self.values if not any(n.endswith("()") for n in free_names(v))]
        has_all = [v for v in explicit if set(self.parameters) <= free_names(v)]
        return next(iter([v for v in has_all if self._loose(v)] or has_all or self.values))

    @property
    def outcome(self) -> Tree:
        """The value that is furthest worked out."""
        return min(self.values, key=lambda value: len(self._loose(value)))

    @property
    def is_constant(self) -> bool:
        return not any(map(free_names, self.values))


def _heads(tree: Tree) -> set[str]:
    """The unknowns of which a side consists, if a statement can define it."""
    match tree:
        case str():
            return {tree} - CONSTANTS.keys()
        case Call(name, _) if name.endswith("()"):
            return {name}
        case Call("abs" | "arg" | "derivative", (inner, *_)):
            return _heads(inner)
        case Call("^", (inner, _)) if isinstance(inner, Call):
            return _heads(inner)
        case Call("*", (top, Call("inverse", (bottom,)))) if _heads(top) and _heads(bottom):
            return _heads(top) | _heads(bottom)
    return set()


def defined_sides(equation: Equation) -> dict[int, int]:
    """For each step that can give a side its meaning, that side: the unknowns that open the chain,
    as in H = V_o/V_i = ..., or else a name that closes it."""
    trees = [side.tree for side in equation.sides]

    def is_defined(side: int, by: int) -> bool:
        tree, other = trees[side], trees[by]
        heads = set() if tree is None else _heads(tree)
        is_new = other is None or not heads & free_names(other)
        return bool(heads) and is_new and equation.relations[min(side, by)] in "=~"

    last = len(trees) - 1
    opening = {k: k for k in takewhile(lambda k: is_defined(k, k + 1), range(last))}
    closes = not opening and last and isinstance(trees[last], str) and is_defined(last, last - 1)
    return {last - 1: last} if closes else opening


def definitions_in(equation: Equation, position: int) -> list[Definition]:
    """With that of f′, for each function f of one variable."""
    found = [definition_of(equation, step, position) for step in defined_sides(equation)]
    slopes = [
        replace(
            each,
            target=applied(f"{each.target}".removesuffix("()") + "'"),
            values=tuple(
                carried_out(Call("derivative", (x, *each.parameters))) for x in each.values
            ),
            is_implied=True,
        )
        for each in found
        if len(each.parameters) == 1
    ]
    return [*found, *slopes]


def definition_of(equation: Equation, step: int, position: int) -> Definition:
    side = defined_sides(equation)[step]
    order = slice(None, None, -1) if side > step else slice(side, None)
    target, *others = (each.tree for each in equation.sides[order])
    assert target is not None
    values, is_approximate = [], False
    for tree, relation in zip(others, equation.relations[order], strict=True):
        is_approximate |= relation == "~"
        if relation not in "=~":
            break
        if tree is not None and not _heads(target) & free_names(tree):
            values.append(as_result(tree, True) if is_approximate else tree)
    if values[1:]:  # another name for it says least
        values = [value for value in values if not _heads(value)] or values
    parameters: tuple[Tree, ...] = ()
    if isinstance(target, Call) and target.name.endswith("()"):
        names = target.arguments
        is_general = all(isinstance(x, str) for x in names) and len(set(names)) == len(names)
        # H(ω_0) = 1 is a value at one point, and no formula for all.
        if is_general and any(set(names) & free_names(value) for value in values):
            target, parameters = target.name, names
    # One of several cases leaves the name with no single meaning.
    kept = () if equation.statement.is_branch else tuple(values)
    return Definition(target, parameters, kept, equation.statement.place, position)


@dataclass(frozen=True, eq=False)
class Expansion:
    left: Tree
    right: Tree
    used: tuple[Definition, ...]

    def __str__(self) -> str:
        places = [str(d.place) for d in sorted(self.used, key=lambda d: d.position)]
        shown = list(dict.fromkeys(places))
        return ", ".join(shown if len(shown) < 6 else [*shown[-4:], "others"])


class _TooLong(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Scope:
    """`formulas` keeps a formula that a later line has only put a number to."""

    latest: Mapping[Tree, Definition]
    formulas: Mapping[Tree, Definition]

    def with_definition(self, definition: Definition) -> Scope:
        target = definition.target
        latest, formulas = ({**each, target: definition} for each in (self.latest, self.formulas))
        if not definition.values:
            del latest[target], formulas[target]
        elif definition.is_constant and target in self.formulas:
            formulas[target] = self.formulas[target]
        return Scope(latest, formulas)

    def expansions(self, left: Tree, right: Tree) -> Iterator[Expansion]:
        """First one formula at a time, and at last with every value put in."""
        sides, used = [left, right], list[Definition]()
        try:
            while len(used) < _MOST_ROUNDS and (chosen := self._next(sides, used)):
                used.append(chosen)
                sides = [_put(side, chosen, chosen.formula) for side in sides]
                yield Expansion(sides[0], sides[1], tuple(used))
        except _TooLong:
            pass
        if whole := self._worked_out(left, right):
            yield whole

    def _next(self, sides: list[Tree], used: list[Definition]) -> Definition | None:
        """Ties go by place in the formula, as the order of a set differs between runs."""
        first, second = (dict.fromkeys(_keys_in(side)) for side in sides)
        mentioned = [key for key in first | second if key in self.formulas]
        for keys in (first.keys() ^ second.keys(), first.keys() & second.keys()):
            found = [self.formulas[key] for key in mentioned if key in keys]
            if fresh := [each for each in found if each not in used]:
                return max(fresh, key=lambda each: (not each.is_constant, each.position))
        return None

    def _worked_out(self, left: Tree, right: Tree) -> Expansion | None:
        used: dict[Definition, None] = {}
        budget = [_MOST_NODES]

        def expand(tree: Tree, within: tuple[Tree, ...]) -> Tree:
            budget[0] -= 1
            if budget[0] < 0:
                raise _TooLong
            for key in _own_keys(tree):
                found = None if key in within else self.latest.get(key)
                if found and _fits(tree, key, found):
                    used[found] = None
                    value = expand(found.outcome, (*within, key, *found.parameters))
                    given = getattr(tree, "arguments", ()) if found.parameters else ()
                    pairs = zip(found.parameters, given, strict=True)
                    return substituted(value, {name: expand(x, within) for name, x in pairs})
            if not isinstance(tree, Call):
                return tree
            bound = tree.arguments[1:2] if tree.name in _BINDING else ()
            return Call(tree.name, tuple(expand(x, (*within, *bound)) for x in tree.arguments))

        try:
            sides = expand(left, ()), expand(right, ())
        except (_TooLong, RecursionError):
            return None
        return Expansion(*sides, tuple(used)) if used else None


def _own_keys(tree: Tree) -> list[Tree]:
    if isinstance(tree, Call):
        return [tree, tree.name] if tree.name.endswith("()") else [tree] * bool(_heads(tree))
    return [tree] if isinstance(tree, str) else []


def _keys_in(tree: Tree) -> Iterator[Tree]:
    bound = {call.arguments[1] for call in calls_of(tree) if call.name in _BINDING}
    return (key for node in nodes_of(tree) for key in _own_keys(node) if key not in bound)


def _fits(tree: Tree, key: Tree, definition: Definition) -> bool:
    return key == tree or len(getattr(tree, "arguments", ())) == len(definition.parameters)


def _put(tree: Tree, definition: Definition, value: Tree) -> Tree:
    def change(node: Tree) -> Tree:
        if node == definition.target:
            return value
        if not isinstance(node, Call):
            return node
        parts = tuple(map(change, node.arguments))
        if node.name == definition.target and _fits(node, node.name, definition):
            return substituted(value, dict(zip(definition.parameters, parts, strict=True)))
        return Call(node.name, parts)

    result = change(tree)
    if sum(1 for _ in zip(nodes_of(result), range(_MOST_NODES), strict=False)) == _MOST_NODES:
        raise _TooLong
    return result
