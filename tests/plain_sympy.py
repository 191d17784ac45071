"""Evaluates the exact forms of a JSON result as a reader would, with SymPy and mpmath alone."""

import mpmath
import sympy


def _compiled(names, parsed):
    return sympy.lambdify(names, parsed, "mpmath", use_imps=False, docstring_limit=0)


def value_of(text, known):
    """`known` gives the names their values. Each part is visited once, however often it occurs."""
    parsed = sympy.sympify(text, {name: sympy.Symbol(name) for name in known})
    assert not parsed.atoms(sympy.Float), text
    names = sorted(parsed.free_symbols, key=str)
    return _compiled(names, parsed)(*(known[str(name)] for name in names))


def _function(text, known):
    z = sympy.Symbol("z")
    parsed = sympy.sympify(text, {name: sympy.Symbol(name) for name in known})
    assert not parsed.atoms(sympy.Float), text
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
