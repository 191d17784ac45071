"""Goes through the statements of a formula or a document, and gives each step a verdict."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain
from typing import Any

from symfilter.errors import SymfilterError
from symfilter.formulas import engine_symbols
from symfilter.formulas.balls import OutOfEffort, limited_effort
from symfilter.formulas.equations import Equation, Habits
from symfilter.formulas.judgement import Judge
from symfilter.formulas.meanings import Meanings
from symfilter.formulas.pieces import split
from symfilter.formulas.scopes import Definition, Scope, definitions_in
from symfilter.formulas.sources import Display, Manuscript, Place
from symfilter.formulas.statements import Statement, statements_of
from symfilter.formulas.step import STATUSES, Outcome, Step, joined
from symfilter.notation.formula_names import functions_in
from symfilter.notation.latex_tokens import SPACES, source_of
from symfilter.notation.numbers import read_count
from symfilter.notation.spellings import RELATIONS

_DEFAULT_DIGITS = 50
_LOOK_AHEAD = 8  # statements, among which a "where" may stand


@dataclass(frozen=True)
class StepVerdict:
    latex: str
    status: str
    digits: int | None = None
    counter_example: str | None = None
    remark: str | None = None


@dataclass(frozen=True)
class FormulaVerdict:
    """That of its most telling step, whose number from 1 is `step` if there are several."""

    line: int
    latex: str
    status: str
    digits: int | None = None
    counter_example: str | None = None
    remark: str | None = None
    step: int | None = None
    steps: tuple[StepVerdict, ...] = ()
    file: str | None = None
    cell: int | None = None

    @property
    def place(self) -> Place:
        return Place(self.line, self.file, self.cell)


class Document:
    def __init__(
        self, manuscript: Manuscript, options: Mapping[str, Any], is_strict: bool, is_typed: bool
    ) -> None:
        given = {name: value for name, value in options.items() if value is not None}
        digits = read_count(given.pop("digits", _DEFAULT_DIGITS), "digits", 10_000)
        meanings = Meanings(given, manuscript.text, is_typed)
        self._judge, self._is_typed = Judge(meanings, digits, is_strict, is_typed), is_typed
        self._entries = list(_entries(manuscript.displays))
        statements = [statement for _, statement in self._entries if statement]
        functions = _functions_defined(statements) | (
            engine_symbols.FUNCTIONS if meanings.has_engine else set()
        )
        commas = (t for each in statements for t in each.tokens if "," in t[1:] and t[0].isdigit())
        has_comma = any(not re.fullmatch(r"[1-9]\d{0,2},\d{3}", token) for token in commas)
        displayed = [each for display, each in self._entries if each and not display.is_inline]
        symbols = set() if is_typed else _letters_defined(displayed)
        self._habits = Habits(functions, has_comma, is_typed, symbols)

    def __len__(self) -> int:
        return sum(not display.is_inline for display, _ in self._entries)

    def verdicts(self) -> Iterator[FormulaVerdict]:
        equations = [Equation(each, self._habits) if each else None for _, each in self._entries]
        definitions = [definitions_in(each, k) if each else [] for k, each in enumerate(equations)]
        scope = Scope({}, {})
        for k, ((display, _), equation) in enumerate(zip(self._entries, equations, strict=True)):
            if not display.is_inline and equation is None:
                status, reason = display.problem or ("unchecked", "it holds no equation")
                yield _verdict(
                    display.place,
                    " ".join(display.latex.split()),
                    [Outcome(status, remark=reason)],
                    [],
                )
            elif not display.is_inline and equation:
                later = _clauses_after(
                    equation, definitions[k], definitions[k + 1 : k + 1 + _LOOK_AHEAD]
                )
                yield self._judged(equation, _scopes(scope, equation, later, k), display.lead)
            scope = reduce(Scope.with_definition, definitions[k], scope)

    def _judged(self, equation: Equation, scopes: list[Scope], lead: str) -> FormulaVerdict:
        pieces = split(equation.statement.tokens, tuple(RELATIONS))
        texts = [
            source_of([t for piece in pieces[k : k + 3] for t in piece])
            for k in range(0, len(pieces) - 1, 2)
        ]
        outcomes = [
            self._outcome(Step(equation, k, scopes, lead)) for k in range(len(equation.relations))
        ]
        if not outcomes:
            status = "unreadable" if self._is_typed else "unchecked"
            reason = (
                "it has no relation such as ="
                + "; to test one expression, give --against" * self._is_typed
            )
            is_hidden = any(token in RELATIONS for token in equation.statement.tokens)
            status, reason = (is_hidden and equation.sides[0].problem) or (status, reason)
            outcomes = [Outcome(status, remark=reason)]
        return _verdict(
            equation.statement.place, source_of(equation.statement.tokens), outcomes, texts
        )

    def _outcome(self, step: Step) -> Outcome:
        try:
            with limited_effort():
                return self._judge.outcome(step)
        except OutOfEffort:
            is_new = step.defined is not None
            return (
                Outcome("defines") if is_new else Outcome("unchecked", remark="it is too much work")
            )
        except (SymfilterError, RecursionError) as error:
            return Outcome("unreadable", remark=str(error))


def _entries(displays: list[Display]) -> Iterator[tuple[Display, Statement | None]]:
    previous = None
    for display in displays:
        found = (
            []
            if display.problem
            else statements_of(display, None if display.is_inline else previous)
        )
        if display.is_inline:
            found = [each for each in found if {"=", r"\approx", ":="} & {*each.tokens}]
        elif found:
            previous = found[-1]
        elif display.problem or {*display.tokens} - {*SPACES}:
            yield display, None
        yield from ((display, statement) for statement in found)


def _functions_defined(statements: list[Statement]) -> set[str]:
    """The f of each statement that begins f(x) =."""
    found: set[str] = set()
    for statement in statements:
        tokens = [token for token in statement.tokens if token not in SPACES]
        left = split(tokens, tuple(RELATIONS))[0]
        if left[-1:] == [")"] and left.count("(") == 1 and len(left) < 16:
            found |= functions_in(left, ())[0] & functions_in(tokens, ())[0]
    return found


def _letters_defined(statements: list[Statement]) -> set[str]:
    """But for j = √-1 and its like, which only say what is so."""
    texts = ("".join(t for t in each.tokens if t not in SPACES) for each in statements)
    return {
        t[0] for t in texts if t[1:2] == "=" and not re.match(r"[ij]=(\\sqrt|.*e\^|[^=]*[ij])", t)
    }


def _clauses_after(
    equation: Equation, own: list[Definition], later: list[list[Definition]]
) -> list[Definition]:
    """The definitions that a "where" may bring. What follows a plain equation may as well be its
    solution, or itself turned round, and could not confirm it."""
    others = [each for each in chain(*later) if all(each.target != x.target for x in own)]
    if len(equation.sides) > 2:
        return others
    return [] if own or equation.statement.is_inferred else [x for x in others if not x.is_constant]


def _scopes(
    earlier: Scope, equation: Equation, later: list[Definition], position: int
) -> list[Scope]:
    """The earlier lines; then with the statement's own conditions, and the lines that follow it."""
    place = equation.statement.place
    givens = [Definition(name, (), (value,), place, position) for name, value in equation.givens]
    added = [*later[::-1], *givens]
    return [earlier, reduce(Scope.with_definition, added, earlier)] if added else [earlier]


def _verdict(place: Place, latex: str, outcomes: list[Outcome], texts: list[str]) -> FormulaVerdict:
    worst = min(outcomes, key=lambda each: (STATUSES.index(each.status), each.digits or 0))
    is_named = len(outcomes) > 1 and worst.status not in ("proved", "defines")
    step = outcomes.index(worst) + 1 if is_named else None
    if worst.status in ("proved", "defines"):
        remarks = (each.remark for each in outcomes if each.status == worst.status)
        worst = replace(worst, remark=joined(*remarks))
    steps = tuple(
        StepVerdict(text, **vars(each)) for text, each in zip(texts, outcomes, strict=False)
    )
    return FormulaVerdict(
        place.line, latex, **vars(worst), step=step, steps=steps, file=place.file, cell=place.cell
    )
