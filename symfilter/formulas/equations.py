"""A statement as trees: its sides, the relations between them, and what its symbols range over."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

from symfilter.errors import InputError
from symfilter.formulas.balls import UNIT
from symfilter.formulas.calculus import evaluable
from symfilter.formulas.pieces import split
from symfilter.formulas.sampling import Domain
from symfilter.formulas.statements import Statement
from symfilter.notation.dimensions import dimension_of
from symfilter.notation.expression import Call, Tree, calls_of, names_in, nodes_of, rewritten
from symfilter.notation.formula_names import functions_in
from symfilter.notation.latex_grammar import NotEvaluated
from symfilter.notation.latex_reader import Reader
from symfilter.notation.latex_tokens import DOUBT, UNSURE, is_number
from symfilter.notation.spellings import RELATIONS
from symfilter.notation.unit_tokens import with_units

_ANGLES = {r"\omega", r"\pi", r"\theta", r"\phi", r"\Omega", r"\sin"}
DOUBTS = {
    "narrow": "a division or a function covers one factor only",
    "wide": "a division or a function covers the rest of its term",
    "power": "the power after a function's bracket is applied the other way",
    "digit": "only the first digit is the exponent or the radicand",
    "comma": "the mark before three digits is read the other way",
    "mixed": "a whole number is added to the fraction after it",
    "dot": "a point between digits multiplies",
    "bracket": "a bracket after a name is read the other way, as an argument or a factor",
    "i": "i is read the other way, as √-1 or as a symbol",
}


@dataclass(frozen=True)
class Habits:
    """What a document as a whole shows of how to read it."""

    functions: Collection[str] = ()
    has_decimal_comma: bool = False
    is_typed: bool = False
    symbols: Collection[str] = ()  # the letters to which it gives a value


@dataclass(frozen=True, eq=False)
class Side:
    """Without a `tree`, it has a `problem`: a status and its reason."""

    tokens: list[str]
    tree: Tree | None = None
    doubts: set[str] = field(default_factory=set)
    problem: tuple[str, str] | None = None


class Equation:
    def __init__(self, statement: Statement, habits: Habits) -> None:
        self.statement, self.habits = statement, habits
        self._read(letters=True)
        has_letters = any(re.fullmatch(r"\\unit\{.\}", token) for token in self._tokens)
        trees = [side.tree for side in self.sides if side.tree is not None]
        if has_letters and None in map(dimension_of, trees):
            self._read(letters=False)  # as in 2s + 1
        self.givens: list[tuple[Tree, Tree]] = []  # the conditions that are equations
        self.is_restricted = statement.is_restricted
        self.domain = Domain(self._indices(), set(), [])
        for condition in statement.conditions:
            self._restrict([t for t in with_units(condition, False, False) if t != DOUBT])
        bounds = [(evaluable(low), evaluable(high)) for low, high in self.domain.bounds]
        self.domain = replace(self.domain, bounds=bounds)

    def _read(self, letters: bool) -> None:
        self._tokens = with_units(
            self.statement.tokens, letters, self.habits.is_typed, self.habits.symbols
        )
        self._functions, self._doubtful = functions_in(self._tokens, self.habits.functions)
        pieces = split(self._tokens, tuple(RELATIONS))
        self.relations = [RELATIONS[piece[0]] for piece in pieces[1::2]]
        # A mark on a relation stands at the end of the side before it.
        self.sides = [self._side(tokens) for tokens in pieces[::2]]

    def _side(self, tokens: list[str], variant: str = "") -> Side:
        functions = self._functions ^ self._doubtful if variant == "bracket" else self._functions
        reader = Reader(functions, {variant, "decimal comma" * self.habits.has_decimal_comma})
        try:
            tree = reader.read(tokens)
        except NotEvaluated as error:
            return Side(tokens, problem=("unchecked", f"{error}, which is not evaluated"))
        except (InputError, RecursionError) as error:
            return Side(tokens, problem=("unreadable", str(error)))
        doubts = reader.doubts | ({"bracket"} if self._doubtful else set())
        doubts |= {"i"} if "i" in names_in(tree) else set()
        doubts |= {UNSURE} if any(t.startswith(r"\undefined") for t in tokens) else set()
        units = {"j", "i"} if self._is_imaginary("i") != (variant == "i") else {"j"}
        units -= _bound_in(tree) | (set() if self._is_imaginary("j") else {"j"})
        # Euler's number is a base. Elsewhere, e may be an error or a voltage.
        is_bare = any(a == "e" and b not in ("^", "_") for a, b in pairwise([*tokens, ""]))
        if is_bare and not self.habits.is_typed:
            doubts.add(UNSURE)
        return Side(tokens, rewritten(tree, lambda n: UNIT if n in units else n), doubts)

    def _is_imaginary(self, letter: str) -> bool:
        tokens = self._tokens
        pairs = [pair for pair in pairwise(tokens) if letter in pair]
        if letter == "i" and ("j" in tokens or any(pair[0] == "_" for pair in pairs)):
            return False
        if any(_ANGLES & set(pair) for pair in pairs):
            return True
        if letter in self.habits.symbols:
            return False
        has_voltages = bool({"v", "V", "u", "U", "d"} & set(tokens))
        return letter == "j" or not has_voltages or any(is_number(pair[0]) for pair in pairs)

    def variants(self, step: int) -> Iterator[tuple[Tree, Tree, str]]:
        """The two sides of a step in each other reading, with what sets it apart."""
        sides = self.sides[step : step + 2]
        for doubt in (each for each in DOUBTS if any(each in side.doubts for side in sides)):
            left, right = (self._side(side.tokens, doubt).tree for side in sides)
            for pair in dict.fromkeys(
                [(left, right), (left, sides[1].tree), (sides[0].tree, right)]
            ):
                if pair[0] is not None and pair[1] is not None:
                    yield pair[0], pair[1], doubt

    def _indices(self) -> set[str]:
        """The letters that count something here."""
        found = {"N", "n"}
        for node in (
            n for side in self.sides if side.tree is not None for n in nodes_of(side.tree)
        ):
            name = node.name if isinstance(node, Call) else str(node)
            label = name.removesuffix("()").partition("_")[2]
            found |= set(re.findall(r"(?<![A-Za-z])[klmi](?![A-Za-z])", label))
            if not isinstance(node, Call):
                continue
            if node.name in ("sum", "product", "factorial", "binomial"):
                counts = node.arguments[2:] or node.arguments
                found |= {name for each in counts for name in names_in(each) if len(name) == 1}
            elif node.name == "^" and node.arguments[0] == Call("neg", (Decimal(1),)):
                found |= names_in(node.arguments[1]) & set("klmi")
        return found - {"x", "z", "s"}

    def _restrict(self, tokens: list[str]) -> None:
        pieces = split(tokens, tuple(RELATIONS))
        signs, sides = [piece[0] for piece in pieces[1::2]], pieces[::2]
        names = {token.lstrip("\\") for token in sides[0]}
        if signs == [r"\ne"] or (len(tokens) == 1 and not self.statement.is_branch):
            return  # which says no more than "for all s"
        if r"\dots" in tokens or re.search(r"\\in\\mathbb\{?[NZ]", "".join(tokens)):
            self.domain.whole.update(names)
            self.is_restricted |= r"\dots" in tokens
            return
        if re.search(r"\\in\\mathbb\{?R\}?$", "".join(tokens)):
            self.domain.real.update(names)
            return
        if signs == [r"\in"] and len(ends := split(sides[1][1:-1], [",", ";"])[::2]) == 2:
            signs, sides = ["<", "<"], [ends[0], sides[0], ends[1]]
        trees = [tree for side in sides if (tree := self._side(side).tree) is not None]
        relations = [RELATIONS[sign] for sign in signs]
        if not signs or len(trees) < len(sides) or "?" in relations:
            self.is_restricted = True
            return
        for pair, relation in zip(pairwise(trees), relations, strict=True):
            if relation in "=~":
                self.givens.append(pair)
                self.is_restricted = True
            else:
                self.domain.bounds.append(pair if "<" in relation else (pair[1], pair[0]))


def _bound_in(tree: Tree) -> set[str]:
    return {str(call.arguments[1]) for call in calls_of(tree) if call.name in ("sum", "product")}
