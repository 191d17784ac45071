"""A study of the poles, told as steps."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from symfilter.algebra.definitions import CHECKED_DIGITS
from symfilter.algebra.functions import db_text
from symfilter.algebra.real import Real
from symfilter.derivation.certificates import obstacle_stage
from symfilter.derivation.listings import poles_table, roots_table
from symfilter.derivation.stated_conventions import SCALES
from symfilter.notation.steps import Equation, Item, Prose, Series, Stage, Table
from symfilter.notation.telling import listed, told
from symfilter.research.asymptotics import Asymptotics
from symfilter.research.closed_poles import Closure
from symfilter.research.differential import DifferentialEquation
from symfilter.research.series import general_coefficients
from symfilter.research.study import Study
from symfilter.research.working import Working

RADICALS = {
    "no": "has no form in radicals",
    "undecided": "may or may not have a form in radicals: undecided",
}


def equations(named: Iterable[tuple[Any, Any]], tag: str) -> list[Item]:
    return [Equation(f"{tag}-{name}".replace("_", "-"), str(name), value) for name, value in named]


def pole_working(working: Working, tag: str) -> list[Item]:
    steps = [
        replace(s, key=f"{tag}-{s.key}") if isinstance(s, Equation) and s.key else s
        for s in working.steps
    ]
    names = told(working.chain, working.chain.needed_for(working.results))
    opens = bool(names) and isinstance(names[0], Equation)
    results = ((f"s_{k}", form) for k, form in enumerate(working.results, start=1))
    lead = "The poles" if not names else "and the poles" if opens else "Then the poles"
    return [
        *steps,
        *[Prose("The working is")] * opens,
        *names,
        Prose(f"{lead} are, with their conjugates,"),
        *equations(results, tag),
    ]


def series_formulas() -> list[Item]:
    return [
        Equation("series", "x", "w + sum(c_m*w^(1 - 2*m), m, 1, M)", relation="~"),
        *equations(
            ((f"c_{m}", c) for m, c in enumerate(general_coefficients(3), start=1)), "general"
        ),
    ]


DIFFERENTIAL = Equation("differential", "sum(p_i(u)*derivative(s, u, i), i, 0, r)", "0")


def differential_coefficients(equation: DifferentialEquation) -> list[Item]:
    return [
        Equation("", f"p_{k}(u)", result=Series(list(map(Real, integers)), "u", exact=True))
        for k, integers in enumerate(equation.coefficients)
    ]


def scale_of(study: Study) -> str:
    """Which frequency is at 1 rad/s, and whether `design` takes another."""
    family, edge_loss = study.subject.family, study.design.approximation.edge_loss
    stated = f"With --normalize {study.normalize}, {SCALES[study.normalize]} is at 1 rad/s."
    if study.normalize == "edge" and not study.symbolic:
        stated += f" The attenuation there is {db_text(edge_loss)} dB."
    if study.normalize == "edge" != family.default_scale:
        stated += (
            f" A design of this family has {SCALES[family.default_scale]} there instead: "
            f"--normalize {family.default_scale} gives its poles."
        )
    if family.needs_stop_band and study.order % 2 == 0:
        stated += " All the transmission zeros are finite (form a), as in a design with no ladder."
    return stated


def study_stages(study: Study) -> list[Stage]:
    ripple = study.subject.ripple.name
    conventions = Prose(
        f"{scale_of(study)} The ripple factor is `epsilon = sqrt(10^(A_max/10) - 1)`"
        + f", here called `{ripple}`" * (ripple != "epsilon")
        + f". Radicals take their principal values. Decimals are correctly rounded to "
        f"{study.digits} digits."
    )
    numbers = [] if study.symbolic else [poles_table(study.design)]
    stages = [Stage("Poles", [conventions, *numbers])]
    if study.closure:
        stages += _closure(study, study.closure)
    if study.constants_working:
        stages.append(Stage("Constants", _constants(study, study.constants_working)))
    if study.series:
        stages.append(Stage("Series", _series(study)))
    if study.differential_equation:
        stages.append(Stage("Differential equation", _differential(study.differential_equation)))
    if study.asymptotics:
        stages.append(Stage("Asymptotics", _asymptotics(study.asymptotics)))
    if study.ladder:
        lead = Prose(
            "For the pass-band edge at 1 rad/s, a 1 ohm load and left reflection zeros, a series "
            "arm is `g_k*R_s` and a shunt arm `g_k/R_s`, counted from the source. The first arm is "
            "in series if `R_s < 1`."
        )
        items = equations(study.ladder.definitions.items(), "element")
        stages.append(Stage("Elements", [lead, *items]))
    if study.checked:
        stages.append(Stage("What was checked", _checks(study)))
    return stages


def _closure(study: Study, closure: Closure) -> list[Stage]:
    working = closure.working
    if closure.is_closed:
        return [Stage("Closed form", pole_working(working, "pole"))]
    stages = []
    lead = [] if working.results else list(working.steps)
    if working.results:
        title = "In named roots" if closure.is_whole else "Some of the poles"
        stages.append(Stage(title, pole_working(working, "pole")))
    if study.poles[0].radius:
        lead[:0] = [
            Prose("Each pole is a root of this polynomial, and the only one within `r` of it:"),
            Equation(
                "polynomial", "D(s)", result=Series(study.design.prototype.squared_denominator)
            ),
            Equation("radius", "r", result=study.poles[0].radius),
        ]
    if closure.obstacle:
        return [*stages, obstacle_stage(closure.obstacle, study.symbolic, lead)]
    cause = (
        "The formulas above hold a root that was not put in radicals."
        if closure.is_whole
        else "No way to solve the equation was found, and no certificate that there is none."
    )
    verdict = Prose(f"Whether a formula in radicals exists is undecided. {cause}")
    return [*stages, Stage("Undecided", [*lead, verdict])]


def _checks(study: Study) -> list[Item]:
    names = max(study.checked, key=len)
    return [
        Prose(
            "Formulas with symbols follow from their derivation, and are not proved by machine. "
            f"They agree to {CHECKED_DIGITS} digits with the certified values at these points."
        ),
        Table(
            "checked",
            "The points of the check.",
            [f"`{name}`" for name in names],
            [[point.get(name, "") for name in names] for point in study.checked],
        ),
    ]


def _constants(study: Study, working: Working) -> list[Item]:
    shown = study.closure.working.definitions if study.closure else {}
    items = equations(
        ((n, v) for n, v in working.definitions.items() if n not in shown), "constant"
    )
    forms = iter(working.results)
    for name, constant in study.constants.items():
        form, key = next(forms) if constant.radicals == "yes" else None, name.replace("_", "-")
        items.append(Equation(key, name, form, constant.value))
        if form is None:
            items.append(Prose(f"`{name}` {RADICALS[constant.radicals]}."))
        if constant.minimal_polynomial is not None:
            minimal = Series(constant.value.minimal_coefficients(), "x", exact=True)
            items += [
                Prose("Its minimal polynomial is"),
                Equation(f"{key}-minimal", "m(x)", result=minimal),
            ]
    return items


def _series(study: Study) -> list[Item]:
    series = study.series
    assert series is not None
    items = [
        Prose(
            "With the pass-band edge at 1 rad/s, a pole is `s = j*x/x_D`, where `w` is in the "
            "upper half-plane and `w^(2*N) = -D^2/epsilon^2`:"
        ),
        *series_formulas(),
        Prose("For this order, the coefficients `c_m` are those of `u^m` in"),
        Equation(
            "coefficients",
            "c(u)",
            result=Series([series.coefficients[0] * 0, *series.coefficients], "u", True),
        ),
    ]
    if series.bound is not None:
        items += [
            roots_table("sums", f"The sums to `M = {len(series.coefficients)}`.", series.poles),
            Prose("Each is within this distance of its pole:"),
            Equation("bound", "Delta_M", result=series.bound),
        ]
    return items


def _differential(equation: DifferentialEquation) -> list[Item]:
    items = [
        Prose(
            "Let `u = lambda^2`, where `lambda = epsilon/abs(P_max)` is the ripple factor of the "
            "tables. With the pass-band edge at 1 rad/s, every pole satisfies, for all `u > 0`,"
        ),
        DIFFERENTIAL,
        Prose(f"with `r = {equation.order}` and"),
        *differential_coefficients(equation),
        Prose(
            "This was checked exactly, as an identity of polynomials, and no linear equation of "
            "lower order holds for all the poles. The series picks each pole out at a small ripple."
        ),
    ]
    if places := [x.decimal(10) for x in equation.apparent_singularities]:
        items.append(
            Prose(
                f"The leading coefficient vanishes where `u` is about {listed(places)}. Every "
                "solution is analytic there, but a numerical integration must step round."
            )
        )
    return items


def _approximate(z: complex) -> str:
    return f"`{z.real:.6f} + {z.imag:.6f}*j`" if z.imag else f"`{z.real:.6f}`"


def _asymptotics(found: Asymptotics) -> list[Item]:
    rows = zip(found.limits, found.poles, found.distances, strict=True)
    items: list[Item] = [
        Prose(
            "As the order grows, the poles tend to points of Runge's curve that do not depend on "
            "the ripple. The numbers here are approximate, with the pass-band edge at 1 rad/s."
        ),
        Table(
            "limits",
            "The limit of each pole, the same with the next term, and the error that then remains.",
            ["`k`", "limit", "with the next term", "error"],
            [
                [k, *map(_approximate, points), f"`{distance:.2g}`"]
                for k, (*points, distance) in enumerate(rows, start=1)
            ],
        ),
    ]
    if found.order:
        items.append(
            Prose(
                f"For this stop band the estimate of the order is {found.order.estimate:.2f}, and "
                f"the least order is exactly {found.order.exact}. As A_min grows, the ratio of the "
                f"order to Chebyshev's tends to {found.order.ratio_to_chebyshev:.5g}."
            )
        )
    return items
