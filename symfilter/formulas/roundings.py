"""Which numbers of a step are roundings, and how far each rounding reaches."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from symfilter.formulas.balls import UNIT
from symfilter.formulas.comparison import free_names
from symfilter.notation.dimensions import unit_of, units_in
from symfilter.notation.expression import Call, Tree, calls_of, nodes_of
from symfilter.notation.latex_grammar import PLUS_OR_MINUS

Reach = Callable[[Decimal], Decimal | None]  # None for a number that is exact
_HALF = Decimal("0.500000001")  # so that a tie may be rounded either way


def digits_of(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def is_decimal(number: Decimal) -> bool:
    return int(number.as_tuple().exponent) < 0


def last_place(number: Decimal, zeros_count: bool = True) -> Decimal:
    text = "".join(map(str, number.as_tuple().digits))
    zeros = 0 if zeros_count or is_decimal(number) else len(text) - max(len(text.rstrip("0")), 1)
    return Decimal(1).scaleb(int(number.as_tuple().exponent) + zeros)


def marked(tree: Tree, reach: Reach) -> Tree:
    if isinstance(tree, Decimal):
        radius = reach(tree)
        return tree if radius is None else Call("printed", (tree, radius))
    if not isinstance(tree, Call) or tree.name == "printed" or _is_scale(tree):
        return tree
    kept = 1 if tree.name in ("^", "root", "sum", "product") else len(tree.arguments)
    parts = [marked(each, reach) for each in tree.arguments[:kept]]
    for exponent in tree.arguments[kept:]:  # whole ones are exact
        parts.append(
            marked(exponent, lambda x: reach(x) if is_decimal(x) and digits_of(x) > 2 else None)
        )
    return Call(tree.name, tuple(parts))


def _is_scale(tree: Tree) -> bool:
    """A unit, j, ±, or a whole power of ten."""
    match tree:
        case Call("^", (Decimal() as ten, (Decimal() as n) | Call("neg", (Decimal() as n,)))):
            return ten == 10 and not is_decimal(n)
    return tree in (UNIT, PLUS_OR_MINUS) or unit_of(tree) is not None


def figure_in(tree: Tree) -> list[Decimal]:
    """The digits of a side that is just a number, real or complex. Otherwise none."""
    if not isinstance(tree, Call):
        return [tree] if isinstance(tree, Decimal) else []
    if tree.name == "exp" and UNIT in nodes_of(tree):  # the angle of a phasor
        return figure_in(tree.arguments[0])
    numbers = [each for each in tree.arguments if not _is_scale(each)]
    if tree.name not in ("neg", "*", "+") or len(numbers) > 2:
        return []
    if not all(parts := list(map(figure_in, numbers))):
        return []
    is_one = len(parts) == 1 or sum(UNIT in nodes_of(each) for each in tree.arguments) == 1
    return [number for part in parts for number in part] if is_one else []


def _operand(number: Decimal) -> Decimal | None:
    return last_place(number) * _HALF if is_decimal(number) and digits_of(number) > 2 else None


def as_result(tree: Tree, is_approximate: bool, rounds_integers: bool = False) -> Tree:
    """A side that gives an outcome, and so may be rounded more coarsely than an operand."""
    is_figure = bool(figure_in(tree))

    def reach(number: Decimal) -> Decimal | None:
        if is_figure and is_approximate:
            return last_place(number, zeros_count=False) * _HALF
        half, digits = last_place(number) * _HALF, digits_of(number)
        if is_figure and (is_decimal(number) or rounds_integers or units_in(tree)):
            return half if digits > 1 and is_decimal(number) else min(half, number / 50) or None
        if is_decimal(number) and digits > 1 and (is_approximate or free_names(tree)):
            return half
        return half if is_approximate and digits > 2 else _operand(number)

    return marked(tree, reach)


def roundings(
    left: Tree, right: Tree, is_approximate: bool, rounds_integers: bool
) -> Iterator[tuple[Tree, Tree]]:
    """The outcome is as a rule on the right. A short decimal among the operands, such as 0.01, is
    exact; and of two figures, only one is the other's rounding."""
    is_left, is_right = bool(figure_in(left)), bool(figure_in(right))
    outcomes = [as_result(side, is_approximate, rounds_integers) for side in (left, right)]
    if is_right or not is_left:
        yield left if is_left else marked(left, _operand), outcomes[1]
    if is_left and not (is_right and is_approximate):
        yield outcomes[0], right if is_right else marked(right, _operand)


def loosened(left: Tree, right: Tree) -> tuple[Tree, Tree]:
    """As a careless author may have them: cut short, or a unit out, and with π as 3.14."""

    def operand(number: Decimal) -> Decimal | None:
        is_long = digits_of(number.normalize()) > (1 if is_decimal(number) else 2)
        if not is_long and is_decimal(number):  # 0.4 may be a measured 0.406
            return abs(number) / 40
        return last_place(number) if is_long else None

    def result(number: Decimal) -> Decimal | None:
        if not number and not is_decimal(number):
            return None
        place = last_place(number, zeros_count=False)
        reach = min(place, max(number / 20, last_place(number))) * Decimal("1.5")
        return min(reach, number * 2 / 5) if number else reach

    def loose(side: Tree) -> Tree:
        tree = marked(side, result if figure_in(side) else operand)
        return _with_short_pi(tree)

    return loose(left), loose(right)


def _with_short_pi(tree: Tree) -> Tree:
    if isinstance(tree, Call) and tree.name in ("+", "*", "neg", "inverse", "^", "sqrt"):
        return Call(tree.name, tuple(map(_with_short_pi, tree.arguments)))
    return Call("printed", (Decimal("3.1416"), Decimal("0.0017"))) if tree == "pi" else tree


def least_digits(*trees: Tree) -> int:
    """Of the rounded numbers."""
    pairs = (call.arguments for call in calls_of(*trees) if call.name == "printed")
    counts = (
        number.adjusted() - radius.adjusted()
        for number, radius in pairs
        if isinstance(number, Decimal) and isinstance(radius, Decimal)
    )
    return min(counts, default=0)
