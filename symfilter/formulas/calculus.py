"""Derivatives, and values at a point, carried out on a formula."""

from decimal import Decimal

from symfilter.notation.dimensions import scaled
from symfilter.notation.expression import Call, Tree, calls_in, names_in, parse, rewritten, times
from symfilter.notation.formula_names import applied

_SLOPES = {
    name: parse(slope, any_function=True)
    for name, slope in {
        "neg": "-1",
        "inverse": "-1/u^2",
        "sqrt": "1/(2*sqrt(u))",
        "exp": "exp(u)",
        "ln": "1/u",
        "log10": "1/(u*ln(10))",
        "sin": "cos(u)",
        "cos": "-sin(u)",
        "tan": "1/cos(u)^2",
        "cot": "-1/sin(u)^2",
        "sinh": "cosh(u)",
        "cosh": "sinh(u)",
        "tanh": "1/cosh(u)^2",
        "atan": "1/(1 + u^2)",
        "asin": "1/sqrt(1 - u^2)",
        "acos": "-1/sqrt(1 - u^2)",
        "asinh": "1/sqrt(1 + u^2)",
        "acosh": "1/sqrt(u^2 - 1)",
        "atanh": "1/(1 - u^2)",
    }.items()
}


def substituted(tree: Tree, values: dict[Tree, Tree]) -> Tree:
    return rewritten(tree, lambda node: values.get(node, node) if isinstance(node, str) else node)


def _with_logarithm(tree: Tree, name: str) -> Tree:
    """With this function for each `log` that has no base."""

    def change(node: Tree) -> Tree:
        return Call(name, node.arguments) if isinstance(node, Call) and node.name == "log" else node

    return rewritten(tree, change) if "log" in calls_in(tree) else tree


def _slope(tree: Tree, x: str) -> Tree:
    if x not in names_in(tree):
        return Decimal(0)
    if not isinstance(tree, Call):
        return Decimal(1)
    parts, varying = tree.arguments, [k for k, a in enumerate(tree.arguments) if x in names_in(a)]
    if tree.name == "+":
        return Call("+", tuple(_slope(parts[k], x) for k in varying))
    if tree.name == "*":
        terms = (times(*parts[:k], _slope(parts[k], x), *parts[k + 1 :]) for k in varying)
        return Call("+", tuple(terms))
    if tree.name == "^" and varying == [0]:
        lower = Call("^", (parts[0], Call("+", (parts[1], Decimal(-1)))))
        return times(parts[1], lower, _slope(parts[0], x))
    if tree.name == "^":
        return times(tree, _slope(times(parts[1], Call("ln", parts[:1])), x))
    if tree.name in _SLOPES:
        return times(substituted(_SLOPES[tree.name], {"u": parts[0]}), _slope(parts[0], x))
    if tree.name.endswith("()") and len(parts) == 1:
        return times(Call(applied(tree.name[:-2] + "'"), parts), _slope(parts[0], x))
    return Call(applied(f"d/d{x}"), (tree,))


def carried_out(tree: Tree) -> Tree:
    """A formula that does not show the variable may still depend on it, so it stays unknown."""

    def change(node: Tree) -> Tree:
        if not isinstance(node, Call) or node.name not in ("derivative", "at"):
            return node
        body, variable, *value = node.arguments
        names = names_in(body) - {"pi"}
        if value:
            is_shown = variable in names
            return (
                substituted(body, {variable: value[0]})
                if is_shown
                else Call("at()", (body, *value))
            )
        is_hidden = names and variable not in names
        return (
            Call(applied(f"d/d{variable}"), (body,)) if is_hidden else _slope(body, str(variable))
        )

    return rewritten(tree, change) if calls_in(tree) & {"derivative", "at"} else tree


def evaluable(tree: Tree, logarithm: str = "log10", hertz_is_a_turn: bool = False) -> Tree:
    """With its logarithms given a base, its units multiplied in, and its calculus carried out."""
    return carried_out(scaled(_with_logarithm(tree, logarithm), hertz_is_a_turn))
