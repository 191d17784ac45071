"""Everything that `poles` finds out about one order of one family."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import Any

import sympy

from symfilter.algebra.named_root import NamedRoot
from symfilter.algebra.reading import read_count
from symfilter.algebra.real import Real
from symfilter.algebra.steps import Item
from symfilter.designer.result import Filter
from symfilter.designer.specification import read_specification
from symfilter.errors import InputError, PrecisionError
from symfilter.families import family_named
from symfilter.families.pascal import pascal_polynomial
from symfilter.limits import MAX_SERIES_TERMS
from symfilter.options import PolesOptions, design_options
from symfilter.research import solvability
from symfilter.research.closed_elements import RS, closed_quotients
from symfilter.research.closed_poles import CLOSED_POLES, conjugate_of, pascal_constants
from symfilter.research.formula import EPSILON, Formula
from symfilter.research.series import PoleSeries, pole_series


@dataclass(frozen=True, eq=False)
class Pole:
    """`re` and `im` are None while the ripple is a symbol. Without a closed form, `root` names
    the pole by its polynomial, and no other root is within 2·`radius` of it."""

    re: Real | None
    im: Real | None
    exact: Any = None
    root: Any = None
    radius: Real | None = None


@dataclass(frozen=True, eq=False)
class Constant:
    """`radicals` says whether a radical form exists: yes, no, or undecided."""

    value: Real
    radicals: str
    exact: Any = None
    minimal_polynomial: Any = None


@dataclass(frozen=True, eq=False)
class Working:
    """Named intermediates in the order of use, and the results in terms of them."""

    definitions: dict[Any, Any]
    results: list[Any]
    steps: list[Item] = field(default_factory=list)


class Study:
    def __init__(self, options: PolesOptions) -> None:
        family = family_named(options.family)
        self.symbolic = options.amax is None and family.has_ripple
        wanted = (
            options.closed_form or options.elements or options.series or options.minimal_polynomials
        )
        if self.symbolic and not wanted:
            raise InputError("give --amax, or --closed-form for the poles with the ripple a symbol")
        if options.order is None:
            raise InputError("give --order")
        # With a symbol for the ripple, formulas are checked at ε = 1/2.
        ripple = {"hc": "2/sqrt(5)"} if self.symbolic else {"amax": options.amax}
        shared = {n: getattr(options, n) for n in ("family", "order", "digits")} | ripple
        self.design = Filter.meeting(
            read_specification(
                design_options(
                    shared
                    | {
                        "realize": "none",
                        "normalize": "edge",
                        "amin": options.amin,
                        "stopband": options.stopband,
                    }
                )
            )
        )
        self.family, self.order, self.digits = family.name, self.design.order, self.design.digits
        self._values = {} if self.symbolic else {EPSILON: self.design.epsilon.exact}
        self.working: Working | None = None
        self.certificate: solvability.Certificate | None = None
        self.radicals: str | None = None
        self.poles = [Pole(*self._parts(pole)) for pole in self.design.poles]
        if options.closed_form:
            self._close()
        pascal = self.family == "pascal"
        if (options.series or options.minimal_polynomials) and not pascal:
            raise InputError("--series and --minimal-polynomials are for the Pascal family")
        self.constants: dict[str, Constant] = {}
        self.constants_working: Working | None = None
        if pascal and (options.closed_form or options.minimal_polynomials):
            self._find_constants(bool(options.minimal_polynomials))
        self.series: PoleSeries | None = None
        if options.series:
            terms = read_count(options.series, "series", MAX_SERIES_TERMS)
            loss = None if self.symbolic else self.design.approximation.edge_loss
            self.series = pole_series(self.order, terms, loss)
        self.elements: list[Any] = []
        self.elements_working = (
            self._close_elements(shared, options.rs) if options.elements else None
        )

    def _parts(self, pole: Any) -> tuple[Real | None, Real | None]:
        return (None, None) if self.symbolic else (pole.re, pole.im)

    def _close(self) -> None:
        formula = Formula({EPSILON: self.design.epsilon})
        closed = CLOSED_POLES.get(self.family, lambda *_: None)(formula, self.order)
        if closed is None:
            self.certificate = (
                solvability.no_radicals_certificate(self.order) if self.family == "pascal" else None
            )
            self.radicals = "no" if self.certificate else "undecided"
            if not self.symbolic:
                self._name_roots()
            return
        forms, steps = closed
        self.radicals, self.working = "yes", Working(formula.needed_for(*forms), forms, steps)
        for k, pole in enumerate(self.design.poles):
            listed = len(forms) == self.order or any(
                formula.encloses(f, pole.re, pole.im) for f in forms
            )
            form = formula.matching(forms, pole.re, pole.im if listed else -pole.im)
            exact = (
                formula.expanded(form, self._values)
                if listed
                else conjugate_of(formula, form, self._values)
            )
            self.poles[k] = Pole(*self._parts(pole), exact)

    def _name_roots(self) -> None:
        points = [complex(pole) for pole in self.design.poles]
        gap = min(abs(a - b) for a, b in combinations([*points, *(-z for z in points)], 2))
        radius = Real.of(Fraction(f"{gap / 8:.0e}"))
        every = [(p.re * sign, p.im) for p in self.design.poles for sign in (1, -1)]
        if any(
            (a - c) ** 2 + (b - d) ** 2 <= 9 * radius**2
            for (a, b), (c, d) in combinations(every, 2)
        ):
            raise PrecisionError("the poles are too close together to give each a disc")
        coefficients = [c.exact for c in self.design.prototype.squared_denominator]
        known = all(c is not None for c in coefficients)
        polynomial = (
            sympy.Add(*(c * sympy.Symbol("x") ** k for k, c in enumerate(coefficients)))
            if known
            else None
        )
        self.poles = [
            Pole(p.re, p.im, None, NamedRoot(polynomial, p.re, p.im) if known else None, radius)
            for p in self.design.poles
        ]

    def _find_constants(self, minimal: bool) -> None:
        pascal, formula = pascal_polynomial(self.order), Formula()
        forms = pascal_constants(formula, self.order)
        tests = {"Omega_D": solvability.edge_is_beyond_radicals}
        for name in ("Omega_max", "P_max", "Omega_D"):
            value = getattr(pascal, name.lower())
            if value is None:
                continue
            exact, exists = None, "yes"
            if name in forms:
                exact = formula.expanded(formula.matching([forms[name]], value))
            else:
                beyond = tests.get(name, solvability.extremum_is_beyond_radicals)(self.order)
                exists = "no" if beyond else "undecided"
            self.constants[name] = Constant(
                value, exists, exact, value.minimal_polynomial().as_expr() if minimal else None
            )
        shown = [forms[name] for name in self.constants if name in forms]
        self.constants_working = Working(formula.needed_for(*shown), shown)

    def _close_elements(self, shared: dict[str, Any], rs: Any) -> Working:
        # A symbolic R_s is checked at a ratio that no ripple forbids.
        ratio = rs if rs is not None else 4 * (1 + self.design.approximation.dc_loss) + 1
        built = Filter.meeting(
            read_specification(design_options(shared | {"rs": ratio, "zeros": "left"}))
        )
        assert built.synthesis is not None and built.ladder is not None
        if built.synthesis.reflection is None or built.ladder.rs is None:
            raise InputError("the closed forms of the elements need a resistor for --rs")
        formula = Formula({EPSILON: built.epsilon, RS: built.ladder.rs})
        dc_value = (built.approximation.dc_loss / built.approximation.edge_loss).exact
        at_limit = built.synthesis.reflection.zeros_are_those_of_k
        quotients = closed_quotients(formula, self.family, self.order, dc_value, at_limit)
        values = self._values | ({} if rs is None else {RS: built.ladder.rs.exact})
        for form, g in zip(quotients, built.synthesis.quotients, strict=True):
            self.elements.append(
                formula.expanded(formula.matching([form], g * built.prototype.unit), values)
            )
        return Working(formula.needed_for(*quotients), quotients)
