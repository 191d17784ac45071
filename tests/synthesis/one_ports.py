"""Random networks, and the impedance of a synthesised one as a reader of its JSON would find it."""

import json
import re

import mpmath
import sympy
from plain_sympy import evaluated, value_of

s = sympy.Symbol("s")
_FRACTIONS, _S = sympy.field(s, sympy.QQ)  # which cancel far sooner than expressions do


def _size(chance):
    return _FRACTIONS(chance.randint(1, 6)) / chance.randint(1, 3)


def _part(kind, value, at):
    return {"R": value, "L": value * at, "C": 1 / (value * at)}[kind]


def series_parallel(chance, parts, kinds):
    def network(parts):
        if parts == 1:
            return _part(chance.choice(kinds), _size(chance), _S)
        split = chance.randint(1, parts - 1)
        a, b = network(split), network(parts - split)
        return a + b if chance.random() < 0.5 else a * b / (a + b)

    return network(parts).as_expr()


def bridge(chance):
    """A Wheatstone bridge, which is neither in series nor in parallel."""
    a, b, c, d, e = (_part(kind, _size(chance), _S) for kind in chance.sample("RRRLC", 5))
    top = a * b * (c + d) + c * d * (a + b) + e * (a + c) * (b + d)
    return (top / ((a + b) * (c + d) + e * (a + b + c + d))).as_expr()


def brune_sections(chance, count):
    """With a resistor before each section, and a little loss that makes its frequency irrational."""
    impedance = _FRACTIONS.one
    for _ in range(count):
        first, middle, capacitor, resistor = (_size(chance) for _ in range(4))
        beyond = impedance - first * middle / (first + middle) * _S
        shunt = middle * _S + 1 / (capacitor * _S)
        impedance = resistor / 50 + first * _S + shunt * beyond / (shunt + beyond)
    return impedance.as_expr()


def _arm(wiring, parts):
    while inner := re.search(r"\(([^()]*)\)", wiring):
        parts = parts | {f"X{len(parts)}": _arm(inner[1], parts)}
        wiring = wiring.replace(inner[0], f"X{len(parts) - 1}")
    if "||" in wiring:
        return 1 / sum(1 / parts[name] for name in wiring.split(" || "))
    return sum(parts[name] for name in wiring.split(" + "))


def impedance_of(ladder, values, at):
    parts = {name: _part(name[0], value, at) for name, value in values.items()}
    total = None
    for arm in reversed(ladder["arms"]):
        own = _arm(arm["wiring"], parts)
        if total is not None:
            own = own + total if arm["arm"] == "series" else own * total / (own + total)
        total = own
    return total


def gives_back(result, impedance, **symbols):
    """Exactly, where the parts are fractions; otherwise to 150 digits, through the definitions."""
    data = json.loads(result.to_json())
    forms = {part["name"]: part["exact"] for part in data["ladder"]["elements"]}
    if all(re.fullmatch(r"-?\d+(/\d+)?", form) for form in forms.values()):
        values = {name: _FRACTIONS(sympy.Rational(form)) for name, form in forms.items()}
        return not impedance_of(data["ladder"], values, _S) - _FRACTIONS(impedance)
    with mpmath.workdps(220):
        known = evaluated(data["definitions"], **{n: mpmath.mpf(x) for n, x in symbols.items()})
        values = {name: value_of(form, known) for name, form in forms.items()}
        points = [mpmath.mpc(k, 3) / 7 for k in range(2 * result.degree + 2)]
        wanted = sympy.lambdify(s, impedance, "mpmath")
        return all(
            abs(impedance_of(data["ladder"], values, at) / wanted(at) - 1) < mpmath.mpf(10) ** -150
            for at in points
        )
