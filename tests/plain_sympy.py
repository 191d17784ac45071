"""Evaluates the exact forms of a JSON result as a reader would, with SymPy and mpmath alone."""

import re
from functools import partial

import mpmath
import sympy
from sympy import parse_expr

# `sympify` would gather these for each text, and multiply out what stands in `re` or `im`.
_SYMPY = {name: getattr(sympy, name) for name in sympy.__all__}
_SYMPY |= {name: partial(_SYMPY[name], evaluate=False) for name in ("re", "im")}


def _compiled(names, parsed):
    return sympy.lambdify(names, parsed, "mpmath", use_imps=False, docstring_limit=0)


def in_mpmath(node, /, **symbols):
    """Apart from the engine's balls. Each part is visited once, however often it occurs."""
    known = {sympy.I: 1j, sympy.pi: +mpmath.pi, sympy.E: +mpmath.e}
    functions = {
        "Add": lambda *terms: mpmath.fsum(terms),
        "Mul": lambda *factors: mpmath.fprod(factors),
        "Pow": lambda base, exponent: base**exponent,
        "Abs": abs,
        "conjugate": mpmath.conj,
        "elliptic_k": mpmath.ellipk,
        "elliptic_f": mpmath.ellipf,
    }

    indexed = {}  # the terms of a series, which change with its index

    def summed(term, index, start):
        total = 0
        for n in range(start, 400):
            indexed[index] = {index: n}
            total += (last := walk(term, index))
            if abs(last) < mpmath.eps:
                return total
        raise AssertionError("the series is too slow")

    def walk(node, index=None):
        if node in known or node in indexed.get(index, ()):
            return known[node] if node in known else indexed[index][node]
        if node.is_Rational or node.is_Symbol:
            return symbols[node.name] if node.is_Symbol else mpmath.mpf(node.p) / node.q
        if isinstance(node, sympy.CRootOf):
            known[node] = mpmath.mpf(node.evalf(mpmath.mp.dps))
        elif isinstance(node, sympy.Sum):
            known[node] = summed(node.function, *node.limits[0][:2])
        else:
            name, values = type(node).__name__, [walk(part, index) for part in node.args]
            varies = any(part in indexed.get(index, ()) for part in node.args)
            value = (functions.get(name) or getattr(mpmath, name))(*values)
            (indexed[index] if varies else known)[node] = value
        return walk(node, index)

    return walk(node)


def _parsed(text, known):
    used = known.keys() & set(re.findall(r"\w+", text))
    parsed = parse_expr(text, {name: sympy.Symbol(name) for name in used}, global_dict=_SYMPY)
    assert not parsed.atoms(sympy.Float), text
    return parsed


def value_of(text, known):
    """`known` gives the names their values."""
    parsed = _parsed(text, known)
    if parsed.is_Relational:
        return in_mpmath(parsed.gts, **known) > in_mpmath(parsed.lts, **known)
    return in_mpmath(parsed, **known)


def _function(text, known):
    z = sympy.Symbol("z")
    parsed = _parsed(text, known)
    names = sorted(parsed.free_symbols - {z}, key=str)
    function = _compiled([z, *names], parsed)
    return parsed, names, lambda x: function(x, *(known[str(name)] for name in names))


def _root_near(definition, known):
    near = definition["near"]
    start = mpmath.mpf(near["re"]) if near["im"] == "0" else mpmath.mpc(near["re"], near["im"])
    function = _function(definition["root_of"], known)[2]
    root = mpmath.findroot(function, (start, start * (1 + mpmath.mpf(10) ** -35)), verify=False)
    assert abs(root - start) < abs(start) * 1e-28, definition
    return root


def _system_near(definitions, known):
    """Each equation is written with z for its own name."""
    names = [each["name"] for each in definitions]

    def residuals(*point):
        given = known | dict(zip(names, point, strict=True))
        return [function(x, given) for function, x in zip(functions, point, strict=True)]

    def compiled(text):
        parsed, free, _ = _function(text, known | dict.fromkeys(names))
        function = _compiled([sympy.Symbol("z"), *free], parsed)
        return lambda x, given: function(x, *(given[str(name)] for name in free))

    functions = [compiled(each["root_of"]) for each in definitions]
    start = [mpmath.mpf(each["near"]["re"]) for each in definitions]
    solved = mpmath.findroot(residuals, start, verify=False)
    assert all(abs(x / near - 1) < 1e-28 for x, near in zip(solved, start, strict=True))
    return dict(zip(names, solved, strict=True))


def _ranked_roots(text, among, known):
    parsed, names, _ = _function(text, known)
    coefficients = sympy.Poly(parsed, sympy.Symbol("z")).all_coeffs()
    values = _compiled(names, coefficients)(*(known[str(name)] for name in names))
    roots = mpmath.polyroots(values, maxsteps=2000, extraprec=mpmath.mp.prec)
    roots = [mpmath.chop(root, abs(root) * 1e-60) for root in roots]
    if among == "positive":
        return sorted((x for x in roots if not x.imag and x.real > 0), reverse=True)
    left = (x for x in roots if x.real < 0)
    return sorted(left, key=lambda x: (float(abs(x.imag)), float(x.real), -x.imag))


def evaluated(definitions, **symbols):
    """The value of every name, at mpmath's precision."""
    known, solved = dict(symbols), {}
    for each in definitions:
        assert each["name"] not in known
        if "exact" in each:
            value = value_of(each["exact"], known)
        elif "system" in each:
            if each["name"] not in solved:
                system = [d for d in definitions if d["name"] in each["system"]]
                solved |= _system_near(system, known)
            value = solved[each["name"]]
        elif each["near"]:
            value = _root_near(each, known)
        else:
            key = each["root_of"], each["among"]
            solved[key] = solved.get(key) or _ranked_roots(*key, known)
            value = solved[key][each["rank"] - 1]
        known[each["name"]] = mpmath.mpmathify(value)
    return known
