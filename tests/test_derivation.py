"""The steps are checked as a student would: put the values into the formula."""

import mpmath
import pytest
from judges import mp

from symfilter import derive
from symfilter.algebra.expression import Call, parse
from symfilter.algebra.real import Real
from symfilter.algebra.steps import Equation, Series

CASES = [
    {"order": 7, "amax": 3},
    {"order": 1, "amax": 1, "rs": 2},
    {"amax": 1, "amin": 30, "stopband": 2.1, "rs": 1.7},
    {"order": 6, "amax": 0.5, "rs": 50, "rl": 200, "zeros": "right", "passband": "1kHz"},
    {"family": "chebyshev", "order": 5, "amax": 1, "rs": 0, "normalize": "3db"},
    {"family": "butterworth", "order": 4, "rl": "inf", "gain": 2},
    {"family": "chebyshev", "order": 4, "amax": 1},
]
OPERATIONS = {
    "+": lambda *terms: sum(terms),
    "*": lambda *factors: mpmath.fprod(factors),
    "^": mpmath.power,
    "neg": lambda x: -x,
    "inverse": lambda x: 1 / x,
    "cfrac": lambda x: 1 / x,
    "abs": abs,
}


def evaluate(tree, known):
    if isinstance(tree, Call):
        function = known.get(tree.name + "()") or OPERATIONS.get(tree.name)
        function = function or vars(mpmath)[tree.name]
        return function(*(evaluate(argument, known) for argument in tree.arguments))
    return known[tree] if isinstance(tree, str) else mpmath.mpf(str(tree))


def equations_of(options):
    items = (item for stage in derive(**options).stages for item in stage.items)
    return {item.key: item for item in items if isinstance(item, Equation)}


def definitions(equations):
    known = {"s": mpmath.mpf("0.7"), "pi": mpmath.pi}
    for equation in equations.values():
        name = equation.left.partition("(")[0]
        if isinstance(equation.result, Series):
            coefficients = [mp(c) for c in equation.result.coefficients][::-1]
            known[name + "()"] = lambda *x, c=coefficients: mpmath.polyval(c, x[-1])
        elif equation.result is not None:
            known[name] = mp(equation.result)
    return known


@pytest.mark.parametrize("options", CASES, ids=str)
def test_each_formula_gives_its_result(options):
    equations = equations_of(options)
    with mpmath.workdps(40):
        known, checked = definitions(equations), 0
        for equation in equations.values():
            if equation.formula is None or equation.result is None:
                continue
            given = {name: mp(Real.of(value)) for name, value in equation.values.items()}
            found = evaluate(parse(equation.formula, any_function=True), known | given)
            if isinstance(equation.result, Series):
                expected = evaluate(parse(equation.left, any_function=True), known)
            else:
                expected = mp(equation.result)
            assert abs(found - expected) < 1e-30 * (1 + abs(expected)), equation.key
            checked += 1
        assert checked >= 4


@pytest.mark.parametrize("options", CASES, ids=str)
def test_the_stages_fit_together(options):
    equations = equations_of(options)
    with mpmath.workdps(40):
        known = definitions(equations)
        s = known["s"]
        assert abs(known["E()"](s) * known["E()"](-s) - known["D()"](s)) < 1e-35
        for key in reversed([key for key in equations if key.startswith("fraction")]):
            value = evaluate(parse(equations[key].formula, any_function=True), known)
            known[equations[key].left.partition("(")[0] + "()"] = lambda _, value=value: value
        assert abs(value - known["U_0()"](s) / known["U_1()"](s)) < 1e-30


def test_text_shows_formula_substitution_and_result():
    text = " ".join(derive(order=7, amax=3, digits=8).to_text().split())
    assert "sqrt(10^(A_max/10) - 1) = sqrt(10^(3/10) - 1) ~ 0.99762835" in text
    assert "V(x) = x^7 - 14 x^5 + 49 x^3 - 36 x" in text
