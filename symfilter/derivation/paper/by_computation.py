"""What rests on computation: proved for the orders listed, or only observed."""

import math
from collections import Counter

from symfilter.derivation.certificates import certificate_cells
from symfilter.derivation.closed_forms import differential_coefficients
from symfilter.derivation.paper.theorems import paragraph
from symfilter.limits import MAX_DIFFERENTIAL_ORDER, MAX_ORDER
from symfilter.notation.steps import Figure, Item, Prose, Stage, Table
from symfilter.notation.telling import listed
from symfilter.options import PolesOptions
from symfilter.research.asymptotics import harmonic
from symfilter.research.closed_poles import close
from symfilter.research.differential import differential_equation
from symfilter.research.orders import ATTENUATIONS, RIPPLES, estimate_errors, least_counter_example
from symfilter.research.study import Study
from symfilter.research.subject import Subject

_SHOWN_EQUATION, _LISTED_EQUATIONS = 3, range(2, 10)
_EDGES = ("1.02", "1.05", "1.1", "1.2", "1.5", "2", "5")


def _certificates() -> list[Item]:
    rows: list[list[int | str | None]] = []
    for order in (5, 7, *range(9, 31)):
        subject = Subject(PolesOptions(order=order))
        obstacle = close(subject, subject.designed()).obstacle
        assert obstacle is not None
        rows.append([order, obstacle.certificate.value, *certificate_cells(obstacle.certificate)])
    return [
        paragraph(
            "[[certificates]] confirms [[radicals]] by arithmetic alone. Each entry is a prime and "
            "the degrees of the factors of `V - t` modulo it, in the variable of the theorem. By "
            "Dedekind's theorem [[gupta]] they are cycle types in the Galois group. The first two "
            "make it doubly transitive, and a power of the third is a transposition, so it is "
            "`S_n`. It embeds in the group for a general `t` over the rationals, of which the "
            "monodromy group is a transitive normal subgroup, and so not solvable either."
        ),
        Table(
            "certificates",
            "Primes and cycle types.",
            ["`N`", "`t`", "one cycle", "one fixed point", "one even cycle"],
            rows,
        ),
    ]


def _equations() -> list[Item]:
    found = list(map(differential_equation, _LISTED_EQUATIONS))
    rows = {
        "order `r`": [each.order for each in found],
        "degree of `p_r`": [len(each.coefficients[-1]) - 1 for each in found],
        "digits, at most": [
            max(len(str(abs(c))) for p in e.coefficients for c in p) for e in found
        ],
        "positive roots of `p_r`": [len(each.apparent_singularities) for each in found],
    }
    return [
        Prose(
            "The equation of [[continues]] is the first linear relation among the derivatives of "
            "`x`, which are rational functions of `x`. Each one in [[equations]] was found by "
            "elimination and checked as an identity of polynomials, and attains the theorem's "
            f"bound on `r`. For `N = {_SHOWN_EQUATION}` the coefficients are"
        ),
        *differential_coefficients(differential_equation(_SHOWN_EQUATION)),
        paragraph(f"The program symfilter derives them up to order {MAX_DIFFERENTIAL_ORDER}."),
        Table(
            "equations",
            "The size of the differential equation of least order.",
            ["`N`", *map(str, _LISTED_EQUATIONS)],
            [[name, *cells] for name, cells in rows.items()],
        ),
    ]


def _counter_examples() -> list[Item]:
    examples = dict.fromkeys(least_counter_example(floor) for floor in (0, 20, 40, 60))
    return [
        paragraph(
            "The bound `N_P <= N_C + 2` of [[thesis]] fails at modest orders already. Each row of "
            "[[orders]] is a counter-example, with both orders proved in interval arithmetic."
        ),
        Table(
            "orders",
            "Counter-examples at 1 dB of ripple.",
            ["`A_min` (dB)", "`Omega_s`", "`N_P`", "`N_C`"],
            list(examples),
        ),
    ]


def _rate_row(order: int) -> list[int | str]:
    study = Study(PolesOptions(order=order, amax=1, asymptotics=True))
    found, h = study.asymptotics, harmonic(order)
    assert found is not None
    poles = map(complex, study.design.prototype.upper_poles)
    first = max(abs(pole - limit) for pole, limit in zip(poles, found.limits, strict=True))
    second = max(found.distances[: math.ceil(len(found.distances) / 2)])
    figures = (first, first * order / h, second, second * order * h**2)
    return [order, *(f"{x:.{places}f}" for x, places in zip(figures, (4, 2, 5, 2), strict=True))]


def _estimate_row(edge: str) -> list[int | str]:
    orders, errors = zip(*estimate_errors(edge), strict=True)
    counts = Counter(max(-2, min(2, error)) for error in errors)
    span = f"{min(orders)} to {max(orders)}"
    return [edge, span, *(counts[k] for k in range(-2, 3)), max(map(abs, errors))]


def _observed() -> list[Item]:
    return [
        paragraph(
            "The theorems give no values for their constants. [[rates]] measures them for "
            "[[limit]], against poles that are certified in interval arithmetic."
        ),
        Table(
            "rates",
            "At 1 dB of ripple, the largest error of [[first-term]] over all poles, and that of "
            "[[next-term]] over the half nearest the real axis, each also divided by its rate.",
            ["`N`", "first error", "over `h/N`", "second error", "over `1/(N*h^2)`"],
            list(map(_rate_row, (12, 25, 50, 100, MAX_ORDER))),
        ),
        paragraph(
            "[[estimates]] compares `ceil(nu_2)` with the exact order, for ripples of "
            f"{listed(RIPPLES)} dB, and attenuations of {listed(list(map(str, ATTENUATIONS)))} dB, "
            f"wherever an order up to {MAX_ORDER} will do. In [[estimate]], `C` is taken at 2 "
            "where its argument is less. The estimate is no bound, and it worsens as `Omega_s` "
            "nears 1."
        ),
        Table(
            "estimates",
            "How many estimates exceed the exact order by each amount, and the largest error.",
            ["`Omega_s`", "`N_P`", "lower", "`-1`", "0", "1", "higher", "largest"],
            list(map(_estimate_row, _EDGES)),
        ),
        paragraph(
            "The rows of [[orders]] have the lowest `N_C` that a search found, with `Omega_s` from "
            "1.01 to 2 in steps of 0.01, for `A_min` unrestricted and at least 20, 40 and 60 dB. "
            "That none is lower is not proved. Nor is it that the Pascal poles lie further from "
            "the imaginary axis than Chebyshev's, as they do in [[locus]]."
        ),
        Figure(
            "locus",
            "Pascal poles of order 7 from 0.001 to 10 dB of ripple. The crosses, and Chebyshev's "
            "ellipse, are at 0.5 dB.",
            PolesOptions(order=7, amax="0.5"),
        ),
    ]


def computed_stages() -> list[Stage]:
    return [
        Stage(
            "Proved for the orders listed", [*_certificates(), *_equations(), *_counter_examples()]
        ),
        Stage("Only observed", _observed()),
    ]
