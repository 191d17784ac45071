"""Why a step that does not hold as printed may still be no error. An excuse never proves it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from symfilter.formulas.attempts import Attempt, Claim, attempted
from symfilter.formulas.balls import UNIT
from symfilter.formulas.comparison import Comparison
from symfilter.formulas.roundings import digits_of, figure_in, is_decimal, last_place, loosened
from symfilter.notation.dimensions import dimension_of, units_in, without_units
from symfilter.notation.expression import Call, Tree, calls_in, names_in, nodes_of, rewritten, times
from symfilter.notation.latex_grammar import PLUS_OR_MINUS

_DEGREE = Call("unit deg", ())
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc", "exp")
_ANGLES = {"arg", "atan", "asin", "acos", "acot"}


def _nearly(claim: Claim) -> bool:
    return attempted(claim).holds or _is_close(claim.compared(*loosened(claim.left, claim.right)))


def _is_close(loose: Comparison) -> bool:
    return loose.is_rounded and loose.trial.holds


def open_meanings(claim: Claim, attempt: Attempt) -> Iterator[str]:
    """Those that count even where the step is surely meant as an identity."""
    comparison = attempt.comparison
    if attempt.is_vague:
        yield "the rounding of its decimals leaves too few digits to tell"
    if PLUS_OR_MINUS in {*nodes_of(claim.left), *nodes_of(claim.right)}:
        flipped = rewritten(claim.right, lambda n: Call("neg", (n,)) if n == PLUS_OR_MINUS else n)
        is_one_sided = PLUS_OR_MINUS not in nodes_of(claim.left) and comparison.holds_somewhere
        if attempted(claim.between(claim.left, flipped)).holds or is_one_sided:
            yield "it may hold with the signs chosen otherwise"
    if any(map(_has_several_values, [*nodes_of(claim.left), *nodes_of(claim.right)])) and _nearly(
        _sizes(claim)
    ):
        yield "it may take another branch of a root"
    letters = sorted({*comparison.variables} & {*"klm"} - claim.domain.whole)
    whole = replace(claim.domain, whole=claim.domain.whole | {*letters})
    if letters and attempted(replace(claim, domain=whole)).holds:
        yield f"it holds only for whole {', '.join(letters)}"
    if None in map(dimension_of, (claim.left, claim.right)) and _nearly(_bare(claim)):
        yield "it holds if one unit is meant for all its terms"


def _has_several_values(node: Tree) -> bool:
    """A root of a negative or complex number."""
    match node:
        case Call("^", (_, Decimal() as exponent)) if not is_decimal(exponent):
            return False
        case Call("sqrt" | "root" | "^", (base, *_)):
            is_negative = isinstance(base, Call) and base.name == "neg"
            return (is_negative or UNIT in nodes_of(base)) and not names_in(node) - {
                UNIT,
                "pi",
                "e",
            }
    return False


def _sizes(claim: Claim) -> Claim:
    return claim.between(Call("abs", (claim.left,)), Call("abs", (claim.right,)))


def _bare(claim: Claim) -> Claim:
    return claim.between(without_units(claim.left), without_units(claim.right))


def habits(claim: Claim, attempt: Attempt) -> Iterator[str]:
    """The liberties that authors take."""
    comparison = attempt.comparison
    if comparison.holds_somewhere and not comparison.variables:
        yield "it holds for one of the signs"
    if comparison.variables:
        positive = replace(claim.domain, is_all_positive=True)
        if attempted(replace(claim, domain=positive)).holds:
            yield "it holds only for positive values"
        if comparison.holds_somewhere:
            yield "it holds only over a part of the range"
    else:
        yield from _of_numbers(claim, comparison)
    if _is_close(claim.compared(*loosened(claim.left, claim.right))) and not _is_exact(claim):
        yield "it holds if its numbers are cut short or loosely rounded"
    if sum(UNIT in nodes_of(side) for side in (claim.left, claim.right)) == 1 and _nearly(
        _sizes(claim)
    ):
        yield "it holds only in magnitude"
    yield from _of_units(claim)
    yield from _of_angles(claim)


def _values(comparison: Comparison) -> tuple[complex, complex] | None:
    found = comparison.values_at(next(comparison.points()))
    sizes = found and [complex(each.mid()) for each in found]
    return (sizes[0], sizes[1]) if sizes and all(abs(x) < 1e300 for x in sizes) else None


def _is_exact(claim: Claim) -> bool:
    """Whether a sum such as 2 + 2 leaves nothing to round."""
    for result, other in ((claim.right, claim.left), (claim.left, claim.right)):
        figure = figure_in(result)
        operands = [n for n in nodes_of(other) if isinstance(n, Decimal) and is_decimal(n)]
        if (
            len(figure) != 1
            or claim.is_approximate
            or any(len(str(n).strip("0.")) > 2 for n in operands)
        ):
            continue
        values = _values(claim.compared(other, result))
        if values and values[1]:
            count = abs(values[0] / values[1]) * float(figure[0] / last_place(figure[0]))
            return count < 1e12 and abs(count - round(count)) < 1e-9
    return False


def _of_numbers(claim: Claim, comparison: Comparison) -> Iterator[str]:
    if not (values := _values(comparison)):
        return
    left, right = values
    gap = abs(left - right) / max(abs(left), abs(right), 1e-300)
    are_figures = all(figure_in(side) for side in (claim.left, claim.right))
    is_brief = all(digits_of(number.normalize()) < 4 for number in figure_in(claim.right))
    if claim.is_approximate and gap < 0.1 and is_brief:
        yield "it is a rough approximation"
    if claim.is_approximate and not (left and right):
        yield "a small value may be neglected"
    if claim.is_approximate and right == round(right.real) and abs(left - right) < 1:
        yield "it is rounded to a whole number"
    units = units_in(claim.left), units_in(claim.right)
    if are_figures and not (left.imag or right.imag):
        if gap < 0.25 or units[0] == units[1]:
            yield "it may choose one value in place of another"
        if not all(units):
            yield "it may change to a unit that only one side names"


def _of_units(claim: Claim) -> Iterator[str]:
    sides = claim.left, claim.right
    units = [units_in(side) for side in sides]
    dimensions = list(map(dimension_of, sides))
    if not any(units) or (all(units) and dimensions[0] == dimensions[1] and _are_all_named(sides)):
        return
    if claim.has_unlike_units:
        yield "its sides are in unlike units, so it may convert between them"
    bare = without_units(claim.left), without_units(claim.right)
    for pair in ((bare[0], sides[1]), (sides[0], bare[1]), bare):
        if _nearly(claim.between(*pair)):
            yield "it holds if the units are left aside"
    comparison = claim.compared(*sides)
    ratio = None if comparison.variables else _values(comparison)
    if ratio and all(ratio):
        thousands = Decimal(1).scaleb(3 * round(math.log10(abs(ratio[0] / ratio[1])) / 3))
        turn = times(Decimal(2), "pi")
        is_frequency = any(unit.base in ("Hz", "rad/s") for unit in units[0] + units[1])
        if thousands != 1 and _nearly(claim.between(claim.left, times(claim.right, thousands))):
            yield "it holds if its plain numbers are in other units"
        for pair in ((times(sides[0], turn), sides[1]), (sides[0], times(sides[1], turn))):
            if is_frequency and all(units) and _nearly(claim.between(*pair)):
                yield "it holds if hertz and rad/s are exchanged"


def _are_all_named(sides: tuple[Tree, Tree]) -> bool:
    """Unless one side is in hertz and the other in rad/s."""
    bases = [{unit.base for unit in units_in(side)} for side in sides]
    return not any("Hz" in a and "rad/s" in b for a, b in (bases, bases[::-1]))


def _of_angles(claim: Claim) -> Iterator[str]:
    calls = calls_in(claim.left, claim.right)

    def in_degrees(node: Tree) -> Tree:
        if not isinstance(node, Call):
            return node
        if node.name in _CIRCULAR:
            return Call(node.name, (times(node.arguments[0], _DEGREE),))
        return times(node, Call("inverse", (_DEGREE,))) if node.name in _ANGLES else node

    bare = _bare(claim)
    degrees = bare.between(rewritten(bare.left, in_degrees), rewritten(bare.right, in_degrees))
    if calls & {*_CIRCULAR, *_ANGLES} and _nearly(degrees):
        yield "it holds if its angles are in degrees"
    if calls & {*_ANGLES, _DEGREE.name}:
        for turns in (1, -1, 2, -2, 4, -4) if calls & _ANGLES else (2, -2):
            for each, half in ((claim, "pi"), (degrees, Decimal(180))):
                moved = Call("+", (each.left, times(Decimal(turns), half)))
                if _nearly(each.between(moved, each.right)):
                    yield "it holds on another branch of the angle"
